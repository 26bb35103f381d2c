//go:build !purego

package simd

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

func assemblyKernels() []Kernel {
	x := &cpu.X86
	// Every processor with BMI2 has LZCNT too.
	if !x.HasAVX2 || !x.HasBMI2 || !x.HasPOPCNT {
		return nil
	}
	if x.HasAVX512F && x.HasAVX512VPOPCNTDQ {
		return []Kernel{AVX512, AVX2}
	}
	return []Kernel{AVX2}
}

func first[T any](s []T) *T { return unsafe.SliceData(s) }

func (k Kernel) x86() bool { return k == AVX2 || k == AVX512 }

// Gather runs gatherGo or its assembly.
func (k Kernel) Gather(dst, table, indexes []uint32) {
	if !k.x86() {
		gatherGo(dst, table, indexes)
		return
	}
	gatherAMD64(first(dst), first(table), first(indexes), len(indexes))
}

// KeepBelow runs keepBelowGo or its assembly.
func (k Kernel) KeepBelow(dst, ends, values []uint32, offsets []uint64, limits []uint32) {
	switch k {
	case AVX512:
		keepBelowAVX512(first(dst), first(ends), first(values), first(offsets), first(limits), len(limits))
	case AVX2:
		keepBelowAVX2(first(dst), first(ends), first(values), first(offsets), first(limits), len(limits))
	default:
		keepBelowGo(dst, ends, values, offsets, limits)
	}
}

// Split runs splitGo or its assembly.
func (k Kernel) Split(room Work, arcs []uint32, rows []Span, rule SplitRule) (hubs, rest int) {
	pairs, targets, owners := first(room.Pairs), first(room.Targets), first(room.Owners)
	switch k {
	case AVX512:
		return splitAVX512(pairs, targets, owners, first(arcs), first(rows), len(rows), rule.Stride, rule.HubLimit, rule.RestFrom)
	case AVX2:
		return splitAVX2(pairs, targets, owners, first(arcs), first(rows), len(rows), rule.Stride, rule.HubLimit, rule.RestFrom)
	default:
		return splitGo(room, arcs, rows, rule)
	}
}

// CountColumn runs countColumnGo or its assembly.
func (k Kernel) CountColumn(kept, pairs []Pair, bitmaps []uint64, c Column) (total uint64, remaining int) {
	own := &bitmaps[c.First/64]
	switch k {
	case AVX512:
		return countColumnAVX512(first(kept), first(pairs), len(pairs), own, first(c.Lines), c.First)
	case AVX2:
		return countColumnAVX2(first(kept), first(pairs), len(pairs), own, first(c.Lines), c.First)
	default:
		return countColumnGo(kept, pairs, bitmaps, c)
	}
}

// CreditColumn runs creditColumnGo or its assembly.
func (k Kernel) CreditColumn(credits Credits, kept, pairs []Pair, bitmaps []uint64, c Column) (remaining int) {
	hubs, rows, own := first(credits.Hubs), first(credits.Rows), &bitmaps[c.First/64]
	switch k {
	case AVX512:
		return creditColumnAVX512(hubs, rows, first(kept), first(pairs), len(pairs), own, first(c.Lines), c.First)
	case AVX2:
		return creditColumnAVX2(hubs, rows, first(kept), first(pairs), len(pairs), own, first(c.Lines), c.First)
	default:
		return creditColumnGo(credits, kept, pairs, bitmaps, c)
	}
}

// StackColumn runs stackColumnGo or its assembly.
func (k Kernel) StackColumn(planes *Planes, pairs []Pair, bitmaps []uint64, c Column) {
	own := &bitmaps[c.First/64]
	switch k {
	case AVX512:
		stackColumnAVX512(planes, first(pairs), len(pairs), own, first(c.Lines), c.First)
	case AVX2:
		stackColumnAVX2(planes, first(pairs), len(pairs), own, first(c.Lines), c.First)
	default:
		stackColumnGo(planes, pairs, bitmaps, c)
	}
}

// ProbeRows runs probeRowsGo or its assembly.
func (k Kernel) ProbeRows(marks []uint8, values []uint32, spans []Span, targets []uint32) uint64 {
	if !k.x86() {
		return probeRowsGo(marks, values, spans, targets)
	}
	return probeRowsAMD64(first(marks), first(values), first(spans), first(targets), len(targets))
}

// ProbeTails runs probeTailsGo or its assembly.
func (k Kernel) ProbeTails(marks *[MaxHubs]uint8, values []uint16, spans []Span, targets []uint32) uint64 {
	if !k.x86() {
		return probeTailsGo(marks, values, spans, targets)
	}
	return probeTailsAMD64(marks, first(values), first(spans), first(targets), len(targets))
}

// MatchRows runs matchGo or its assembly.
func (k Kernel) MatchRows(m Matches, marks []uint8, values []uint32, spans []Span, targets []uint32) {
	if !k.x86() {
		matchGo(m, marks, values, spans, targets)
		return
	}
	matchRowsAMD64(first(m.Hits), first(m.Ends), first(marks), first(values), first(spans), first(targets), len(targets))
}

