package classic

import (
	"context"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/engine"
	"github.com/trine-graph/trine/internal/simd"
)

func init() {
	register(Algorithm{Key: "BaderP", Name: "Bader's, parallel, on the tuned kernels", Bound: "O(m^1.5)", Parallel: true, Count: BaderParallel})
}

// BaderParallel (BaderP) is [Bader] with every stage parallel: a
// direction-optimizing search, the split, and the count of both kinds of triangle,
// on the kernels of trine.Count.
//
// It takes O(m^1.5) work. It is the future work of Bader, "Fast Triangle Counting", 2023.
func BaderParallel(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	s := newSettings(options)
	kernel, err := simd.Choose(string(s.kernel))
	if err != nil {
		return 0, err
	}
	levels := s.levels
	if levels == nil {
		levels, err = g.Levels(ctx, graph.Threads(s.threads))
	} else {
		err = g.CheckLevels(ctx, levels, graph.Threads(s.threads))
	}
	if err != nil {
		return 0, err
	}
	return engine.CountByCoverEdges(ctx, g, levels, engine.Config{Threads: s.threads, Kernel: kernel, Progress: s.progress})
}
