package table

import (
	"fmt"
	"io"
	"strconv"

	"github.com/parquet-go/parquet-go"

	"github.com/trine-graph/trine/graph"
)

// A row group waits in memory until it reaches one of these sizes.
const (
	groupRows  = 1 << 20
	groupBytes = 16 << 20
)

type parquetSink struct {
	writer     *parquet.GenericWriter[any]
	rows       int   // in the open row group
	groupStart int64 // the file's size when that began
}

// orderedGroup keeps the columns in the table's order, which a Group would sort.
type orderedGroup struct {
	parquet.Group
	fields []parquet.Field
}

func (g orderedGroup) Fields() []parquet.Field { return g.fields }

func newParquetSink(dst io.Writer, layout Layout) *parquetSink {
	root := orderedGroup{Group: parquet.Group{}}
	for _, column := range layout.Columns {
		node := parquet.Int(64)
		switch {
		case column.Type == Float:
			node = parquet.Leaf(parquet.DoubleType)
		case column.Type == Name && layout.NameKind == graph.Uint64Kind:
			node = parquet.Uint(64)
		case column.Type == Name && layout.NameKind == graph.TextKind:
			node = parquet.Encoded(parquet.String(), &parquet.Plain)
		}
		root.Group[column.Title] = node
		root.fields = append(root.fields, parquet.Group{column.Title: node}.Fields()...)
	}
	// Plain values in version 1 pages under Snappy are what every reader knows.
	options := []parquet.WriterOption{
		parquet.NewSchema("table", root), parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1),
	}
	return &parquetSink{writer: parquet.NewGenericWriter[any](dst, options...)}
}

func (s *parquetSink) write(values [][]parquet.Value) error {
	if len(values[0]) == 0 {
		return nil
	}
	for i, column := range s.writer.ColumnWriters() {
		if _, err := column.WriteRowValues(values[i]); err != nil {
			return err
		}
	}
	if s.rows += len(values[0]); s.rows < groupRows && s.writer.Size()-s.groupStart < groupBytes {
		return nil
	}
	err := s.writer.Flush()
	s.rows, s.groupStart = 0, s.writer.Size()
	return err
}

func (s *parquetSink) close() error { return s.writer.Close() }

func (c *Chunk) nameValue(name []byte) parquet.Value {
	var number int64
	var err error
	switch c.w.layout.NameKind {
	case graph.TextKind:
		c.text = append(c.text, name...)
		return parquet.ByteArrayValue(c.text[len(c.text)-len(name):])
	case graph.Uint64Kind:
		var unsigned uint64
		unsigned, err = strconv.ParseUint(string(name), 10, 64)
		number = int64(unsigned)
	default:
		number, err = strconv.ParseInt(string(name), 10, 64)
	}
	if err != nil {
		c.err = fmt.Errorf("a table of integer names was given the name %q", string(name))
	}
	return parquet.Int64Value(number)
}
