package columnar

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/google/uuid"
	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/encoding"
	"github.com/parquet-go/parquet-go/format"
)

// Kind says which slice of a [Run] has the values.
type Kind uint8

// The kinds.
const (
	Signed   Kind = iota // Ints, as the bits of an int64
	Unsigned             // Ints
	Float                // Floats
	Text                 // Texts
)

// Run is the values of some rows of one column, valid until the column's next.
type Run struct {
	Kind   Kind
	Ints   []uint64
	Floats []float64
	Texts  [][]byte
	Nulls  []bool // empty if no row is null
	// ExactBelow is the size from which the column's Floats skip whole numbers.
	ExactBelow float64
}

// Column reads one column of one row group.
type Column struct {
	title   string
	kind    Kind
	scale   int  // of a decimal
	decimal bool // in big-endian bytes
	uuid    bool
	present byte // the definition level of a value that is not null

	pages   parquet.Pages
	page    parquet.Page
	rows    int             // left in the page
	levels  []byte          // of those rows, if the page has nulls
	values  encoding.Values // the page's, or its dictionary's
	coded   bool
	indexes []int32 // into the dictionary
	taken   int     // values of the page

	places []int32
	text   []byte
	run    Run
}

// Column opens a column, by its place among the titles, in a row group.
func (f *File) Column(group, column int) (c *Column, err error) {
	defer recoverDamage(&err)
	leaf := f.leaves[column]
	c = &Column{title: f.Titles()[column], present: byte(leaf.MaxDefinitionLevel())}
	if err := c.classify(leaf); err != nil {
		return nil, err
	}
	if err := f.checkPages(&f.file.Metadata().RowGroups[group].Columns[column].MetaData, f.Rows(group)); err != nil {
		return nil, c.damaged(err)
	}
	c.pages = f.file.RowGroups()[group].ColumnChunks()[column].Pages()
	return c, nil
}

func (c *Column) damaged(cause error) error {
	return damaged(fmt.Errorf("column %.60q: %w", c.title, cause))
}

func (c *Column) classify(leaf *parquet.Column) error {
	if leaf.MaxRepetitionLevel() > 0 {
		return fmt.Errorf("column %.60q holds lists, not one value to a row", c.title)
	}
	refusal := fmt.Errorf("column %.60q holds %s, not numbers or strings; pick others with --source and --target", c.title, leaf.Type())
	c.run.ExactBelow = 1 << 53
	switch leaf.Type().Kind() {
	case parquet.Int32, parquet.Int64:
	case parquet.Float:
		c.kind, c.run.ExactBelow = Float, 1<<24
	case parquet.Double:
		c.kind = Float
	case parquet.ByteArray, parquet.FixedLenByteArray:
		c.kind = Text
	default:
		return refusal
	}
	logical := leaf.Type().LogicalType()
	if logical == nil {
		return nil
	}
	switch logical := logical.Value.(type) {
	case *format.IntType:
		if !logical.IsSigned && c.kind == Signed {
			c.kind = Unsigned
		}
	case *format.DecimalType:
		c.decimal, c.scale = c.kind == Text, int(logical.Scale)
	case *format.UUIDType:
		c.uuid = true
	case *format.DateType, *format.TimeType, *format.TimestampType, *format.Float16Type:
		return refusal
	}
	return nil
}

// Close frees the column's buffers.
func (c *Column) Close() {
	parquet.Release(c.page)
	_ = c.pages.Close()
}

// Available returns how many rows [Column.Next] can give at once, which is at
// least one. It is for a column that should have more.
func (c *Column) Available() (rows int, err error) {
	defer recoverDamage(&err)
	for c.rows == 0 {
		parquet.Release(c.page)
		if c.page, err = c.pages.ReadPage(); errors.Is(err, io.EOF) {
			err = errors.New("it has fewer values than its row group has rows")
		}
		if err != nil {
			return 0, c.damaged(err)
		}
		c.rows, c.taken, c.values, c.levels = int(c.page.NumValues()), 0, c.page.Data(), nil
		if c.page.NumNulls() > 0 {
			c.levels = c.page.DefinitionLevels()
		}
		dictionary := c.page.Dictionary()
		if c.coded = dictionary != nil; c.coded {
			c.indexes, c.values = c.values.Int32(), dictionary.Page().Data()
		}
	}
	return c.rows, nil
}

