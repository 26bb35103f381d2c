package trine

import (
	"context"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/engine"
	"github.com/trine-graph/trine/internal/measure"
)

// Centrality returns Burkhardt's triangle centrality of each vertex: the share
// of the graph's triangles that lie at it and its neighbors, from 0 to 1. The
// triangles of the vertex, and of the neighbors with which it shares one, count
// a third each; those of its other neighbors count in full. In a graph without
// triangles it is 0.
func Centrality(ctx context.Context, g *graph.Graph, options ...Option) ([]float64, error) {
	config, err := configureFor(g, options)
	if err != nil {
		return nil, err
	}
	triangles, err := engine.EdgeTriangles(ctx, g, config)
	if err != nil {
		return nil, err
	}
	_, centrality, err := measure.Centrality(ctx, g, triangles, config.Threads)
	return centrality, err
}
