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
	// tasksAhead is how far ahead rows are prefetched, and twice it their spans.
	tasksAhead = 12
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

// countInHalves adds to total the number of lanes of a that equal a lane in the
// same half of the vector whose rotations are given.
func countInHalves(total, a reg.VecVirtual, turns []reg.VecVirtual) {
	found := YMM()
	VPCMPEQD(a, turns[0], found)
	for _, turn := range turns[1:] {
		equal := YMM()
		VPCMPEQD(a, turn, equal)
		VPOR(equal, found, found)
	}
	VPSUBD(found, total, total)
}

// countEqual is countInHalves across the whole vector.
func countEqual(total, a reg.VecVirtual, turns []reg.VecVirtual) {
	swapped := YMM()
	VPERM2I128(U8(1), a, a, swapped)
	countInHalves(total, a, turns)
	countInHalves(total, swapped, turns)
}

func sum32(v reg.VecVirtual) reg.GPVirtual {
	odd := YMM()
	VPSRLQ(U8(32), v, odd)
	VPBLENDD(U8(0xaa), zeroVector(YMM()), v, v)
	VPADDQ(odd, v, v)
	return sum64(v)
}

// A task is two rows. A step compares one tile of them, advances them, and
// returns a register that is negative if the task is finished.
type (
	task [2]reg.GPVirtual
	step func(label string, t task) reg.GPVirtual
)

// requeue runs a step, and leaves the task at kept if it has tiles left.
func requeue(label string, kept reg.GPVirtual, t task, run step) {
	finished := run(label, t)
	MOVQ(t[0], at(kept))
	MOVQ(t[1], at(kept).Offset(8))
	SARQ(U8(63), finished)
	SHLQ(U8(4), finished)
	LEAQ(element(kept, finished, 1).Offset(taskBytes), kept)
}

