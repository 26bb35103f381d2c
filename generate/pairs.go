package generate

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/trine-graph/trine/graph"
)

// Complete is the graph with an edge between every two of its vertices.
type Complete struct{ Vertices int }

// Size implements [Model].
func (m Complete) Size() (vertices int, edges uint64, err error) {
	if err := checkRange("the vertices", m.Vertices, 1, graph.MaxVertices); err != nil {
		return 0, 0, err
	}
	return m.Vertices, pairs(uint64(m.Vertices)), nil
}

func (m Complete) source() source {
	return source{fill: func(first uint64, block []graph.Edge) {
		for i := range block {
			block[i] = nthPair(uint64(m.Vertices), first+uint64(i))
		}
	}}
}

// Random is Erdős and Rényi's G(n, m): exactly Edges distinct edges, chosen
// uniformly, with no self-loop.
type Random struct {
	Vertices int
	Edges    uint64
	Seed     uint64
}

// Size implements [Model].
func (m Random) Size() (vertices int, edges uint64, err error) {
	vertices, room, err := Complete{m.Vertices}.Size()
	if err != nil {
		return 0, 0, err
	}
	if m.Edges > room {
		return 0, 0, fmt.Errorf("%d vertices have room for %d edges, not %d", vertices, room, m.Edges)
	}
	return vertices, m.Edges, nil
}

// source takes the first pairs of a pseudorandom permutation of them all, so it
// need not remember which it has drawn.
func (m Random) source() source {
	n := uint64(m.Vertices)
	return source{fill: func(first uint64, block []graph.Edge) {
		for i := range block {
			block[i] = nthPair(n, permute(first+uint64(i), pairs(n), mix(m.Seed)))
		}
	}}
}

func pairs(n uint64) uint64 { return n * (n - 1) / 2 }

// nthPair returns pair number i of n vertices, in order of U and then V.
func nthPair(n, i uint64) graph.Edge {
	later := pairs(n) - 1 - i
	// The square root may be one out, which the loops mend.
	above := uint64(math.Sqrt(2*float64(later))) + 1
	for pairs(above) > later {
		above--
	}
	for pairs(above+1) <= later {
		above++
	}
	return graph.Edge{U: uint32(n - 1 - above), V: uint32(n - 1 - (later - pairs(above)))}
}

// permute is a keyed bijection of [0, size): a Feistel network on the next power
// of four, applied again until the result is in range.
func permute(x, size, key uint64) uint64 {
	const rounds = 6
	half := (bits.Len64(size-1) + 1) / 2
	mask := uint64(1)<<half - 1
	for {
		left, right := x>>half, x&mask
		for round := range uint64(rounds) {
			left, right = right, left^mix(key+round<<32+right)&mask
		}
		if x = left<<half | right; x < size {
			return x
		}
	}
}
