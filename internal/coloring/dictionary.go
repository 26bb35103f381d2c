package coloring

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
)

// NoVertex is the number of the [Absent] name.
const NoVertex = math.MaxUint32

// Dictionary numbers names from 0 in the order that it meets them. The zero
// value is empty. Its arrays only ever double, so that all it has allocated is
// at most twice its [Dictionary.Bytes].
type Dictionary struct {
	slots  []uint32 // an open-addressed table, at most half full, of numbers plus one
	kinds  []Kind
	values []uint64 // an integer, or where the name starts in text
	text   []byte   // names, each after its length
	places []Place  // each name's first place, if chunks have places
}

// Len returns the number of names.
func (d *Dictionary) Len() int { return len(d.kinds) }

// Bytes returns the memory that the dictionary holds.
func (d *Dictionary) Bytes() int {
	return 4*len(d.slots) + cap(d.kinds) + 8*cap(d.values) + cap(d.text) + 16*cap(d.places)
}

// PackedBytes bounds the size of all the names when packed.
func (d *Dictionary) PackedBytes() int { return maxPackedNumber*d.Len() + len(d.text) }

// Reset forgets the names and keeps the memory.
func (d *Dictionary) Reset() {
	clear(d.slots)
	d.kinds, d.values, d.text, d.places = d.kinds[:0], d.values[:0], d.text[:0], d.places[:0]
}

// Name returns the name with number v.
func (d *Dictionary) Name(v uint32) Name {
	if d.kinds[v] == Text {
		return Name{Kind: Text, Text: d.textOf(v)}
	}
	return Name{Kind: d.kinds[v], Number: d.values[v]}
}

// Place returns the first place of name v, or zero if the chunks had no places.
func (d *Dictionary) Place(v uint32) Place {
	if len(d.places) == 0 {
		return Place{}
	}
	return d.places[v]
}

func (d *Dictionary) textOf(v uint32) []byte {
	entry := d.text[d.values[v]:]
	return entry[4:][:binary.LittleEndian.Uint32(entry)]
}

// AppendNumbers appends the number of one end of each of the chunk's records:
// end 0, of color I, or end 1, of color J. Names that are new get numbers.
func (d *Dictionary) AppendNumbers(numbers []uint32, chunk Chunk, end int) []uint32 {
	if d.slots == nil {
		d.grow()
	}
	var place Place
	for rest := chunk.data; len(rest) > trailerBytes; {
		if end == 1 {
			rest = rest[packedSize(rest):]
		}
		kind, value, size := getNumber(rest)
		v := uint32(NoVertex)
		switch kind {
		case Negative, Natural:
			v = d.numberInteger(kind, value)
		case Text:
			v = d.numberText(rest[size:][:value])
			size += int(value)
		}
		numbers, rest = append(numbers, v), rest[size:]
		if end == 0 {
			rest = rest[packedSize(rest):]
		}
		if chunk.placed {
			place, rest = place.next(rest)
			d.notePlace(v, Place{place.Batch, place.Index ^ uint64(end)})
		}
	}
	return numbers
}

func packedSize(packed []byte) int {
	size := 1 + int(packed[0]&15)
	if Kind(packed[0]>>4) == Text {
		size += int(binary.LittleEndian.Uint64(packed[1:]) & (1<<(8*size-8) - 1))
	}
	return size
}

func (d *Dictionary) notePlace(v uint32, place Place) {
	switch {
	case v == NoVertex:
	case int(v) == len(d.places):
		d.places = append(reserve(d.places, 1), place)
	case place.Before(d.places[v]):
		d.places[v] = place
	}
}

// Slots come from the low bits of the hash, since the high ones chose the color.
func (d *Dictionary) numberInteger(kind Kind, value uint64) uint32 {
	for slot := Mix(value); ; slot++ {
		entry := &d.slots[slot&uint64(len(d.slots)-1)]
		if *entry == 0 {
			return d.insert(entry, kind, value)
		}
		if v := *entry - 1; d.values[v] == value && d.kinds[v] == kind {
			return v
		}
	}
}

func (d *Dictionary) numberText(text []byte) uint32 {
	for slot := (Name{Kind: Text, Text: text}).Hash(); ; slot++ {
		entry := &d.slots[slot&uint64(len(d.slots)-1)]
		if *entry == 0 {
			start := len(d.text)
			d.text = binary.LittleEndian.AppendUint32(reserve(d.text, 4+len(text)), uint32(len(text)))
			d.text = append(d.text, text...)
			return d.insert(entry, Text, uint64(start))
		}
		if v := *entry - 1; d.kinds[v] == Text && bytes.Equal(d.textOf(v), text) {
			return v
		}
	}
}

func (d *Dictionary) insert(entry *uint32, kind Kind, value uint64) uint32 {
	d.kinds, d.values = append(reserve(d.kinds, 1), kind), append(reserve(d.values, 1), value)
	*entry = uint32(d.Len())
	if 2*d.Len() > len(d.slots) {
		d.grow()
	}
	return uint32(d.Len() - 1)
}

func (d *Dictionary) grow() {
	d.slots = make([]uint32, max(2*len(d.slots), 1<<8))
	mask := uint64(len(d.slots) - 1)
	for v := range uint32(d.Len()) {
		slot := d.Name(v).Hash()
		for d.slots[slot&mask] != 0 {
			slot++
		}
		d.slots[slot&mask] = v + 1
	}
}

// reserve makes room for n more by doubling. Growing by a quarter, as append
// does, would leave four times the final size behind as garbage.
func reserve[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(slices.Grow([]T(nil), max(2*cap(s), len(s)+n, 1<<7)), s...)
}
