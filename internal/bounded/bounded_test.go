package bounded

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/trine-graph/trine"
	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/graphio"
	"github.com/trine-graph/trine/internal/coloring"
	"github.com/trine-graph/trine/internal/ingest"
	"github.com/trine-graph/trine/internal/memory"
	"github.com/trine-graph/trine/internal/testgraph"
)

// namings give vertices names of every kind. The first is the plain one.
var namings = []func(v uint32) string{
	func(v uint32) string { return fmt.Sprint(v) },
	func(v uint32) string { return fmt.Sprint(int64(coloring.Mix(uint64(v)))) },
	func(v uint32) string { return fmt.Sprint(coloring.Mix(uint64(v))) },
	func(v uint32) string { return fmt.Sprint("user", strings.Repeat("-", int(v%7*v%90)), v) },
	// Integers, of which some share their 64 bits, and which together are text.
	func(v uint32) string {
		return []string{fmt.Sprint(-1 - int64(v/3)), fmt.Sprint(math.MaxUint64 - uint64(v/3)), fmt.Sprint(v)}[v%3]
	},
	// Text that shows itself late, if at all.
	func(v uint32) string { return fmt.Sprint(strings.Repeat("0", int(v%97/96)), v) },
}

// edgeList writes g in random order, with repeats either way round, and with self-loops.
func edgeList(g *graph.Graph, name func(uint32) string) []byte {
	random := rand.New(rand.NewPCG(1, uint64(g.NumEdges())))
	var edges []graph.Edge
	for _, e := range g.Edges() {
		for edges = append(edges, e); random.IntN(4) == 0; {
			edges = append(edges, graph.Edge{U: e.V, V: e.U})
		}
	}
	for v := range uint32(g.NumVertices()) {
		if g.Degree(v) == 0 || v%50 == 0 {
			edges = append(edges, graph.Edge{U: v, V: v})
		}
	}
	random.Shuffle(len(edges), func(i, j int) { edges[i], edges[j] = edges[j], edges[i] })
	var text []byte
	for _, e := range edges {
		text = fmt.Appendln(text, name(e.U), name(e.V))
	}
	return text
}

func pipe(text []byte) []ingest.Source { return []ingest.Source{{Reader: bytes.NewReader(text)}} }

// plainly reads small inputs in many batches, and guesses nothing.
var plainly = ingest.Config{Header: ingest.NoHeader, ChunkBytes: 4 << 10}

