package graphio_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/graphio"
)

// tinyList is a few rows of two ends and perhaps a weight.
type tinyList [][]int

func randomTinyList(random *rand.Rand) tinyList {
	lowest, highest, columns := random.IntN(2), 3+random.IntN(8), 2+random.IntN(2)
	list := make(tinyList, 1+random.IntN(12))
	for i := range list {
		for range columns {
			list[i] = append(list[i], lowest+random.IntN(highest-lowest+1))
		}
	}
	return list
}

func (l tinyList) text(delimiter string) string {
	var text strings.Builder
	for _, row := range l {
		text.WriteString(strings.ReplaceAll(strings.Trim(fmt.Sprint(row), "[]"), " ", delimiter) + "\n")
	}
	return text.String()
}

func (l tinyList) names() []int {
	names := map[int]bool{}
	for _, row := range l {
		names[row[0]], names[row[1]] = true, true
	}
	return slices.Sorted(maps.Keys(names))
}

// isTwoFaced reports whether the list is also a matrix of 0 and 1, or starts
// with the very numbers of vertices and rows that follow.
func (l tinyList) isTwoFaced() bool {
	first, rest := l[0], l[1:]
	if len(rest) < 2 {
		return false
	}
	names := rest.names()
	n, span := first[0], names[len(names)-1]-min(names[0], 1)+1
	countsRows := len(rest) > 2 && first[len(first)-1] == len(rest)
	if len(first) == 2 {
		isOdd := len(rest) > 4 && (!slices.Contains(names, n) || !slices.Contains(names, first[1]))
		return countsRows && (n == span && n == len(names) || isOdd && (n >= span || n == len(names)))
	}
	isMatrix := len(l) == 3 && slices.Max(slices.Concat(l...)) == 1
	return isMatrix || countsRows && n == first[1] && n > names[len(names)-1]
}

func TestTinyEdgeListsAreReadAsTheyLook(t *testing.T) {
	lists := 12_000
	if testing.Short() {
		lists /= 10
	}
	random, folder := rand.New(rand.NewPCG(4, 4)), t.TempDir()
	excused, failures := 0, 0
	for range lists {
		list := randomTinyList(random)
		var builder graph.Builder[int64]
		for _, row := range list {
			builder.AddEdge(int64(row[0]), int64(row[1]))
		}
		want, err := builder.Build(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		text := list.text([]string{" ", "\t", ","}[random.IntN(3)])
		name := []string{"", "", "", "", "list.txt", "list.csv"}[random.IntN(6)]
		got, warnings, err := readAs(t, folder, name, text)
		switch {
		case err == nil && len(warnings) == 0 && sketch(got) == sketch(want):
		case err == nil && len(warnings) == 1 && list.isTwoFaced():
			excused++
		default:
			t.Errorf("%q in the file %q is not read as it looks: the error is %v, and the warnings are %q", text, name, err, warnings)
			if failures++; failures == 20 {
				t.FailNow()
			}
		}
	}
	if t.Logf("%d of %d lists have a second reading", excused, lists); excused > lists/150 {
		t.Error("that is too many")
	}
}

// readAs reads text from a file with the given name, or for "" from a stream.
func readAs(t *testing.T, folder, name, text string) (g *graph.Graph, warnings []string, err error) {
	t.Helper()
	onWarning := graphio.OnWarning(func(w graphio.Warning) { warnings = append(warnings, w.Message) })
	if name == "" {
		g, err = graphio.Read(t.Context(), strings.NewReader(text), onWarning)
		return g, warnings, err
	}
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	defer os.Remove(path)
	g, err = graphio.ReadFile(t.Context(), path, onWarning)
	return g, warnings, err
}
