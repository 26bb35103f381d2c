// Central counts a graph's triangles and names its most central vertex.
//
//	go run ./examples/central examples/borders.csv
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"slices"

	"github.com/trine-graph/trine"
	"github.com/trine-graph/trine/graphio"
)

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: central FILE")
	}
	if err := describe(context.Background(), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func describe(ctx context.Context, path string) error {
	g, err := graphio.ReadFile(ctx, path)
	if err != nil {
		return err
	}
	triangles, err := trine.Count(ctx, g)
	if err != nil {
		return err
	}
	fmt.Printf("%d vertices, %d edges, %d triangles\n", g.NumVertices(), g.NumEdges(), triangles)
	if triangles == 0 {
		return nil
	}

	centrality, err := trine.Centrality(ctx, g)
	if err != nil {
		return err
	}
	highest := slices.Max(centrality)
	v := uint32(slices.Index(centrality, highest))
	fmt.Printf("%s is the most central, at %.3f\n", g.Name(v), highest)
	return nil
}
