// Package graph holds the immutable graph that the rest of Trine works on.
//
// A [Graph] is simple and undirected, and is stored as compressed sparse rows
// (CSR) with each row in ascending order. Its vertices are the numbers 0 to
// NumVertices()-1, and each also has the name that its source gave it. On
// request a graph carries the directions and weights of its edges beside them.
package graph

import (
	"iter"
	"math"
	"slices"
)

// MaxVertices is the most vertices that a graph can have.
const MaxVertices = math.MaxInt32

// Edge joins vertex U to vertex V.
type Edge struct{ U, V uint32 }

// Graph is a simple undirected graph. It never changes, so any number of
// goroutines may use it at once. The slices that its methods return are the
// graph's own and must not be modified. The zero Graph is empty.
type Graph struct {
	offsets    []uint64
	neighbors  []uint32
	directions []Direction
	weights    []float64
	names      Names
	selfLoops  uint64
	duplicates uint64
}

// NumVertices returns the number of vertices, isolated ones included.
func (g *Graph) NumVertices() int { return max(len(g.offsets)-1, 0) }

// NumEdges returns the number of undirected edges.
func (g *Graph) NumEdges() int { return len(g.neighbors) / 2 }

// SelfLoops returns the number of input edges that were dropped for joining a
// vertex to itself.
func (g *Graph) SelfLoops() uint64 { return g.selfLoops }

// Duplicates returns the number of input edges that were dropped for repeating
// an earlier one: in either direction or, in a directed graph, in the same one.
func (g *Graph) Duplicates() uint64 { return g.duplicates }

// Degree returns the number of v's neighbors.
func (g *Graph) Degree(v uint32) int { return int(g.offsets[v+1] - g.offsets[v]) }

// Neighbors returns v's neighbors in ascending order.
func (g *Graph) Neighbors(v uint32) []uint32 {
	lo, hi := g.offsets[v], g.offsets[v+1]
	return g.neighbors[lo:hi:hi]
}

// HasEdge reports whether u and v are neighbors.
func (g *Graph) HasEdge(u, v uint32) bool {
	_, found := slices.BinarySearch(g.Neighbors(u), v)
	return found
}

// CSR returns the graph's arrays: the neighbors of v are
// neighbors[offsets[v]:offsets[v+1]].
func (g *Graph) CSR() (offsets []uint64, neighbors []uint32) {
	if g.offsets == nil {
		return []uint64{0}, nil
	}
	return g.offsets, g.neighbors
}

// Edges yields each edge once, with U < V, ordered by U and then V, together
// with its place in that order. Per-edge results are indexed by that number.
func (g *Graph) Edges() iter.Seq2[int, Edge] {
	return func(yield func(int, Edge) bool) {
		number := 0
		for u := range uint32(g.NumVertices()) {
			row := g.Neighbors(u)
			above, _ := slices.BinarySearch(row, u)
			for _, v := range row[above:] {
				if !yield(number, Edge{u, v}) {
					return
				}
				number++
			}
		}
	}
}
