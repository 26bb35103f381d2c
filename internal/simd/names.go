package simd

import (
	"math"
	"math/bits"
)

// The routines here turn the names of edges' ends into vertices. They need no slack.

// narrowGo copies names to ids, and reports their range if they fit.
func narrowGo(ids []uint32, names []uint64) (lowest, highest uint32, fits bool) {
	lo, hi := uint64(math.MaxUint64), uint64(0)
	ids = ids[:len(names)]
	for i := 1; i < len(names); i += 2 {
		u, v := names[i-1], names[i]
		ids[i-1], ids[i] = uint32(u), uint32(v)
		lo, hi = min(lo, min(u, v)), max(hi, max(u, v))
	}
	if last := len(names) - 1; last >= 0 { // of an odd number
		ids[last], lo, hi = uint32(names[last]), min(lo, names[last]), max(hi, names[last])
	}
	return uint32(lo), uint32(hi), hi <= math.MaxUint32
}

// markGo sets present[end-lowest] for each end.
func markGo(present []byte, ends []uint32, lowest uint32) {
	for ; len(ends) >= 4; ends = ends[4:] {
		// Loading several before any store keeps loads from waiting on stores.
		a, b, c, d := ends[0]-lowest, ends[1]-lowest, ends[2]-lowest, ends[3]-lowest
		present[a], present[b], present[c], present[d] = 1, 1, 1, 1
	}
	for _, end := range ends {
		present[end-lowest] = 1
	}
}

// renumberGo replaces each end by table[end-lowest].
func renumberGo(ends, table []uint32, lowest uint32) {
	for i, end := range ends {
		ends[i] = table[end-lowest]
	}
}

// RankWord tells of 32 consecutive names which are Present, and how many lower ones are.
// It takes a sixteenth of the cache that a table of their ranks would.
type RankWord struct{ Present, Before uint32 }

// rankGo replaces each end by the number of present names below it.
func rankGo(ends []uint32, words []RankWord) {
	for i, end := range ends {
		word := words[end/32]
		ends[i] = word.Before + uint32(bits.OnesCount32(word.Present&(1<<(end%32)-1)))
	}
}
