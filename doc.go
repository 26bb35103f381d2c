// Package trine counts the triangles of a graph, and computes the measures that
// are built on them.
//
// Get a graph from package graphio, or build one with package graph:
//
//	g, err := graphio.ReadFile(ctx, "facebook.txt.gz")
//	n, err := trine.Count(ctx, g)
//
// A result with a value for each vertex is indexed by the vertex's number, whose
// name [graph.Graph.Name] gives. One for each edge is in the order of
// [graph.Graph.Edges]. Directions and weights count only where a function says so.
//
// Every function uses all the threads that the process may use, unless [Threads]
// says otherwise, and stops soon after its context is done. Results do not
// depend on the threads or the [Kernel].
package trine
