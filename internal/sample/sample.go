// Package sample draws a uniform sample of the distinct edges of a stream, and
// scales the sample's triangles up to an estimate for the whole.
//
// Each edge has a pseudorandom rank, a keyed hash of its ends, and the sample is
// the edges of lowest rank. An edge has the same rank however often and in
// whichever direction it comes, so the sample depends only on the set of edges
// and the seed.
package sample

import (
	"math"
	"sync"
	"sync/atomic"
)

const (
	// MinSize is the smallest sample that can hold a triangle.
	MinSize = 3
	// MaxSize keeps the vertices of any sample within a graph's limit.
	MaxSize = 1_000_000_000
	// filterBatch is how many edges a caller gathers before it takes the lock.
	filterBatch = 512
)

// edge holds the scrambled names of two vertices, with low < high. The zero
// edge therefore marks an empty slot.
type edge struct{ low, high uint64 }

// sum is random, and as good as independent of the rank.
func (e edge) sum() uint64  { return e.low + e.high }
func (e edge) rank() uint64 { return mix(e.sum()) }

// mix is a bijection in which each bit of x changes each bit of the result half
// the time. The constants are those of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Reservoir keeps the edges of lowest rank. It is safe for concurrent use.
type Reservoir struct {
	size int
	key  uint64
	// ceiling is the highest rank that can still be in the sample. It only
	// falls, so a stale value merely lets a few more edges reach the lock.
	ceiling atomic.Uint64

	mu  sync.Mutex
	set edgeSet // every edge so far whose rank is at most ceiling
}

// NewReservoir returns a Reservoir that keeps size edges.
func NewReservoir(size int, seed uint64) *Reservoir {
	const golden = 0x9e3779b97f4a7c15
	// Room for half as many again makes trimming cost a constant for each edge.
	r := &Reservoir{size: size, key: mix(seed + golden), set: newEdgeSet(size + size/2 + 1)}
	r.ceiling.Store(math.MaxUint64)
	return r
}

// Add offers edges, each as the names of its two ends. It skips self-loops.
func (r *Reservoir) Add(edges [][2]uint64) {
	var passed [filterBatch]edge
	count, ceiling := 0, r.ceiling.Load()
	for _, ends := range edges {
		u, v := r.scramble(ends[0]), r.scramble(ends[1])
		passed[count] = edge{min(u, v), max(u, v)}
		if mix(u+v) <= ceiling && u != v {
			count++
		}
		if count == filterBatch {
			r.admit(passed[:])
			count, ceiling = 0, r.ceiling.Load()
		}
	}
	if count > 0 {
		r.admit(passed[:count])
	}
}

// scramble renames a vertex at random, and never gives two the same name. The
// product spreads consecutive names, which mix alone leaves slightly related.
func (r *Reservoir) scramble(name uint64) uint64 {
	return mix(name*0xd1342543de82ef95 + r.key)
}

func (r *Reservoir) admit(edges []edge) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.set.touch(edges)
	for _, e := range edges {
		if e.rank() > r.ceiling.Load() {
			continue
		}
		if r.set.add(e); r.set.full() {
			r.trim()
		}
	}
}

// trim drops all but the size edges of lowest rank.
func (r *Reservoir) trim() {
	if r.set.count <= r.size {
		return
	}
	firstOut := r.set.nthRank(r.size, r.ceiling.Load())
	r.set.keepBelow(firstOut)
	r.ceiling.Store(max(firstOut, 1) - 1)
}

// fraction is the chance that an edge had of being kept: the rank of the first
// edge left out, as a share of all ranks. Dividing by its powers is unbiased, as
// if it had been fixed beforehand (Duffield, Lund and Thorup's priority sampling).
func (r *Reservoir) fraction() float64 { return (float64(r.ceiling.Load()) + 1) / (1 << 64) }
