package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The routines here compare rows a tile at a time from a queue. A task with
// tiles left is written back without a branch and taken up in the next round,
// so that row lengths cause no mispredictions. They serve AVX-512 too: its
// wider compares all go through one port, and gain nothing on rows this short.

const (
	taskBytes = 16
	// A queued row is (length-1)<<lengthShift | position, so that it turns
	// negative when its last tile is taken.
	lengthShift = 40
)

// rotations returns the four turns of each half of v.
func rotations(v reg.VecVirtual) []reg.VecVirtual {
	turns := []reg.VecVirtual{v}
	for _, order := range []uint8{0x39, 0x4e, 0x93} {
		turned := YMM()
		VPSHUFD(U8(order), v, turned)
		turns = append(turns, turned)
	}
	return turns
}

// countEqual adds to total the number of lanes of a that equal a lane of the
// vector whose rotations are given.
func countEqual(total, a reg.VecVirtual, turns []reg.VecVirtual) {
	swapped := YMM()
	VPERM2I128(U8(1), a, a, swapped)
	for _, half := range []reg.VecVirtual{a, swapped} {
		found := YMM()
		VPCMPEQD(half, turns[0], found)
		for _, turn := range turns[1:] {
			equal := YMM()
			VPCMPEQD(half, turn, equal)
			VPOR(equal, found, found)
		}
		VPSUBD(found, total, total)
	}
}

func sum32(v reg.VecVirtual) reg.GPVirtual {
	odd := YMM()
	VPSRLQ(U8(32), v, odd)
	VPBLENDD(U8(0xaa), zeroVector(YMM()), v, v)
	VPADDQ(odd, v, v)
	return sum64(v)
}

// rounds runs body on each task until the queue is empty. The body writes the
// task back at kept, and returns a register that is negative if it is finished.
func rounds(end reg.GPVirtual, body func(task, kept Mem) reg.GPVirtual) {
	Label("round")
	task := argument("queue")
	kept := load64(task)
	CMPQ(task, end)
	JAE(LabelRef("drained"))
	each("task", task, end, taskBytes, func() {
		finished := body(at(task), at(kept))
		SARQ(U8(63), finished)
		SHLQ(U8(4), finished)
		LEAQ(element(kept, finished, 1).Offset(taskBytes), kept)
	})
	MOVQ(kept, end)
	JMP(LabelRef("round"))
	Label("drained")
}

// queuedRow packs a row for the queue. It consumes length.
func queuedRow(position, length reg.GPVirtual) reg.GPVirtual {
	DECQ(length)
	SHLQ(U8(lengthShift), length)
	ORQ(position, length)
	return length
}

// nextTile returns a queued row's position, and one less than the lanes in its next tile.
func nextTile(row, lastLane reg.GPVirtual) (position, last reg.GPVirtual) {
	position, last = load64(row), load64(row)
	SHLQ(U8(64-lengthShift), position)
	SHRQ(U8(64-lengthShift), position)
	SARQ(U8(lengthShift), last)
	CMPQ(last, lastLane)
	CMOVQGT(lastLane, last)
	return position, last
}

func compareRows(t tables) {
	TEXT("compareRowsAVX2", NOSPLIT, "func(queue *uint64, arcs *uint32, spans, rows *uint64, targets, owners *uint32, count int) uint64")
	arcs, spans, rows, owners := argument("arcs"), argument("spans"), argument("rows"), argument("owners")
	targets, last := array("targets", "count", 4)
	end := argument("queue")
	each("resolve", targets, last, 4, func() {
		MOVQ(load64(element(rows, load32(at(owners)), 8)), at(end))
		start := load64(element(spans, load32(at(targets)), 8))
		length := unpackSpan(start)
		PREFETCHT0(element(arcs, start, 4))
		PREFETCHT0(element(arcs, start, 4).Offset(4*tile - 1))
		MOVQ(queuedRow(start, length), at(end).Offset(8))
		ADDQ(U8(4), owners)
		ADDQ(U8(taskBytes), end)
	})

	total, padding, lastLane := zeroVector(YMM()), address(t.padAfter), constant(tile-1)
	step := constant(tile<<lengthShift - tile)
	rounds(end, func(task, kept Mem) reg.GPVirtual {
		short, long := load64(task), load64(task.Offset(8))
		position, last := nextTile(long, lastLane)
		NEGQ(last)
		b := YMM()
		VMOVDQU(element(arcs, position, 4), b)
		VPOR(element(padding, last, 4).Offset(4*(maxShortRow+2*tile-1)), b, b)
		turns := rotations(b)
		SUBQ(step, long)
		MOVQ(short, kept)
		MOVQ(long, kept.Offset(8))

		length := unpackSpan(short)
		NEGQ(length)
		Label("short")
		a := YMM()
		VMOVDQU(element(arcs, short, 4), a)
		VPOR(element(padding, length, 4).Offset(4*maxShortRow), a, a)
		countEqual(total, a, turns)
		ADDQ(U8(tile), short)
		ADDQ(U8(tile), length)
		JS(LabelRef("short"))
		return long
	})
	finish(sum32(total))
}

