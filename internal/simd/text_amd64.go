//go:build !purego

package simd

// ScanPairs runs scanPairsGo or its assembly.
func (k Kernel) ScanPairs(names []uint64, text []byte, p PairLine) (pairs, size int) {
	if !k.x86() {
		return scanPairsGo(names, text, p)
	}
	var tails uint64
	if p.Tail {
		tails = 1
	}
	oneByOne := func(room int) {
		more, used := scanPairsAVX2(first(names[2*pairs:]), room-2*pairs, first(text[size:]), len(text)-size,
			uint64(p.Prefix), uint64(p.Delimiter), uint64(p.Other), uint64(p.Quote), tails)
		pairs, size = pairs+more, size+used
	}
	if p.Prefix == 0 {
		// Two lines are as much as the faster loop reads before its text.
		if oneByOne(min(len(names), 4)); pairs < 2 {
			return pairs, size
		}
		more, used := scanQuadsAVX2(first(names[4:]), len(names)-4, first(text[size:]), len(text)-size, uint64(p.Delimiter), uint64(p.Other))
		pairs, size = pairs+more, size+used
	}
	oneByOne(len(names))
	return pairs, size
}

// FindStops runs findStopsGo or its assembly.
func (k Kernel) FindStops(places []uint32, text []byte, delimiter, quote byte) int {
	if !k.x86() {
		return findStopsGo(places, text, delimiter, quote)
	}
	return findStopsAVX2(first(places), first(text), len(text), uint64(delimiter), uint64(quote))
}

//go:noescape
func scanPairsAVX2(names *uint64, room int, text *byte, size int, prefix, delimiter, other, quote, tails uint64) (pairs, used int)

//go:noescape
func scanQuadsAVX2(names *uint64, room int, text *byte, size int, delimiter, other uint64) (pairs, used int)

//go:noescape
func findStopsAVX2(places *uint32, text *byte, size int, delimiter, quote uint64) int
