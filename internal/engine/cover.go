package engine

import (
	"context"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/parallel"
)

// coverChunk is small because a few neighboring hubs may hold most of the work.
const coverChunk = 64

// CountByCoverEdges is Bader's algorithm in parallel. The levels must pass
// graph.Graph.CheckLevels. A triangle then has three horizontal edges, and lies in
// the graph of those, or has one, whose ends share a neighbor on another level.
func CountByCoverEdges(ctx context.Context, g *graph.Graph, levels []uint32, config Config) (uint64, error) {
	config.Threads = parallel.Threads(config.Threads)
	s, err := splitByLevel(ctx, g, levels, config.Threads)
	if err != nil {
		return 0, err
	}
	across, err := s.countAcross(ctx, config)
	if err != nil {
		return 0, err
	}
	horizontal, err := graph.FromCSR(ctx, s.horizontalOffsets, s.horizontal, graph.Threads(config.Threads))
	if err != nil {
		return 0, err
	}
	within, err := Count(ctx, horizontal, config)
	return across + within, err
}

// levelSplit is a graph's arcs in two CSRs: the horizontal ones, and the steep
// ones that change level.
type levelSplit struct {
	horizontalOffsets, steepOffsets []uint64
	horizontal, steep               []uint32
}

func splitByLevel(ctx context.Context, g *graph.Graph, levels []uint32, threads int) (*levelSplit, error) {
	n := g.NumVertices()
	s := &levelSplit{horizontalOffsets: arena.Make[uint64](n + 1), steepOffsets: arena.Make[uint64](n + 1)}
	err := parallel.For(ctx, threads, n, coverChunk, func(_, lo, hi int) {
		for u := lo; u < hi; u++ {
			for _, v := range g.Neighbors(uint32(u)) {
				s.steepOffsets[u+1] += uint64((levels[u] ^ levels[v]) & 1)
			}
		}
	})
	if err != nil {
		return nil, err
	}
	offsets, _ := g.CSR()
	for u := range n {
		s.steepOffsets[u+1] += s.steepOffsets[u]
		s.horizontalOffsets[u+1] = offsets[u+1] - s.steepOffsets[u+1]
	}
	s.horizontal, s.steep = arena.Make[uint32](int(s.horizontalOffsets[n])), arena.Make[uint32](int(s.steepOffsets[n]))
	return s, parallel.For(ctx, threads, n, coverChunk, func(_, lo, hi int) {
		horizontal, steep := s.horizontal[:s.horizontalOffsets[lo]], s.steep[:s.steepOffsets[lo]]
		for u := lo; u < hi; u++ {
			for _, v := range g.Neighbors(uint32(u)) {
				if levels[u] == levels[v] {
					horizontal = append(horizontal, v)
				} else {
					steep = append(steep, v)
				}
			}
		}
	})
}

func (s *levelSplit) steepRow(v uint32) []uint32 {
	return s.steep[s.steepOffsets[v]:s.steepOffsets[v+1]]
}

// countAcross takes each horizontal edge from the end with more steep arcs.
func (s *levelSplit) countAcross(ctx context.Context, config Config) (uint64, error) {
	n := len(s.steepOffsets) - 1
	marks := make([][]uint8, config.Threads)
	return parallel.Sum(ctx, config.Threads, n, coverChunk, func(worker, lo, hi int) (triangles uint64) {
		if marks[worker] == nil {
			marks[worker] = make([]uint8, n)
		}
		marked := marks[worker]
		for u := uint32(lo); u < uint32(hi); u++ {
			longer := s.steepRow(u)
			for _, w := range longer {
				marked[w] = 1
			}
			for _, v := range s.horizontal[s.horizontalOffsets[u]:s.horizontalOffsets[u+1]] {
				if row := s.steepRow(v); len(row) < len(longer) || len(row) == len(longer) && u < v {
					for _, w := range row {
						triangles += uint64(marked[w])
					}
				}
			}
			for _, w := range longer {
				marked[w] = 0
			}
		}
		return triangles
	})
}
