package engine

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/parallel"
	"github.com/trine-graph/trine/internal/simd"
)

// VertexTriangles returns the number of triangles at each vertex.
func VertexTriangles(ctx context.Context, g *graph.Graph, config Config) ([]uint64, error) {
	j := newJob(ctx, g, config)
	defer j.arena.Release()
	counts := arena.Make[uint64](j.vertices)
	if err := j.creditVertices(counts); err != nil {
		return nil, err
	}
	return counts, nil
}

func (j *job) creditVertices(counts []uint64) error {
	if j.isFlat() {
		return j.visitFlat(nil, func(int) func(Triangle) {
			return func(t Triangle) {
				atomic.AddUint64(&counts[t.A], 1)
				atomic.AddUint64(&counts[t.B], 1)
				atomic.AddUint64(&counts[t.C], 1)
			}
		})
	}
	p, err := j.planWithCore()
	if err != nil {
		return err
	}

	// Threads count privately for as many of the busiest ranks as memory allows.
	private := min(p.vertices, max(p.hubs, p.privateCounts/p.Threads))
	shared := arena.Take[uint64](p.arena, p.vertices-private)
	workers := make([]*crediter, p.Threads)
	err = p.eachChunk(p.Progress, func(worker int) func(lo, hi int) {
		c := p.newCrediter(private, shared)
		workers[worker] = c
		return func(lo, hi int) { c.creditRows(p.rank[lo:hi]) }
	})
	if err != nil {
		return err
	}
	workers = slices.DeleteFunc(workers, func(c *crediter) bool { return c == nil })
	parallel.Do(len(workers), func(i int) { workers[i].unstack() })
	return p.team.For(p.ctx, p.vertices, p.chunk, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			rank := int(p.rank[v])
			if rank >= private {
				counts[v] = shared[rank-private]
				continue
			}
			for _, c := range workers {
				counts[v] += c.private[rank]
			}
		}
	})
}

// crediter is the counter's traversal with each triangle credited to its three
// vertices. The count for an arc u → v goes to u and v. The third vertex is a
// hit in a list, or a bit in the matrix, and bits are tallied by stacking lines.
type crediter struct {
	batch
	private, shared []uint64 // by rank, one after the other
	planes          []simd.Planes
	rowCredits      []uint64
	rows            []simd.Span
	ranks           []uint32
}

func (p *plan) newCrediter(private int, shared []uint64) *crediter {
	c := &crediter{batch: p.newBatch(), private: arena.Take[uint64](p.arena, private), shared: shared}
	c.planes = arena.Take[simd.Planes](p.arena, len(p.columns))
	c.rowCredits = arena.Take[uint64](p.arena, len(c.bitmaps)/simd.LineWords)
	c.rows, c.ranks = arena.Take[simd.Span](p.arena, p.chunk), arena.Take[uint32](p.arena, p.chunk)
	return c
}

func (c *crediter) credit(rank uint32, triangles uint64) {
	if int(rank) < len(c.private) {
		c.private[rank] += triangles
	} else if triangles > 0 {
		atomic.AddUint64(&c.shared[int(rank)-len(c.private)], triangles)
	}
}

func (c *crediter) creditRows(ranks []uint32) {
	busy := 0
	for _, rank := range ranks {
		row := c.spans[rank]
		c.rows[busy], c.ranks[busy] = row, rank
		busy += int(uint(1-row.Len()) >> 63) // a row of under two arcs closes nothing
	}
	for from := 0; from < busy; {
		to := from + c.fit(c.rows[from:busy])
		c.creditBatch(c.rows[from:to], c.ranks[from:to])
		from = to
	}
}

func (c *crediter) creditBatch(rows []simd.Span, ranks []uint32) {
	work := c.load(rows, c.hubs)
	pairs, credits := work.Pairs, simd.Credits{Hubs: c.private, Rows: c.rowCredits}
	for i := 0; i < len(c.columns) && len(pairs) > 0; i++ {
		c.Kernel.StackColumn(&c.planes[i], pairs, c.bitmaps, c.columns[i])
		pairs = c.kept[:c.Kernel.CreditColumn(credits, c.kept, pairs, c.bitmaps, c.columns[i])]
	}
	c.unload(len(rows), work.Pairs)

	step := c.stride / simd.LineWords
	for owner := range c.byOwner(work) {
		c.eachMatch(simd.Row(c.arcs, rows[owner.row]), owner, func(targets []uint32, m simd.Matches) {
			var start uint32
			for i, end := range m.Ends {
				c.credit(targets[i], uint64(end-start))
				start = end
			}
			for _, w := range m.Hits {
				c.credit(w, 1)
			}
			c.rowCredits[owner.row*step] += uint64(len(m.Hits))
		})
	}
	for i, rank := range ranks {
		c.credit(rank, c.rowCredits[i*step])
		c.rowCredits[i*step] = 0
	}
}

// unstack credits the hubs with the bits that were stacked.
func (c *crediter) unstack() {
	depth := bits.Len(uint(c.edges))
	for rank := range min(c.width, c.hubs) {
		c.private[rank] += c.planes[rank/simd.LineBits].Count(uint32(rank), depth)
	}
}
