package ingest

import (
	"bytes"
	"fmt"
	"io"
)

var errLongLine = fmt.Errorf("the line is longer than the limit of %d bytes", MaxLineBytes)

// CutLine splits text after its first line, which ends with LF, CRLF, CR or the text.
func CutLine(text []byte) (line, rest []byte) {
	// Searching by windows keeps text that has only one of the two from being
	// searched to its end for the other, line after line.
	for lo, width := 0, 128; lo < len(text); lo, width = lo+width, 2*width {
		window := text[lo:min(len(text), lo+width)]
		end := bytes.IndexByte(window, '\n')
		if end >= 0 {
			window = window[:end]
		}
		if cr := bytes.IndexByte(window, '\r'); cr >= 0 {
			end = cr
		}
		if end >= 0 {
			end += lo
			if text[end] == '\r' && end+1 < len(text) && text[end+1] == '\n' {
				return text[:end], text[end+2:]
			}
			return text[:end], text[end+1:]
		}
	}
	return text, nil
}

// WholeLines returns the length of the lines in text that are sure to have
// ended, whatever follows it.
func WholeLines(text []byte) int {
	end := bytes.LastIndexByte(text, '\n') + 1
	if end < len(text) {
		end += bytes.LastIndexByte(text[end:len(text)-1], '\r') + 1
	}
	return end
}

// HeadLines returns the lines of [Input.Head] that are complete.
func (in *Input) HeadLines() []byte {
	if in.all {
		return in.head
	}
	return in.head[:WholeLines(in.head)]
}

// blocks cuts a stream into blocks of whole lines.
type blocks struct {
	reader io.Reader
	whole  func(text []byte) int // as WholeLines
	carry  []byte
	ended  bool
}

// next reads about size bytes into buffer, which it grows for a long line. At
// the end it returns an empty block.
func (b *blocks) next(buffer []byte, size int) ([]byte, error) {
	buffer = append(buffer[:0], b.carry...)
	b.carry = b.carry[:0]
	for !b.ended {
		have := len(buffer)
		if have > MaxLineBytes {
			return nil, errLongLine
		}
		buffer = resize(buffer, min(max(size, 2*have), MaxLineBytes+1))
		n, ended, err := fill(b.reader, buffer[have:])
		if err != nil {
			return nil, err
		}
		buffer, b.ended = buffer[:have+n], ended
		if end := b.whole(buffer); end > 0 && !ended {
			b.carry = append(b.carry, buffer[end:]...)
			return buffer[:end], nil
		}
	}
	return buffer, nil
}

// resize returns buffer with its content and the given length.
func resize(buffer []byte, length int) []byte {
	if length > cap(buffer) {
		buffer = append(make([]byte, 0, length), buffer...)
	}
	return buffer[:length]
}

// Lines reads an input line by line.
type Lines struct {
	in           *Input
	blocks       blocks
	buffer, rest []byte
	number       int64
	err          error
}

// Lines returns the lines of the content, in place of [Input.Read].
func (in *Input) Lines() *Lines {
	lines := &Lines{in: in, blocks: blocks{reader: in, whole: WholeLines, ended: in.all}}
	if in.all {
		lines.rest = in.head
	}
	return lines
}

// Next returns the next line without its ending, valid until the next call. At
// the end, or on an error, it returns false.
func (l *Lines) Next() (line []byte, ok bool) {
	if len(l.rest) == 0 && l.err == nil {
		if l.buffer, l.err = l.blocks.next(l.buffer, l.in.Config.ChunkBytes); l.err == nil {
			l.err = l.in.job.ctx.Err()
		}
		l.rest = l.buffer
	}
	if len(l.rest) == 0 || l.err != nil {
		return nil, false
	}
	line, l.rest = CutLine(l.rest)
	l.number++
	return line, true
}

// Number returns the number of the latest line, from 1.
func (l *Lines) Number() int64 { return l.number }

// Err returns the error that ended the lines early, if any.
func (l *Lines) Err() error { return locate(l.in.Name, l.number+1, l.err) }