func findWedges(t tables) {
	TEXT("findWedgesAVX2", NOSPLIT, "func(wedges, offsets *uint64, neighbors *uint32, from, to, enough int) (count, next int)")
	wedges, offsets, neighbors := argument("wedges"), argument("offsets"), argument("neighbors")
	u, to, enough, count := argument("from"), argument("to"), argument("enough"), zero()
	self, one := broadcast32(u, YMM()), broadcast32(constant(1), YMM())

	Label("vertex")
	end := load64(element(offsets, u, 8).Offset(8))
	left := load64(end)
	SUBQ(element(offsets, u, 8), left)
	spans, first := YMM(), load64(count)
	VPBROADCASTQ(element(offsets, u, 8).Offset(8), spans)
	VPSLLQ(U8(spanLengthBits), spans, spans)

	Comment("The higher neighbors are the row's last. Queue a wedge for each, a tile at a time.")
	Label("tile")
	lanes, higher := YMM(), GP64()
	for half := range 2 {
		VPADDQ(t.wedgeSteps.Offset(32*half), spans, lanes)
		VMOVDQU(lanes, element(wedges, count, 8).Offset(32*half))
	}
	VMOVDQU(element(neighbors, end, 4).Offset(-4*tile), lanes)
	VPCMPGTD(self, lanes, lanes)
	VMOVMSKPS(lanes, higher.As32())
	SHLL(U8(32-tile), higher.As32())
	NOTL(higher.As32())
	LZCNTL(higher.As32(), higher.As32())
	CMPQ(higher, left)
	CMOVQHI(left, higher)
	ADDQ(higher, count)
	CMPQ(higher, U8(tile))
	JE(LabelRef("more"))

	Comment("The lowest of them ends no wedge's span.")
	CMPQ(first, count)
	SBBQ(U8(0), count)
	VPADDD(one, self, self)
	INCQ(u)
	CMPQ(count, enough)
	JAE(LabelRef("done"))
	CMPQ(u, to)
	JB(LabelRef("vertex"))
	Label("done")
	finish(count, u)

	Label("more")
	SUBQ(U8(tile), end)
	SUBQ(U8(tile), left)
	VPADDQ(t.wedgeSteps.Offset(wedgeBlockAt), spans, spans)
	JMP(LabelRef("tile"))
}

// closeWedges merges from the rows' ends, so that it never reads the lower half of a row.
func closeWedges(t tables) {
	TEXT("closeWedgesAVX2", NOSPLIT, "func(queue, offsets *uint64, neighbors *uint32, wedges *uint64, count int) uint64")
	neighbors, offsets := argument("neighbors"), argument("offsets")
	wedges, last := array("wedges", "count", 8)
	end := argument("queue")
	each("resolve", wedges, last, 8, func() {
		start := load64(at(wedges))
		length := unpackSpan(start)
		v := load32(element(neighbors, start, 4).Offset(-4))
		ADDQ(length, start)
		MOVQ(queuedRow(start, length), at(end))
		rowEnd := load64(element(offsets, v, 8).Offset(8))
		degree := load64(rowEnd)
		SUBQ(element(offsets, v, 8), degree)
		PREFETCHT0(element(neighbors, rowEnd, 4).Offset(-4 * tile))
		PREFETCHT0(element(neighbors, rowEnd, 4).Offset(-1))
		MOVQ(queuedRow(rowEnd, degree), at(end).Offset(8))
		ADDQ(U8(taskBytes), end)
	})

	total, padding, lastLane := zeroVector(YMM()), address(t.padBefore), constant(tile-1)
	back := constant(^uint64(tile<<lengthShift+tile) + 1)
	rounds(end, func(task, kept Mem) reg.GPVirtual {
		var rows, lowest [2]reg.GPVirtual
		var tiles [2]reg.VecVirtual
		for i := range rows {
			rows[i], tiles[i] = load64(task.Offset(8*i)), YMM()
			position, last := nextTile(rows[i], lastLane)
			VMOVDQU(element(neighbors, position, 4).Offset(-4*tile), tiles[i])
			VPOR(element(padding, last, 4).Offset(4*(2*tile*i+1)), tiles[i], tiles[i])
			SUBQ(last, position)
			lowest[i] = load32(element(neighbors, position, 4).Offset(-4))
		}
		countEqual(total, tiles[0], rotations(tiles[1]))
		CMPL(lowest[0].As32(), lowest[1].As32())
		CMOVQCC(address(element(rows[0], back, 1)), rows[0])
		CMOVQLS(address(element(rows[1], back, 1)), rows[1])
		MOVQ(rows[0], kept)
		MOVQ(rows[1], kept.Offset(8))
		ORQ(rows[1], rows[0])
		return rows[0]
	})
	finish(sum32(total))
}
