package generate

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/trine-graph/trine/graph"
)

// The parameters of the Graph500 benchmark, which the paper also uses.
const (
	defaultEdgeFactor = 16
	defaultA          = 0.57
	defaultB          = 0.19
	defaultC          = 0.19
)

const (
	maxScale      = 30
	maxEdgeFactor = 1 << 30
)

// RMAT is the recursive matrix model of Chakrabarti, Zhan and Faloutsos, whose
// degrees are skewed like those of a social network. Each edge picks a quadrant
// of the adjacency matrix, then a quadrant of that, and so on down to one cell.
// Edges are drawn independently, so some are self-loops or repeats.
type RMAT struct {
	// Scale gives the graph 2^Scale vertices. It is from 1 to 30.
	Scale int
	// EdgeFactor is the number of edges drawn for each vertex; 0 means 16.
	EdgeFactor int
	// A, B and C are the chances of the top left, top right and bottom left
	// quadrants, and the bottom right has the rest. If all are 0 they are
	// Graph500's: 0.57, 0.19 and 0.19.
	A, B, C float64
	Seed    uint64
}

// Size implements [Model].
func (m RMAT) Size() (vertices int, edges uint64, err error) {
	factor := cmp.Or(m.EdgeFactor, defaultEdgeFactor)
	if err := cmp.Or(checkRange("the scale", m.Scale, 1, maxScale), checkRange("the edge factor", factor, 1, maxEdgeFactor)); err != nil {
		return 0, 0, err
	}
	const rounding = 1e-9
	// NaN fails both comparisons.
	if valid := min(m.A, m.B, m.C) >= 0 && m.A+m.B+m.C <= 1+rounding; !valid {
		return 0, 0, fmt.Errorf("the probabilities %v, %v and %v must be 0 or more, and sum to at most 1", m.A, m.B, m.C)
	}
	return 1 << m.Scale, uint64(factor) << m.Scale, nil
}

func (m RMAT) source() source {
	if m.A == 0 && m.B == 0 && m.C == 0 {
		m.A, m.B, m.C = defaultA, defaultB, defaultC
	}
	q := newQuadrants(m.A, m.B, m.C, 1<<32)
	return source{fill: func(first uint64, block []graph.Edge) {
		random := rand.NewPCG(mix(m.Seed), mix(first))
		mask := uint32(1)<<m.Scale - 1
		for i := range block {
			var e graph.Edge
			for bit := 0; bit < m.Scale; bit += 2 {
				draw := random.Uint64()
				e = q.descend(e, bit, uint32(draw))
				e = q.descend(e, bit+1, uint32(draw>>32))
			}
			block[i] = graph.Edge{U: e.U & mask, V: e.V & mask}
		}
	}}
}

// quadrants holds the highest draws that pick each of the first three quadrants.
type quadrants struct{ a, b, c int64 }

// newQuadrants shares out draws that stand for the fraction draw/span.
func newQuadrants(a, b, c, span float64) quadrants {
	last := func(chance float64) int64 { return int64(math.Ceil(chance*span)) - 1 }
	return quadrants{last(a), last(a + b), last(a + b + c)}
}

// descend sets the given bit of e's ends by the quadrant that draw picks. It
// takes signs in place of branches, which the processor could not predict.
func (q quadrants) descend(e graph.Edge, bit int, draw uint32) graph.Edge {
	x := int64(draw)
	e.U |= uint32(uint64(q.b-x)>>63) << (bit & 31)
	e.V |= uint32(uint64((q.a-x)^(q.b-x)^(q.c-x))>>63) << (bit & 31)
	return e
}

// mix is SplitMix64's output function: a bijection that scatters nearby numbers.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
