//go:build !purego

package simd

import "unsafe"

// Every arm64 processor has NEON.
func assemblyKernels() []Kernel { return []Kernel{NEON} }

// CountColumn runs countColumnGo or its assembly.
func (k Kernel) CountColumn(kept, pairs []Pair, bitmaps []uint64, c Column) (total uint64, remaining int) {
	if k != NEON {
		return countColumnGo(kept, pairs, bitmaps, c)
	}
	return countColumnNEON(unsafe.SliceData(kept), pairs, &bitmaps[c.First/64], &c.Lines[0], c.First)
}

// StackColumn runs stackColumnGo or its assembly.
func (k Kernel) StackColumn(planes *Planes, pairs []Pair, bitmaps []uint64, c Column) {
	if k != NEON {
		stackColumnGo(planes, pairs, bitmaps, c)
		return
	}
	stackColumnNEON(planes, pairs, &bitmaps[c.First/64], &c.Lines[0], c.First)
}

// CompareRows runs compareRowsGo or its assembly.
func (k Kernel) CompareRows(_ []Task, arcs []uint32, spans, rows []Span, targets, owners []uint32) uint64 {
	if k != NEON {
		return compareRowsGo(arcs, spans, rows, targets, owners)
	}
	return compareRowsNEON(unsafe.SliceData(arcs), unsafe.SliceData(spans), unsafe.SliceData(rows), targets, unsafe.SliceData(owners))
}

// CountStrips runs countStripsGo or its assembly.
func (k Kernel) CountStrips(strips, own []Strip, _, packed []uint16, rows []Packed, bands BandRange) (total uint64) {
	if k != NEON {
		return countStripsGo(strips, own, packed, rows, bands)
	}
	for i := range rows {
		if from, to := rows[i].Locate(bands); from < to && rows[i].Has(bands.First) {
			total += countStripNEON(unsafe.SliceData(strips), &own[i], packed[from:to])
		}
	}
	return total
}

//go:noescape
func countStripNEON(strips, own *Strip, hubs []uint16) uint64

//go:noescape
func countColumnNEON(kept *Pair, pairs []Pair, bitmaps *uint64, column *Line, firstHub int) (total uint64, remaining int)

//go:noescape
func stackColumnNEON(planes *Planes, pairs []Pair, bitmaps *uint64, column *Line, firstHub int)

//go:noescape
func compareRowsNEON(arcs *uint32, spans, rows *Span, targets []uint32, owners *uint32) uint64