// Next returns the next rows, which must be available. A null has the value of
// some other row.
func (c *Column) Next(rows int) (run *Run, err error) {
	defer recoverDamage(&err)
	r := &c.run
	r.Kind, r.Ints, r.Floats, r.Texts = c.kind, r.Ints[:0], r.Floats[:0], r.Texts[:0]
	places := c.locate(rows)
	if len(r.Nulls) > 0 && !slices.Contains(r.Nulls, false) {
		return r, nil
	}
	switch kind := c.values.Kind(); {
	case kind == encoding.Int64:
		r.Ints = gather(r.Ints, c.values.Int64(), places)
	case kind == encoding.Int32 && c.kind == Unsigned:
		r.Ints = gather(r.Ints, c.values.Uint32(), places)
	case kind == encoding.Int32:
		r.Ints = gather(r.Ints, c.values.Int32(), places)
	case kind == encoding.Float:
		r.Floats = gather(r.Floats, c.values.Float(), places)
	case kind == encoding.Double:
		r.Floats = gather(r.Floats, c.values.Double(), places)
	case kind == encoding.ByteArray:
		data, offsets := c.values.ByteArray()
		for _, i := range places {
			r.Texts = append(r.Texts, data[offsets[i]:offsets[i+1]])
		}
	default:
		data, size := c.values.FixedLenByteArray()
		for _, i := range places {
			r.Texts = append(r.Texts, data[int(i)*size:][:size])
		}
	}
	return r, c.interpret(r)
}

// locate returns where the next rows lie among the values, and marks the nulls.
func (c *Column) locate(rows int) []int32 {
	first := c.taken
	c.rows -= rows
	c.run.Nulls = c.run.Nulls[:0]
	if c.levels == nil && c.coded {
		c.taken += rows
		return c.indexes[first:c.taken]
	}
	places := slices.Grow(c.places[:0], rows)[:rows]
	if c.places = places; c.levels == nil {
		for i := range places {
			places[i] = int32(first + i)
		}
		c.taken += rows
		return places
	}
	for i, level := range c.levels[:rows] {
		c.run.Nulls = append(c.run.Nulls, level != c.present)
		if places[i] = 0; level != c.present {
			continue
		}
		if places[i] = int32(c.taken); c.coded {
			places[i] = c.indexes[c.taken]
		}
		c.taken++
	}
	c.levels = c.levels[rows:]
	return places
}

func gather[To uint64 | float64, From int32 | uint32 | int64 | float32 | float64](dst []To, values []From, places []int32) []To {
	dst = slices.Grow(dst, len(places))[:len(places)]
	for i, place := range places {
		dst[i] = To(values[place])
	}
	return dst
}

// interpret turns UUIDs into text, and decimals into numbers.
func (c *Column) interpret(r *Run) error {
	c.text = c.text[:0]
	for i := 0; c.uuid && i < len(r.Texts); i++ {
		start := len(c.text)
		c.text = append(c.text, uuid.UUID(r.Texts[i]).String()...)
		r.Texts[i] = c.text[start:]
	}
	if c.decimal {
		r.Kind = Signed
		for _, digits := range r.Texts {
			number, fits := bigEndian(digits)
			if !fits {
				return fmt.Errorf("column %.60q has a decimal past 64 bits; store it as a string", c.title)
			}
			r.Ints = append(r.Ints, uint64(number))
		}
	}
	if c.scale != 0 && r.Kind == Signed {
		r.Kind = Float
		for _, number := range r.Ints {
			r.Floats = append(r.Floats, float64(int64(number))/math.Pow10(c.scale))
		}
		r.ExactBelow = (1 << 53) / math.Pow10(c.scale)
	}
	return nil
}

// bigEndian reads a two's-complement integer.
func bigEndian(digits []byte) (number int64, fits bool) {
	for i, digit := range digits {
		switch {
		case i == 0:
			number = int64(int8(digit))
		case number<<8>>8 != number:
			return 0, false
		default:
			number = number<<8 | int64(digit)
		}
	}
	return number, true
}
