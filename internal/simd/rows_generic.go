//go:build !amd64 || purego

package simd

// BalanceRows runs balanceRowsGo.
func (Kernel) BalanceRows(g CSR, from, to int, keys BalanceKeys) (sum uint64, ok bool) {
	return balanceRowsGo(g, from, to, keys)
}
