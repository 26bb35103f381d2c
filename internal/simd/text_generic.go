//go:build !amd64 || purego

package simd

// ScanPairs runs scanPairsGo.
func (Kernel) ScanPairs(names []uint64, text []byte, p PairLine) (pairs, size int) {
	return scanPairsGo(names, text, p)
}

// FindStops runs findStopsGo.
func (Kernel) FindStops(places []uint32, text []byte, delimiter, quote byte) int {
	return findStopsGo(places, text, delimiter, quote)
}
