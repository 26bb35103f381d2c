package classic

import (
	"context"

	"github.com/trine-graph/trine/graph"
)

func init() {
	register(
		Algorithm{Key: "V", Name: "vertex iterator", Bound: "O(m d log d)", Count: VertexIterator},
		Algorithm{Key: "VD", Name: "vertex iterator, with direction", Bound: "O(m d log d)", Count: VertexIteratorOriented},
	)
}

// VertexIterator (V) takes each vertex v and each ordered pair u, w of its
// neighbors, and searches N(u) for w. That finds each triangle six times.
//
// It takes O(m d log d). Schank and Wagner, "Finding, counting and listing all
// triangles in large graphs", 2005, call it node-iterator.
func VertexIterator(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	m := newMeter(ctx, g, options)
	var found uint64
	for v := range uint32(g.NumVertices()) {
		for _, u := range g.Neighbors(v) {
			for _, w := range g.Neighbors(v) {
				if w != u {
					found += member(g.Neighbors(u), w)
				}
			}
			if err := m.spend(g.Degree(v), v); err != nil {
				return 0, err
			}
		}
	}
	return found / 6, nil
}

// VertexIteratorOriented (VD) is [VertexIterator] on the triples v < u < w alone,
// so it finds each triangle once. Its bound and source are the same.
func VertexIteratorOriented(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	m := newMeter(ctx, g, options)
	var triangles uint64
	for v := range uint32(g.NumVertices()) {
		_, above := around(g.Neighbors(v), v)
		for i, u := range above {
			for _, w := range above[i+1:] {
				triangles += member(g.Neighbors(u), w)
			}
			if err := m.spend(len(above)-i, v); err != nil {
				return 0, err
			}
		}
	}
	return triangles, nil
}
