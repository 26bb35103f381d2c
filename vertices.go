package trine

import (
	"context"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/engine"
)

// VertexTriangles returns the number of triangles at each vertex.
func VertexTriangles(ctx context.Context, g *graph.Graph, options ...Option) ([]uint64, error) {
	config, err := configureFor(g, options)
	if err != nil {
		return nil, err
	}
	return engine.VertexTriangles(ctx, g, config)
}
