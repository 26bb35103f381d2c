// Package scan holds the inner loops that read lines of text. Each takes only
// the lines that it is sure of, and stops at any other for its caller's general
// parser, which is thereby also its reference in tests.
package scan

import (
	"encoding/binary"
	"math/bits"
)

// Tail says what may follow the two integers of a line.
type Tail uint8

// The tails.
const (
	NoTail      Tail = iota // only padding
	AnyTail                 // a delimiter, then anything but a quote or a control character
	NonzeroTail             // an AnyTail that starts with a number other than zero
)

// Pairs describes lines that hold two integers, from 0 to math.MaxInt64 and
// without leading zeros.
type Pairs struct {
	Keyword   byte // if not 0, each line starts with this and a space
	Skip      int  // fields of digits that come before the two
	Delimiter byte // a space stands for any run of spaces and tabs
	Quote     byte
	Tail      Tail
}

const (
	ones  = 0x0101010101010101
	highs = 0x8080808080808080
	// margin is how far a scanner may look ahead without checking for the end.
	margin = 64
)

// Scan appends to names, within its capacity, the pairs on the lines at the start
// of text, and returns the text that is left.
func (p Pairs) Scan(names []uint64, text []byte) (more []uint64, rest []byte) {
	at, n := 0, len(names)
	names = names[:cap(names)]
	for n+2 <= len(names) {
		if p.Keyword == 0 && p.Skip == 0 && p.Tail != NonzeroTail {
			pairs, size := scanShort(names[n:], text[at:], p.Delimiter)
			if n, at = n+2*pairs, at+size; n+2 > len(names) {
				break
			}
		}
		// Lines of one shape come together, so stay here until the short kind is back.
		for short := false; !short && n+2 <= len(names); n += 2 {
			var size int
			if names[n], names[n+1], size, short = p.line(text[at:]); size == 0 {
				return names[:n], text[at:]
			}
			at += size
		}
	}
	return names[:n], text[at:]
}

// digits returns how many of word's bytes, from the lowest, are digits.
func digits(word uint64) int {
	word ^= '0' * ones
	return bits.TrailingZeros64(((word+0x76*ones)|word)&highs) >> 3
}

// value returns the number in the lowest n bytes of word, for n from 1 to 8.
func value(word uint64, n int) uint64 {
	word = word << (uint(-8*n) & 63) & (0x0f * ones)
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

// scanShortGo takes lines of two integers of up to eight digits, one delimiter
// and nothing else, and returns their number and size.
func scanShortGo(names []uint64, text []byte, delimiter byte) (pairs, size int) {
	other := delimiter
	if delimiter == ' ' {
		other = '\t'
	}
	n := 0
	for ; n+1 < len(names) && size+margin <= len(text); n += 2 {
		line := (*[margin]byte)(text[size:])
		first := binary.LittleEndian.Uint64(line[:])
		a := digits(first) & 15
		second := binary.LittleEndian.Uint64(line[a+1:])
		b := digits(second) & 15
		end := a + 1 + b
		if line[end] == '\r' {
			end++
		}
		if a == 0 || b == 0 || line[end] != '\n' || line[a] != delimiter && line[a] != other ||
			byte(first) == '0' && a > 1 || byte(second) == '0' && b > 1 {
			break
		}
		names[n], names[n+1] = value(first, a), value(second, b)
		size += end + 1
	}
	return n / 2, size
}

// line reads any one line that fits p. Its size is 0 if it does not, and short
// says whether scanShort might have taken it.
func (p Pairs) line(text []byte) (u, v uint64, size int, short bool) {
	at := 0
	if p.Keyword != 0 {
		if len(text) < 2 || text[0] != p.Keyword || text[1] != ' ' {
			return 0, 0, 0, false
		}
		at = 2
	}
	blank, width := p.Delimiter == ' ', 0
	for field := range p.Skip + 2 {
		if field > 0 {
			if c := text[at]; c != p.Delimiter && (!blank || c != '\t') {
				return 0, 0, 0, false
			}
			at++
		}
		for at < len(text) && (text[at] == ' ' || blank && text[at] == '\t') {
			at++
		}
		u = v
		n := 0
		if v, n = integer(text[at:]); n == 0 {
			return 0, 0, 0, false
		}
		at, width = at+n, width+n
	}
	short = at == width+1 && max(u, v) < 1e8
	if c := text[at]; c == p.Delimiter || blank && c == '\t' {
		short = false
		if at = p.tail(text, at+1); at < 0 {
			return 0, 0, 0, false
		}
	} else if p.Tail == NonzeroTail {
		return 0, 0, 0, false
	}
	if text[at] == '\r' && at+1 < len(text) {
		at++
	}
	if text[at] != '\n' {
		return 0, 0, 0, false
	}
	return u, v, at + 1, short
}

// integer reads the integer that starts text, and returns 0 for its length if
// there is none or the end of text is near.
func integer(text []byte) (number uint64, length int) {
	if len(text) < 32 {
		return 0, 0
	}
	word := binary.LittleEndian.Uint64(text)
	n := digits(word)
	if n == 0 || text[0] == '0' && n > 1 {
		return 0, 0
	}
	number, length = value(word, n), n
	for n == 8 && length < 24 {
		word = binary.LittleEndian.Uint64(text[length:])
		if n = digits(word); n > 0 {
			number, length = number*powersOfTen[n]+value(word, n), length+n
		}
	}
	if length > 19 || int64(number) < 0 {
		return 0, 0
	}
	return number, length
}

var powersOfTen = [...]uint64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

// tail returns where the tail that starts at text[at] stops, or -1.
func (p Pairs) tail(text []byte, at int) int {
	for at < len(text)-1 && text[at] == ' ' {
		at++
	}
	switch p.Tail {
	case NoTail:
		return at
	case NonzeroTail:
		for at < len(text)-1 && (text[at] == '0' || text[at] == '.' || text[at] == '-') {
			at++
		}
		if text[at]-'1' > 8 {
			return -1
		}
	}
	quotes := uint64(p.Quote) * ones
	for at+8 <= len(text) {
		word := binary.LittleEndian.Uint64(text[at:])
		stops := below(word, ' '*ones) | below(word^quotes, ones)
		if stops == 0 {
			at += 8
		} else if at += bits.TrailingZeros64(stops) >> 3; text[at] == '\t' {
			at++
		} else {
			return at
		}
	}
	return -1
}

// below sets the high bit of the lowest byte of word that is under its byte of
// limits, which are at most 128. Higher bytes may be marked wrongly.
func below(word, limits uint64) uint64 { return (word - limits) &^ word & highs }

func scanShort(names []uint64, text []byte, delimiter byte) (pairs, size int) {
	return scanShortGo(names, text, delimiter)
}
