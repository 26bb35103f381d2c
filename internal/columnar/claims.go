package columnar

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

func checkFooter(r io.ReaderAt, size int64) error {
	var trailer [8]byte
	if size >= int64(len(Magic)+len(trailer)) {
		if n, err := r.ReadAt(trailer[:], size-int64(len(trailer))); n < len(trailer) {
			return err
		}
	}
	length := int64(binary.LittleEndian.Uint32(trailer[:]))
	switch magic := string(trailer[4:]); {
	case magic == EncryptedMagic:
		return errors.New("the Parquet file is encrypted")
	case magic != Magic:
		return errors.New("the Parquet file is cut off: it lacks its footer")
	case length > size-int64(len(trailer)):
		return damaged(errors.New("its footer is longer than the file"))
	}
	footer := make([]byte, length)
	if n, err := r.ReadAt(footer, size-int64(len(trailer))-length); n < len(footer) {
		return err
	}
	var metadata format.FileMetaData
	if _, err := decodeThrift(footer, &metadata); err != nil {
		return damaged(fmt.Errorf("its footer: %w", err))
	}
	return checkSchema(metadata.Schema)
}

// checkSchema follows the tree that the elements list in preorder.
func checkSchema(elements []format.SchemaElement) error {
	var open []int32 // the children still to come, at each level
	for _, element := range elements {
		if last := len(open) - 1; last >= 0 {
			open[last]--
		}
		children := element.NumChildren.V
		if children < 0 || int(children) >= len(elements) || len(open) > maxDepth {
			return damaged(errors.New("its schema is no tree, or is nested too deeply"))
		}
		for open = append(open, children); len(open) > 0 && open[len(open)-1] == 0; {
			open = open[:len(open)-1]
		}
	}
	if len(open) > 0 {
		return damaged(errors.New("its schema is cut off"))
	}
	return nil
}

const (
	// maxDepth is past the nesting of any real schema, or of the footer itself.
	maxDepth = 100
	// Writers aim for pages of 1 MiB, and some make a page of a whole column.
	maxPageValues = 1 << 27
	// A page may unpack to freePageBytes, and beyond that as far as gzip can.
	freePageBytes = 64 << 20
	maxExpansion  = 1 << 10
)

// checkPages reads the page headers of a column chunk.
func (f *File) checkPages(chunk *format.ColumnMetaData, rows int64) error {
	at := chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		at = chunk.DictionaryPageOffset
	}
	end := at + chunk.TotalCompressedSize
	if at < 0 || end < at || end > f.size {
		return errors.New("it lies outside the file")
	}
	for rows > 0 && at < end {
		header, length, err := f.readPageHeader(at, end)
		if err != nil {
			return err
		}
		packed, unpacked := int64(header.CompressedPageSize), int64(header.UncompressedPageSize)
		values := int64(max(header.DataPageHeader.V.NumValues, header.DataPageHeaderV2.V.NumValues))
		if at += length + packed; packed < 0 || at > end || values > rows || int64(header.DictionaryPageHeader.V.NumValues) > unpacked {
			return errors.New("a page claims more than there is")
		}
		if values > maxPageValues || unpacked > max(freePageBytes, maxExpansion*packed) {
			return fmt.Errorf("a page of %d bytes claims %d values in %d bytes, which is past the limit", packed, values, unpacked)
		}
		rows -= values
	}
	return nil
}

func (f *File) readPageHeader(at, end int64) (header format.PageHeader, length int64, err error) {
	// A header is short unless it has statistics on long strings.
	for size := int64(256); ; size *= 16 {
		data := make([]byte, min(size, end-at))
		if n, err := f.reader.ReadAt(data, at); n < len(data) {
			return header, 0, err
		}
		length, err := decodeThrift(data, &header)
		if err == nil || size >= min(end-at, freePageBytes) {
			return header, int64(length), err
		}
	}
}

// decodeThrift decodes a struct once it has seen that data holds all its lists,
// for which the decoder would take memory on their word.
func decodeThrift[T format.FileMetaData | format.PageHeader](data []byte, into *T) (length int, err error) {
	protocol := new(thrift.CompactProtocol)
	if err := skipThrift(protocol.NewReaderFromBytes(data), thrift.STRUCT, 0); err != nil {
		return 0, err
	}
	r := protocol.NewReaderFromBytes(data)
	err = thrift.NewDecoder(r).Decode(into)
	return r.BytesRead(), err
}

// skipThrift passes over a value of the compact protocol, of the types that
// Parquet uses.
func skipThrift(r thrift.Reader, kind thrift.Type, depth int) (err error) {
	if depth > maxDepth {
		return errors.New("it is nested too deeply")
	}
	switch kind {
	case thrift.TRUE, thrift.FALSE, thrift.I8:
		_, err = r.ReadInt8()
	case thrift.I16, thrift.I32, thrift.I64:
		_, err = r.ReadInt64()
	case thrift.DOUBLE:
		_, err = r.ReadFloat64()
	case thrift.BINARY:
		_, err = r.ReadBytes()
	case thrift.LIST, thrift.SET:
		var list thrift.List
		for list, err = r.ReadList(); err == nil && list.Size > 0; list.Size-- {
			err = skipThrift(r, list.Type, depth+1)
		}
	case thrift.STRUCT:
		for err == nil {
			var field thrift.Field
			if field, err = r.ReadField(); err != nil || field.Type == thrift.STOP {
				break
			}
			if field.Type != thrift.TRUE && field.Type != thrift.FALSE { // these are their own value
				err = skipThrift(r, field.Type, depth+1)
			}
		}
	default:
		err = errors.New("it has a value of an unknown type")
	}
	return err
}
