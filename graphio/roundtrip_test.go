package graphio_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/graphio"
)

var writtenFormats = []graphio.Format{graphio.EdgeList, graphio.CSV, graphio.TSV, graphio.MatrixMarket, graphio.METIS, graphio.Parquet, graphio.TGR}

var awkwardNames = []string{
	"a", "two words", " padded ", "a,b", "a;b", "a\tb", "a|b", `say "hi"`, `"`, `""`, "two\nlines", "cr\rlf\r\n", "#tag", "# note", "%", "% bip", "//x",
	"007", "7", "7.0", "-7", "1e3", "Zoë", "\u00a0nb", "\uFEFFbom", "\u200b", `back\`, `\"`, "=1+1", "'=1+1", "'tis", "'q'", "@x", "-", "+44", "->", "{", "{'weight': 1}",
	"source", "target", "from", "to", "weight", "NA", "p", "c", "e", "graph", "[", "*Vertices", "<html>", "PAR1", "AdjacencyGraph", "sep=,", "\x1a",
}

// randomNamed returns a small graph with any kind of names, directions and weights.
func randomNamed(t *testing.T, random *rand.Rand) *graph.Graph {
	t.Helper()
	n := 1 + random.IntN(9)
	var names graph.Names
	switch random.IntN(6) {
	case 0:
		names = graph.ConsecutiveNames([]int64{0, 1, 2, -3, math.MinInt64, math.MaxInt64 - 9}[random.IntN(6)])
	case 1:
		names = graph.Int64Names([]int64{-1 << 63, -5, 2, 3, 4, 6, 100, 1 << 53, 1<<63 - 1}[9-n:])
	case 2:
		names = graph.Uint64Names([]uint64{0, 1, 2, 3, 5, 8, 1 << 62, 1 << 63, 1<<64 - 1}[9-n:])
	default:
		texts := slices.Clone(awkwardNames)
		random.Shuffle(len(texts), func(i, j int) { texts[i], texts[j] = texts[j], texts[i] })
		names = graph.TextNames(texts[:n])
	}
	options := []graph.Option{graph.UseNames(names)}
	if random.IntN(3) == 0 {
		options = append(options, graph.Directed())
	}
	var batch graph.Batch
	weighted := random.IntN(3) == 0
	for range 1 + random.IntN(2*n) {
		batch.Edges = append(batch.Edges, graph.Edge{U: random.Uint32N(uint32(n)), V: random.Uint32N(uint32(n))})
		if weighted {
			batch.Weights = append(batch.Weights, float64(1+random.IntN(9)))
		}
	}
	g, err := graph.FromBatches(t.Context(), n, []graph.Batch{batch}, options...)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestRoundTrips(t *testing.T) {
	for _, format := range writtenFormats {
		t.Run(string(format), func(t *testing.T) {
			random := rand.New(rand.NewPCG(1, 2))
			rounds := 1000
			if testing.Short() || format == graphio.Parquet { // which guesses nothing, and is slow to start
				rounds = 100
			}
			for range rounds {
				if g := randomNamed(t, random); format != graphio.METIS || !g.IsDirected() {
					checkRoundTrip(t, g, format)
				}
			}
			checkRoundTrip(t, new(graph.Graph), format)
		})
	}
}

// A hub's row spans many of the writers' ranges, and its names fill more than the
// part of a file from which the format is told.
func TestLargeRoundTripsKeepTheOrder(t *testing.T) {
	var list strings.Builder
	random := rand.New(rand.NewPCG(3, 4))
	for v := range 40_000 {
		fmt.Fprintf(&list, "v%d,hub\nv%d,v%d\n", v, random.IntN(1<<15), 1<<15+random.IntN(1<<15))
	}
	g, err := graphio.Read(t.Context(), strings.NewReader(list.String()), graphio.Header(false))
	if err != nil {
		t.Fatal(err)
	}
	for _, format := range writtenFormats {
		content := written(t, g, format, graphio.Threads(1))
		if content != written(t, g, format, graphio.Threads(4)) {
			t.Errorf("%s depends on the number of threads", format)
		}
		back, err := graphio.Read(t.Context(), strings.NewReader(content))
		if err != nil {
			t.Fatal(format, err)
		}
		for v := range uint32(g.NumVertices()) {
			if back.NumVertices() != g.NumVertices() || back.Name(v) != g.Name(v) || !slices.Equal(back.Neighbors(v), g.Neighbors(v)) {
				t.Fatalf("%s: vertex %d, %s, has changed", format, v, g.Name(v))
			}
		}
	}
}
