package classic_test

import (
	"context"
	"fmt"
	"log"

	"github.com/trine-graph/trine"
	"github.com/trine-graph/trine/classic"
	"github.com/trine-graph/trine/graph"
)

// diamond returns two triangles that share an edge.
func diamond() *graph.Graph {
	g, err := graph.FromEdges(context.Background(), 4, []graph.Edge{{U: 0, V: 1}, {U: 0, V: 2}, {U: 1, V: 2}, {U: 1, V: 3}, {U: 2, V: 3}})
	if err != nil {
		log.Fatal(err)
	}
	return g
}

func ExampleAlgorithms() {
	for _, a := range classic.Algorithms()[:2] {
		fmt.Printf("%s: %s\n", a.Key, a.Name)
	}
	// Output:
	// IR: Itai and Rodeh's tree listing
	// V: vertex iterator
}

func ExampleLookup() {
	a, err := classic.Lookup("fhd")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Count(context.Background(), diamond()))
	_, err = classic.Lookup("Badr")
	fmt.Println(err)
	// Output:
	// 2 <nil>
	// unknown algorithm "Badr"; did you mean "Bader"?
}

func ExampleUseLevels() {
	distancesFrom3 := []uint32{2, 1, 1, 0}
	fmt.Println(classic.Bader(context.Background(), diamond(), classic.UseLevels(distancesFrom3)))
	// Output: 2 <nil>
}

func ExampleThreads() {
	fmt.Println(classic.BaderParallel(context.Background(), diamond(), classic.Threads(2)))
	// Output: 2 <nil>
}

func ExampleUseKernel() {
	fmt.Println(classic.BaderParallel(context.Background(), diamond(), classic.UseKernel(trine.KernelGo)))
	// Output: 2 <nil>
}

func ExampleOnProgress() {
	report := classic.OnProgress(func(done, total uint64) { fmt.Println(done, "of", total) })
	fmt.Println(classic.VertexIterator(context.Background(), diamond(), report))
	// Output:
	// 0 of 4
	// 2 <nil>
}

func ExampleTreeListing() {
	fmt.Println(classic.TreeListing(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleVertexIterator() {
	fmt.Println(classic.VertexIterator(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleVertexIteratorOriented() {
	fmt.Println(classic.VertexIteratorOriented(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleEdgeMerge() {
	fmt.Println(classic.EdgeMerge(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleEdgeMergeOriented() {
	fmt.Println(classic.EdgeMergeOriented(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleEdgeSearch() {
	fmt.Println(classic.EdgeSearch(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleEdgeSearchOriented() {
	fmt.Println(classic.EdgeSearchOriented(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleEdgePartition() {
	fmt.Println(classic.EdgePartition(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleEdgePartitionOriented() {
	fmt.Println(classic.EdgePartitionOriented(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleEdgeHashed() {
	fmt.Println(classic.EdgeHashed(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleEdgeHashedOriented() {
	fmt.Println(classic.EdgeHashedOriented(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleForward() {
	fmt.Println(classic.Forward(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleForwardHashed() {
	fmt.Println(classic.ForwardHashed(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleForwardHashedByDegree() {
	fmt.Println(classic.ForwardHashedByDegree(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleTriSimple() {
	fmt.Println(classic.TriSimple(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleLinearAlgebra() {
	fmt.Println(classic.LinearAlgebra(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleCoverEdge() {
	fmt.Println(classic.CoverEdge(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleCoverEdgeByDegree() {
	fmt.Println(classic.CoverEdgeByDegree(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleBader() {
	fmt.Println(classic.Bader(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleBaderByDegree() {
	fmt.Println(classic.BaderByDegree(context.Background(), diamond()))
	// Output: 2 <nil>
}

func ExampleBaderParallel() {
	fmt.Println(classic.BaderParallel(context.Background(), diamond()))
	// Output: 2 <nil>
}
