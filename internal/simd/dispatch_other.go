//go:build !amd64 || purego

package simd

// The routines that have assembly on amd64 alone.

// Gather runs gatherGo.
func (Kernel) Gather(dst, table, indexes []uint32) { gatherGo(dst, table, indexes) }

// KeepBelow runs keepBelowGo.
func (Kernel) KeepBelow(dst, ends, values []uint32, offsets []uint64, limits []uint32) {
	keepBelowGo(dst, ends, values, offsets, limits)
}

// Split runs splitGo.
func (Kernel) Split(room Work, arcs []uint32, rows []Span, rule SplitRule) (hubs, rest int) {
	return splitGo(room, arcs, rows, rule)
}

// CreditColumn runs creditColumnGo.
func (Kernel) CreditColumn(credits Credits, kept, pairs []Pair, bitmaps []uint64, c Column) (remaining int) {
	return creditColumnGo(credits, kept, pairs, bitmaps, c)
}

// ProbeRows runs probeRowsGo.
func (Kernel) ProbeRows(marks []uint8, values []uint32, spans []Span, targets []uint32) uint64 {
	return probeRowsGo(marks, values, spans, targets)
}

// ProbeTails runs probeTailsGo.
func (Kernel) ProbeTails(marks *[MaxHubs]uint8, values []uint16, spans []Span, targets []uint32) uint64 {
	return probeTailsGo(marks, values, spans, targets)
}

// MatchRows runs matchGo.
func (Kernel) MatchRows(m Matches, marks []uint8, values []uint32, spans []Span, targets []uint32) {
	matchGo(m, marks, values, spans, targets)
}

// MatchTails runs matchGo.
func (Kernel) MatchTails(m Matches, marks []uint8, values []uint16, spans []Span, targets []uint32) {
	matchGo(m, marks, values, spans, targets)
}

// ShareRows runs shareRowsGo.
func (Kernel) ShareRows(shares Shares, _ []Task, arcs []uint32, spans, rows []Span, targets, owners []uint32) {
	shareRowsGo(shares, arcs, spans, rows, targets, owners)
}

// FindWedges runs findWedgesGo.
func (Kernel) FindWedges(wedges []Span, g CSR, from, to, enough int) (count, next int) {
	return findWedgesGo(wedges, g, from, to, enough)
}

// CloseWedges runs closeWedgesGo.
func (Kernel) CloseWedges(queue []Task, g CSR, wedges []Span) uint64 {
	return closeWedgesGo(queue, g, wedges)
}

// KeepFrom runs keepFromGo.
func (Kernel) KeepFrom(dst, values []uint32, least uint32) int { return keepFromGo(dst, values, least) }

// PackRows runs packRowsGo.
func (Kernel) PackRows(packed []uint16, rows []Packed, values, ends []uint32, bounds *Bounds, front uint32) int {
	return packRowsGo(packed, rows, values, ends, bounds, front)
}

// QueueBlocks runs queueBlocksGo.
func (Kernel) QueueBlocks(queue []uint32, length, enough int, rows []Packed, sources []uint32, bands BandRange) (queued, taken int) {
	return queueBlocksGo(queue, length, enough, rows, sources, bands)
}

// ProbeBlocks runs probeBlocksGo.
func (Kernel) ProbeBlocks(marks *[MaxHubs]uint8, own, packed []uint16, queue []uint32, padding uint16) uint64 {
	return probeBlocksGo(marks, own, packed, queue, padding)
}

// FillStrips runs fillStripsGo.
func (Kernel) FillStrips(strips []Strip, _, packed []uint16, rows []Packed, band int) {
	fillStripsGo(strips, packed, rows, band)
}
