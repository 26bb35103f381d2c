package classic

import (
	"context"

	"github.com/trine-graph/trine/graph"
)

func init() {
	register(
		Algorithm{Key: "CE", Name: "cover edge", Bound: "O(m d)", Count: CoverEdge},
		Algorithm{Key: "CED", Name: "cover edge, by degree", Bound: "O(m a)", Count: CoverEdgeByDegree},
	)
}

// CoverEdge (CE) gives each vertex its level in a breadth-first search, or takes
// them from [UseLevels]. An edge is horizontal if its ends share a level. No edge
// spans two levels, so a triangle has one horizontal edge or three, and only those
// edges need an intersection.
//
// It takes O(m d). Bader et al., "Triangle counting through cover-edges", 2023;
// Algorithm 3 in Bader's paper.
func CoverEdge(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return withLevels(ctx, g, options, coverEdge)
}

// CoverEdgeByDegree (CED) is [CoverEdge] after renumbering the vertices by
// decreasing degree. It then always scans the shorter row, and so takes O(m a). Its
// source is the same.
func CoverEdgeByDegree(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return withLevelsByDegree(ctx, g, options, coverEdge)
}

func coverEdge(m *meter, g *rows, level []uint32) (uint64, error) {
	marked := make(marks, g.vertices())
	var triangles uint64
	for u := range g.vertices() {
		marked.set(g.of(u))
		for _, v := range g.of(u) {
			if u > v || level[u] != level[v] {
				continue
			}
			for _, w := range g.of(v) {
				// Of three horizontal edges, the one between the lowest vertices counts.
				if marked[w] == 1 && (level[w] != level[u] || v < w) {
					triangles++
				}
			}
			if err := m.spend(g.size(v), u); err != nil {
				return 0, err
			}
		}
		marked.unset(g.of(u))
		if err := m.spend(g.size(u), u); err != nil {
			return 0, err
		}
	}
	return triangles, nil
}

type levelCounter func(m *meter, g *rows, level []uint32) (uint64, error)

// withLevels calls count with the caller's levels, or else those of a search.
func withLevels(ctx context.Context, g *graph.Graph, options []Option, count levelCounter) (uint64, error) {
	m := newMeter(ctx, g, options)
	level, err := givenLevels(ctx, g, options)
	if err == nil && level == nil {
		level, _, err = breadthFirst(m, rowsOf(g))
	}
	if err != nil {
		return 0, err
	}
	return count(m, rowsOf(g), level)
}

// withLevelsByDegree is withLevels on the graph renumbered by degree.
func withLevelsByDegree(ctx context.Context, g *graph.Graph, options []Option, count levelCounter) (uint64, error) {
	m := newMeter(ctx, g, options)
	given, err := givenLevels(ctx, g, options)
	if err != nil {
		return 0, err
	}
	renumbered, old, err := byDegree(m, rowsOf(g))
	if err != nil {
		return 0, err
	}
	var level []uint32
	if given != nil {
		for _, was := range old {
			level = append(level, given[was])
		}
	} else if level, _, err = breadthFirst(m, renumbered); err != nil {
		return 0, err
	}
	return count(m, renumbered, level)
}

// givenLevels returns the levels from UseLevels once it has checked them, or nil.
func givenLevels(ctx context.Context, g *graph.Graph, options []Option) ([]uint32, error) {
	levels := newSettings(options).levels
	if levels == nil {
		return nil, nil
	}
	return levels, g.CheckLevels(ctx, levels, graph.Threads(1))
}
