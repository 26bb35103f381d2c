package collect

import (
	"unsafe"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/arena"
)

const (
	// The first slabs are small and on the heap, so that a small file costs little.
	tinySlab, smallSlab = 1 << 8, 1 << 14
	// Later ones are committed as they are touched, and given back at once: the
	// garbage collector would keep them while the graph is counted.
	laterSlabs = 1 << 21
)

// store hands out pieces of slabs, so that nothing is copied as input grows.
type store[T graph.Edge | float64] struct {
	slabs    []slab[T]
	free     []T
	capacity int // of all slabs so far
}

type slab[T graph.Edge | float64] struct {
	first *T
	arena *arena.Arena
}

func (s *store[T]) take(n int) []T {
	if len(s.free) < n {
		memory, size := arena.New(0), max(n, smallSlab)
		if s.capacity == 0 && n <= tinySlab {
			size = tinySlab
		} else if s.capacity >= smallSlab {
			size = max(n, laterSlabs)
			memory = arena.New(8 * size)
		}
		s.free, s.capacity = arena.Take[T](memory, size), s.capacity+size
		s.slabs = append(s.slabs, slab[T]{&s.free[0], memory})
	}
	piece := s.free[:n:n]
	s.free = s.free[n:]
	return piece
}

// releaseBefore frees the oldest slab if piece is the first of the next.
func (s *store[T]) releaseBefore(piece []T) {
	if len(s.slabs) > 1 && s.slabs[1].first == unsafe.SliceData(piece) {
		s.slabs[0].arena.Release()
		s.slabs = s.slabs[1:]
	}
}

func (s *store[T]) release() {
	for _, slab := range s.slabs {
		slab.arena.Release()
	}
	*s = store[T]{}
}

// ends views edges as their ends: U, V, U, V and so on.
func ends(edges []graph.Edge) []uint32 {
	return unsafe.Slice((*uint32)(unsafe.Pointer(unsafe.SliceData(edges))), 2*len(edges))
}

// asSigned views the bits of names as int64.
func asSigned(names []uint64) []int64 {
	return unsafe.Slice((*int64)(unsafe.Pointer(unsafe.SliceData(names))), len(names))
}