// drain runs rounds on the tasks in the queue, up to end, until none is left.
func drain(end reg.GPVirtual, run step, prefetch func(later Mem)) {
	Label("round")
	next := argument("queue")
	kept := load64(next)
	CMPQ(next, end)
	JAE(LabelRef("drained"))
	each("task", next, end, taskBytes, func() {
		prefetch(at(next).Offset(tasksAhead * taskBytes))
		requeue("later", kept, task{load64(at(next)), load64(at(next).Offset(8))}, run)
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
func nextTile(row reg.GPVirtual) (position, last reg.GPVirtual) {
	position, last = lowBits(row, lengthShift), load64(row)
	SARQ(U8(lengthShift), last)
	lastLane := load32(U32(tile - 1))
	CMPQ(last, lastLane)
	CMOVQGT(lastLane, last)
	return position, last
}

func compareRows(t tables) {
	TEXT("compareRowsAVX2", NOSPLIT, "func(queue *uint64, arcs *uint32, spans, rows *uint64, targets, owners *uint32, count int) uint64")
	arcs, total, padding := argument("arcs"), zeroVector(YMM()), address(t.padAfter)
	compare := func(label string, rows task) reg.GPVirtual {
		position, last := nextTile(rows[1])
		NEGQ(last)
		b := YMM()
		VMOVDQU(element(arcs, position, 4), b)
		VPOR(element(padding, last, 4).Offset(4*(maxShortRow+2*tile-1)), b, b)
		turns := rotations(b)

		short := load64(rows[0])
		length := unpackSpan(short)
		NEGQ(length)
		Label(label + "_short")
		a := YMM()
		VMOVDQU(element(arcs, short, 4), a)
		VPOR(element(padding, length, 4).Offset(4*maxShortRow), a, a)
		countEqual(total, a, turns)
		ADDQ(U8(tile), short)
		ADDQ(U8(tile), length)
		JS(LabelRef(label + "_short"))
		SUBQ(constant(tile<<lengthShift-tile), rows[1])
		return load64(rows[1])
	}

	spans, rows, owners, kept := argument("spans"), argument("rows"), argument("owners"), argument("queue")
	targets, end := array("targets", "count", 4)
	span := func(ahead int) Mem { return element(spans, load32(at(targets).Offset(4*ahead)), 8) }
	each("target", targets, end, 4, func() {
		PREFETCHT0(span(2 * tasksAhead))
		later := load64(span(tasksAhead))
		SHRQ(U8(spanLengthBits), later)
		PREFETCHT0(element(arcs, later, 4))
		PREFETCHT0(element(arcs, later, 4).Offset(4*tile - 1))
		start := load64(span(0))
		long := queuedRow(start, unpackSpan(start))
		requeue("first", kept, task{load64(element(rows, load32(at(owners)), 8)), long}, compare)
		ADDQ(U8(4), owners)
	})
	drain(kept, compare, func(later Mem) {
		PREFETCHT0(element(arcs, lowBits(later.Offset(8), lengthShift), 4).Offset(4*tile - 1))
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
	PREFETCHT0(element(offsets, u, 8).Offset(streamAhead))
	PREFETCHT0(element(neighbors, end, 4).Offset(streamAhead))
	left := load64(end)
	SUBQ(element(offsets, u, 8), left)
	spans, first := YMM(), load64(count)
	VPBROADCASTQ(element(offsets, u, 8).Offset(8), spans)
	VPSLLQ(U8(spanLengthBits), spans, spans)

	Comment("The higher neighbors are the row's last. Queue a wedge for each, a tile at a time.")
	Label("tile")
	lanes, higher := YMM(), GP64()
	queue := func(half int) {
		VPADDQ(t.wedgeSteps.Offset(32*half), spans, lanes)
		VMOVDQU(lanes, element(wedges, count, 8).Offset(32*half))
	}
	queue(0)
	VMOVDQU(element(neighbors, end, 4).Offset(-4*tile), lanes)
	VPCMPGTD(self, lanes, lanes)
	VMOVMSKPS(lanes, higher.As32())
	SHLL(U8(32-tile), higher.As32())
	NOTL(higher.As32())
	LZCNTL(higher.As32(), higher.As32())
	CMPQ(higher, left)
	CMOVQHI(left, higher)
	CMPQ(higher, U8(tile/2+1))
	JA(LabelRef("more"))

	Comment("The lowest of them ends no wedge's span.")
	Label("last")
	ADDQ(higher, count)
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
	queue(1)
	CMPQ(higher, U8(tile))
	JB(LabelRef("last"))
	ADDQ(higher, count)
	SUBQ(U8(tile), end)
	SUBQ(U8(tile), left)
	VPADDQ(t.wedgeSteps.Offset(wedgeBlockAt), spans, spans)
	JMP(LabelRef("tile"))
}

// closeWedges merges from the rows' ends, so that it never reads the lower half of a row.
func closeWedges(t tables) {
	TEXT("closeWedgesAVX2", NOSPLIT, "func(queue, offsets *uint64, neighbors *uint32, wedges *uint64, count int) uint64")
	neighbors, total, padding := argument("neighbors"), zeroVector(YMM()), address(t.padBefore)
	merge := func(_ string, rows task) reg.GPVirtual {
		var lowest [2]reg.GPVirtual
		var tiles [2]reg.VecVirtual
		for i, row := range rows {
			position, last := nextTile(row)
			tiles[i] = YMM()
			VMOVDQU(element(neighbors, position, 4).Offset(-4*tile), tiles[i])
			VPOR(element(padding, last, 4).Offset(4*(2*tile*i+1)), tiles[i], tiles[i])
			SUBQ(last, position)
			lowest[i] = load32(element(neighbors, position, 4).Offset(-4))
		}
		countEqual(total, tiles[0], rotations(tiles[1]))
		CMPL(lowest[0].As32(), lowest[1].As32())
		back := constant(^uint64(tile<<lengthShift+tile) + 1)
		CMOVQCC(address(element(rows[0], back, 1)), rows[0])
		CMOVQLS(address(element(rows[1], back, 1)), rows[1])
		finished := load64(rows[0])
		ORQ(rows[1], finished)
		return finished
	}

	offsets := argument("offsets")
	wedges, last := array("wedges", "count", 8)
	resolve := func() (wedgeEnd, length, rowEnd, degree reg.GPVirtual) {
		wedgeEnd = load64(at(wedges))
		length = unpackSpan(wedgeEnd)
		v := load32(element(neighbors, wedgeEnd, 4).Offset(-4))
		ADDQ(length, wedgeEnd)
		rowEnd = load64(element(offsets, v, 8).Offset(8))
		degree = load64(rowEnd)
		SUBQ(element(offsets, v, 8), degree)
		return wedgeEnd, length, rowEnd, degree
	}

	Comment("On roads and meshes a wedge fits half a tile and a row a whole one. Queue from the first that does not.")
	each("small", wedges, last, 8, func() {
		wedgeEnd, length, rowEnd, degree := resolve()
		CMPL(length.As32(), U8(tile/2))
		JA(LabelRef("small_done"))
		CMPL(degree.As32(), U8(tile))
		JA(LabelRef("small_done"))
		wedge, row := YMM(), YMM()
		VBROADCASTI128(element(neighbors, wedgeEnd, 4).Offset(-2*tile), wedge)
		VBROADCASTI128(element(padding, length, 4).Offset(2*tile), row)
		VPOR(row, wedge, wedge)
		VMOVDQU(element(neighbors, rowEnd, 4).Offset(-4*tile), row)
		VPOR(element(padding, degree, 4).Offset(8*tile), row, row)
		countInHalves(total, row, rotations(wedge))
	})

	end := argument("queue")
	each("resolve", wedges, last, 8, func() {
		wedgeEnd, length, rowEnd, degree := resolve()
		MOVQ(queuedRow(wedgeEnd, length), at(end))
		MOVQ(queuedRow(rowEnd, degree), at(end).Offset(8))
		ADDQ(U8(taskBytes), end)
	})
	drain(end, merge, func(later Mem) {
		rowEnd := lowBits(later.Offset(8), lengthShift)
		PREFETCHT0(element(neighbors, rowEnd, 4).Offset(-4 * tile))
		PREFETCHT0(element(neighbors, rowEnd, 4).Offset(-1))
	})
	finish(sum32(total))
}
