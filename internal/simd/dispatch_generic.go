//go:build (!amd64 && !arm64) || purego

package simd

func assemblyKernels() []Kernel { return nil }

// CountColumn runs countColumnGo.
func (Kernel) CountColumn(kept, pairs []Pair, bitmaps []uint64, c Column) (total uint64, remaining int) {
	return countColumnGo(kept, pairs, bitmaps, c)
}

// StackColumn runs stackColumnGo.
func (Kernel) StackColumn(planes *Planes, pairs []Pair, bitmaps []uint64, c Column) {
	stackColumnGo(planes, pairs, bitmaps, c)
}

// CompareRows runs compareRowsGo.
func (Kernel) CompareRows(_ []Task, arcs []uint32, spans, rows []Span, targets, owners []uint32) uint64 {
	return compareRowsGo(arcs, spans, rows, targets, owners)
}

// CountStrips runs countStripsGo.
func (Kernel) CountStrips(strips, own []Strip, _, packed []uint16, rows []Packed, bands BandRange) uint64 {
	return countStripsGo(strips, own, packed, rows, bands)
}
