package format

import (
	"bytes"
	"context"
	"errors"

	"github.com/trine-graph/trine/internal/ingest"
)

func edgeList() ingest.Format {
	return ingest.Format{
		Name:   "edgelist",
		Detect: func(*ingest.Input) ingest.Match { return ingest.Fallback },
		Read:   readEdgeList,
	}
}

func readEdgeList(_ context.Context, in *ingest.Input) error {
	lines, e := in.Lines(), in.Emitter(0)
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		fields := bytes.Fields(line)
		if len(fields) == 0 || fields[0][0] == '#' || fields[0][0] == '%' {
			continue
		}
		cause := errors.New("the line has one field")
		if len(fields) > 1 {
			cause = e.Edge(ingest.Text(fields[0]), ingest.Text(fields[1]), 1)
		}
		if err := in.BadLine(lines.Number(), cause); err != nil {
			return err
		}
	}
	return errors.Join(lines.Err(), e.Flush())
}
