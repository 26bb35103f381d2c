//go:build !purego

package simd

// BalanceRows runs balanceRowsGo or its assembly.
func (k Kernel) BalanceRows(g CSR, from, to int, keys BalanceKeys) (sum uint64, ok bool) {
	if !k.x86() || from >= to {
		return balanceRowsGo(g, from, to, keys)
	}
	// Odd factors lose no bits.
	lanes := [5]uint32{uint32(keys[0]), uint32(keys[1]) | 1, uint32(keys[1]>>32) | 1, uint32(keys[2]) | 1, uint32(keys[2]>>32) | 1}
	sum, faults := balanceRowsAVX2(first(g.Offsets), first(g.Neighbors), from, to, len(g.Offsets)-1, &lanes)
	return sum, faults == 0
}

//go:noescape
func balanceRowsAVX2(offsets *uint64, neighbors *uint32, from, to, vertices int, keys *[5]uint32) (sum, faults uint64)
