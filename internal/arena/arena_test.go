package arena

import (
	"slices"
	"testing"
)

func TestArraysAreZeroedAndSeparate(t *testing.T) {
	for _, expected := range []int{0, heapLimit} {
		a := New(expected)
		for range 2 {
			var arrays [][]uint32
			for i, n := range []int{0, 1, 17, 1 << 20, slabSize / 4, 3} {
				array := Take[uint32](a, n)
				if len(array) != n || slices.ContainsFunc(array, func(x uint32) bool { return x != 0 }) {
					t.Fatalf("asked for %d zeros, got %d values or some that are not zero", n, len(array))
				}
				for j := range array {
					array[j] = uint32(i)
				}
				arrays = append(arrays, array)
			}
			for i, array := range arrays {
				if slices.ContainsFunc(array, func(x uint32) bool { return x != uint32(i) }) {
					t.Fatalf("array %d was overwritten by another", i)
				}
			}
			a.Release()
		}
	}
}
