package trine

import (
	"context"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/engine"
)

// EdgeTriangles returns the number of triangles on each edge, in the order of
// [graph.Graph.Edges]. An edge has fewer triangles than the graph has vertices,
// so 32 bits always hold them.
func EdgeTriangles(ctx context.Context, g *graph.Graph, options ...Option) ([]uint32, error) {
	config, err := configureFor(g, options)
	if err != nil {
		return nil, err
	}
	return engine.EdgeTriangles(ctx, g, config)
}
