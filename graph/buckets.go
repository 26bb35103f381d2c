package graph

import (
	"context"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/parallel"
	"github.com/trine-graph/trine/internal/simd"
)

const (
	// bucketArcs is the aim for a bucket's size, so that it sorts within the L2 cache.
	bucketArcs = 1 << 14
	// The scatter writes to all buckets at once, and slows as they outnumber the
	// cache's lines. It has aimBuckets, or up to maxBuckets if that saves the spill.
	aimBuckets = 1 << 9
	maxBuckets = 1 << 12
	// minShareEdges is the least work that repays a thread and its histogram.
	minShareEdges = 1 << 14
	// cancelEdges is how many edges a thread handles between looks at the context.
	cancelEdges = 1 << 20
)

// arcBuckets holds both arcs of every edge, grouped by the high bits of their
// source. Scattering arcs straight into rows would miss the cache on each.
//
// An arc is the number source<<targetBits | target. Its low 32 bits are its key,
// which becomes the neighbor in place. In a graph of up to four million vertices
// the bucket tells the rest; in a larger one 16 more bits spill into an array.
type arcBuckets struct {
	targetBits uint
	shift      uint  // a bucket holds the arcs of 1<<shift sources
	starts     []int // bucket b is at starts[b]:starts[b+1]
	keys       []uint32
	spill      []uint16
	selfLoops  uint64
	edges      uint64 // other than self-loops
}

func newArcBuckets(n, edges int) *arcBuckets {
	targetBits := bits.Len(uint(max(n, 2) - 1))
	keyShift := 32 - targetBits
	shift := bits.Len(uint(n / min(max(2*edges/bucketArcs, 1), aimBuckets) / 2))
	if n>>keyShift <= maxBuckets {
		shift = min(shift, keyShift, maxDigitBits)
	}
	return &arcBuckets{targetBits: uint(targetBits), shift: uint(min(shift, keyShift+16))}
}

// share is the edges that one thread scatters, and what it has counted of them.
type share struct {
	runs             [][]Edge
	firsts, seconds  []int // for each bucket, the edges that have U and V in it
	selfLoops, climb int   // climb is the edges with U < V
	err              error
}

func partitionArcs(ctx context.Context, n int, shares []share, edges int, scratch *arena.Arena) (*arcBuckets, error) {
	a := newArcBuckets(n, edges)
	buckets := max(n-1, 0)>>a.shift + 1
	parallel.Do(len(shares), func(i int) {
		s := &shares[i]
		s.firsts, s.seconds = make([]int, buckets), make([]int, buckets)
		for _, run := range s.runs {
			if s.err == nil && ctx.Err() == nil {
				s.tally(run, uint32(n), a.shift)
			}
		}
	})
	climb := 0
	for _, s := range shares {
		if s.err != nil {
			return nil, s.err
		}
		a.selfLoops, climb = a.selfLoops+uint64(s.selfLoops), climb+s.climb
	}
	a.edges = uint64(edges) - a.selfLoops
	// Many files list each edge both ways, and then the reverse arcs add nothing.
	reverse := uint64(2*climb) != a.edges || !isSymmetric(ctx, shares)

	a.starts = make([]int, buckets+1)
	arcs := 0
	for b := range buckets {
		for _, s := range shares {
			count := s.firsts[b]
			if reverse {
				count += s.seconds[b]
			}
			s.firsts[b], arcs = arcs, arcs+count
		}
		a.starts[b+1] = arcs
	}
	a.keys = arena.Make[uint32](arcs)
	if a.shift+a.targetBits > 32 {
		a.spill = arena.Take[uint16](scratch, arcs)
	}
	parallel.Do(len(shares), func(i int) {
		for _, run := range shares[i].runs {
			if ctx.Err() == nil {
				a.scatter(run, shares[i].firsts, reverse)
			}
		}
	})
	return a, ctx.Err()
}

// divide cuts the edges into equal shares, in order, each a list of short runs.
func divide(batches []Batch, edges, threads int) []share {
	count := min(threads, edges/minShareEdges+1)
	shares := make([]share, count)
	size, taken := edges/count+1, 0
	for _, batch := range batches {
		for rest := batch.Edges; len(rest) > 0; {
			s, take := &shares[taken/size], min(len(rest), size-taken%size)
			s.runs = slices.AppendSeq(s.runs, slices.Chunk(rest[:take], cancelEdges))
			rest, taken = rest[take:], taken+take
		}
	}
	return shares
}

func (s *share) tally(edges []Edge, n uint32, shift uint) {
	firsts, seconds, climb := s.firsts, s.seconds, 0
	for _, e := range edges {
		switch {
		case e.U >= n || e.V >= n:
			s.err = fmt.Errorf("graph: edge (%d, %d) names a vertex past the %d that the graph has", e.U, e.V, n)
			return
		case e.U == e.V:
			s.selfLoops++
		default:
			firsts[e.U>>(shift&31)]++
			seconds[e.V>>(shift&31)]++
			climb += int((e.U - e.V) >> 31)
		}
	}
	s.climb += climb
}

// isSymmetric reports whether the reverse of each edge is there just as often.
// Each adds a hash one way and subtracts it the other. The hash has fresh keys,
// so whatever the input, a false yes is about as likely as guessing 64 bits.
func isSymmetric(ctx context.Context, shares []share) bool {
	keys := [3]uint64{rand.Uint64(), rand.Uint64(), rand.Uint64()}
	imbalance, err := parallel.Sum(ctx, len(shares), len(shares), 1, func(_, i, _ int) (sum uint64) {
		for _, run := range shares[i].runs {
			if ctx.Err() != nil {
				break
			}
			for _, e := range run {
				u, v := uint64(e.U), uint64(e.V)
				sum += simd.Fold(simd.Fold(u^keys[0], v^keys[1]), keys[2]) - simd.Fold(simd.Fold(v^keys[0], u^keys[1]), keys[2])
			}
		}
		return sum
	})
	return err == nil && imbalance == 0
}

func (a *arcBuckets) scatter(edges []Edge, cursor []int, reverse bool) {
	shift, scale, keys, spill := a.shift&31, uint64(1)<<a.targetBits, a.keys, a.spill
	for _, e := range edges {
		if e.U == e.V {
			continue
		}
		at, arc := cursor[e.U>>shift], uint64(e.U)*scale+uint64(e.V)
		cursor[e.U>>shift] = at + 1
		if keys[at] = uint32(arc); at < len(spill) {
			spill[at] = uint16(arc >> 32)
		}
		if reverse {
			at, arc = cursor[e.V>>shift], uint64(e.V)*scale+uint64(e.U)
			cursor[e.V>>shift] = at + 1
			if keys[at] = uint32(arc); at < len(spill) {
				spill[at] = uint16(arc >> 32)
			}
		}
	}
}
