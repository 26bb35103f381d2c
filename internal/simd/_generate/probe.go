package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Probing is scalar: three loads a cycle beat a gather. What the assembly adds
// to the Go twin is the prefetching, and sums in bytes that fold the load in.

const (
	// rowsAhead is how far ahead of the probing rows are prefetched.
	rowsAhead = 4
	tailStep  = 16 // simd.TailStep
)

// probe emits the loop over the targets' rows. It hands body each row's address and length.
func probe(size uint8, body func(marks, row, length, total reg.GPVirtual)) {
	marks, values, spans, total := argument("marks"), argument("values"), argument("spans"), zero()
	targets, end := array("targets", "count", 4)
	locate := func(target Mem) (row, length reg.GPVirtual) {
		row = load64(element(spans, load32(target), 8))
		length = unpackSpan(row)
		LEAQ(element(values, row, size), row)
		return row, length
	}
	prefetch := func(target Mem, lines int) {
		row, _ := locate(target)
		for line := range lines {
			PREFETCHT0(at(row).Offset(line * lineBytes))
		}
	}
	ahead := load64(targets)
	each("first_lines", ahead, end, 4, func() { prefetch(at(ahead), 1) })
	each("target", targets, end, 4, func() {
		later := address(at(targets).Offset(4 * rowsAhead))
		CMPQ(later, end)
		CMOVQCC(targets, later)
		prefetch(at(later), 4)
		row, length := locate(at(targets))
		body(marks, row, length, total)
	})
	Store(total, ReturnIndex(0))
	RET()
}

// addMarks adds to total the marks at count indexes.
func addMarks(marks, total reg.GPVirtual, count int, index func(i int) reg.GPVirtual) {
	sum := GP64()
	MOVBLZX(element(marks, index(0), 1), sum.As32())
	for i := 1; i < count; i++ {
		ADDB(element(marks, index(i), 1), sum.As8())
	}
	ADDQ(sum, total)
}

func probeRows() {
	const step = 4
	TEXT("probeRowsAMD64", NOSPLIT, "func(marks *uint8, values *uint32, spans *uint64, targets *uint32, count int) uint64")
	probe(4, func(marks, row, length, total reg.GPVirtual) {
		each("group", row, address(element(row, length, 4).Offset(-4*(step-1))), 4*step, func() {
			addMarks(marks, total, step, func(i int) reg.GPVirtual { return load32(at(row).Offset(4 * i)) })
		})
		Comment("The last few, without a branch. Past the row's end lie other valid indexes.")
		ANDL(U8(step-1), length.As32())
		for i := range step - 1 {
			mark := GP64()
			MOVBLZX(element(marks, load32(at(row).Offset(4*i)), 1), mark.As32())
			ADDQ(total, mark)
			CMPL(length.As32(), U8(i))
			CMOVQHI(mark, total)
		}
	})
}

func probeTails() {
	TEXT("probeTailsAMD64", NOSPLIT, "func(marks *uint8, values *uint16, spans *uint64, targets *uint32, count int) uint64")
	probe(2, func(marks, row, length, total reg.GPVirtual) {
		each("group", row, address(element(row, length, 2)), 2*tailStep, func() {
			var two reg.GPVirtual
			addMarks(marks, total, tailStep, func(i int) reg.GPVirtual {
				if i%2 == 1 {
					SHRL(U8(16), two.As32())
					return two
				}
				two = load32(at(row).Offset(2 * i))
				first := GP64()
				MOVWLZX(two.As16(), first.As32())
				return first
			})
		})
	})
}
