package trine

import "github.com/trine-graph/trine/internal/simd"

// Kernel names a set of inner loops for one instruction set.
type Kernel string

// The kernels.
const (
	KernelAuto   Kernel = "auto" // the first of Kernels
	KernelAVX512 Kernel = "avx512"
	KernelAVX2   Kernel = "avx2"
	KernelNEON   Kernel = "neon"
	KernelGo     Kernel = "go" // plain Go, the only one under the purego build tag
)

// Kernels returns the kernels that this machine and build can run, best first.
func Kernels() []Kernel {
	var kernels []Kernel
	for _, k := range simd.Available() {
		kernels = append(kernels, Kernel(k.String()))
	}
	return kernels
}
