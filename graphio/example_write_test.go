package graphio_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/trine-graph/trine/graphio"
)

func ExampleWrite() {
	ctx := context.Background()
	g, err := graphio.Read(ctx, strings.NewReader("ann bo\nbo cy\ncy ann\n"))
	if err != nil {
		log.Fatal(err)
	}
	if err := graphio.Write(ctx, os.Stdout, g, graphio.UseFormat(graphio.MatrixMarket)); err != nil {
		log.Fatal(err)
	}
	// Output:
	// %%MatrixMarket matrix coordinate pattern symmetric
	// %trine-name "ann"
	// %trine-name "bo"
	// %trine-name "cy"
	// 3 3 3
	// 2 1
	// 3 1
	// 3 2
}

func ExampleWriteFile() {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "example")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "friends.csv.gz")

	g, err := graphio.Read(ctx, strings.NewReader("ann bo\nbo cy\ncy ann\n"))
	if err == nil {
		err = graphio.WriteFile(ctx, path, g)
	}
	if err == nil {
		g, err = graphio.ReadFile(ctx, path)
	}
	fmt.Println(g.NumEdges(), err)
	// Output: 3 <nil>
}

func ExampleRawNames() {
	ctx := context.Background()
	g, err := graphio.Read(ctx, strings.NewReader("source,target\n@ann,@bo\n"))
	if err != nil {
		log.Fatal(err)
	}
	if err := graphio.Write(ctx, os.Stdout, g, graphio.UseFormat(graphio.CSV), graphio.RawNames()); err != nil {
		log.Fatal(err)
	}
	// Output:
	// source,target
	// @ann,@bo
}

func ExampleUseMapping() {
	var mapping graphio.Mapping
	defer mapping.Close() // after the last use of g

	g, err := graphio.ReadFile(context.Background(), "testdata/version1/consecutive.tgr", graphio.UseMapping(&mapping))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(g.NumVertices(), g.NumEdges())
	// Output: 5 4
}
