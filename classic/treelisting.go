package classic

import (
	"context"

	"github.com/trine-graph/trine/graph"
)

func init() {
	register(Algorithm{Key: "IR", Name: "Itai and Rodeh's tree listing", Bound: "O(m^1.5 log d)", Count: TreeListing})
}

// TreeListing (IR) takes a rooted spanning forest. A triangle with an edge in the
// forest also has an edge (u, v) outside it such that the parent of u or of v is
// the third vertex. It counts those, deletes the forest's edges and starts again.
//
// There are O(√m) rounds, and edges are found by binary search, so it takes
// O(m^1.5 log d). Itai and Rodeh, "Finding a minimum circuit in a graph", 1978.
func TreeListing(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	m := newMeter(ctx, g, options)
	var triangles uint64
	for left := rowsOf(g); len(left.members) > 0; {
		_, parent, err := breadthFirst(m, left)
		if err != nil {
			return 0, err
		}
		rest := left.emptyLike()
		for u := range left.vertices() {
			for _, v := range left.of(u) {
				if parent[u] == v || parent[v] == u {
					continue
				}
				rest.add(v)
				// The edge comes up from both ends, and siblings would name one triangle twice.
				if parent[u] != parent[v] || u < v {
					triangles += member(left.of(parent[u]), v)
				}
			}
			rest.end()
			if err := m.spend(left.size(u), u); err != nil {
				return 0, err
			}
		}
		left = rest
	}
	return triangles, nil
}
