package graph

import (
	"context"
	"fmt"
	"math/bits"
	"slices"

	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/parallel"
)

const (
	// bucketArcs is the aim for a bucket's size, so that it sorts within the L2 cache.
	bucketArcs = 1 << 15
	// maxBuckets bounds the write streams of the scatter, which slows past the cache's lines.
	maxBuckets = 1 << 11
	// minShareEdges is the least work that repays a thread and its histogram.
	minShareEdges = 1 << 14
	// cancelEdges is how many edges a thread handles between looks at the context.
	cancelEdges = 1 << 20
)

// arcBuckets holds both arcs of every input edge, grouped by the high bits of
// their source. Scattering arcs straight into rows would miss the cache on each.
type arcBuckets struct {
	shift     uint     // a bucket holds the arcs of 1<<shift sources
	starts    []int    // bucket b is at starts[b]:starts[b+1]
	sources   []uint16 // each arc's source, less its bucket's first
	targets   []uint32
	selfLoops uint64
}

func partitionArcs(ctx context.Context, n int, batches []Batch, threads int) (*arcBuckets, error) {
	edges := 0
	for _, batch := range batches {
		edges += len(batch.Edges)
	}
	wanted := min(max(2*edges/bucketArcs, 1), maxBuckets)
	a := &arcBuckets{shift: uint(min(bits.Len(uint(n/wanted/2)), 16))}
	buckets := n>>a.shift + 1
	shares := divide(batches, edges, min(threads, edges/minShareEdges+1))

	cursors := make([][]int, len(shares))
	loops := make([]uint64, len(shares))
	faults := make([]error, len(shares))
	parallel.Do(len(shares), func(i int) {
		cursors[i] = make([]int, buckets)
		for _, run := range shares[i] {
			if faults[i] != nil || ctx.Err() != nil {
				return
			}
			var found uint64
			found, faults[i] = a.tally(run, uint32(n), cursors[i])
			loops[i] += found
		}
	})
	for i, fault := range faults {
		if fault != nil {
			return nil, fault
		}
		a.selfLoops += loops[i]
	}

	a.starts = make([]int, buckets+1)
	arcs := 0
	for b := range buckets {
		for _, cursor := range cursors {
			cursor[b], arcs = arcs, arcs+cursor[b]
		}
		a.starts[b+1] = arcs
	}
	a.sources, a.targets = arena.Make[uint16](arcs), arena.Make[uint32](arcs)
	parallel.Do(len(shares), func(i int) {
		for _, run := range shares[i] {
			if ctx.Err() == nil {
				a.scatter(run, cursors[i])
			}
		}
	})
	return a, ctx.Err()
}

// divide cuts the edges into equal shares, in order, each a list of short runs.
func divide(batches []Batch, edges, count int) [][][]Edge {
	shares := make([][][]Edge, count)
	size, taken := edges/count+1, 0
	for _, batch := range batches {
		for rest := batch.Edges; len(rest) > 0; {
			take := min(len(rest), size-taken%size)
			shares[taken/size] = slices.AppendSeq(shares[taken/size], slices.Chunk(rest[:take], cancelEdges))
			rest, taken = rest[take:], taken+take
		}
	}
	return shares
}

func (a *arcBuckets) tally(edges []Edge, n uint32, counts []int) (selfLoops uint64, err error) {
	shift := a.shift & 31
	for _, e := range edges {
		switch {
		case max(e.U, e.V) >= n:
			return 0, fmt.Errorf("graph: edge (%d, %d) names a vertex past the %d that the graph has", e.U, e.V, n)
		case e.U == e.V:
			selfLoops++
		default:
			counts[e.U>>shift]++
			counts[e.V>>shift]++
		}
	}
	return selfLoops, nil
}

func (a *arcBuckets) scatter(edges []Edge, cursor []int) {
	shift, targets := a.shift&31, a.targets
	sources, low := a.sources[:len(targets)], uint32(1)<<shift-1
	for _, e := range edges {
		if e.U == e.V {
			continue
		}
		at := cursor[e.U>>shift]
		cursor[e.U>>shift] = at + 1
		targets[at], sources[at] = e.V, uint16(e.U&low)
		at = cursor[e.V>>shift]
		cursor[e.V>>shift] = at + 1
		targets[at], sources[at] = e.U, uint16(e.V&low)
	}
}
