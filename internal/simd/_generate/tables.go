package main

import (
	"math/bits"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

const (
	tile         = 8  // simd.Tile
	maxShortRow  = 32 // simd.MaxShortRow
	padOnes      = 0xffffffff
	padSign      = 0x80000000
	wedgeBlockAt = 64 // offset in wedgeSteps of the step from one tile to the next
)

// tables are the read-only constants. Vertices are below 2^31-1, so lanes ORed
// with the two kinds of padding equal neither a vertex nor each other.
type tables struct {
	compress   Mem // for each 8-bit mask, the numbers of its set lanes
	narrow     Mem // for each 8-bit mask, the bytes of its set 16-bit lanes
	nibbles    Mem // the bit count of 0 to 15, then 32 times 0x0f
	padAfter   Mem // maxShortRow zeros, a tile of padOnes; a tile of zeros, a tile of padSign
	padBefore  Mem // a tile of padOnes, a tile of zeros; the same with padSign
	wedgeSteps Mem // what turns a row's end into the spans of its last 1 to 8 neighbors
}

func newTables() tables {
	var compress, narrow, nibbles, steps []uint64
	for mask := range uint(256) {
		var lanes uint64
		var bytes [2]uint64
		for rest, i := mask, 0; rest != 0; rest, i = rest&(rest-1), i+1 {
			lane := uint64(bits.TrailingZeros(rest))
			lanes |= lane << (8 * i)
			bytes[i/4] |= (0x0202*lane + 0x0100) << (16 * (i % 4))
		}
		compress, narrow = append(compress, lanes), append(narrow, bytes[:]...)
	}
	for word := range uint(4) {
		var counts uint64
		for i := range uint(8) {
			counts |= uint64(bits.OnesCount(word%2*8+i)) << (8 * i)
		}
		nibbles = append(nibbles, counts)
	}
	for length := uint64(1); length <= tile; length++ {
		steps = append(steps, length-length<<spanLengthBits)
	}
	steps = append(steps, steps[tile-1], steps[tile-1], steps[tile-1], steps[tile-1])
	return tables{
		compress:   table("compress", compress),
		narrow:     table("narrow", narrow),
		nibbles:    table("nibbles", nibbles, repeat(0x0f0f0f0f, tile)),
		padAfter:   table("padAfter", repeat(0, maxShortRow), repeat(padOnes, tile), repeat(0, tile), repeat(padSign, tile)),
		padBefore:  table("padBefore", repeat(padOnes, tile), repeat(0, tile), repeat(padSign, tile), repeat(0, tile)),
		wedgeSteps: table("wedgeSteps", steps),
	}
}

// repeat returns the 64-bit words that hold count copies of a 32-bit lane.
func repeat(lane uint64, count int) []uint64 {
	words := make([]uint64, count/2)
	for i := range words {
		words[i] = lane<<32 | lane
	}
	return words
}

func table(name string, parts ...[]uint64) Mem {
	symbol := GLOBL(name, RODATA|NOPTR)
	offset := 0
	for _, part := range parts {
		for _, word := range part {
			DATA(offset, U64(word))
			offset += 8
		}
	}
	return symbol
}
