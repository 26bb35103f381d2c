//go:build !amd64 || purego

package simd

// Narrow runs narrowGo.
func (Kernel) Narrow(ids []uint32, names []uint64) (lowest, highest uint32, fits bool) {
	return narrowGo(ids, names)
}

// Mark runs markGo.
func (Kernel) Mark(present []byte, ends []uint32, lowest uint32) { markGo(present, ends, lowest) }

// Renumber runs renumberGo.
func (Kernel) Renumber(ends, table []uint32, lowest uint32) { renumberGo(ends, table, lowest) }

// Rank runs rankGo.
func (Kernel) Rank(ends []uint32, words []RankWord) { rankGo(ends, words) }

// Survey runs surveyGo.
func (Kernel) Survey(ends []uint32) Survey { return surveyGo(ends) }

// Deal runs dealGo.
func (Kernel) Deal(d *Dealer, ends []uint32) { dealGo(d, ends) }

// Partition runs partitionGo.
func (Kernel) Partition(dst, keys []uint32, pivot uint32) int { return partitionGo(dst, keys, pivot) }

// SortLeaf runs sortLeafGo.
func (Kernel) SortLeaf(leaf *Leaf, keys []uint32) { sortLeafGo(leaf, keys) }

// EmitRows runs emitRowsGo.
func (Kernel) EmitRows(out []uint32, kept int, ends []uint64, sorted []uint32, layout KeyLayout) int {
	return emitRowsGo(out, kept, ends, sorted, layout)
}
