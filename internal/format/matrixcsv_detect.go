package format

import (
	"bytes"
	"slices"

	"github.com/trine-graph/trine/internal/edgelist"
	"github.com/trine-graph/trine/internal/ingest"
)

const (
	// matrixTitleLines is how many lines may stand above a matrix's labels.
	matrixTitleLines = 6
	// matrixSampleRows is how many rows are enough to judge by.
	matrixSampleRows = 200
)

// matrixLayout is where a matrix's column labels are, and how its rows are cut.
type matrixLayout struct {
	splitter     *edgelist.Splitter
	decimalComma bool
	headerLine   int64
	columns      []string
	match        ingest.Match
}

// split returns the cells of a line, or none for a comment or an empty row.
func (l *matrixLayout) split(line []byte) ([][]byte, error) {
	cells, err := l.splitter.Split(line)
	isLabeled := len(cells) > len(l.columns) && slices.Contains(l.columns, cellText(cells[0]))
	if isRemark(line) && !isLabeled || len(trimEmpty(cells)) == 0 {
		return nil, nil
	}
	return cells, err
}

func trimEmpty(cells [][]byte) [][]byte {
	for len(cells) > 0 && len(cells[len(cells)-1]) == 0 {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func cellText(cell []byte) string { return string(ingest.AppendUTF8(nil, cell)) }

func detectMatrix(in *ingest.Input) ingest.Match {
	if c := in.Config; c.Source != "" || c.Target != "" || c.Header == ingest.NoHeader {
		return ingest.No
	}
	if layout, found := findMatrix(in); found && layout.match == ingest.Likely {
		return ingest.Likely
	}
	return ingest.No
}

// findMatrix tries each delimiter on the first lines, and returns the best fit.
func findMatrix(in *ingest.Input) (best matrixLayout, found bool) {
	delimiters := []string{",", ";", "\t", "|", " "}
	if in.Config.Delimiter != 0 {
		delimiters = []string{string(in.Config.Delimiter)}
	}
	text := in.HeadLines()
	for number, tried := int64(1), 0; len(text) > 0 && tried < matrixTitleLines && best.match < ingest.Likely; number++ {
		var header []byte
		if header, text = ingest.CutLine(text); len(skipBlanks(header)) == 0 || isRemark(header) {
			continue
		}
		tried++
		for _, delimiter := range delimiters {
			if delimiter != " " && !bytes.Contains(header, []byte(delimiter)) {
				continue
			}
			layout := matrixLayout{splitter: edgelist.NewSplitter(delimiter), decimalComma: delimiter == ";" || !in.Config.Weighted(), headerLine: number}
			if layout.judge(header, text, in.HeadIsAll()); layout.match > best.match {
				best = layout
			}
		}
	}
	return best, best.match > ingest.No
}

// judge sets the columns and the match that the lines give under this delimiter:
// Fallback for a table of the right shape, and Likely if it is no list of edges.
func (l *matrixLayout) judge(header, text []byte, isAll bool) {
	cells, err := l.splitter.Split(header)
	var labels []string
	for _, cell := range trimEmpty(cells) {
		labels = append(labels, cellText(cell))
	}
	if err != nil || len(labels) < 2 {
		return
	}
	var rows []string
	corner, binary := "", true
	for len(text) > 0 && len(rows) < min(matrixSampleRows, 8*len(labels)) {
		var line []byte
		line, text = ingest.CutLine(text)
		cells, _ := l.split(line)
		if len(cells) == 0 {
			continue
		}
		if l.columns == nil {
			// R's write.table, like any table between spaces, has no corner cell.
			if l.columns = labels; labels[0] == "" || len(trimEmpty(cells)) <= len(labels) {
				corner, l.columns = labels[0], labels[1:]
			}
		}
		if !l.fits(cells, &binary) {
			// The reader will say what is wrong with a row of what is plainly a matrix.
			if len(rows) < 2 || !isInStep(rows, l.columns) {
				return
			}
			break
		}
		rows = append(rows, cellText(cells[0]))
	}
	if len(rows) == 0 || slices.Contains(l.columns, "") || len(setOf(l.columns)) < len(l.columns) || len(setOf(rows)) < len(rows) {
		return
	}
	l.match = ingest.Fallback
	_, cornerErr := parseValue([]byte(corner))
	if !edgelist.NamesEnds(labels) && cornerErr != nil && l.isMatrix(rows, binary, labels[0] == "", isAll && len(text) == 0) {
		l.match = ingest.Likely
	}
}

// fits reports whether cells are a label and a number for each column, and clears
// binary unless those are all 0 or 1.
func (l *matrixLayout) fits(cells [][]byte, binary *bool) bool {
	if len(cells) <= len(l.columns) || len(trimEmpty(cells)) > len(l.columns)+1 {
		return false
	}
	for _, cell := range cells[1 : len(l.columns)+1] {
		value, err := parseCell(cell, true)
		if *binary = *binary && (value == 0 || value == 1); err != nil {
			return false
		}
	}
	return true
}

// isMatrix tells a matrix from a list of edges that has an index column.
func (l *matrixLayout) isMatrix(rows []string, binary, emptyCorner, allRows bool) bool {
	n, columns, shared := len(l.columns), setOf(l.columns), 0
	for _, row := range rows {
		if columns[row] {
			shared++
		}
	}
	sameLabels := isInStep(rows, l.columns) || shared == len(rows)
	_, _, isNumbered := ingest.Text([]byte(rows[0])).Integer()
	switch {
	case n < 2:
		return false
	case sameLabels && !isNumbered:
		return true
	case sameLabels && allRows && len(rows) == n:
		return binary && emptyCorner || n > 2
	case sameLabels:
		return n > 3 || binary && n > 2
	}
	return len(rows) > 1 && (binary && (n > 2 && emptyCorner || !isNumbered && n > 3) || !isNumbered && n > 2 && 2*shared >= len(rows))
}

// isInStep reports whether the rows have the labels of the first columns.
func isInStep(rows, columns []string) bool {
	return len(rows) <= len(columns) && slices.EqualFunc(rows, columns[:len(rows)], sameLabel)
}

func setOf(labels []string) map[string]bool {
	set := make(map[string]bool, len(labels))
	for _, label := range labels {
		set[label] = true
	}
	return set
}
