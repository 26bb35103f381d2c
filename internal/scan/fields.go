package scan

import (
	"encoding/binary"
	"math/bits"

	"github.com/trine-graph/trine/internal/intern"
)

// Fields describes lines of a fixed number of fields, of which two are names.
// A field may be in quotes, but has no quote or control character within.
type Fields struct {
	Count, Source, Target int
	Delimiter             byte // a space stands for one space or tab
	Quote                 byte
	MaxName               int
	// Doubtful marks the bytes that the general parser must see if a name or a
	// line starts with one, or a name ends with one.
	DoubtfulFirst, DoubtfulLast [256]bool
	// HeaderSource leaves lines with this source to the general parser.
	HeaderSource string
}

// Scan appends to spans, within its capacity, the places of the names on the
// lines at the start of text, plus base. It returns the size of those lines.
func (f *Fields) Scan(spans []intern.Span, text []byte, base uint32) (more []intern.Span, size int) {
	delimiter, other, low := f.Delimiter, f.Delimiter, uint64(' ')*ones
	if delimiter == ' ' {
		other = '\t'
	}
	delimiters, quotes := uint64(delimiter)*ones, uint64(f.Quote)*ones
	text = text[:min(len(text), f.MaxName)] // which bounds the names too
	for len(spans)+2 <= cap(spans) && size < len(text) && !f.DoubtfulFirst[text[size]] {
		var source, target intern.Span
		at := size
		for field := 0; ; field++ {
			lo, stopAt, quoted := at, delimiters, at < len(text) && text[at] == f.Quote
			if quoted {
				lo, at, stopAt = at+1, at+1, quotes
			}
			for {
				if at+16 > len(text) {
					return spans, size
				}
				word := binary.LittleEndian.Uint64(text[at:])
				if stops := below(word, low) | below(word^stopAt, ones) | below(word^quotes, ones); stops != 0 {
					at += bits.TrailingZeros64(stops) >> 3
					break
				}
				at += 8
			}
			switch field {
			case f.Source:
				source = intern.Span{Lo: uint32(lo), Hi: uint32(at)}
			case f.Target:
				target = intern.Span{Lo: uint32(lo), Hi: uint32(at)}
			}
			if quoted {
				if text[at] != f.Quote {
					return spans, size
				}
				at++
			} else if delimiter == ' ' && at == lo || text[lo] == ' ' {
				return spans, size
			}
			if field == f.Count-1 {
				break
			}
			if text[at] != delimiter && text[at] != other {
				return spans, size
			}
			at++
		}
		if text[at] == '\r' {
			at++
		}
		if text[at] != '\n' || !f.sure(text, source) || !f.sure(text, target) || string(text[source.Lo:source.Hi]) == f.HeaderSource {
			break
		}
		spans = append(spans, intern.Span{Lo: source.Lo + base, Hi: source.Hi + base}, intern.Span{Lo: target.Lo + base, Hi: target.Hi + base})
		size = at + 1
	}
	return spans, size
}

func (f *Fields) sure(text []byte, name intern.Span) bool {
	return name.Hi > name.Lo && !f.DoubtfulFirst[text[name.Lo]] && !f.DoubtfulLast[text[name.Hi-1]]
}
