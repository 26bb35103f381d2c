package classic

import (
	"testing"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/testgraph"
)

// fan is a path of n vertices from 1, all joined to a hub with the highest number.
// The search's root, 0, is joined to the hub and to the first spokes of the path,
// which makes as many of the hub's edges horizontal.
func fan(n, spokes int) *graph.Graph {
	hub := uint32(n + 1)
	edges := []graph.Edge{{U: 0, V: hub}}
	for v := uint32(1); v < hub; v++ {
		edges = append(edges, graph.Edge{U: v, V: v + 1}, graph.Edge{U: v, V: hub})
		if int(v) <= spokes {
			edges = append(edges, graph.Edge{U: 0, V: v})
		}
	}
	return testgraph.Build(n+2, edges)
}

// growth returns how many times the steps grow when the vertices grow tenfold.
func growth(t *testing.T, family func(n int) *graph.Graph, count levelCounter) float64 {
	t.Helper()
	var steps []float64
	for _, n := range []int{400, 4000} {
		g := family(n)
		m := newMeter(t.Context(), g, nil)
		level, _, err := breadthFirst(m, rowsOf(g))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := count(m, rowsOf(g), level); err != nil || got != testgraph.Count(g) {
			t.Fatalf("got %d, %v", got, err)
		}
		steps = append(steps, float64(m.steps))
	}
	return steps[1] / steps[0]
}

// These graphs have arboricity 3 at most, so O(m a) is linear.
func TestBaderMeetsItsBound(t *testing.T) {
	halfHorizontal := func(n int) *graph.Graph { return fan(n, n/2) }
	for name, family := range map[string]func(n int) *graph.Graph{
		"wheel":                            testgraph.Wheel,
		"fan":                              func(n int) *graph.Graph { return fan(n, 0) },
		"fan with half its hub horizontal": halfHorizontal,
		"fan with all its hub horizontal":  func(n int) *graph.Graph { return fan(n, n) },
	} {
		if got := growth(t, family, bader); got < 9 || got > 11 {
			t.Errorf("%s: ten times the vertices took %.1f times the steps", name, got)
		}
	}
	if got := growth(t, halfHorizontal, coverEdge); got < 80 {
		t.Errorf("picking by vertex number should be quadratic on this fan, but grew only %.1f times", got)
	}
}
