package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layouts of simd.Span and simd.Pair.
const (
	spanLengthBits = 24
	spanLengthMask = 1<<spanLengthBits - 1
	pairHubShift   = 16
)

const cacheLine = 64

// streamAhead is how many bytes ahead a sequential read is prefetched. The
// processor's own prefetching starts afresh on every page.
const streamAhead = 2048

// instructionSet is what the routines that exist in two widths are written over.
type instructionSet struct {
	name   string
	bytes  int
	vector func() reg.VecVirtual
}

var (
	avx2   = instructionSet{"AVX2", 32, YMM}
	avx512 = instructionSet{"AVX512", 64, ZMM}
)

func (s instructionSet) wide() bool { return s.bytes == 64 }
func (s instructionSet) lanes() int { return s.bytes / 4 }

func (s instructionSet) move(from, to Op) {
	if s.wide() {
		VMOVDQU64(from, to)
	} else {
		VMOVDQU(from, to)
	}
}

func (s instructionSet) and(a, b, to Op) {
	if s.wide() {
		VPANDQ(a, b, to)
	} else {
		VPAND(a, b, to)
	}
}

func (s instructionSet) xor(a, b, to Op) {
	if s.wide() {
		VPXORQ(a, b, to)
	} else {
		VPXOR(a, b, to)
	}
}

// argument loads an integer or pointer argument.
func argument(name string) reg.GPVirtual {
	r := GP64()
	Load(Param(name), r)
	return r
}

func zero() reg.GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func constant(value uint64) reg.GPVirtual {
	r := GP64()
	MOVQ(U64(value), r)
	return r
}

func load64(from Op) reg.GPVirtual {
	r := GP64()
	MOVQ(from, r)
	return r
}

func load32(from Op) reg.GPVirtual {
	r := GP64()
	MOVL(from, r.As32())
	return r
}

func lowBits(from Op, count uint32) reg.GPVirtual {
	r := load32(U32(count))
	BZHIQ(r, from, r)
	return r
}

func address(of Mem) reg.GPVirtual {
	r := GP64()
	LEAQ(of, r)
	return r
}

func at(base reg.Register) Mem { return Mem{Base: base} }

func element(base, index reg.Register, size uint8) Mem {
	return Mem{Base: base, Index: index, Scale: size}
}

func zeroVector(v reg.VecVirtual) reg.VecVirtual {
	VPXOR(v.AsX(), v.AsX(), v.AsX())
	return v
}

func broadcast32(from reg.GPVirtual, to reg.VecVirtual) reg.VecVirtual {
	VMOVD(from.As32(), to.AsX())
	VPBROADCASTD(to.AsX(), to)
	return to
}

// unpackSpan splits the span in r, which is left holding the start.
func unpackSpan(r reg.GPVirtual) (length reg.GPVirtual) {
	length = load32(r.As32())
	ANDL(U32(spanLengthMask), length.As32())
	SHRQ(U8(spanLengthBits), r)
	return length
}

// each emits a loop that steps cursor by size bytes until it reaches end.
func each(label string, cursor, end reg.Register, size int, body func()) {
	CMPQ(cursor, end)
	JAE(LabelRef(label + "_done"))
	Label(label)
	body()
	ADDQ(I32(size), cursor)
	CMPQ(cursor, end)
	JB(LabelRef(label))
	Label(label + "_done")
}

// array loads a pointer argument, and returns it with the end of its elements.
func array(pointer, count string, size uint8) (start, end reg.GPVirtual) {
	start = argument(pointer)
	return start, address(element(start, argument(count), size))
}

// sum64 adds up the 64-bit lanes of a 256-bit vector.
func sum64(v reg.VecVirtual) reg.GPVirtual {
	upper, total := XMM(), GP64()
	VEXTRACTI128(U8(1), v.AsY(), upper)
	VPADDQ(upper, v.AsX(), v.AsX())
	VPSHUFD(U8(0x4e), v.AsX(), upper)
	VPADDQ(upper, v.AsX(), v.AsX())
	VMOVQ(v.AsX(), total)
	return total
}

// finish stores the results and returns from a routine that used vectors.
func finish(results ...reg.Register) {
	for i, result := range results {
		Store(result, ReturnIndex(i))
	}
	VZEROUPPER()
	RET()
}
