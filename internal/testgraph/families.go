// Package testgraph gives tests seeded graphs of awkward shapes, brute-force
// answers for them, and the way to the real graphs.
package testgraph

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/trine-graph/trine/graph"
)

// Case is a graph with a name for its subtest.
type Case struct {
	Name  string
	Graph *graph.Graph
}

// Cases returns small graphs of every shape that has tripped a triangle counter.
func Cases() []Case {
	cases := []Case{
		{"zero value", &graph.Graph{}},
		{"no vertices", Build(0, nil)},
		{"one vertex", Build(1, nil)},
		{"no edges", Build(9, nil)},
		{"one edge", Cliques(1, 2)},
		{"triangle", Cliques(1, 3)},
		{"clique", Cliques(1, 70)},
		{"disjoint cliques", Cliques(12, 18)},
		{"star", Bipartite(1, 300)},
		{"star with last hub", Bipartite(300, 1)},
		{"complete bipartite", Bipartite(40, 35)},
		{"wheel with last hub", Wheel(600)},
		{"book", Book(400)},
		{"mesh", Mesh(17, 23)},
		{"shuffled mesh", Shuffled(Mesh(17, 23), 1)},
	}
	for seed := range uint64(3) {
		cases = append(cases,
			Case{fmt.Sprint("sparse ", seed), Uniform(500, 900, seed)},
			Case{fmt.Sprint("uniform ", seed), Uniform(300, 4000, seed)},
			Case{fmt.Sprint("dense ", seed), Uniform(90, 4000, seed)},
			Case{fmt.Sprint("skewed ", seed), Skewed(700, 6000, seed)},
		)
	}
	return cases
}

// Build is graph.FromEdges for input that is known to be good.
func Build(n int, edges []graph.Edge, options ...graph.Option) *graph.Graph {
	g, err := graph.FromEdges(context.Background(), n, edges, options...)
	if err != nil {
		panic(err)
	}
	return g
}

func edge(u, v int) graph.Edge { return graph.Edge{U: uint32(u), V: uint32(v)} }

// Cliques returns count disjoint complete graphs of the given size.
func Cliques(count, size int) *graph.Graph {
	var edges []graph.Edge
	for u := range count * size {
		for v := u - u%size; v < u; v++ {
			edges = append(edges, edge(u, v))
		}
	}
	return Build(count*size, edges)
}

// Bipartite returns the complete bipartite graph.
func Bipartite(left, right int) *graph.Graph {
	var edges []graph.Edge
	for u := range left {
		for v := range right {
			edges = append(edges, edge(u, left+v))
		}
	}
	return Build(left+right, edges)
}

// Wheel returns a cycle of rim vertices, all joined to a hub with the highest number.
func Wheel(rim int) *graph.Graph {
	var edges []graph.Edge
	for v := range rim {
		edges = append(edges, edge(v, (v+1)%rim), edge(v, rim))
	}
	return Build(rim+1, edges)
}

// Book returns the given number of triangles, all on the edge from 0 to 1.
func Book(pages int) *graph.Graph {
	edges := []graph.Edge{edge(0, 1)}
	for v := 2; v < pages+2; v++ {
		edges = append(edges, edge(0, v), edge(1, v))
	}
	return Build(pages+2, edges)
}

// Mesh returns a grid with a diagonal across each cell.
func Mesh(rows, columns int) *graph.Graph {
	var edges []graph.Edge
	for v := range rows * columns {
		right, down := (v+1)%columns != 0, v+columns < rows*columns
		if right {
			edges = append(edges, edge(v, v+1))
		}
		if down {
			edges = append(edges, edge(v, v+columns))
		}
		if right && down {
			edges = append(edges, edge(v, v+columns+1))
		}
	}
	return Build(rows*columns, edges)
}

// Uniform returns a graph of edges drawn with both ends uniformly at random.
func Uniform(n, draws int, seed uint64) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 0))
	edges := make([]graph.Edge, draws)
	for i := range edges {
		edges[i] = edge(random.IntN(n), random.IntN(n))
	}
	return Build(n, edges)
}

// Skewed returns a graph whose degrees follow a power law, with the hubs scattered.
func Skewed(n, draws int, seed uint64) *graph.Graph {
	random := rand.New(rand.NewPCG(seed, 1))
	end := func() int {
		x := random.Float64()
		return int(x * x * x * float64(n))
	}
	edges := make([]graph.Edge, draws)
	for i := range edges {
		edges[i] = edge(end(), end())
	}
	return Shuffled(Build(n, edges), seed)
}

// Shuffled returns g with its vertices renumbered at random.
func Shuffled(g *graph.Graph, seed uint64) *graph.Graph {
	number := rand.New(rand.NewPCG(seed, 2)).Perm(g.NumVertices())
	edges := make([]graph.Edge, g.NumEdges())
	for i, e := range g.Edges() {
		edges[i] = edge(number[e.U], number[e.V])
	}
	return Build(g.NumVertices(), edges)
}
