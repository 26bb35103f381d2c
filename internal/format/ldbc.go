package format

import (
	"context"
	"os"
	"strings"

	"github.com/trine-graph/trine/internal/edgelist"
	"github.com/trine-graph/trine/internal/ingest"
)

// vertexList is LDBC Graphalytics' .v file, with a vertex to a line.
func vertexList() ingest.Format {
	return ingest.Format{Name: "vertices", Extensions: []string{".v"}, Detect: detectVertexList, Read: readVertexList}
}

func detectVertexList(in *ingest.Input) ingest.Match {
	line, _ := firstStatement(in.HeadLines())
	if _, rest := cutWord(line); len(skipBlanks(rest)) > 0 {
		return ingest.No
	}
	return ingest.ByExtension
}

func readVertexList(_ context.Context, in *ingest.Input) error {
	if err := refuseForeign(in); err != nil {
		return err
	}
	lines, e, splitter := in.Lines(), in.Emitter(0), edgelist.NewSplitter(" ")
	lines.LimitToRows()
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		if len(skipBlanks(line)) == 0 || isRemark(line) {
			continue
		}
		fields, cause := splitter.Split(line)
		if cause == nil {
			cause = e.Vertex(ingest.Text(fields[0]))
		}
		if err := in.BadLine(lines.Number(), cause); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	return e.Flush()
}

// readCompanionVertices reads the .v file that lies beside an .e file, if there is one.
func readCompanionVertices(in *ingest.Input) error {
	path := in.Origin()
	dot := strings.LastIndex(path, ".e")
	if in.Extension() != ".e" || dot < 0 {
		return nil
	}
	for _, companion := range []string{path[:dot] + ".v" + path[dot+len(".e"):], path[:dot] + ".v"} {
		if info, err := os.Stat(companion); err == nil && info.Mode().IsRegular() {
			return in.Companion(companion, vertexList())
		}
	}
	return nil
}
