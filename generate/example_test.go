package generate_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/trine-graph/trine"
	"github.com/trine-graph/trine/generate"
)

func ExampleGraph() {
	ctx := context.Background()
	g, err := generate.Graph(ctx, generate.PaperRMAT{Scale: 10})
	if err != nil {
		log.Fatal(err)
	}
	triangles, err := trine.Count(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(g.NumVertices(), g.NumEdges(), triangles)
	// Output: 1024 16384 187855
}

func ExampleWriteEdgeList() {
	if err := generate.WriteEdgeList(context.Background(), os.Stdout, generate.Grid{Rows: 2, Columns: 2, Diagonals: true}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 1
	// 0 2
	// 0 3
	// 1 3
	// 2 3
}

func ExampleModel() {
	fmt.Println(generate.RMAT{Scale: 24}.Size())
	fmt.Println(generate.Random{Vertices: 4, Edges: 7}.Size())
	// Output:
	// 16777216 268435456 <nil>
	// 0 0 4 vertices have room for 6 edges, not 7
}

func ExampleThreads() {
	if err := generate.WriteEdgeList(context.Background(), os.Stdout, generate.Complete{Vertices: 3}, generate.Threads(1)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 1
	// 0 2
	// 1 2
}

func ExampleOnProgress() {
	report := generate.OnProgress(func(done, total uint64) { fmt.Println(done, "of", total, "edges") })
	if err := generate.WriteEdgeList(context.Background(), io.Discard, generate.RMAT{Scale: 8}, report); err != nil {
		log.Fatal(err)
	}
	// Output: 4096 of 4096 edges
}