// MatchTails runs matchGo or its assembly.
func (k Kernel) MatchTails(m Matches, marks []uint8, values []uint16, spans []Span, targets []uint32) {
	if !k.x86() {
		matchGo(m, marks, values, spans, targets)
		return
	}
	matchTailsAMD64(first(m.Hits), first(m.Ends), first(marks), first(values), first(spans), first(targets), len(targets))
}

// CompareRows runs compareRowsGo or its assembly, which needs a task for each target.
func (k Kernel) CompareRows(queue []Task, arcs []uint32, spans, rows []Span, targets, owners []uint32) uint64 {
	if !k.x86() {
		return compareRowsGo(arcs, spans, rows, targets, owners)
	}
	if k == AVX512 && hasFastIntersect() {
		return compareRowsIntersect(first(queue[:len(targets)]), first(arcs), first(spans), first(rows), first(targets), first(owners), len(targets))
	}
	return compareRowsAVX2(first(queue[:len(targets)]), first(arcs), first(spans), first(rows), first(targets), first(owners), len(targets))
}

// ShareRows runs shareRowsGo or its assembly, which needs a task for each target.
func (k Kernel) ShareRows(shares Shares, queue []Task, arcs []uint32, spans, rows []Span, targets, owners []uint32) {
	if !k.x86() {
		shareRowsGo(shares, arcs, spans, rows, targets, owners)
		return
	}
	shareRowsAVX2(first(shares.ByTarget), first(shares.ByMember), first(queue[:len(targets)]),
		first(arcs), first(spans), first(rows), first(targets), first(owners), len(targets))
}

// FindWedges runs findWedgesGo or its assembly.
func (k Kernel) FindWedges(wedges []Span, g CSR, from, to, enough int) (count, next int) {
	if !k.x86() {
		return findWedgesGo(wedges, g, from, to, enough)
	}
	return findWedgesAVX2(first(wedges), first(g.Offsets), first(g.Neighbors), from, to, enough)
}

// CloseWedges runs closeWedgesGo or its assembly.
func (k Kernel) CloseWedges(queue []Task, g CSR, wedges []Span) uint64 {
	if !k.x86() {
		return closeWedgesGo(queue, g, wedges)
	}
	return closeWedgesAVX2(first(queue[:len(wedges)]), first(g.Offsets), first(g.Neighbors), first(wedges), len(wedges))
}

// KeepFrom runs keepFromGo or its assembly.
func (k Kernel) KeepFrom(dst, values []uint32, least uint32) int {
	switch k {
	case AVX512:
		return keepFromAVX512(first(dst), first(values), len(values), uint64(least))
	case AVX2:
		return keepFromAVX2(first(dst), first(values), len(values), uint64(least))
	default:
		return keepFromGo(dst, values, least)
	}
}

// PackRows runs packRowsGo or its assembly.
func (k Kernel) PackRows(packed []uint16, rows []Packed, values, ends []uint32, bounds *Bounds, front uint32) int {
	switch rows = rows[:len(ends)]; k {
	case AVX512:
		return packRowsAVX512(first(packed), first(rows), first(values), first(ends), len(ends), bounds, uint64(front))
	case AVX2:
		return packRowsAVX2(first(packed), first(rows), first(values), first(ends), len(ends), bounds, uint64(front))
	default:
		return packRowsGo(packed, rows, values, ends, bounds, front)
	}
}

// QueueBlocks runs queueBlocksGo or its assembly.
func (k Kernel) QueueBlocks(queue []uint32, length, enough int, rows []Packed, sources []uint32, bands BandRange) (queued, taken int) {
	if !k.x86() {
		return queueBlocksGo(queue, length, enough, rows, sources, bands)
	}
	return queueBlocksAVX2(first(queue), length, enough, first(rows), first(sources), len(sources), bands.First, bands.Last)
}

// ProbeBlocks runs probeBlocksGo or its assembly.
func (k Kernel) ProbeBlocks(marks *[MaxHubs]uint8, own, packed []uint16, queue []uint32, padding uint16) uint64 {
	if !k.x86() {
		return probeBlocksGo(marks, own, packed, queue, padding)
	}
	return probeBlocksAMD64(marks, first(own), len(own), first(packed), first(queue), len(queue), int(padding))
}

// FillStrips runs fillStripsGo or its assembly.
func (k Kernel) FillStrips(strips []Strip, scratch, packed []uint16, rows []Packed, band int) {
	if !k.x86() {
		fillStripsGo(strips, packed, rows, band)
		return
	}
	fillStripsAVX2(first(strips[:len(rows)]), first(scratch), first(packed), first(rows), len(rows), band, band)
}

// CountStrips runs countStripsGo or its assembly.
func (k Kernel) CountStrips(strips, own []Strip, scratch, packed []uint16, rows []Packed, bands BandRange) uint64 {
	switch own = own[:len(rows)]; k {
	case AVX512:
		return countStripsAVX512(first(strips), first(own), first(scratch), first(packed), first(rows), len(rows), bands.First, bands.Last)
	case AVX2:
		return countStripsAVX2(first(strips), first(own), first(scratch), first(packed), first(rows), len(rows), bands.First, bands.Last)
	default:
		return countStripsGo(strips, own, packed, rows, bands)
	}
}
