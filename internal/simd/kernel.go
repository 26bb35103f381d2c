// Package simd holds the engine's inner loops. Each is a method of [Kernel] that
// runs assembly where there is some, beside a twin in plain Go that defines what
// the assembly must do.
//
// The assembly checks no bounds, and reads and writes whole vectors: every array
// that a routine scans or appends to needs [Slack] elements of room past its end.
package simd

//go:generate go run -C _generate . -out ../kernels_amd64.s

import (
	"fmt"
	"slices"
)

// Slack covers the widest vector, and the furthest that prefetching looks ahead.
const Slack = 32

// Kernel is a set of inner loops for one instruction set.
type Kernel uint8

// The kernels. Auto stands for the first of [Available]; its methods run the twins.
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
func Available() []Kernel { return append(assemblyKernels(), Go) }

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
