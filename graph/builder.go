package graph

import (
	"cmp"
	"context"
	"math"
	"slices"
)

// Name is the types that can name vertices in a [Builder].
type Name interface {
	int | int32 | int64 | uint32 | uint64 | string
}

// Builder makes a graph from edges between named vertices. As when a file is
// read, integer names are numbered in ascending order and text names in order of
// first appearance. The zero value is empty and ready for one goroutine.
//
// Edges that already use the numbers 0 to n-1 go faster through [FromEdges].
type Builder[N Name] struct {
	numbers map[N]uint32 // in order of first appearance
	names   []N
	batch   Batch
}

// AddVertex adds a vertex, which need have no edge. Adding one again does nothing.
func (b *Builder[N]) AddVertex(name N) { b.number(name) }

// AddEdge adds an edge and its two vertices. If others have weights it has weight 1.
func (b *Builder[N]) AddEdge(u, v N) {
	b.batch.Edges = append(b.batch.Edges, Edge{b.number(u), b.number(v)})
}

// AddWeightedEdge is [Builder.AddEdge] with a weight; see [FromBatches].
func (b *Builder[N]) AddWeightedEdge(u, v N, weight float64) {
	b.batch.Weights = append(b.weights(), weight)
	b.AddEdge(u, v)
}

func (b *Builder[N]) number(name N) uint32 {
	v, known := b.numbers[name]
	if !known {
		if b.numbers == nil {
			b.numbers = map[N]uint32{}
		}
		v = uint32(len(b.names))
		b.numbers[name], b.names = v, append(b.names, name)
	}
	return v
}

// weights returns a weight for each edge so far.
func (b *Builder[N]) weights() []float64 {
	for len(b.batch.Weights) < len(b.batch.Edges) {
		b.batch.Weights = append(b.batch.Weights, 1)
	}
	return b.batch.Weights
}

// Build returns the graph of all that has been added. More may be added
// afterwards. The builder gives the names, so [UseNames] has no effect.
func (b *Builder[N]) Build(ctx context.Context, options ...Option) (*Graph, error) {
	if b.batch.Weights != nil {
		b.weights()
	}
	var names Names
	batch := b.batch
	switch all := any(b.names).(type) {
	case []string:
		names = TextNames(slices.Clip(all))
	case []int:
		names, batch.Edges = inAscendingOrder(all, batch.Edges)
	case []int32:
		names, batch.Edges = inAscendingOrder(all, batch.Edges)
	case []int64:
		names, batch.Edges = inAscendingOrder(all, batch.Edges)
	case []uint32:
		names, batch.Edges = inAscendingOrder(all, batch.Edges)
	case []uint64:
		names, batch.Edges = inAscendingOrder(all, batch.Edges)
	}
	return FromBatches(ctx, len(b.names), []Batch{batch}, append(slices.Clip(options), UseNames(names))...)
}

// inAscendingOrder renumbers the vertices by their integer names.
func inAscendingOrder[N int | int32 | int64 | uint32 | uint64](names []N, edges []Edge) (Names, []Edge) {
	order := make([]uint32, len(names))
	for v := range order {
		order[v] = uint32(v)
	}
	slices.SortFunc(order, func(u, v uint32) int { return cmp.Compare(names[u], names[v]) })
	rank := make([]uint32, len(names))
	for place, v := range order {
		rank[v] = uint32(place)
	}
	renumbered := make([]Edge, len(edges))
	for i, e := range edges {
		renumbered[i] = Edge{rank[e.U], rank[e.V]}
	}
	if slices.ContainsFunc(names, func(name N) bool { return name > 0 && uint64(name) > math.MaxInt64 }) {
		return Uint64Names(converted[uint64](names, order)), renumbered
	}
	return Int64Names(converted[int64](names, order)), renumbered
}

func converted[To int64 | uint64, From int | int32 | int64 | uint32 | uint64](names []From, order []uint32) []To {
	sorted := make([]To, len(order))
	for place, v := range order {
		sorted[place] = To(names[v])
	}
	return sorted
}