func inMemory(t *testing.T, text []byte) *graph.Graph {
	t.Helper()
	g, err := graphio.Read(t.Context(), bytes.NewReader(text), graphio.Header(false))
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func totalsOf(g *graph.Graph) Totals {
	return Totals{uint64(g.NumVertices()), uint64(g.NumEdges()), g.SelfLoops(), g.Duplicates(), g.NameKind()}
}

// expected returns the lines that [result] must give, from the triangles of a graph in memory.
func expected(g *graph.Graph, goal Goal, triangles [][3]uint32) (lines []string) {
	at := make([]int, g.NumVertices())
	for _, t := range triangles {
		at[t[0]]++
		at[t[1]]++
		at[t[2]]++
		if goal == List {
			lines = append(lines, fmt.Sprintln(g.Name(t[0]), g.Name(t[1]), g.Name(t[2])))
		}
	}
	for v := range uint32(g.NumVertices()) {
		switch goal {
		case Stats:
			lines = append(lines, fmt.Sprintln(g.Degree(v), at[v]))
		case Vertices:
			lines = append(lines, fmt.Sprintln(g.Name(v), g.Degree(v), at[v]))
		}
	}
	if goal == Count {
		return []string{fmt.Sprint(len(triangles))}
	}
	if goal != Vertices {
		slices.Sort(lines)
	}
	return lines
}

// result does the work of the run's goal, and closes it.
func result(ctx context.Context, r *Run) (lines []string, err error) {
	defer r.Close()
	switch r.config.Goal {
	case Count:
		count, err := r.Count(ctx)
		return []string{fmt.Sprint(count)}, err
	case Vertices:
		err = r.Vertices(ctx, Order{}, func(v Vertex) error {
			lines = append(lines, fmt.Sprintln(v.Name, v.Degree, v.Triangles))
			return nil
		})
		return lines, err
	case Stats:
		err = r.Vertices(ctx, Order{}, func(v Vertex) error {
			lines = append(lines, fmt.Sprintln(v.Degree, v.Triangles))
			return nil
		})
	case List:
		var mu sync.Mutex
		err = r.List(ctx, func(names *Names) Lister {
			return func(_ int, batch [][3]uint32) error {
				mu.Lock()
				defer mu.Unlock()
				for _, t := range batch {
					lines = append(lines, fmt.Sprintln(names.name(t[0]), names.name(t[1]), names.name(t[2])))
				}
				return nil
			}
		})
	}
	slices.Sort(lines)
	return lines, err
}

func spillAndRun(ctx context.Context, config Config, text []byte) ([]string, error) {
	r, err := Spill(ctx, config, plainly, pipe(text))
	if err != nil {
		return nil, err
	}
	return result(ctx, r)
}

func checkRun(t *testing.T, r *Run, g *graph.Graph, triangles [][3]uint32) {
	t.Helper()
	got, err := result(t.Context(), r)
	if want := expected(g, r.config.Goal, triangles); err != nil || !slices.Equal(got, want) {
		t.Errorf("%s with %d colors: error %v; got %.3q, want %.3q", r.config.Goal, r.Colors(), err, got[:min(3, len(got))], want[:min(3, len(want))])
	}
	if r.Totals() != totalsOf(g) {
		t.Errorf("totals %+v, want %+v", r.Totals(), totalsOf(g))
	}
}

func checkEmpty(t *testing.T, dir string) {
	t.Helper()
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

var goals = []Goal{Count, Stats, Vertices, List}

func TestSameAsBruteForce(t *testing.T) {
	dir := t.TempDir()
	for i, c := range testgraph.Cases() {
		if testing.Short() && i%4 != 0 {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			text := edgeList(c.Graph, namings[i%len(namings)])
			g := inMemory(t, text)
			triangles := testgraph.Triangles(g)
			for j, goal := range goals {
				config := Config{Goal: goal, Budget: 48 * memory.MiB, Colors: 1 + (i+3*j)%8, Threads: 1 + (i+j)%3, TempDir: dir}
				r, err := Spill(t.Context(), config, plainly, pipe(text))
				if err != nil {
					t.Fatal(err)
				}
				if r.Colors() != config.Colors {
					t.Errorf("%d colors, want %d", r.Colors(), config.Colors)
				}
				checkRun(t, r, g, triangles)
			}
		})
	}
	checkEmpty(t, dir)
}

func TestRealGraphsWithEveryNumberOfColors(t *testing.T) {
	for i, row := range testgraph.DataTable(t, "expected.tsv") {
		large := len(row["edges"]) > 5 && row["file"] != "graphs/wiki-Vote.txt.gz"
		if !strings.HasPrefix(row["file"], "graphs/") || testing.Short() && i > 0 {
			continue
		}
		for colors := 1; colors <= 8; colors++ {
			if large && colors != 1+i%8 && os.Getenv("TRINE_TEST_ALL") == "" {
				continue
			}
			config := Config{Goal: Count, Budget: 128 * memory.MiB, Colors: colors, TempDir: t.TempDir()}
			r, err := Spill(t.Context(), config, ingest.Config{}, ingest.Files(testgraph.DataPath(t, row["file"])))
			if err != nil {
				t.Fatal(err)
			}
			count, err := result(t.Context(), r)
			got := fmt.Sprintln(r.Totals().Vertices, r.Totals().Edges, count[0], r.Colors(), err)
			if want := fmt.Sprintln(row["vertices"], row["edges"], row["triangles"], colors, nil); got != want {
				t.Errorf("%s: got %swant %s", row["file"], got, want)
			}
		}
	}
}

// oneShade names all vertices in the first of 32 shades, so that a small graph
// is as hard as a vast one.
func oneShade(n int, prefix string) func(uint32) string {
	var names []string
	for i := 0; len(names) < n; i++ {
		if name := fmt.Sprint(prefix, i); coloring.Parse([]byte(name)).Color(minShades) == 0 {
			names = append(names, name)
		}
	}
	return func(v uint32) string { return names[v] }
}

func TestShadesAreSplitUntilTheWorkFits(t *testing.T) {
	for name, c := range map[string]struct {
		graph  *graph.Graph
		prefix string
		goal   Goal
	}{
		"too many names, half of the edges at a hub": {testgraph.Wheel(70_000), "", Vertices},
		"names that are too long":                    {testgraph.Wheel(4000), strings.Repeat("n", 300), List},
		"too many edges":                             {testgraph.Bipartite(700, 700), "", Count},
	} {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && c.goal != List {
				t.Skip("large")
			}
			text := edgeList(c.graph, oneShade(c.graph.NumVertices(), c.prefix))
			r, err := Spill(t.Context(), Config{Goal: c.goal, Budget: MinBudget, TempDir: t.TempDir()}, plainly, pipe(text))
			if err != nil {
				t.Fatal(err)
			}
			if len(r.shades) == minShades {
				t.Error("the shades were not split")
			}
			g := inMemory(t, text)
			triangles, _ := trine.Triangles(t.Context(), g)
			checkRun(t, r, g, slices.Collect(triangles))
		})
	}
}

