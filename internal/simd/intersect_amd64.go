//go:build !purego

package simd

import "sync"

// hasFastIntersect reports whether a processor with AVX-512 compares 16 values against
// 16 in a cycle, as Zen 5 does. Intel's Tiger Lake has the instruction too, but slow.
var hasFastIntersect = sync.OnceValue(func() bool {
	const amd, vp2intersect = 0x68747541, 1 << 8 // "Auth"
	vendor, _ := cpuid(0)
	_, features := cpuid(7)
	return vendor == amd && features&vp2intersect != 0
})

func cpuid(leaf uint32) (b, d uint32)

//go:noescape
func compareRowsIntersect(queue *Task, arcs *uint32, spans, rows *Span, targets, owners *uint32, count int) uint64
