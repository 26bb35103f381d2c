package trine

import (
	"context"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/engine"
	"github.com/trine-graph/trine/internal/measure"
)

// Stats sums up a graph and its triangles. A ratio is 0 where its denominator is.
type Stats struct {
	Vertices  int
	Edges     int
	Triangles uint64
	// Wedges is the number of paths of two edges, closed or not.
	Wedges uint64
	// Transitivity is the share of the wedges that are closed.
	Transitivity float64
	// AverageClustering is the mean of [Clustering] over all vertices, as in NetworkX.
	AverageClustering float64
	// AverageClusteringDegree2 leaves out the vertices below degree 2, as igraph does.
	AverageClusteringDegree2 float64
	MaxDegree                int
	// HorizontalPercent is Bader's k; see [graph.Graph.HorizontalPercent].
	HorizontalPercent float64
}

// Summarize returns the [Stats] of g, ignoring directions and weights.
func Summarize(ctx context.Context, g *graph.Graph, options ...Option) (Stats, error) {
	config, err := configureFor(g, options)
	if err != nil {
		return Stats{}, err
	}
	triangles, err := engine.VertexTriangles(ctx, g, config)
	if err != nil {
		return Stats{}, err
	}
	summary, err := measure.Summarize(ctx, g, triangles, nil, config.Threads)
	if err != nil {
		return Stats{}, err
	}
	horizontal, err := measure.HorizontalPercent(ctx, g, config.Threads)
	if err != nil {
		return Stats{}, err
	}
	all, degree2 := summary.AverageClustering()
	return Stats{
		Vertices:                 summary.Vertices,
		Edges:                    summary.Edges(),
		Triangles:                summary.Triangles(),
		Wedges:                   summary.Wedges,
		Transitivity:             summary.Transitivity(),
		AverageClustering:        all,
		AverageClusteringDegree2: degree2,
		MaxDegree:                summary.MaxDegree,
		HorizontalPercent:        horizontal,
	}, nil
}
