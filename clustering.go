package trine

import (
	"context"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/measure"
)

// Clustering returns each vertex's local clustering coefficient: the share of
// the pairs of its neighbors that are joined, and 0 below degree 2. It ignores
// directions and weights; for those see [FagioloClustering], [LDBCClustering],
// [OnnelaClustering] and [BarratClustering].
func Clustering(ctx context.Context, g *graph.Graph, options ...Option) ([]float64, error) {
	triangles, err := VertexTriangles(ctx, g, options...)
	if err != nil {
		return nil, err
	}
	clustering := make([]float64, len(triangles))
	for v, count := range triangles {
		clustering[v] = measure.Clustering(g.Degree(uint32(v)), count)
	}
	return clustering, nil
}
