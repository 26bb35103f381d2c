// Package columnar reads the columns of a Parquet file a page at a time, as plain
// slices. It checks what a file claims before parquet-go takes memory for it.
package columnar

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// The magic numbers, with which a file starts and ends.
const (
	Magic          = "PAR1"
	EncryptedMagic = "PARE"
)

// File is an open Parquet file. Goroutines may read different columns or row
// groups at once.
type File struct {
	reader io.ReaderAt
	size   int64
	file   *parquet.File
	leaves []*parquet.Column
}

// Open reads the footer of a file of size bytes.
func Open(r io.ReaderAt, size int64) (f *File, err error) {
	defer recoverDamage(&err)
	if err := checkFooter(r, size); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(r, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, damaged(err)
	}
	f = &File{reader: r, size: size, file: file}
	f.addLeaves(file.Root())
	var rows int64
	for group := range f.Groups() {
		if f.Rows(group) < 0 {
			return nil, damaged(errors.New("a row group has a negative size"))
		}
		rows += f.Rows(group)
	}
	if rows < file.NumRows() {
		return nil, damaged(fmt.Errorf("it has %d of its %d rows", rows, file.NumRows()))
	}
	return f, nil
}

func (f *File) addLeaves(group *parquet.Column) {
	for _, column := range group.Columns() {
		if column.Leaf() {
			f.leaves = append(f.leaves, column)
		} else {
			f.addLeaves(column)
		}
	}
}

// Titles returns the columns' names. A field of a struct is "struct.field".
func (f *File) Titles() []string {
	titles := make([]string, len(f.leaves))
	for i, column := range f.leaves {
		titles[i] = strings.Join(column.Path(), ".")
	}
	return titles
}

// Groups returns the number of row groups.
func (f *File) Groups() int { return len(f.file.RowGroups()) }

// Rows returns the number of rows in a group.
func (f *File) Rows(group int) int64 { return f.file.RowGroups()[group].NumRows() }

func damaged(cause error) error {
	return fmt.Errorf("the Parquet file is damaged: %w", cause)
}

// recoverDamage turns a panic into an error, since parquet-go trusts the indexes
// and lengths in a file.
func recoverDamage(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(fmt.Errorf("%.100q", fmt.Sprint(cause)))
	}
}
