package engine

import (
	"math/rand/v2"
	"sort"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/simd"
)

const (
	// minCoverDegree is the mean degree below which the search alone costs about as
	// much as counting in the usual way.
	minCoverDegree = 32
	// minEdgeWork is what ranking and orienting cost for each edge, in probes.
	minEdgeWork = 4

	// looksBipartite follows sampledArcs arcs from each vertex until it has closed
	// sampledCycles cycles. Other graphs make one in nine or more of them odd.
	sampledArcs   = 8
	sampledCycles = 256
	maxOddCycles  = 8
)

// tryCoverEdges counts g, the job's graph, by cover edges if that is the faster
// way, and reports whether it did. It is when few edges are horizontal, as in a
// dense graph that is bipartite or nearly so.
func (j *job) tryCoverEdges(g *graph.Graph) (total uint64, counted bool, err error) {
	if 2*j.edges <= minCoverDegree*j.vertices || !j.looksBipartite() {
		return 0, false, nil
	}
	levels, err := g.Levels(j.ctx, graph.Threads(j.Threads))
	if err != nil {
		return 0, false, err
	}
	c, err := j.measureCover(levels)
	if err != nil || !c.isCheap() {
		return 0, false, err
	}
	total, err = c.count()
	return total, true, err
}

// looksBipartite grows a tree from the middle of the graph, puts its vertices on
// alternate sides, and reports whether other arcs seldom stay on one side. Cycles
// turn up as birthdays do, so it reads O(√n) arcs.
func (j *job) looksBipartite() bool {
	type visit struct{ vertex, parent uint32 }
	root := uint32(sort.Search(j.vertices, func(v int) bool { return j.Offsets[v+1] > uint64(j.edges) }))
	side := arena.Take[int8](j.arena, j.vertices) // 1 or -1 once visited
	side[root] = 1
	random := rand.NewPCG(0, 0)
	cycles, odd := 0, 0
	for queue := []visit{{root, root}}; len(queue) > 0 && odd <= maxOddCycles; queue = queue[1:] {
		if cycles >= sampledCycles {
			return true
		}
		u := queue[0].vertex
		row := rowOf(j.CSR, int(u))
		if spare := len(row) - sampledArcs; spare > 0 {
			row = row[random.Uint64()%uint64(spare+1):][:sampledArcs]
		}
		for _, v := range row {
			switch {
			case side[v] == 0:
				side[v] = -side[u]
				queue = append(queue, visit{v, u})
			case side[v] == side[u]:
				cycles, odd = cycles+1, odd+1
			case v != queue[0].parent:
				cycles++
			}
		}
	}
	return false
}

// isCheap reports whether probing the rows of the horizontal edges' ends costs less
// than the usual way, which for every edge reads a row: as a list, or as lines
// of bits. A thin cover also fits within Footprint.
func (c *cover) isCheap() bool {
	horizontal, steep := c.horizontal.Offsets, c.steep.Offsets
	var work float64
	for u := range c.vertices {
		work += float64(horizontal[u+1]-horizontal[u]) * float64(steep[u+1]-steep[u])
	}
	perEdge := max(minEdgeWork, min(c.edges/c.vertices/2, c.vertices/simd.LineBits))
	return c.isThin() && work <= float64(perEdge)*float64(c.edges)
}
