package engine

import (
	"context"
	"slices"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/parallel"
)

// Triangle is three vertices in no set order, with the numbers of the edges
// between them as in graph.Graph.Edges.
type Triangle struct {
	A, B, C    uint32
	AB, AC, BC int
}

// VertexTriangles returns the number of triangles at each vertex.
func VertexTriangles(ctx context.Context, g *graph.Graph, config Config) ([]uint64, error) {
	edges, err := EdgeTriangles(ctx, g, config)
	if err != nil {
		return nil, err
	}
	counts := make([]uint64, g.NumVertices())
	for i, e := range g.Edges() {
		counts[e.U] += uint64(edges[i])
		counts[e.V] += uint64(edges[i])
	}
	for v := range counts {
		counts[v] /= 2
	}
	return counts, nil
}

// EdgeTriangles returns the number of triangles on each edge, by edge number.
func EdgeTriangles(ctx context.Context, g *graph.Graph, config Config) ([]uint32, error) {
	counts := make([]uint32, g.NumEdges())
	config.Threads = 1
	return counts, Visit(ctx, g, config, func(_ int, batch []Triangle) bool {
		for _, t := range batch {
			counts[t.AB]++
			counts[t.AC]++
			counts[t.BC]++
		}
		return true
	})
}

// List hands over each triangle once, as its vertices in no set order. Batches
// come from several workers at once, numbered below parallel.Threads(config.Threads),
// and each is valid only during its call. Returning false stops the listing.
func List(ctx context.Context, g *graph.Graph, config Config, take func(worker int, batch [][3]uint32) bool) error {
	return Visit(ctx, g, config, func(worker int, batch []Triangle) bool {
		corners := make([][3]uint32, len(batch))
		for i, t := range batch {
			corners[i] = [3]uint32{t.A, t.B, t.C}
		}
		return take(worker, corners)
	})
}

// Visit is List with each triangle's edges as well.
func Visit(ctx context.Context, g *graph.Graph, config Config, take func(worker int, batch []Triangle) bool) error {
	type arc struct {
		to   uint32
		edge int
	}
	rows := make([][]arc, g.NumVertices())
	for i, e := range g.Edges() {
		if g.Degree(e.U) > g.Degree(e.V) {
			e.U, e.V = e.V, e.U
		}
		rows[e.U] = append(rows[e.U], arc{e.V, i})
	}
	stoppable, stop := context.WithCancel(ctx)
	defer stop()
	threads := parallel.Threads(config.Threads)
	marks := make([][]int, threads)
	batches := make([][]Triangle, threads)
	_ = parallel.For(stoppable, threads, len(rows), 16, func(worker, lo, hi int) {
		if marks[worker] == nil {
			marks[worker] = slices.Repeat([]int{-1}, len(rows))
		}
		mark, batch := marks[worker], batches[worker][:0]
		for a := lo; a < hi; a++ {
			for _, c := range rows[a] {
				mark[c.to] = c.edge
			}
			for _, b := range rows[a] {
				for _, c := range rows[b.to] {
					if mark[c.to] >= 0 {
						batch = append(batch, Triangle{uint32(a), b.to, c.to, b.edge, mark[c.to], c.edge})
					}
				}
			}
			for _, c := range rows[a] {
				mark[c.to] = -1
			}
		}
		if batches[worker] = batch; len(batch) > 0 && !take(worker, batch) {
			stop()
		}
	})
	return ctx.Err()
}
