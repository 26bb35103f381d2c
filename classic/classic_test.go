package classic_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trine-graph/trine/classic"
	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/testgraph"
)

func lookup(t *testing.T, keys ...string) (algorithms []classic.Algorithm) {
	t.Helper()
	for _, key := range keys {
		a, err := classic.Lookup(key)
		if err != nil {
			t.Fatal(err)
		}
		algorithms = append(algorithms, a)
	}
	return algorithms
}

func TestAllEqualBruteForce(t *testing.T) {
	cases := testgraph.Cases()
	for seed := range uint64(200) {
		n := 3 + int(seed%17)
		cases = append(cases, testgraph.Case{Name: fmt.Sprint("tiny ", seed), Graph: testgraph.Uniform(n, n*int(1+seed%5), seed)})
	}
	for _, c := range cases {
		want := testgraph.Count(c.Graph)
		for _, a := range classic.Algorithms() {
			if got, err := a.Count(t.Context(), c.Graph); err != nil || got != want {
				t.Errorf("%s on %s: got %d, %v; want %d", a.Key, c.Name, got, err, want)
			}
		}
	}
}

func coverEdgeAlgorithms(t *testing.T) []classic.Algorithm {
	return lookup(t, "CE", "CED", "Bader", "BaderD", "BaderP")
}

// randomLevels returns valid levels that no search would give, near the top of their range.
func randomLevels(g *graph.Graph, seed uint64) []uint32 {
	random := rand.New(rand.NewPCG(seed, 0))
	levels := make([]uint32, g.NumVertices())
	for v := range levels {
		levels[v] = ^random.Uint32N(6)
	}
	for changed := true; changed; {
		changed = false
		for v := range levels {
			for _, u := range g.Neighbors(uint32(v)) {
				if levels[u] < levels[v]-1 {
					levels[v], changed = levels[u]+1, true
				}
			}
		}
	}
	return levels
}

func TestAnyValidLevelsGiveTheCount(t *testing.T) {
	for i, c := range testgraph.Cases() {
		want := testgraph.Count(c.Graph)
		for _, levels := range [][]uint32{make([]uint32, c.Graph.NumVertices()), randomLevels(c.Graph, uint64(i))} {
			before := slices.Clone(levels)
			for _, a := range coverEdgeAlgorithms(t) {
				got, err := a.Count(t.Context(), c.Graph, classic.UseLevels(levels))
				if err != nil || got != want || !slices.Equal(levels, before) {
					t.Errorf("%s on %s: got %d, %v; want %d and the levels unchanged", a.Key, c.Name, got, err, want)
				}
			}
		}
	}
}

func TestInvalidLevelsAreRefused(t *testing.T) {
	for _, a := range coverEdgeAlgorithms(t) {
		for cause, levels := range map[string][]uint32{"more than one apart": {0, 1, 2}, "2 levels": {0, 1}, "0 levels": {}} {
			_, err := a.Count(t.Context(), testgraph.Cliques(1, 3), classic.UseLevels(levels))
			if err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%s with levels %v: got %v", a.Key, levels, err)
			}
		}
	}
}

func TestAllStopMidway(t *testing.T) {
	g := testgraph.Cliques(1, 700)
	for _, a := range classic.Algorithms() {
		ctx, cancel := context.WithCancel(t.Context())
		if a.Parallel {
			cancel()
		}
		reports := 0
		_, err := a.Count(ctx, g, classic.OnProgress(func(_, _ uint64) {
			if reports++; reports == 3 {
				cancel()
			}
		}))
		cancel()
		if !errors.Is(err, context.Canceled) || reports > 3 {
			t.Errorf("%s: got %v after %d reports", a.Key, err, reports)
		}
	}
}

func TestRegistry(t *testing.T) {
	var keys []string
	for _, a := range classic.Algorithms() {
		if slices.ContainsFunc(keys, func(key string) bool { return strings.EqualFold(key, a.Key) }) || a.Name == "" || a.Bound == "" {
			t.Errorf("%s is a repeat, or is not described", a.Key)
		}
		if got := lookup(t, strings.ToLower(a.Key))[0].Key; got != a.Key {
			t.Errorf("looked up %s and got %s", a.Key, got)
		}
		keys = append(keys, a.Key)
	}
	const paper = "IR V VD EM EMD EB EBD EP EPD EH EHD F FH FHD TS LA CE CED Bader BaderD"
	if got := strings.Join(keys, " "); !strings.HasPrefix(got, paper) {
		t.Errorf("the keys are %s", got)
	}
}
