package trine_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"github.com/trine-graph/trine"
	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/graphio"
)

func Example() {
	ctx := context.Background()
	g, err := graphio.ReadFile(ctx, "examples/borders.csv")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(trine.Count(ctx, g))
	// Output: 14 <nil>
}

func ExampleCount() {
	ctx := context.Background()
	square := []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 3}, {U: 3, V: 0}}
	g, err := graph.FromEdges(ctx, 4, append(square, graph.Edge{U: 0, V: 2}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(trine.Count(ctx, g))
	// Output: 2 <nil>
}

func ExampleThreads() {
	fmt.Println(trine.Count(context.Background(), cliqueWithEar(), trine.Threads(1)))
	// Output: 5 <nil>
}

func ExampleUseKernel() {
	fmt.Println(trine.Count(context.Background(), cliqueWithEar(), trine.UseKernel(trine.KernelGo)))
	// Output: 5 <nil>
}

func ExampleKernels() {
	fmt.Println(slices.Contains(trine.Kernels(), trine.KernelGo))
	// Output: true
}

func ExampleOnProgress() {
	report := func(done, total uint64) { fmt.Printf("%d%%\n", 100*done/total) }
	fmt.Println(trine.Count(context.Background(), cliqueWithEar(), trine.OnProgress(report)))
	// Output:
	// 100%
	// 5 <nil>
}
