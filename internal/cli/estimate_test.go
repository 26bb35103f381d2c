package cli

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/trine-graph/trine/internal/testgraph"
)

type printedEstimate struct {
	Estimate, Low, High uint64
	Exact               bool
	SampledEdges        int `json:"sampled_edges"`
}

func estimateOf(t *testing.T, stdin string, args ...string) (e printedEstimate) {
	t.Helper()
	printed := runTrine(t, stdin, append([]string{"estimate", "--json"}, args...)...).succeeds(t)
	if err := json.Unmarshal([]byte(printed), &e); err != nil {
		t.Fatalf("%v in %s", err, printed)
	}
	return e
}

func TestEstimateOfASmallGraph(t *testing.T) {
	checkGolden(t, "estimate", runTrine(t, "1 2\n2 3\n3 1\n2 1\n3 3\n", "estimate", "-").succeeds(t))
}

func TestEstimateFromASample(t *testing.T) {
	g := testgraph.Skewed(1500, 25_000, 1)
	truth := testgraph.Count(g)
	for _, layout := range []string{"%d %d\n", "v%d v%d\n"} {
		var forward, backward strings.Builder
		for _, e := range g.Edges() {
			fmt.Fprintf(&forward, layout, e.U, e.V)
			fmt.Fprintf(&backward, layout, e.V, e.U)
		}
		if got, want := estimateOf(t, forward.String(), "-"), (printedEstimate{truth, truth, truth, true, g.NumEdges()}); got != want {
			t.Errorf("%q, whole: got %+v, want %+v", layout, got, want)
		}
		e := estimateOf(t, forward.String(), "--sample", "8000", "-")
		// One interval in twenty misses, so this allows twice its width.
		width := e.High - e.Low
		if e.Exact || e.SampledEdges != 8000 || e.Estimate+width < truth || e.Estimate-width > truth || width > truth/3 {
			t.Errorf("%q: got %+v for %d triangles", layout, e, truth)
		}
		again := estimateOf(t, forward.String(), "--sample", "8000", "--threads", "3", tempFile(t, "back.txt", backward.String()), "-")
		if again != e {
			t.Errorf("%q: with both directions got %+v, want %+v", layout, again, e)
		}
		if other := estimateOf(t, forward.String(), "--sample", "8000", "--seed", "2", "-"); other == e {
			t.Errorf("%q: another seed gave the same %+v", layout, e)
		}
		if e := estimateOf(t, forward.String(), "--memory", "32MiB", "-"); e.Exact || e.SampledEdges < 8000 {
			t.Errorf("%q: under --memory got %+v", layout, e)
		}
	}
}

func TestEstimateKnowsANameInEveryKindOfPart(t *testing.T) {
	const huge = "18446744073709551615" // the same bits as -1
	e := estimateOf(t, "",
		tempFile(t, "signed.txt", "-1 7\n7 8\n"),
		tempFile(t, "unsigned.txt", huge+" 7\n"+huge+" 8\n"),
		tempFile(t, "text.txt", "-1 x\nx 7\nx "+huge+"\n"))
	if want := (printedEstimate{3, 3, 3, true, 7}); e != want {
		t.Errorf("got %+v, want %+v", e, want)
	}
}

func TestEstimateWarnsOfASampleWithFewTriangles(t *testing.T) {
	got := runTrine(t, "1 2\n2 3\n3 4\n4 5\n5 6\n", "estimate", "--sample", "3", "-")
	if got.status != exitOK || !strings.Contains(got.stderr, "the sample holds 0 triangles") {
		t.Errorf("got %+v", got)
	}
}

func TestEstimateRefusals(t *testing.T) {
	runTrine(t, "", "estimate").fails(t, exitUsage, "needs a graph")
	runTrine(t, "", "estimate", "--sample", "0", "-").fails(t, exitUsage, "cannot hold a triangle")
	runTrine(t, "", "estimate", "--sample", "9", "--memory", "1GiB", "-").fails(t, exitUsage, "memory")
	runTrine(t, "", "estimate", "--memory", "1MiB", "-").fails(t, exitFailure, "at least 32MiB")
	runTrine(t, "1 2\n2 3\n4\n", "estimate", "-").fails(t, exitFailure, "line 3")
}
