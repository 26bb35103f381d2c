package generate_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/trine-graph/trine/generate"
	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/testgraph"
)

func build(t *testing.T, model generate.Model) *graph.Graph {
	t.Helper()
	g, err := generate.Graph(t.Context(), model)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func text(t *testing.T, model generate.Model, threads int) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := generate.WriteEdgeList(t.Context(), &out, model, generate.Threads(threads)); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func same(a, b *graph.Graph) bool {
	aOffsets, aNeighbors := a.CSR()
	bOffsets, bNeighbors := b.CSR()
	return slices.Equal(aOffsets, bOffsets) && slices.Equal(aNeighbors, bNeighbors)
}

func TestRegularModels(t *testing.T) {
	want := map[generate.Model]*graph.Graph{}
	for _, size := range [][2]int{{1, 1}, {1, 9}, {9, 1}, {2, 2}, {170, 230}} {
		want[generate.Grid{Rows: size[0], Columns: size[1], Diagonals: true}] = testgraph.Mesh(size[0], size[1])
	}
	want[generate.Grid{Rows: 2, Columns: 3}] = testgraph.Build(6, []graph.Edge{
		{U: 0, V: 1}, {U: 1, V: 2}, {U: 3, V: 4}, {U: 4, V: 5}, {U: 0, V: 3}, {U: 1, V: 4}, {U: 2, V: 5},
	})
	for _, n := range []int{1, 2, 3, 400} {
		want[generate.Complete{Vertices: n}] = testgraph.Cliques(1, n)
		want[generate.Random{Vertices: n, Edges: uint64(n * (n - 1) / 2), Seed: 5}] = testgraph.Cliques(1, n)
	}
	for model, wanted := range want {
		if g := build(t, model); !same(g, wanted) || g.Duplicates()+g.SelfLoops() != 0 {
			t.Errorf("%#v is not the graph it names", model)
		}
	}
}

func TestOutputIsTheSameForAnyThreads(t *testing.T) {
	for _, model := range []generate.Model{
		generate.RMAT{Scale: 13, EdgeFactor: 25, Seed: 3},
		generate.PaperRMAT{Scale: 13},
		generate.Random{Vertices: 9000, Edges: 150_000, Seed: 3},
	} {
		want := text(t, model, 1)
		if _, edges, _ := model.Size(); bytes.Count(want, []byte("\n")) != int(edges) {
			t.Errorf("%#v does not write %d lines", model, edges)
		}
		for _, threads := range []int{2, 7} {
			if !bytes.Equal(text(t, model, threads), want) {
				t.Errorf("%#v differs on %d threads", model, threads)
			}
		}
	}
}

// Users cite a graph by its seed, so a seed must keep its graph.
func TestSeedsKeepTheirGraphs(t *testing.T) {
	for model, want := range map[generate.Model]uint32{
		generate.RMAT{Scale: 13, Seed: 1}:                  0xfb7531c9,
		generate.RMAT{Scale: 13, Seed: 2}:                  0x4a172a31,
		generate.Random{Vertices: 99, Edges: 500, Seed: 1}: 0xcf92f106,
		generate.Random{Vertices: 99, Edges: 500, Seed: 2}: 0xb8ed727e,
	} {
		if got := crc32.ChecksumIEEE(text(t, model, 2)); got != want {
			t.Errorf("%#v has checksum %#x, want %#x", model, got, want)
		}
	}
}

func TestRMATPicksQuadrantsByTheirChances(t *testing.T) {
	const scale = 3
	for _, want := range [][4]float64{{0.5, 0.3, 0.15, 0.05}, {0, 1, 0, 0}, {0.1, 0.2, 0.7, 0}} {
		lines := bytes.Fields(text(t, generate.RMAT{Scale: scale, EdgeFactor: 10_000, A: want[0], B: want[1], C: want[2]}, 2))
		for bit := range scale {
			var got [4]float64
			for pair := range slices.Chunk(lines, 2) {
				got[pair[0][0]>>bit&1*2+pair[1][0]>>bit&1] += 2 / float64(len(lines))
			}
			if !slices.EqualFunc(got[:], want[:], func(a, b float64) bool { return math.Abs(a-b) < 0.01 }) {
				t.Errorf("bit %d: got %.3f, want %v", bit, got, want)
			}
		}
	}
}

func TestRandomIsUniform(t *testing.T) {
	const n, m = 2000, 40_000
	g := build(t, generate.Random{Vertices: n, Edges: m, Seed: 1})
	mean, variance := 2.0*m/n, 0.0
	for v := range uint32(n) {
		variance += math.Pow(float64(g.Degree(v))-mean, 2) / n
	}
	// Degrees are nearly Poisson, and there are about mean³/6 triangles.
	triangles := float64(testgraph.Count(g))
	if g.NumEdges() != m || math.Abs(variance/mean-1) > 0.12 || math.Abs(triangles/(mean*mean*mean/6)-1) > 0.05 {
		t.Errorf("%d edges, degree variance %.1f, %v triangles", g.NumEdges(), variance, triangles)
	}
	for line := range bytes.Lines(text(t, generate.Random{Vertices: graph.MaxVertices, Edges: 1000}, 1)) {
		var u, v int
		if _, err := fmt.Sscan(string(line), &u, &v); err != nil || u >= v || v >= graph.MaxVertices {
			t.Fatalf("bad edge %q among the most vertices", line)
		}
	}
}

func TestBadParametersAreRefused(t *testing.T) {
	for _, c := range []struct {
		model generate.Model
		cause string
	}{
		{generate.RMAT{}, "scale"},
		{generate.RMAT{Scale: 31}, "scale"},
		{generate.RMAT{Scale: 4, EdgeFactor: -1}, "edge factor"},
		{generate.RMAT{Scale: 4, A: 0.6, B: 0.3, C: 0.2}, "probabilities"},
		{generate.RMAT{Scale: 4, A: 0.6, B: -0.1}, "probabilities"},
		{generate.RMAT{Scale: 4, C: math.NaN()}, "probabilities"},
		{generate.PaperRMAT{Scale: 5}, "from 6"},
		{generate.Grid{Rows: 3}, "columns"},
		{generate.Grid{Rows: 1 << 16, Columns: 1 << 15}, "limit"},
		{generate.Complete{Vertices: -1}, "vertices"},
		{generate.Random{Vertices: 4, Edges: 7}, "room for 6"},
	} {
		_, buildErr := generate.Graph(t.Context(), c.model)
		for _, err := range []error{buildErr, generate.WriteEdgeList(t.Context(), io.Discard, c.model)} {
			if err == nil || !strings.Contains(err.Error(), c.cause) {
				t.Errorf("%#v: got %v, want an error about %q", c.model, err, c.cause)
			}
		}
	}
}

// The graph has 17 billion edges, so these calls return only if they stream.
func TestWritingStops(t *testing.T) {
	huge := generate.RMAT{Scale: 30}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := generate.WriteEdgeList(ctx, io.Discard, huge, generate.OnProgress(func(_, _ uint64) { cancel() }))
	if !errors.Is(err, context.Canceled) {
		t.Errorf("when canceled: %v", err)
	}
	reader, writer := io.Pipe()
	reader.Close()
	if err := generate.WriteEdgeList(t.Context(), writer, huge); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("on a closed pipe: %v", err)
	}
}
