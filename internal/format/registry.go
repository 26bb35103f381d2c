// Package format holds the readers, one file to a format, and the list from
// which one is chosen.
package format

import (
	"context"

	"github.com/trine-graph/trine/internal/ingest"
)

// Registry returns all that can be read. Of formats that fit some content
// equally well, the first is chosen.
func Registry() ingest.Registry {
	return ingest.Registry{
		Folder: folderParts,
		Formats: []ingest.Format{
			trineGraph(),
			parquetTable(),
			zipArchive(),
			tarArchive(),
			matrixMarket(),
			dimacs(),
			graphML(),
			gexf(),
			gml(),
			pajek(),
			ligra(),
			metis(),
			adjacencyMatrix(),
			adjacencyList(),
			vertexList(),
			edgeList(),
			csvTable(),
			tsvTable(),
		},
	}
}

// Read passes the edges of all sources to sink; see [ingest.Registry.Read].
func Read(ctx context.Context, config ingest.Config, sources []ingest.Source, sink ingest.Sink) (ingest.Summary, error) {
	return Registry().Read(ctx, config, sources, sink)
}
