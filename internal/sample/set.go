package sample

import (
	"math/bits"
	"runtime"
	"slices"

	"github.com/trine-graph/trine/internal/arena"
)

const (
	// firstSlots is about the table's size at the start, so that a small graph
	// takes little memory however large a sample was allowed.
	firstSlots = 1 << 12
	// growthBits makes the table grow fourfold, which leaves less garbage than doubling.
	growthBits = 2
	// rankBucketBits sizes the histogram of ranks to fit the L1 cache.
	rankBucketBits = 12
)

// edgeSet is a hash set with linear probing, at most three quarters full.
type edgeSet struct {
	slots    []edge
	count    int
	capacity int // the most edges that it will be given
	shrink   int // the table is smaller than its final size by this many bits
}

func newEdgeSet(capacity int) edgeSet {
	s := edgeSet{capacity: capacity}
	for s.finalSlots()>>s.shrink > firstSlots {
		s.shrink += growthBits
	}
	s.slots = make([]edge, s.finalSlots()>>s.shrink)
	return s
}

func (s *edgeSet) finalSlots() int { return s.capacity + s.capacity/3 + 2 }
func (s *edgeSet) full() bool      { return s.count >= s.capacity }

func (s *edgeSet) home(e edge) int {
	slot, _ := bits.Mul64(e.sum(), uint64(len(s.slots)))
	return int(slot)
}

// touch loads the slots of edges that are about to be added. Unlike add it has
// no branch to mispredict, so its cache misses overlap.
func (s *edgeSet) touch(edges []edge) {
	var seen uint64
	for _, e := range edges {
		seen ^= s.slots[s.home(e)].high
	}
	runtime.KeepAlive(seen)
}

func (s *edgeSet) add(e edge) {
	if s.place(e) {
		s.count++
	}
	if s.shrink > 0 && s.count > len(s.slots)/2 {
		s.grow()
	}
}

// place puts e in the table, and reports whether it was new.
func (s *edgeSet) place(e edge) bool {
	for i := s.home(e); ; i++ {
		if i == len(s.slots) {
			i = 0
		}
		switch s.slots[i] {
		case e:
			return false
		case edge{}:
			s.slots[i] = e
			return true
		}
	}
}

func (s *edgeSet) grow() {
	old := s.slots
	s.shrink -= growthBits
	s.slots = arena.Make[edge](s.finalSlots() >> s.shrink)
	for _, e := range old {
		if e != (edge{}) {
			s.place(e)
		}
	}
}

// all yields the edges in no set order.
func (s *edgeSet) all(yield func(edge) bool) {
	for _, e := range s.slots {
		if e != (edge{}) && !yield(e) {
			return
		}
	}
}

// nthRank returns the rank that has n others below it. Ranks are uniform up to
// ceiling, so a histogram leaves only a few to sort.
func (s *edgeSet) nthRank(n int, ceiling uint64) uint64 {
	shift := max(bits.Len64(ceiling)-rankBucketBits, 0)
	var counts [1 << rankBucketBits]int
	for e := range s.all {
		counts[e.rank()>>shift]++
	}
	var bucket uint64
	for ; counts[bucket] <= n; bucket++ {
		n -= counts[bucket]
	}
	ranks := make([]uint64, 0, counts[bucket])
	for e := range s.all {
		if rank := e.rank(); rank>>shift == bucket {
			ranks = append(ranks, rank)
		}
	}
	slices.Sort(ranks)
	return ranks[n]
}

// keepBelow drops the edges of the given rank or more, in place. It starts at an
// empty slot, which no probe crosses, so every edge that stays moves back
// toward its home over slots that are already settled.
func (s *edgeSet) keepBelow(rank uint64) {
	start := slices.Index(s.slots, edge{})
	s.count = 0
	for _, run := range [][]edge{s.slots[start:], s.slots[:start]} {
		for i, e := range run {
			run[i] = edge{}
			if e != (edge{}) && e.rank() < rank {
				s.place(e)
				s.count++
			}
		}
	}
}
