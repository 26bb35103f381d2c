package engine

import (
	"context"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/simd"
)

// Triangle is three vertices in no set order, with the numbers of the edges
// between them as in graph.Graph.Edges.
type Triangle struct {
	A, B, C    uint32
	AB, AC, BC int
}

// List hands over each triangle once, as its vertices in no set order. Batches
// come from several workers at once, numbered below parallel.Threads(config.Threads),
// and each is the callee's only during the call. Returning false stops the listing.
func List(ctx context.Context, g *graph.Graph, config Config, take func(worker int, batch [][3]uint32) bool) error {
	return deliver(ctx, g, config, take, func(j *job, boxes []outbox[[3]uint32]) error {
		if j.isFlat() {
			return j.visitFlat(nil, func(worker int) func(Triangle) {
				return func(t Triangle) { boxes[worker].room(1)[0] = [3]uint32{t.A, t.B, t.C} }
			})
		}
		p, vertex, err := j.planWithVertices()
		if err != nil {
			return err
		}
		return p.eachFan(func(worker int, f *fan) {
			b := vertex[p.arcs[f.arc]]
			for third := f.third; len(third) > 0; {
				room := boxes[worker].room(len(third))
				for i := range room {
					room[i] = [3]uint32{f.vertex, b, vertex[f.row[third[i]]]}
				}
				third = third[len(room):]
			}
		})
	})
}

// Visit is List with each triangle's edges as well.
func Visit(ctx context.Context, g *graph.Graph, config Config, take func(worker int, batch []Triangle) bool) error {
	return deliver(ctx, g, config, take, func(j *job, boxes []outbox[Triangle]) error {
		if j.isFlat() {
			below, err := j.arcsBelow()
			if err != nil {
				return err
			}
			return j.visitFlat(below, func(worker int) func(Triangle) {
				return func(t Triangle) { boxes[worker].room(1)[0] = t }
			})
		}
		p, vertex, err := j.planWithVertices()
		if err != nil {
			return err
		}
		edge := arena.Take[int](p.arena, p.edges)
		err = p.eachEdge(func(first int, arcs []int) {
			for i, arc := range arcs {
				edge[arc] = first + i
			}
		})
		if err != nil {
			return err
		}
		return p.eachFan(func(worker int, f *fan) {
			b, ab, own, theirs := vertex[p.arcs[f.arc]], edge[f.arc], edge[f.ownStart:], edge[f.rowStart:]
			for third := f.third; len(third) > 0; {
				room := boxes[worker].room(len(third))
				for i := range room {
					c := f.row[third[i]]
					room[i] = Triangle{A: f.vertex, B: b, C: vertex[c], AB: ab, AC: own[f.place[c]], BC: theirs[third[i]]}
				}
				third = third[len(room):]
			}
		})
	})
}

// planWithVertices returns a plan, and the vertex at each rank.
func (j *job) planWithVertices() (*plan, []uint32, error) {
	p, err := j.plan()
	if err != nil {
		return nil, nil, err
	}
	vertex := arena.Take[uint32](p.arena, p.vertices)
	return p, vertex, p.team.For(p.ctx, p.vertices, p.chunk, func(_, lo, hi int) {
		for v := lo; v < hi; v++ {
			vertex[p.rank[v]] = uint32(v)
		}
	})
}

// fan is the triangles that are found at one arc.
type fan struct {
	vertex   uint32   // the arc's source
	ownStart int      // of the source's row
	place    []uint32 // in the source's row, by rank
	arc      int
	rowStart int      // of the target's row
	row      []uint32 // the target's
	third    []uint32 // the places in row of the third vertices
}

// eachFan finds the triangles by marks alone. Whoever takes them one by one
// spends more on each than the matrix would save.
func (p *plan) eachFan(take func(worker int, f *fan)) error {
	return p.eachChunk(p.Progress, func(worker int) func(lo, hi int) {
		f := &fan{place: arena.Take[uint32](p.arena, p.vertices)}
		marks, third := arena.Take[uint8](p.arena, p.vertices), make([]uint32, p.maxRow+1)
		return func(lo, hi int) {
			for u := lo; u < hi; u++ {
				span := p.spans[p.rank[u]]
				if span.Len() < 2 {
					continue
				}
				if p.ctx.Err() != nil {
					return
				}
				own := simd.Row(p.arcs, span)
				for i, w := range own {
					marks[w], f.place[w] = 1, uint32(i)
				}
				f.vertex, f.ownStart = uint32(u), span.Start()
				for i, v := range own {
					f.arc, f.rowStart, f.row = f.ownStart+i, p.spans[v].Start(), p.row(v)
					if f.third = markedPlaces(third, f.row, marks); len(f.third) > 0 {
						take(worker, f)
					}
				}
				for _, w := range own {
					marks[w] = 0
				}
			}
		}
	})
}

// markedPlaces stays a call, so that its loop has the registers to itself.
//
//go:noinline
func markedPlaces(room, row []uint32, marks []uint8) []uint32 {
	found := 0
	for i, w := range row {
		room[found] = uint32(i)
		found += int(marks[w])
	}
	return room[:found]
}
