package testgraph

import "github.com/trine-graph/trine/graph"

// Triangles returns every triangle with its vertices ascending, in ascending
// order. It tries each pair of higher neighbors against a map of the edges, and
// so shares no idea with the code that it checks.
func Triangles(g *graph.Graph) [][3]uint32 {
	joined := make(map[graph.Edge]bool, g.NumEdges())
	higher := make([][]uint32, g.NumVertices())
	for _, e := range g.Edges() {
		joined[e] = true
		higher[e.U] = append(higher[e.U], e.V)
	}
	var triangles [][3]uint32
	for a, row := range higher {
		for i, b := range row {
			for _, c := range row[i+1:] {
				if joined[graph.Edge{U: b, V: c}] {
					triangles = append(triangles, [3]uint32{uint32(a), b, c})
				}
			}
		}
	}
	return triangles
}

// Count returns the number of [Triangles].
func Count(g *graph.Graph) uint64 { return uint64(len(Triangles(g))) }

// VertexTriangles returns the number of [Triangles] at each vertex.
func VertexTriangles(g *graph.Graph) []uint64 {
	counts := make([]uint64, g.NumVertices())
	for _, triangle := range Triangles(g) {
		for _, v := range triangle {
			counts[v]++
		}
	}
	return counts
}

// EdgeTriangles returns the number of [Triangles] on each edge, by edge number.
func EdgeTriangles(g *graph.Graph) []uint32 {
	byEnds := map[graph.Edge]uint32{}
	for _, t := range Triangles(g) {
		byEnds[graph.Edge{U: t[0], V: t[1]}]++
		byEnds[graph.Edge{U: t[0], V: t[2]}]++
		byEnds[graph.Edge{U: t[1], V: t[2]}]++
	}
	counts := make([]uint32, g.NumEdges())
	for i, e := range g.Edges() {
		counts[i] = byEnds[e]
	}
	return counts
}
