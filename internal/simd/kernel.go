// Package simd holds the engine's inner loops, each in assembly beside a twin in Go.
package simd

import (
	"fmt"
	"slices"

	"golang.org/x/sys/cpu"
)

// Kernel is a set of inner loops for one instruction set.
type Kernel uint8

// The kernels. Auto stands for the best that the machine has.
const (
	Auto Kernel = iota
	Go
	AVX2
	AVX512
	NEON
)

// String returns the kernel's name.
func (k Kernel) String() string { return [...]string{"auto", "go", "avx2", "avx512", "neon"}[k] }

// Available returns the kernels that this machine and build can run, best first.
func Available() []Kernel {
	if cpu.X86.HasAVX2 {
		return []Kernel{AVX2, Go}
	}
	return []Kernel{Go}
}

// Choose returns the kernel with the given name, or an error if there is none
// or the machine cannot run it. "auto" and "" give the best.
func Choose(name string) (Kernel, error) {
	available := Available()
	if name == "" || name == Auto.String() {
		return available[0], nil
	}
	for k := Go; k <= NEON; k++ {
		if k.String() != name {
			continue
		}
		if !slices.Contains(available, k) {
			return Auto, fmt.Errorf("the %s kernel cannot run here; this machine and build have %v", name, available)
		}
		return k, nil
	}
	return Auto, fmt.Errorf("unknown kernel %q; this machine and build have %v", name, available)
}
