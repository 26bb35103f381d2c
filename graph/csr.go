package graph

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/trine-graph/trine/internal/parallel"
)

// validateChunk is the number of rows that a thread checks at a time.
const validateChunk = 1 << 12

// FromCSR wraps arrays that the caller already has, without a copy: the
// neighbors of v are neighbors[offsets[v]:offsets[v+1]]. The arrays must not
// change while the graph is in use. It refuses rows that are not strictly
// ascending, self-loops, and edges that stand in only one of their two rows.
func FromCSR(ctx context.Context, offsets []uint64, neighbors []uint32, options ...Option) (*Graph, error) {
	s := newSettings(options)
	g := &Graph{offsets: offsets, neighbors: neighbors, names: s.names}
	if err := g.validate(ctx, s); err != nil {
		return nil, fmt.Errorf("graph: %w", err)
	}
	return g, nil
}

func (g *Graph) validate(ctx context.Context, s settings) error {
	n := len(g.offsets) - 1
	switch {
	case s.directed:
		return errors.New("CSR arrays carry no directions; build a directed graph from its edges")
	case n < 0 || g.offsets[0] != 0:
		return errors.New("offsets must start with 0")
	case n > MaxVertices:
		return fmt.Errorf("%d vertices is past the limit of %d", n, MaxVertices)
	case g.offsets[n] != uint64(len(g.neighbors)):
		return fmt.Errorf("offsets end at %d, but there are %d neighbors", g.offsets[n], len(g.neighbors))
	case !slices.IsSorted(g.offsets):
		return errors.New("offsets are not ascending")
	}
	if err := g.names.check(n); err != nil {
		return err
	}

	// Looking each arc up in the other row would miss the cache every time.
	// Instead arcs add a keyed hash of their edge one way and subtract it the
	// other, so that only a symmetric graph sums to zero. The keys are fresh, so
	// that no input can be made to pass.
	keys := [3]uint64{rand.Uint64(), rand.Uint64(), rand.Uint64()}
	var mu sync.Mutex
	var fault error
	faultRow := n
	imbalance, err := parallel.Sum(ctx, s.threads, n, validateChunk, func(_, lo, hi int) uint64 {
		sum, err := g.checkRows(uint32(lo), uint32(hi), keys)
		if err != nil {
			mu.Lock()
			defer mu.Unlock()
			if lo < faultRow {
				fault, faultRow = err, lo
			}
		}
		return sum
	})
	switch {
	case err != nil:
		return err
	case fault != nil:
		return fault
	case imbalance != 0:
		return g.findOneWayArc()
	}
	return nil
}

// checkRows returns the rows' share of the imbalance.
func (g *Graph) checkRows(lo, hi uint32, keys [3]uint64) (imbalance uint64, err error) {
	n := uint32(g.NumVertices())
	for u := lo; u < hi; u++ {
		sum, ok := hashRow(g.Neighbors(u), u, n, &keys)
		if !ok {
			return 0, g.explainRow(u)
		}
		imbalance += sum
	}
	return imbalance, nil
}

// hashRow is the whole cost of opening a stored graph. Taking the neighbors below
// u and those above it in loops of their own leaves each a few instructions.
func hashRow(row []uint32, u, n uint32, keys *[3]uint64) (sum uint64, ok bool) {
	lowKey, highKey, lastKey := keys[0], keys[1], keys[2]
	i, previous := 0, int64(-1)
	for asHigh := uint64(u) ^ highKey; i < len(row) && row[i] < u; i++ {
		v := int64(row[i])
		if v <= previous {
			return 0, false
		}
		sum, previous = sum-fold(fold(uint64(v)^lowKey, asHigh), lastKey), v
	}
	previous = int64(u)
	asLow := uint64(u) ^ lowKey
	for _, neighbor := range row[i:] {
		v := int64(neighbor)
		if v <= previous {
			return 0, false
		}
		sum, previous = sum+fold(fold(uint64(v)^highKey, asLow), lastKey), v
	}
	return sum, previous < int64(n)
}

// explainRow says what is wrong with a row that hashRow refused.
func (g *Graph) explainRow(u uint32) error {
	row := g.Neighbors(u)
	if v := slices.Max(row); int64(v) >= int64(g.NumVertices()) {
		return fmt.Errorf("row %d names vertex %d, past the %d that the graph has", u, v, g.NumVertices())
	}
	if slices.Contains(row, u) {
		return fmt.Errorf("row %d has a self-loop", u)
	}
	return fmt.Errorf("row %d is not strictly ascending", u)
}

func fold(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return hi ^ lo
}

func (g *Graph) findOneWayArc() error {
	for u := range uint32(g.NumVertices()) {
		for _, v := range g.Neighbors(u) {
			if !g.HasEdge(v, u) {
				return fmt.Errorf("row %d names vertex %d, but row %d does not name vertex %d", u, v, v, u)
			}
		}
	}
	return nil
}
