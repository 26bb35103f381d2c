package graph_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/testgraph"
)

// relaxedLevels finds the levels with no queue: it lowers each vertex's root and
// distance by its neighbors' until nothing changes.
func relaxedLevels(g *graph.Graph) []uint32 {
	labels := make([]uint64, g.NumVertices())
	for v := range labels {
		labels[v] = uint64(v) << 32
	}
	for changed := true; changed; {
		changed = false
		for v := range labels {
			for _, u := range g.Neighbors(uint32(v)) {
				if labels[u]+1 < labels[v] {
					labels[v], changed = labels[u]+1, true
				}
			}
		}
	}
	levels := make([]uint32, len(labels))
	for v, label := range labels {
		levels[v] = uint32(label)
	}
	return levels
}

func TestLevelsAreDistancesFromTheLowestVertex(t *testing.T) {
	// The large ones take the top-down and bottom-up steps, in one component and in several.
	cases := append(testgraph.Cases(),
		testgraph.Case{Name: "large uniform", Graph: testgraph.Uniform(150_000, 450_000, 1)},
		testgraph.Case{Name: "large skewed", Graph: testgraph.Skewed(40_000, 200_000, 2)},
		testgraph.Case{Name: "large cliques", Graph: testgraph.Shuffled(testgraph.Cliques(18, 200), 3)},
		testgraph.Case{Name: "many components", Graph: testgraph.Cliques(50_000, 2)},
	)
	for _, c := range cases {
		want := relaxedLevels(c.Graph)
		horizontal := 0
		for _, e := range c.Graph.Edges() {
			if want[e.U] == want[e.V] {
				horizontal++
			}
		}
		wantPercent := 100 * float64(horizontal) / float64(max(c.Graph.NumEdges(), 1))
		for _, threads := range []int{1, 2, 5} {
			got, err := c.Graph.Levels(t.Context(), graph.Threads(threads))
			if err != nil || !slices.Equal(got, want) {
				t.Fatalf("%s, %d threads: wrong levels, error %v", c.Name, threads, err)
			}
			percent, err := c.Graph.HorizontalPercent(t.Context(), got, graph.Threads(threads))
			if err != nil || percent != wantPercent {
				t.Errorf("%s, %d threads: k = %v, %v; want %v", c.Name, threads, percent, err, wantPercent)
			}
		}
	}
}

func TestCheckLevels(t *testing.T) {
	path := testgraph.Mesh(1, 3)
	for _, c := range []struct {
		levels []uint32
		fault  string
	}{
		{[]uint32{7, 7, 7}, ""},
		{[]uint32{1, 0, 1}, ""},
		{[]uint32{math.MaxUint32, math.MaxUint32 - 1, math.MaxUint32}, ""},
		{[]uint32{0, 1}, "2 levels for 3 vertices"},
		{[]uint32{0, 1, 3}, `"1" to "2" joins levels 1 and 3`},
		{[]uint32{2, 0, 1}, `"1" to "0" joins levels 0 and 2`},
		{[]uint32{0, 0, math.MaxUint32}, "more than one apart"},
	} {
		err := path.CheckLevels(t.Context(), c.levels)
		if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("levels %v: got %v, want %q", c.levels, err, c.fault)
		}
	}
}

func TestLevelsStopWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := testgraph.Cliques(2, 300).Levels(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// triangleWithTail has the triangle 0, 1, 2 and an edge from 2 to 3.
func triangleWithTail() *graph.Graph {
	return testgraph.Build(4, []graph.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 1, V: 2}, {U: 2, V: 3}})
}

func ExampleGraph_Levels() {
	levels, err := triangleWithTail().Levels(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(levels)
	// Output: [0 1 1 2]
}

func ExampleGraph_CheckLevels() {
	fmt.Println(triangleWithTail().CheckLevels(context.Background(), []uint32{0, 1, 1, 3}))
	// Output: graph: the edge from "2" to "3" joins levels 1 and 3, which are more than one apart
}

func ExampleGraph_HorizontalPercent() {
	k, err := triangleWithTail().HorizontalPercent(context.Background(), []uint32{0, 1, 1, 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(k)
	// Output: 25
}
