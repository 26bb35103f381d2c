// Package trine counts the triangles of a graph, and computes the measures that
// are built on them.
//
// Get a graph from package graphio, or build one with package graph:
//
//	g, err := graphio.ReadFile(ctx, "facebook.txt.gz")
//	n, err := trine.Count(ctx, g)
//
// Every function uses all the threads that the process may use, unless [Threads]
// says otherwise, and stops soon after its context is done. Results do not
// depend on the threads or the [Kernel].
package trine
