//go:build linux || darwin

package simd

import (
	"os"
	"syscall"
	"testing"
	"unsafe"
)

// fenced returns a copy of s that touches a forbidden page, at its end or else at
// its start, so that a stray access by the assembly crashes the test.
func fenced[T any](t *testing.T, s []T, atEnd bool) []T {
	t.Helper()
	var element T
	page, size := os.Getpagesize(), len(s)*int(unsafe.Sizeof(element))
	inner := (size/page + 1) * page
	region, err := syscall.Mmap(-1, 0, inner+2*page, syscall.PROT_NONE, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err == nil {
		t.Cleanup(func() { _ = syscall.Munmap(region) })
		err = syscall.Mprotect(region[page:page+inner], syscall.PROT_READ|syscall.PROT_WRITE)
	}
	if err != nil {
		t.Fatal(err)
	}
	start := page
	if atEnd {
		start += inner - size
	}
	moved := unsafe.Slice((*T)(unsafe.Pointer(&region[start])), len(s))
	copy(moved, s)
	return moved
}
