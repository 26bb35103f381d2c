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
	return scanPairsAVX2(first(names), len(names), first(text), len(text), uint64(p.Prefix), uint64(p.Delimiter), uint64(p.Other), uint64(p.Quote), tails)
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
func findStopsAVX2(places *uint32, text *byte, size int, delimiter, quote uint64) int
