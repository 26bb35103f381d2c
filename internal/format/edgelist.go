package format

import (
	"context"

	"github.com/trine-graph/trine/internal/edgelist"
	"github.com/trine-graph/trine/internal/ingest"
)

// edgeList is any table with an edge to a row, and what is left when no other format fits.
func edgeList() ingest.Format {
	return ingest.Format{
		Name:   "edgelist",
		Detect: func(*ingest.Input) ingest.Match { return ingest.Fallback },
		Read:   readTable("\t", ";", "|", ",", " "),
	}
}

// csvTable and tsvTable only narrow the choice of delimiter. They are never
// detected, since files named .csv have every delimiter.
func csvTable() ingest.Format {
	return ingest.Format{Name: "csv", Detect: never, Read: readTable(";", ",")}
}

func tsvTable() ingest.Format {
	return ingest.Format{Name: "tsv", Detect: never, Read: readTable("\t")}
}

func never(*ingest.Input) ingest.Match { return ingest.No }

func readTable(delimiters ...string) func(context.Context, *ingest.Input) error {
	return func(_ context.Context, in *ingest.Input) error {
		if err := refuseForeign(in); err != nil {
			return err
		}
		if err := readCompanionVertices(in); err != nil {
			return err
		}
		return edgelist.Read(in, delimiters...)
	}
}
