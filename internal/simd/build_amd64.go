//go:build !purego

package simd

// tileEnds is the ends of as many edges as a vector has lanes.
const tileEnds = 16

// Narrow runs narrowGo or its assembly.
func (k Kernel) Narrow(ids []uint32, names []uint64) (lowest, highest uint32, fits bool) {
	if !k.x86() || len(names) < tileEnds {
		return narrowGo(ids, names)
	}
	lo, hi, excess := narrowAVX2(first(ids[:len(names)]), first(names), len(names))
	return uint32(lo), uint32(hi), excess == 0
}

// Mark runs markGo or its assembly.
func (k Kernel) Mark(present []byte, ends []uint32, lowest uint32) {
	whole := 0
	if k.x86() {
		whole = len(ends) &^ (tileEnds - 1)
		markAMD64(first(present), first(ends), whole, uint64(lowest))
	}
	markGo(present, ends[whole:], lowest)
}

// Renumber runs renumberGo or its assembly.
func (k Kernel) Renumber(ends, table []uint32, lowest uint32) {
	whole := 0
	if k.x86() {
		whole = len(ends) &^ (tileEnds - 1)
		renumberAMD64(first(ends), whole, first(table), uint64(lowest))
	}
	renumberGo(ends[whole:], table, lowest)
}

// Rank runs rankGo or its assembly.
func (k Kernel) Rank(ends []uint32, words []RankWord) {
	whole := 0
	if k.x86() {
		whole = len(ends) &^ (tileEnds - 1)
		rankAMD64(first(ends), whole, first(words))
	}
	rankGo(ends[whole:], words)
}

// Survey runs surveyGo or its assembly.
func (k Kernel) Survey(ends []uint32) Survey {
	if !k.x86() {
		return surveyGo(ends)
	}
	whole := len(ends) &^ (tileEnds - 1)
	highest, notUp, notDown := surveyAVX2(first(ends), whole)
	s := surveyGo(ends[whole:])
	s.Add(Survey{uint32(highest), whole/2 - notUp, whole/2 - notDown})
	return s
}

// Deal runs dealGo or its assembly.
func (k Kernel) Deal(d *Dealer, ends []uint32) {
	if !k.x86() || d.Spill != nil || len(ends)%tileEnds != 0 {
		dealGo(d, ends)
		return
	}
	arcs, reverse := len(ends)/2, DealEdges // out of the way
	if d.BothWays {
		arcs, reverse = len(ends), len(ends)/2
	}
	makeArcsAVX2(&d.hand[0], reverse, first(ends), len(ends), d.TargetBits, d.SourceBits, len(d.Cursors)-1, uint64(d.First))
	d.Next = placeArcsAVX2(first(d.Keys), first(d.Owners), first(d.Cursors), &d.hand[0], arcs, d.BlockBits, d.Next, d.Leap, d.Landing)
}

// Partition runs partitionGo or its assembly.
func (k Kernel) Partition(dst, keys []uint32, pivot uint32) int {
	if !k.x86() {
		return partitionGo(dst, keys, pivot)
	}
	return partitionAVX2(first(dst), first(keys), len(keys), uint64(pivot))
}

// SortLeaf runs sortLeafGo or its assembly.
func (k Kernel) SortLeaf(leaf *Leaf, keys []uint32) {
	switch {
	case !k.x86():
		sortLeafGo(leaf, keys)
	case len(keys) <= 64:
		sort64AVX2(leaf, first(keys), len(keys))
	case len(keys) <= 128:
		sort128AVX2(leaf, first(keys), len(keys))
	case len(keys) <= 256:
		sort256AVX2(leaf, first(keys), len(keys))
	default:
		sort512AVX2(leaf, first(keys), len(keys))
	}
}

// EmitRows runs emitRowsGo or its assembly.
func (k Kernel) EmitRows(out []uint32, kept int, ends []uint64, sorted []uint32, layout KeyLayout) int {
	if !k.x86() || len(sorted) == 0 || len(sorted) > MaxLeaf {
		return emitRowsGo(out, kept, ends, sorted, layout)
	}
	return emitRowsAVX2(first(out), kept, first(ends), first(sorted), len(sorted), layout.TargetBits, layout.SourceBits)
}

//go:noescape
func narrowAVX2(ids *uint32, names *uint64, count int) (lowest, highest, excess uint64)

//go:noescape
func markAMD64(present *byte, ends *uint32, count int, lowest uint64)

//go:noescape
func renumberAMD64(ends *uint32, count int, table *uint32, lowest uint64)

//go:noescape
func rankAMD64(ends *uint32, count int, words *RankWord)

//go:noescape
func surveyAVX2(ends *uint32, count int) (highest uint64, notUp, notDown int)

//go:noescape
func makeArcsAVX2(keys *uint32, reverse int, ends *uint32, count int, targetBits, sourceBits uint, loops int, first uint64)

//go:noescape
func placeArcsAVX2(keys, owners *uint32, cursors *int, arcs *uint32, count int, blockBits uint, next, leap, landing int) int

//go:noescape
func partitionAVX2(dst, keys *uint32, count int, pivot uint64) int

//go:noescape
func sort64AVX2(leaf *Leaf, keys *uint32, count int)

//go:noescape
func sort128AVX2(leaf *Leaf, keys *uint32, count int)

//go:noescape
func sort256AVX2(leaf *Leaf, keys *uint32, count int)

//go:noescape
func sort512AVX2(leaf *Leaf, keys *uint32, count int)

//go:noescape
func emitRowsAVX2(out *uint32, kept int, ends *uint64, sorted *uint32, count int, targetBits, sourceBits uint) int
