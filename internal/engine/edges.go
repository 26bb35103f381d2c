package engine

import (
	"context"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/simd"
)

// EdgeTriangles returns the number of triangles on each edge, in the order of
// graph.Graph.Edges.
func EdgeTriangles(ctx context.Context, g *graph.Graph, config Config) ([]uint32, error) {
	j := newJob(ctx, g, config)
	defer j.arena.Release()
	counts := arena.Make[uint32](j.edges)
	if err := j.creditEdges(counts); err != nil {
		return nil, err
	}
	return counts, nil
}

func (j *job) creditEdges(counts []uint32) error {
	if j.isFlat() {
		below, err := j.arcsBelow()
		if err != nil {
			return err
		}
		return j.visitFlat(below, func(int) func(Triangle) {
			return func(t Triangle) {
				atomic.AddUint32(&counts[t.AB], 1)
				atomic.AddUint32(&counts[t.AC], 1)
				atomic.AddUint32(&counts[t.BC], 1)
			}
		})
	}
	p, err := j.planWithCore()
	if err != nil {
		return err
	}
	support := arena.Take[uint32](p.arena, p.edges)
	err = p.eachChunk(p.Progress, func(int) func(lo, hi int) { return p.newSupporter(support).supportRows })
	if err != nil {
		return err
	}
	return p.eachEdge(func(first int, arcs []int) {
		for i, arc := range arcs {
			counts[first+i] = support[arc]
		}
	})
}

// supporter counts the triangles on each arc u → w. The third vertex x either
// is in w's row, which the counter's traversal finds, or has w in its own row.
// So it runs that traversal over all of u's neighbors, and not only u's row. A
// thread then writes to its own rows alone, and needs no atomic operation.
type supporter struct {
	batch
	support []uint32 // by arc

	// The batch: rows, each with a piece of its vertex's neighbors.
	rows, pieces []simd.Span
	neighbors    []uint32 // as ranks
	arcsHeld     int

	neighborRoom simd.Work
	credits      simd.Credits // Hubs goes on through all ranks, and is stale outside the row in hand
	planes       *simd.Planes
}

func (p *plan) newSupporter(support []uint32) *supporter {
	s := &supporter{batch: p.newBatch(), support: support, neighborRoom: p.newRoom()}
	s.neighbors = arena.Take[uint32](p.arena, 2*batchArcs+simd.Slack)[:0]
	s.credits.Hubs = arena.Take[uint64](p.arena, p.vertices)
	s.credits.Rows = arena.Take[uint64](p.arena, len(s.bitmaps)/simd.LineWords)
	s.planes = &arena.Take[simd.Planes](p.arena, 1)[0]
	return s
}

func (s *supporter) supportRows(lo, hi int) {
	for u := lo; u < hi; u++ {
		row, neighbors := s.spans[s.rank[u]], s.Neighbors[s.Offsets[u]:s.Offsets[u+1]]
		if row.Len() == 0 || len(neighbors) < 2 {
			continue
		}
		for len(neighbors) > 0 {
			piece := neighbors[:min(len(neighbors), batchArcs)]
			s.rows, s.pieces = append(s.rows, row), append(s.pieces, simd.NewSpan(len(s.neighbors), len(piece)))
			s.neighbors, s.arcsHeld = append(s.neighbors, piece...), s.arcsHeld+row.Len()
			if len(s.rows) == s.maxRows || max(len(s.neighbors), s.arcsHeld) >= batchArcs {
				s.flush()
			}
			neighbors = neighbors[len(piece):]
		}
	}
	s.flush()
}

func (s *supporter) flush() {
	s.Kernel.Gather(s.neighbors, s.rank, s.neighbors)
	own := s.load(s.rows, min(s.width, s.hubs))
	work := s.split(s.neighborRoom, s.neighbors, s.pieces, s.hubs)
	for pairs := work.Pairs; len(pairs) > 0; {
		count := 1
		for count < len(pairs) && pairs[count].Bitmap() == pairs[0].Bitmap() {
			count++
		}
		s.supportByMatrix(pairs[:count])
		pairs = pairs[count:]
	}
	s.unload(len(s.rows), own.Pairs)
	for owner := range s.byOwner(work) {
		s.supportByLists(owner)
	}
	s.rows, s.pieces, s.neighbors, s.arcsHeld = s.rows[:0], s.pieces[:0], s.neighbors[:0], 0
}

// supportByMatrix takes the pairs of one row.
func (s *supporter) supportByMatrix(pairs []simd.Pair) {
	bitmap := pairs[0].Bitmap()
	row, credits := s.rows[bitmap/s.stride], s.credits.Hubs
	s.clearCredits(row)
	columns := s.columns
	for len(columns) > 0 && *s.ownLine(bitmap, columns[len(columns)-1]) == (simd.Line{}) {
		columns = columns[:len(columns)-1]
	}
	for i := 0; i < len(columns) && len(pairs) > 0; i++ {
		column, depth := columns[i], bits.Len(uint(len(pairs)))
		s.Kernel.StackColumn(s.planes, pairs, s.bitmaps, column)
		pairs = s.kept[:s.Kernel.CreditColumn(s.credits, s.kept, pairs, s.bitmaps, column)]
		for level := range s.planes[:depth] {
			for word, set := range &s.planes[level] {
				for ; set != 0; set &= set - 1 {
					credits[column.First+64*word+bits.TrailingZeros64(set)] += 1 << (level & 63)
				}
			}
			s.planes[level] = simd.Line{}
		}
	}
	s.collectCredits(row)
}

func (s *supporter) ownLine(bitmap int, column simd.Column) *simd.Line {
	return (*simd.Line)(s.bitmaps[bitmap+column.First/64:])
}

func (s *supporter) supportByLists(o owner) {
	row, credits := s.rows[o.row], s.credits.Hubs
	s.clearCredits(row)
	ranks := simd.Row(s.arcs, row)
	if len(o.hubs) > 0 && int(slices.Max(ranks)) < s.width {
		o.hubs = nil // the row is all within the matrix, so no tail can meet it
	}
	s.eachMatch(ranks, o, func(targets []uint32, m simd.Matches) {
		var start uint32
		for i, end := range m.Ends {
			credits[targets[i]] += uint64(end - start)
			start = end
		}
		for _, w := range m.Hits {
			credits[w]++
		}
	})
	s.collectCredits(row)
}

func (s *supporter) clearCredits(row simd.Span) {
	for _, w := range simd.Row(s.arcs, row) {
		s.credits.Hubs[w] = 0
	}
}

func (s *supporter) collectCredits(row simd.Span) {
	support := simd.Row(s.support, row)
	for i, w := range simd.Row(s.arcs, row) {
		support[i] += uint32(s.credits.Hubs[w])
	}
}
