package collect

import (
	"sync"
	"unsafe"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/csr"
)

const (
	// The first slabs are small and on the heap, so that a small file costs little.
	tinySlab, smallSlab = 1 << 8, 1 << 14
	// Later ones are committed as they are touched, and given back at once: the
	// garbage collector would keep them while the graph is counted.
	laterSlabs = 1 << 21
	// maxForeseen is the most edges for which room is made on a forecast. With more,
	// the few pages that building in place saves are not worth a wrong one.
	maxForeseen = 1 << 23
)

// store hands out pieces of slabs, so that nothing is copied as input grows.
// Workers share it, since each slab ends in a page that is partly used.
type store[T graph.Edge | float64] struct {
	mu       sync.Mutex
	slabs    []slab[T]
	capacity int // of all slabs so far
	pieces   int
}

type slab[T graph.Edge | float64] struct {
	taken []T
	arena *arena.Arena // nil if the slab was foreseen
}

// take returns a piece of n values, and its place among the pieces. A forecast
// other than 0 makes the first slab one in which so many edges can become a graph.
func (s *store[T]) take(n, forecast int) (piece []T, place int) {
	if n == 0 {
		return nil, 0
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.slabs) == 0 && n <= forecast && forecast <= maxForeseen {
		room := csr.Room(forecast+forecast/8) / 2
		s.slabs, s.capacity = []slab[T]{{taken: arena.Reserve[T](room, forecast)}}, room
	} else if len(s.slabs) == 0 || cap(s.last().taken)-len(s.last().taken) < n {
		memory, size := arena.New(0), max(n, smallSlab)
		if s.capacity == 0 && n <= tinySlab {
			size = tinySlab
		} else if s.capacity >= smallSlab {
			size = max(n, laterSlabs)
			memory = arena.New(8 * size)
		}
		s.slabs, s.capacity = append(s.slabs, slab[T]{arena.Take[T](memory, size)[:0], memory}), s.capacity+size
	}
	last := s.last()
	start := len(last.taken)
	last.taken, s.pieces = last.taken[:start+n], s.pieces+1
	return last.taken[start : start+n : start+n], s.pieces
}

func (s *store[T]) last() *slab[T] { return &s.slabs[len(s.slabs)-1] }

// releaseBefore frees the oldest slab if piece is the first of the next.
func (s *store[T]) releaseBefore(piece []T) {
	if len(s.slabs) > 1 && unsafe.SliceData(s.slabs[1].taken) == unsafe.SliceData(piece) {
		s.slabs[0].release()
		s.slabs = s.slabs[1:]
	}
}

func (s *store[T]) release() {
	for i := range s.slabs {
		s.slabs[i].release()
	}
	s.slabs, s.capacity = nil, 0
}

func (s *slab[T]) release() {
	if s.arena != nil {
		s.arena.Release()
	} else {
		arena.Discard(s.taken)
	}
	s.taken = nil
}

// lend gives up the edges to the builder, in no particular order.
func lend(s *store[graph.Edge]) (batches []graph.Batch, loan csr.Loan) {
	for _, slab := range s.slabs {
		batches = append(batches, graph.Batch{Edges: slab.taken})
	}
	loan.Spent = true
	// The graph would keep all of a slab whose forecast was far too high.
	if len(s.slabs) == 1 && s.last().arena == nil && cap(s.last().taken) <= csr.Room(len(s.last().taken)) {
		loan.Storage, s.slabs = csr.Ends(s.last().taken), nil
	}
	return batches, loan
}

// asSigned views the bits of names as int64.
func asSigned(names []uint64) []int64 {
	return unsafe.Slice((*int64)(unsafe.Pointer(unsafe.SliceData(names))), len(names))
}
