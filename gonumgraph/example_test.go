package gonumgraph_test

import (
	"context"
	"fmt"
	"log"

	"gonum.org/v1/gonum/graph/simple"

	"github.com/trine-graph/trine"
	"github.com/trine-graph/trine/gonumgraph"
)

// kite returns a triangle with a tail.
func kite() *simple.WeightedUndirectedGraph {
	src := simple.NewWeightedUndirectedGraph(0, 0)
	for _, e := range [][3]int64{{10, 20, 1}, {10, 30, 8}, {20, 30, 1}, {10, -5, 8}} {
		src.SetWeightedEdge(src.NewWeightedEdge(simple.Node(e[0]), simple.Node(e[1]), float64(e[2])))
	}
	return src
}

func ExampleConvert() {
	ctx := context.Background()
	g, err := gonumgraph.Convert(ctx, kite())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(trine.Count(ctx, g))
	// Output: 1 <nil>
}

func ExampleConvertWeighted() {
	ctx := context.Background()
	g, err := gonumgraph.ConvertWeighted(ctx, kite())
	if err != nil {
		log.Fatal(err)
	}
	clustering, err := trine.OnnelaClustering(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(gonumgraph.ByNode(g, clustering)[20])
	// Output: 0.25
}

func ExampleByNode() {
	ctx := context.Background()
	g, err := gonumgraph.Convert(ctx, kite())
	if err != nil {
		log.Fatal(err)
	}
	triangles, err := trine.VertexTriangles(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(gonumgraph.ByNode(g, triangles))
	// Output: map[-5:0 10:1 20:1 30:1]
}

func ExampleByEdge() {
	ctx := context.Background()
	g, err := gonumgraph.Convert(ctx, kite())
	if err != nil {
		log.Fatal(err)
	}
	numbers, err := trine.TrussNumbers(ctx, g)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(gonumgraph.ByEdge(g, numbers))
	// Output: map[[-5 10]:2 [10 20]:3 [10 30]:3 [20 30]:3]
}
