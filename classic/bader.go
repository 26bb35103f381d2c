package classic

import (
	"context"

	"github.com/trine-graph/trine/graph"
)

func init() {
	register(
		Algorithm{Key: "Bader", Name: "Bader's cover edges with forward, hashed", Bound: "O(m a)", Count: Bader},
		Algorithm{Key: "BaderD", Name: "Bader's, by degree", Bound: "O(m a)", Count: BaderByDegree},
	)
}

// Bader splits the edges into G0, those that are horizontal as in [CoverEdge], and
// G1, the rest. It then counts the two kinds of triangle:
//
//  1. Those with three horizontal edges lie in G0. They are found as in
//     [ForwardHashed], in A(u) ∩ A(v), where A is a vertex's lower neighbors in G0.
//  2. Each other one is an edge of G0 whose ends have a common neighbor in G1.
//
// It takes O(m a), because both steps scan the smaller set against the marks of the
// larger, as the paper's analysis has it. The paper's pseudocode picks by vertex
// number instead, which is quadratic where a hub's number is high. Bader, "Fast
// Triangle Counting", 2023, Algorithm 4.
func Bader(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return withLevels(ctx, g, options, bader)
}

// BaderByDegree (BaderD) is [Bader] after renumbering the vertices by decreasing
// degree. Its bound and source are the same.
func BaderByDegree(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return withLevelsByDegree(ctx, g, options, bader)
}

func bader(m *meter, g *rows, level []uint32) (uint64, error) {
	g0, a, g1 := g.emptyLike(), g.emptyLike(), g.emptyLike()
	for u := range g.vertices() {
		for _, v := range g.of(u) {
			if level[u] != level[v] {
				g1.add(v)
				continue
			}
			g0.add(v)
			if v < u {
				a.add(v)
			}
		}
		g0.end()
		a.end()
		g1.end()
		if err := m.spend(g.size(u), u); err != nil {
			return 0, err
		}
	}
	within, err := intersectAlong(m, g0, a)
	if err != nil {
		return 0, err
	}
	across, err := intersectAlong(m, g0, g1)
	if err != nil {
		return 0, err
	}
	return within + across, nil
}

// intersectAlong adds up the size of sets(u) ∩ sets(v) over the edges of g. It
// takes each edge from the end with the larger set.
func intersectAlong(m *meter, g, sets *rows) (uint64, error) {
	marked := make(marks, g.vertices())
	var common uint64
	for u := range g.vertices() {
		larger := sets.of(u)
		if len(larger) == 0 {
			continue
		}
		marked.set(larger)
		steps := len(larger) + g.size(u)
		for _, v := range g.of(u) {
			if smaller := sets.of(v); len(smaller) < len(larger) || len(smaller) == len(larger) && u < v {
				common += marked.count(smaller)
				steps += len(smaller)
			}
		}
		marked.unset(larger)
		if err := m.spend(steps, u); err != nil {
			return 0, err
		}
	}
	return common, nil
}
