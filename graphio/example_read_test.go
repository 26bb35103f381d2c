package graphio_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/graphio"
)

// readText reads a graph from a string.
func readText(text string, options ...graphio.Option) *graph.Graph {
	g, err := graphio.Read(context.Background(), strings.NewReader(text), options...)
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleReadFile() {
	g, err := graphio.ReadFile(context.Background(), "../examples/borders.csv")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumVertices(), "countries,", g.NumEdges(), "borders")
	// Output: 13 countries, 25 borders
}

func ExampleReadFiles() {
	g, err := graphio.ReadFiles(context.Background(), []string{"../examples/borders.csv", "../examples/borders.csv"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumEdges(), "borders,", g.Duplicates(), "repeats")
	// Output: 25 borders, 25 repeats
}

func ExampleRead() {
	g, err := graphio.Read(context.Background(), strings.NewReader("30 10\n10 20\n"))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.Name(0), "has", g.Degree(0), "neighbors")
	// Output: 10 has 2 neighbors
}

func ExampleError() {
	_, err := graphio.Read(context.Background(), strings.NewReader("source,target\na,b\nb,\n"))
	if fault, ok := errors.AsType[*graphio.Error](err); ok {
		fmt.Println(fault.Line, fault.Err)
	}
	// Output: 3 "b," has no target
}

func ExampleUseFormat() {
	fmt.Println(readText("a b c d\n", graphio.UseFormat(graphio.AdjacencyList)).NumEdges())
	// Output: 3
}

func ExampleUseStdin() {
	g, err := graphio.ReadFile(context.Background(), "-", graphio.UseStdin(strings.NewReader("a b\n")))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumEdges())
	// Output: 1
}

func ExampleSourceColumn() {
	g := readText("day,caller,callee\nMon,Ann,Bob\n", graphio.SourceColumn("caller"), graphio.TargetColumn("callee"))
	fmt.Println(g.Name(0), g.Name(1))
	// Output: Ann Bob
}

func ExampleTargetColumn() {
	g := readText("Ann knows Bob\n", graphio.SourceColumn("1"), graphio.TargetColumn("3"))
	fmt.Println(g.Name(0), g.Name(1))
	// Output: Ann Bob
}

func ExampleWeightColumn() {
	fmt.Println(readText("from,to,km\nLima,Quito,1330\n", graphio.WeightColumn("km")).Weights(0))
	// Output: [1330]
}

func ExampleHeader() {
	fmt.Println(readText("who,whom\nAnn,Bob\n", graphio.Header(true)).NumEdges())
	// Output: 1
}

func ExampleDelimiter() {
	fmt.Println(readText("Ann Lee:Bob Ng\n", graphio.Delimiter(':')).Name(1))
	// Output: Bob Ng
}

func ExampleDirected() {
	fmt.Println(readText("1 2\n2 1\n", graphio.Directed()).Directions(0)[0] == graph.Both)
	// Output: true
}

func ExampleDropZeros() {
	const matrix = "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 0.5\n2 3 0\n"
	fmt.Println(readText(matrix).NumEdges(), readText(matrix, graphio.DropZeros()).NumEdges())
	// Output: 2 1
}

func ExampleSkipBadLines() {
	fmt.Println(readText("1,2\n2,\n2,3\n", graphio.SkipBadLines()).NumEdges())
	// Output: 2
}

func ExampleThreads() {
	fmt.Println(readText("1 2\n", graphio.Threads(1)).NumEdges())
	// Output: 1
}

func ExampleOnWarning() {
	readText("007 7\n", graphio.OnWarning(func(w graphio.Warning) { fmt.Println(w) }))
	// Output: some names differ only in leading zeros, such as "007" and "7"; they are different vertices
}

func ExampleOnProgress() {
	var bytesRead uint64
	readText("1 2\n", graphio.OnProgress(func(done, _ uint64) { bytesRead = done }))
	fmt.Println(bytesRead)
	// Output: 4
}

func ExampleOnTimings() {
	readText("1 2\n", graphio.OnTimings(func(read, build time.Duration) { fmt.Println(read+build < time.Hour) }))
	// Output: true
}