func TestRepeatsTakeNoRoom(t *testing.T) {
	const repeats = 1_000_000
	text := append(bytes.Repeat([]byte("1 2\n"), repeats), "2 3\n3 1\n"...)
	r, err := Spill(t.Context(), Config{Goal: Count, Budget: MinBudget, TempDir: t.TempDir()}, ingest.Config{}, pipe(text))
	if err != nil {
		t.Fatal(err)
	}
	count, err := result(t.Context(), r)
	if err != nil || count[0] != "1" || r.Totals().Duplicates != repeats-1 || r.Colors() != 1 || len(r.shades) != minShades {
		t.Errorf("%v, %v, with %+v in %d colors of %d shades", count, err, r.Totals(), r.Colors(), len(r.shades))
	}
}

func TestTooSmallABudgetNamesOneThatWillDo(t *testing.T) {
	if testing.Short() {
		t.Skip("large")
	}
	// A ring of three groups that no splitting divides, as if the graph were vast.
	const size = 440
	var groups [3][]uint64
	for name := uint64(0); min(len(groups[0]), len(groups[1]), len(groups[2])) < size; name++ {
		if shade := coloring.Uint64(name).Color(maxShades); shade%200 == 0 {
			groups[shade/200] = append(groups[shade/200], name)
		}
	}
	var text []byte
	for i := range 3 * size * size {
		text = fmt.Appendln(text, groups[i%3][i/3%size], groups[(i+1)%3][i/3/size])
	}
	config := Config{Goal: Count, Budget: MinBudget, TempDir: t.TempDir()}
	_, err := spillAndRun(t.Context(), config, text)
	small, refused := errors.AsType[*BudgetError](err)
	if !refused || small.OrMore {
		t.Fatal(err)
	}
	checkEmpty(t, config.TempDir)
	config.Budget = small.Least
	if got, err := spillAndRun(t.Context(), config, text); err != nil || got[0] != fmt.Sprint(size*size*size) {
		t.Errorf("with %v: %v, %v", config.Budget, got, err)
	}
}

func TestLoadSpillsOnlyWhatDoesNotFit(t *testing.T) {
	for _, name := range []int{0, 2, 5} {
		text := edgeList(testgraph.Uniform(60_000, 320_000, 1), namings[name])
		want := inMemory(t, text)
		config := Config{Goal: Vertices, Budget: memory.GiB, TempDir: t.TempDir()}
		g, r, err := Load(t.Context(), config, plainly, pipe(text))
		if err != nil || r != nil || totalsOf(g) != totalsOf(want) {
			t.Fatalf("with room: run %v, error %v", r, err)
		}
		config.Budget = MinBudget
		if g, r, err = Load(t.Context(), config, plainly, pipe(text)); err != nil || g != nil {
			t.Fatalf("without room: a graph, or error %v", err)
		}
		checkRun(t, r, want, testgraph.Triangles(want))
		checkEmpty(t, config.TempDir)
		if testing.Short() {
			break
		}
	}
}
