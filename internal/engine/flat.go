package engine

import (
	"context"
	"sync/atomic"

	"github.com/trine-graph/trine/internal/parallel"
	"github.com/trine-graph/trine/internal/simd"
)

const (
	// flatLimit bounds Σ degree² per edge, and with it the work of merging rows as
	// they lie, so that this path is linear. Past it, ranking repays its cost.
	flatLimit = 40
	// maxFlatDegree bounds the wedges of one vertex, and so the queue's size.
	maxFlatDegree = 1 << 9
	// wedgeBatch is long enough to hide the prefetches, and keeps the queue in the L1 cache.
	wedgeBatch = 1 << 8
)

// isFlat reports whether the graph is best counted without ranking or orienting.
func (j *job) isFlat() bool {
	budget := j.flatLimit * uint64(j.edges)
	ctx, stop := context.WithCancel(j.ctx)
	defer stop()
	var squares atomic.Uint64
	err := parallel.For(ctx, j.Threads, j.vertices, j.chunk, func(_, lo, hi int) {
		var sum, seen uint64
		previous := j.Offsets[lo]
		for _, offset := range j.Offsets[lo+1 : hi+1] {
			degree := offset - previous
			sum, seen, previous = sum+degree*degree, seen|degree, offset
		}
		if seen >= maxFlatDegree || squares.Add(sum) > budget {
			stop()
		}
	})
	return err == nil
}

// eachWedgeBatch hands each thread's body the wedges of its vertices, with a
// kernel that may be run on them.
func (j *job) eachWedgeBatch(start func(worker int) func(simd.Kernel, []simd.Span)) error {
	return j.eachChunk(j.Progress, func(worker int) func(lo, hi int) {
		body := start(worker)
		wedges := make([]simd.Span, wedgeBatch+maxFlatDegree+simd.Slack)
		return func(lo, hi int) {
			for lo < hi {
				kernel, to := j.Kernel, hi
				if j.Offsets[lo] < simd.Tile {
					kernel, to = simd.Go, lo+1 // a tile that ends in this row would start before the array
				}
				var count int
				count, lo = kernel.FindWedges(wedges, j.CSR, lo, to, wedgeBatch)
				body(kernel, wedges[:count])
			}
		}
	})
}

// countFlat finds each triangle u < v < w at u, as a member w of the wedge
// after v that is also in v's row.
func (j *job) countFlat() (uint64, error) {
	var total atomic.Uint64
	err := j.eachWedgeBatch(func(int) func(simd.Kernel, []simd.Span) {
		queue := make([]simd.Task, wedgeBatch+maxFlatDegree)
		return func(kernel simd.Kernel, wedges []simd.Span) {
			total.Add(kernel.CloseWedges(queue, j.CSR, wedges))
		}
	})
	if err != nil {
		return 0, err
	}
	return total.Load(), nil
}
