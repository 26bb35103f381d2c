package classic

import (
	"context"

	"github.com/trine-graph/trine/graph"
)

func init() {
	register(
		Algorithm{Key: "TS", Name: "Davis's tri_simple", Bound: "O(m d)", Count: TriSimple},
		Algorithm{Key: "LA", Name: "Low et al.'s linear algebra", Bound: "O(m d)", Count: LinearAlgebra},
	)
}

// TriSimple (TS) sums the entries of A² at which the adjacency matrix A has an
// edge, a column at a time: it marks N(j), and counts the marked members of N(k)
// for each k in N(j). That finds each triangle six times.
//
// It takes O(m d). Davis, "Graph algorithms via SuiteSparse:GraphBLAS: triangle
// counting and k-truss", 2018.
func TriSimple(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	m, marked := newMeter(ctx, g, options), make(marks, g.NumVertices())
	var found uint64
	for j := range uint32(g.NumVertices()) {
		marked.set(g.Neighbors(j))
		for _, k := range g.Neighbors(j) {
			found += marked.count(g.Neighbors(k))
			if err := m.spend(g.Degree(k), j); err != nil {
				return 0, err
			}
		}
		marked.unset(g.Neighbors(j))
	}
	return found / 6, nil
}

// LinearAlgebra (LA) splits row i of the adjacency matrix A at the diagonal into x
// and y, and adds up yᵀAx: the edges from a neighbor above i to one below. That
// finds each triangle once, at its middle vertex, with no matrix product.
//
// It takes O(m d). Low, Rao, Lee, Popovici, Franchetti and McMillan, "First look:
// linear algebra-based triangle counting without matrix multiplication", 2017.
func LinearAlgebra(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	m := newMeter(ctx, g, options)
	var triangles uint64
	for i := range uint32(g.NumVertices()) {
		x, y := around(g.Neighbors(i), i)
		for _, j := range y {
			triangles += byMerge(g.Neighbors(j), x)
			if err := m.spend(g.Degree(j)+len(x), i); err != nil {
				return 0, err
			}
		}
	}
	return triangles, nil
}
