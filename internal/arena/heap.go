// Package arena provides large arrays on huge pages. A graph's arrays are
// touched once and at random, so with small pages the faults and TLB misses cost
// as much as the work.
package arena

import "unsafe"

const hugePage = 2 << 20

// Make is make([]T, n), on huge pages where the system grants them.
func Make[T any](n int) []T {
	s := make([]T, n)
	var element T
	if size := n * int(unsafe.Sizeof(element)); size >= hugePage {
		adviseHuge(unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size))
	}
	return s
}
