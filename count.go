package trine

import (
	"context"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/engine"
)

// Count returns the exact number of triangles in g.
func Count(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	config, err := configureFor(g, options)
	if err != nil {
		return 0, err
	}
	return engine.Count(ctx, g, config)
}
