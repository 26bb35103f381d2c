package graphio_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/trine-graph/trine"
	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/graphio"
	"github.com/trine-graph/trine/internal/testgraph"
)

func readWithWarnings(t *testing.T, path string) (g *graph.Graph, warnings []string, err error) {
	g, err = graphio.ReadFile(t.Context(), path, graphio.OnWarning(func(w graphio.Warning) { warnings = append(warnings, w.String()) }))
	return g, warnings, err
}

func checkFigures(t *testing.T, g *graph.Graph, want map[string]string) {
	t.Helper()
	triangles, err := trine.Count(t.Context(), g)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(g.NumVertices(), g.NumEdges(), triangles)
	if want := want["vertices"] + " " + want["edges"] + " " + want["triangles"]; got != want {
		t.Errorf("vertices, edges and triangles are %s, want %s", got, want)
	}
}

func TestRealFilesGiveTheirFigures(t *testing.T) {
	for _, row := range testgraph.DataTable(t, "expected.tsv") {
		if testing.Short() && strings.HasPrefix(row["file"], "graphs/road") {
			continue
		}
		t.Run(row["file"], func(t *testing.T) {
			g, warnings, err := readWithWarnings(t, testgraph.DataPath(t, row["file"]))
			if err != nil {
				t.Fatal(err)
			}
			checkFigures(t, g, row)
			if hasZeros := strings.Contains(row["source"], "explicit zeros"); hasZeros != (len(warnings) > 0) {
				t.Errorf("the warnings are %q", warnings)
			}
		})
	}
}

func TestAwkwardFiles(t *testing.T) {
	causes := map[string]string{
		"missing-end.csv":  `line 3: "a," has no target`,
		"one-field.txt":    `line 3: "3" has 1 field`,
		"cut-off.mtx":      "3 of 6 entries",
		"out-of-range.mtx": "line 5: it names vertex 9 of 3",
		"boastful.mtx":     "past the limit",
		"not-found.txt":    "web page",
		"lfs-pointer.txt":  "Git LFS pointer",
	}
	for _, row := range testgraph.DataTable(t, "awkward/cases.tsv") {
		t.Run(row["file"], func(t *testing.T) {
			g, warnings, err := readWithWarnings(t, testgraph.DataPath(t, filepath.Join("awkward", row["file"])))
			if row["outcome"] == "error" {
				if err == nil || !strings.Contains(err.Error(), causes[row["file"]]) {
					t.Errorf("got the error %v, want %q", err, causes[row["file"]])
				}
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			checkFigures(t, g, row)
			if (row["outcome"] == "warning") != (len(warnings) > 0) {
				t.Errorf("the outcome should be %s, but the warnings are %q", row["outcome"], warnings)
			}
		})
	}
}
