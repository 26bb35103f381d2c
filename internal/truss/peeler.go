package truss

import (
	"context"
	"math"
	"slices"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/measure"
	"github.com/trine-graph/trine/internal/parallel"
)

const (
	// leaving is the state of an edge in the present round.
	leaving = -1
	// blockEdges is the number of edges that a thread scans at a time.
	blockEdges = 1 << 14
	// markBudget is how many 4-byte marks all workers may have, for each edge.
	markBudget = 4
)

// arc is an entry of a row: a neighbor, and the number of the edge to it.
type arc struct{ to, edge uint32 }

// row is a vertex's stretch of the arcs, in ascending order of neighbor.
type row struct {
	start  uint64
	length uint32
	stale  uint32 // arcs whose edges are gone
}

type peeler struct {
	level    int32
	left     int // edges not yet gone
	progress func(done, total uint64)

	// state is an edge's support, then leaving, and at last minus its truss number.
	state  []int32
	ends   []graph.Edge
	rows   []row
	arcs   []arc
	blocks [][]uint32 // the edges not yet gone, among some that are

	workers []worker
	round
}

// newPeeler builds the rows of the edges that lie in a triangle.
func newPeeler(ctx context.Context, g *graph.Graph, triangles []uint32, threads int, progress func(done, total uint64)) (*peeler, error) {
	n, m := g.NumVertices(), g.NumEdges()
	p := &peeler{
		progress: progress,
		state:    arena.Make[int32](m),
		ends:     arena.Make[graph.Edge](m),
		rows:     arena.Make[row](n),
		blocks:   make([][]uint32, (m+blockEdges-1)/blockEdges),
		workers:  make([]worker, parallel.Threads(threads)),
		round:    round{groups: arena.Make[group](n)},
	}
	for i := range p.workers {
		p.workers[i].mayMark = i*n <= markBudget*m
	}
	edges := arena.Make[uint32](m)
	left, err := parallel.Sum(ctx, len(p.workers), m, blockEdges, func(_, lo, hi int) uint64 {
		block := edges[lo:lo:hi]
		for e := lo; e < hi; e++ {
			p.state[e] = -2
			if triangles[e] > 0 {
				p.state[e] = int32(triangles[e])
				block = append(block, uint32(e))
			}
		}
		p.blocks[lo/blockEdges] = block
		return uint64(len(block))
	})
	if err != nil {
		return nil, err
	}
	p.left = int(left)

	index, err := measure.IndexEdges(ctx, g, threads)
	if err != nil {
		return nil, err
	}
	offsets, _ := g.CSR()
	p.arcs = arena.Make[arc](2 * m)
	for v := range p.rows {
		p.rows[v].start = offsets[v]
	}
	return p, index.EachEnd(ctx, func(v, neighbor uint32, edge int) {
		if triangles[edge] == 0 {
			return
		}
		r := &p.rows[v]
		p.arcs[r.start+uint64(r.length)] = arc{neighbor, uint32(edge)}
		r.length++
		if v < neighbor {
			p.ends[edge] = graph.Edge{U: v, V: neighbor}
		}
	})
}

func (p *peeler) row(v uint32) []arc {
	r := p.rows[v]
	return p.arcs[r.start : r.start+uint64(r.length)]
}

// findLeavers queues the edges whose support is at most the level, and returns
// the lowest support. An edge is scanned no more often than its truss number.
func (p *peeler) findLeavers(ctx context.Context) (int32, error) {
	lowest := make([]int32, len(p.blocks))
	err := parallel.Each(ctx, min(len(p.workers), p.left/blockEdges+1), len(p.blocks), func(worker, i int) {
		state, level, queue := p.state, p.level, p.workers[worker].queue
		kept, least := p.blocks[i][:0], int32(math.MaxInt32)
		for _, e := range p.blocks[i] {
			support := state[e]
			if support < 0 {
				continue
			}
			least = min(least, support)
			if support <= level {
				queue = append(queue, e)
			} else {
				kept = append(kept, e)
			}
		}
		p.blocks[i], lowest[i], p.workers[worker].queue = kept, least, queue
	})
	return slices.Min(lowest), err
}

// peelLevel removes the queued edges, and all that fall to the level in turn.
func (p *peeler) peelLevel(ctx context.Context) error {
	for {
		p.gather()
		if len(p.leavers) == 0 {
			return nil
		}
		p.left -= len(p.leavers)
		if p.left > 0 { // the last round has nobody to tell
			if err := p.breakTriangles(ctx); err != nil {
				return err
			}
		}
		if err := p.retire(ctx); err != nil {
			return err
		}
		if p.progress != nil {
			p.progress(uint64(len(p.state)-p.left), uint64(len(p.state)))
		}
	}
}
