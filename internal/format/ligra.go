package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/trine-graph/trine/internal/ingest"
)

const (
	ligraKeyword         = "AdjacencyGraph"
	weightedLigraKeyword = "WeightedAdjacencyGraph"
)

func ligra() ingest.Format {
	return ingest.Format{Name: "ligra", Extensions: []string{".adj"}, Detect: detectLigra, Read: readLigra}
}

func detectLigra(in *ingest.Input) ingest.Match {
	line, _ := firstStatement(in.Head())
	if word, _ := cutWord(line); string(word) == ligraKeyword || string(word) == weightedLigraKeyword {
		return ingest.Certain
	}
	return ingest.No
}

// ligraWords reads a file whose line ends mean no more than spaces.
type ligraWords struct {
	lines *ingest.Lines
	rest  []byte
}

// more moves to the next word, if there is one.
func (w *ligraWords) more() bool {
	for w.rest = skipBlanks(w.rest); len(w.rest) == 0 || w.rest[0] == '#' || w.rest[0] == '%'; w.rest = skipBlanks(w.rest) {
		var ok bool
		if w.rest, ok = w.lines.Next(); !ok {
			return false
		}
	}
	return true
}

// count reads number i of the total that a part of the file should have.
func (w *ligraWords) count(i, total uint64, part string) (count uint64, err error) {
	if !w.more() {
		return 0, w.cutOff(i, total, part)
	}
	count, w.rest, err = cutCount(w.rest)
	return count, err
}

func (w *ligraWords) cutOff(i, total uint64, part string) error {
	return cmp.Or(w.lines.Err(), fmt.Errorf("the file is cut off: it has %d of its %d %s", i, total, part))
}

// readLigra reads a keyword, n, m, n offsets, m targets and, in a weighted file,
// m weights.
func readLigra(_ context.Context, in *ingest.Input) error {
	w := &ligraWords{lines: in.Lines()}
	if err := w.read(in); err != nil {
		return in.Errorf(w.lines.Number(), "%w", err)
	}
	return nil
}

func (w *ligraWords) read(in *ingest.Input) error {
	var keyword []byte
	w.more()
	keyword, w.rest = cutWord(w.rest)
	weighted := string(keyword) == weightedLigraKeyword
	switch {
	case !weighted && string(keyword) != ligraKeyword:
		return cmp.Or(w.lines.Err(), fmt.Errorf("a Ligra file starts with %s, not %s", ligraKeyword, ingest.Quote(keyword)))
	case !weighted && in.Config.Weighted():
		return errors.New("an AdjacencyGraph has no weights")
	}
	offsets, err := w.readOffsets(in)
	if err != nil {
		return err
	}
	n, m := uint64(len(offsets)-1), offsets[len(offsets)-1]

	e := in.Emitter(0)
	source := 0
	emit := func(i, target uint64, weight float64) error {
		for offsets[source+1] <= i {
			source++
		}
		return e.Edge(ingest.Int(int64(source)), ingest.Uint(target), weight)
	}
	var waiting []uint32 // targets whose weights are yet to come
	for i := range m {
		target, err := w.count(i, m, "targets")
		switch {
		case err != nil:
		case target >= n:
			err = fmt.Errorf("vertex %d is outside the header's 0 to %d", target, n-1)
		case in.Config.Weighted():
			waiting = append(waiting, uint32(target))
		default:
			err = emit(i, target, 0)
		}
		if err != nil {
			return err
		}
	}
	for i := uint64(0); weighted && i < m; i++ {
		if !w.more() {
			return w.cutOff(i, m, "weights")
		}
		var word []byte
		if word, w.rest = cutWord(w.rest); in.Config.Weighted() {
			weight, err := parseValue(word)
			if err = cmp.Or(err, emit(i, uint64(waiting[i]), weight)); err != nil {
				return err
			}
		}
	}
	if w.more() {
		return fmt.Errorf("the file goes on after the %s that its header promises", ingest.Count(m, "edge"))
	}
	return cmp.Or(w.lines.Err(), e.Flush())
}

// readOffsets returns where each vertex's targets start, and then their number.
func (w *ligraWords) readOffsets(in *ingest.Input) ([]uint64, error) {
	n, err := w.count(0, 2, "sizes")
	if err != nil {
		return nil, err
	}
	m, err := w.count(1, 2, "sizes")
	if err = cmp.Or(err, in.Declare(0, int64(n))); err != nil {
		return nil, err
	}
	if n == 0 && m > 0 {
		return nil, errors.New("the header promises edges but no vertices")
	}
	var offsets []uint64
	for i := range n {
		offset, err := w.count(i, n, "offsets")
		if err != nil {
			return nil, err
		}
		if offset > m || i == 0 && offset != 0 || i > 0 && offset < offsets[i-1] {
			return nil, fmt.Errorf("the offset %d is out of place; offsets ascend from 0 to at most %d", offset, m)
		}
		offsets = append(offsets, offset)
	}
	return append(offsets, m), nil
}
