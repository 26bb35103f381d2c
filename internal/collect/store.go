package collect

import (
	"unsafe"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/arena"
)

// Slabs start small, so that a small file costs little, and grow to two huge pages.
const (
	firstSlab = 1 << 12
	lastSlab  = 1 << 19
)

// store hands out pieces of slabs, so that nothing is copied as input grows.
type store[T graph.Edge | float64] struct {
	slabs [][]T
	free  []T
	size  int
}

func (s *store[T]) take(n int) []T {
	if len(s.free) < n {
		s.size = min(max(8*s.size, firstSlab), lastSlab)
		s.free = arena.Make[T](max(n, s.size))
		s.slabs = append(s.slabs, s.free)
	}
	piece := s.free[:n:n]
	s.free = s.free[n:]
	return piece
}

// releaseBefore frees the oldest slab if piece is the first of the next.
func (s *store[T]) releaseBefore(piece []T) {
	if len(s.slabs) > 1 && unsafe.SliceData(s.slabs[1]) == unsafe.SliceData(piece) {
		s.slabs[0], s.slabs = nil, s.slabs[1:]
	}
}

func (s *store[T]) release() { *s = store[T]{} }

// ends views edges as their ends: U, V, U, V and so on.
func ends(edges []graph.Edge) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(edges))), 2*len(edges))
}

// asSigned views the bits of names as int64.
func asSigned(names []uint64) []int64 {
	return unsafe.Slice((*int64)(unsafe.Pointer(unsafe.SliceData(names))), len(names))
}
