package arena

import (
	"syscall"
	"unsafe"
)

// adviseHuge asks for huge pages under the aligned part of b.
func adviseHuge(b []byte) {
	skip := int(-uintptr(unsafe.Pointer(&b[0])) % hugePage)
	if size := (len(b) - skip) &^ (hugePage - 1); size > 0 {
		// Only a hint: a kernel without huge pages refuses it, and all still works.
		_ = syscall.Madvise(b[skip:skip+size], syscall.MADV_HUGEPAGE)
	}
}
