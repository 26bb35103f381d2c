package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// partitionOrders has for each 8-bit mask the numbers of its set lanes, and then of the others.
func partitionOrders() Mem {
	orders := make([]uint64, 256)
	for mask := range orders {
		place := 0
		for _, wanted := range []int{1, 0} {
			for lane := range tile {
				if mask>>lane&1 == wanted {
					orders[mask] |= uint64(lane) << (8 * place)
					place++
				}
			}
		}
	}
	return table("partitionOrders", orders)
}

// partition stores each tile, with its low keys first, at both ends of the gap in
// dst. The odd keys go first, so that the last tile fills the gap exactly.
func partition() {
	const unroll = 4
	ordersTable := partitionOrders()
	TEXT("partitionAVX2", NOSPLIT, "func(dst, keys *uint32, count int, pivot uint64) int")
	keys, end := array("keys", "count", 4)
	low, high := array("dst", "count", 4)
	orders, pivot := address(ordersTable), broadcast32(argument("pivot"), YMM())
	lowLanes := func(v reg.VecVirtual) reg.GPVirtual {
		mask := GP64()
		VMOVMSKPS(equal32(v, vector(VPMINUD, pivot, v)), mask.As32())
		return mask
	}
	// arrange turns mask into its number of lanes.
	arrange := func(v reg.VecVirtual, mask reg.GPVirtual) reg.VecVirtual {
		arranged := YMM()
		VPMOVZXBD(element(orders, mask, 8), arranged)
		VPERMD(v, arranged, arranged)
		POPCNTL(mask.As32(), mask.As32())
		return arranged
	}
	advance := func(end, lows reg.GPVirtual, less int) { LEAQ(element(end, lows, 4).Offset(-4*less), end) }

	odd, head := argument("count"), loadVector(at(keys))
	ANDL(U8(tile-1), odd.As32())
	advance(keys, odd, 0)
	lows, notHighs := lowLanes(head), lowBitsOf(odd)
	ANDL(notHighs.As32(), lows.As32())
	XORL(U32(1<<tile-1), notHighs.As32())
	ORL(lows.As32(), notHighs.As32())
	VMOVDQU(arrange(head, lows), at(low))
	VMOVDQU(arrange(head, notHighs), at(high).Offset(-4*tile))
	advance(low, lows, 0)
	advance(high, notHighs, tile)

	tiles := func(label string, count int) {
		last := address(at(end).Offset(-4 * tile * (count - 1)))
		each(label, keys, last, 4*tile*count, func() {
			arranged, lows := make([]reg.VecVirtual, count), make([]reg.GPVirtual, count)
			for i := range count {
				v := loadVector(at(keys).Offset(4 * tile * i))
				lows[i] = lowLanes(v)
				arranged[i] = arrange(v, lows[i])
			}
			for i, v := range arranged {
				VMOVDQU(v, at(low))
				VMOVDQU(v, at(high).Offset(-4*tile))
				advance(low, lows[i], 0)
				advance(high, lows[i], tile)
			}
		})
	}
	tiles("several", unroll)
	tiles("one", 1)
	SUBQ(parameter("dst"), low)
	SHRQ(U8(2), low)
	finish(low)
}

// emitRows loads several keys before it stores any, as placeArcs does.
func emitRows() {
	TEXT("emitRowsAVX2", NOSPLIT, "func(out *uint32, kept int, ends *uint64, sorted *uint32, count int, targetBits, sourceBits uint) int")
	const unroll = 4
	out, kept, ends := argument("out"), argument("kept"), argument("ends")
	sorted, end := array("sorted", "count", 4)
	targetBits, sourceMask, previous := argument("targetBits"), lowBitsOf(argument("sourceBits")), GP64()
	keys := func(label string, count int) {
		each(label, sorted, end, 4*count, func() {
			loaded := make([]reg.GPVirtual, count)
			for i := range loaded {
				loaded[i] = load32(at(sorted).Offset(4 * i))
			}
			for _, key := range loaded {
				CMPQ(previous, key)
				ADCQ(U8(0), kept)
				part := GP64()
				BZHIL(targetBits.As32(), key.As32(), part.As32())
				MOVL(part.As32(), element(out, kept, 4).Offset(-4))
				SHRXL(targetBits.As32(), key.As32(), part.As32())
				ANDL(sourceMask.As32(), part.As32())
				MOVQ(kept, element(ends, part, 8))
				MOVQ(key, previous)
			}
		})
	}
	// A key is kept if it is above the one before, and the first in any case.
	CMPQ(sorted, end)
	JAE(LabelRef("one_done"))
	MOVL(at(sorted), previous.As32())
	INCQ(kept)
	SUBQ(U8(4*(unroll-1)), end)
	keys("several", unroll)
	ADDQ(U8(4*(unroll-1)), end)
	keys("one", 1)
	finish(kept)
}
