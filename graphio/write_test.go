package graphio_test

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/graphio"
	"github.com/trine-graph/trine/internal/testgraph"
)

func written(tb testing.TB, g *graph.Graph, format graphio.Format, options ...graphio.Option) string {
	tb.Helper()
	var out strings.Builder
	if err := graphio.Write(tb.Context(), &out, g, append(options, graphio.UseFormat(format))...); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

// checkRoundTrip reads g back from a stream, so that only content tells the format.
func checkRoundTrip(t *testing.T, g *graph.Graph, format graphio.Format) *graph.Graph {
	t.Helper()
	var options []graphio.Option
	if g.IsDirected() {
		options = append(options, withArcs...)
	}
	if g.IsWeighted() {
		options = append(options, withWeights...)
	}
	content := written(t, g, format)
	back, err := graphio.Read(t.Context(), strings.NewReader(content), options...)
	if err != nil {
		t.Fatalf("%s: %v, in %.400q", format, err, content)
	}
	if got, want := sketch(back), sketch(g); got != want {
		t.Fatalf("%s: got %.400q, want %.400q, from %.400q", format, got, want, content)
	}
	return back
}

func TestWrittenText(t *testing.T) {
	g := testgraph.Build(4, []graph.Edge{{U: 0, V: 1}, {U: 2, V: 0}}, graph.UseNames(graph.ConsecutiveNames(1)))
	for format, want := range map[graphio.Format]string{
		graphio.EdgeList:     "1 2\n1 3\n4 4\n",
		graphio.CSV:          "source,target\n1,2\n1,3\n4,4\n",
		graphio.MatrixMarket: "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n3 1\n",
		graphio.METIS:        "\n4 2\n2 3\n1\n1\n\n",
	} {
		warned := false
		got := written(t, g, format, graphio.OnWarning(func(graphio.Warning) { warned = true }))
		if !strings.HasSuffix(got, want) || warned != (format == graphio.EdgeList || format == graphio.CSV) {
			t.Errorf("%s: got %q, and warned is %v; want %q", format, got, warned, want)
		}
	}
	formula := testgraph.Build(2, []graph.Edge{{U: 0, V: 1}}, graph.UseNames(graph.TextNames([]string{"=A1", "-2"})))
	if guarded, raw := written(t, formula, graphio.CSV), written(t, formula, graphio.CSV, graphio.RawNames()); guarded != "source,target\n\"'=A1\",-2\n" || raw != "source,target\n=A1,-2\n" {
		t.Errorf("a formula is written %q, and raw %q", guarded, raw)
	}
}

func TestWriteFileByName(t *testing.T) {
	g, dir := testgraph.Wheel(9), t.TempDir()
	for name, start := range map[string]string{
		"g.txt": "0 1\n", "g.CSV": "source,", "g.tsv": "source\t", "g.mtx": "%%Matrix", "g.graph": "% METIS", "g.parquet": "PAR1", "g.tgr": "\x89TGR",
		"g.el.gz": "\x1f\x8b", "g.tgr.zst": "\x28\xb5", "g.graph.bz2": "BZh", "g.parquet.xz": "\xfd7z",
	} {
		path := filepath.Join(dir, name)
		if err := graphio.WriteFile(t.Context(), path, g); err != nil {
			t.Fatal(err)
		}
		if content, _ := os.ReadFile(path); !bytes.HasPrefix(content, []byte(start)) {
			t.Errorf("%s starts with %.12q", name, content)
		}
		specimen{about: name, want: sketch(g)}.checkPath(t, path)
	}
}

func TestRefusedWritesLeaveNothing(t *testing.T) {
	edge, dir := []graph.Edge{{U: 0, V: 1}}, t.TempDir()
	fractional, err := graph.FromBatches(t.Context(), 2, []graph.Batch{{Edges: edge, Weights: []float64{0.5}}})
	if err != nil {
		t.Fatal(err)
	}
	for name, g := range map[string]*graph.Graph{
		"directed.graph":   testgraph.Build(2, edge, graph.Directed()),
		"fractional.graph": fractional,
		"nameless.csv":     testgraph.Build(2, edge, graph.UseNames(graph.TextNames([]string{"", "a"}))),
		"unwritten.gml":    fractional,
	} {
		if err := graphio.WriteFile(t.Context(), filepath.Join(dir, name), g); err == nil {
			t.Errorf("%s is written", name)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := graphio.WriteFile(ctx, filepath.Join(dir, "canceled.tgr"), fractional); !errors.Is(err, context.Canceled) {
		t.Errorf("a canceled write gives %v", err)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
