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
			unlessOwnList(matrixMarket()),
			unlessOwnList(dimacs()),
			unlessOwnList(graphML()),
			unlessOwnList(gexf()),
			unlessOwnList(gml()),
			unlessOwnList(pajek()),
			unlessOwnList(ligra()),
			unlessOwnList(metis()),
			unlessOwnList(adjacencyMatrix()),
			unlessOwnList(adjacencyList()),
			vertexList(),
			edgeList(),
			csvTable(),
			tsvTable(),
		},
	}
}

// unlessOwnList keeps a format from claiming an edge list that starts as Trine's
// own do, in which a vertex may be named like any keyword.
func unlessOwnList(f ingest.Format) ingest.Format {
	detect := f.Detect
	f.Detect = func(in *ingest.Input) ingest.Match {
		switch line, _ := ingest.CutLine(in.Head()); string(line) {
		case "source,target", "source,target,weight", "source\ttarget", "source\ttarget\tweight", "# source target", "# source target weight":
			return ingest.No
		}
		return detect(in)
	}
	return f
}

// Read passes the edges of all sources to sink; see [ingest.Registry.Read].
func Read(ctx context.Context, config ingest.Config, sources []ingest.Source, sink ingest.Sink) (ingest.Summary, error) {
	return Registry().Read(ctx, config, sources, sink)
}
