package engine

import (
	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/simd"
)

var (
	// batchArcs and batchWords keep a batch's work and bitmaps in the L1 cache.
	batchArcs  = 1 << 10
	batchWords = 1 << 11
	maxBatchRows = 256
)

// batch is one thread's scratch for working on several rows at once. Running
// over all their arcs in one loop spares a mispredicted branch for each row.
type batch struct {
	*plan
	stride  int // the words in a row's bitmap, and one spare line
	maxRows int
	bitmaps []uint64 // each row's arcs to the first width ranks
	room    simd.Work
	kept    []simd.Pair
	marks   []uint8 // by rank; taken when first needed
	lists   [2][]uint32
}

func (p *plan) newBatch() batch {
	b := batch{plan: p, stride: p.width/64 + simd.LineWords}
	b.maxRows = min(max(batchWords/b.stride, 1), maxBatchRows)
	b.bitmaps = arena.Take[uint64](p.arena, b.maxRows*b.stride)
	size := batchArcs + p.maxRow + simd.Slack
	b.room.Pairs, b.kept = arena.Take[simd.Pair](p.arena, size), arena.Take[simd.Pair](p.arena, size)
	b.room.Targets, b.room.Owners = arena.Take[uint32](p.arena, size), arena.Take[uint32](p.arena, size)
	b.lists = [2][]uint32{arena.Take[uint32](p.arena, p.maxRow+1), arena.Take[uint32](p.arena, p.maxRow+1)}
	return b
}

// fit returns how many of the rows make the next batch.
func (b *batch) fit(rows []simd.Span) int {
	rows = rows[:min(len(rows), b.maxRows)]
	arcs := 0
	for i, row := range rows {
		if arcs += row.Len(); arcs >= batchArcs {
			return i + 1
		}
	}
	return len(rows)
}

// load splits the rows' arcs into pairs, for those below hubLimit, and targets,
// for those past the matrix's width. It also sets the rows' bitmaps.
func (b *batch) load(rows []simd.Span, hubLimit int) simd.Work {
	hubs, rest := b.Kernel.Split(b.room, b.arcs, rows, simd.SplitRule{Stride: b.stride, HubLimit: hubLimit, RestFrom: b.width})
	work := simd.Work{Pairs: b.room.Pairs[:hubs], Targets: b.room.Targets[:rest], Owners: b.room.Owners[:rest]}
	bitmaps, spare := b.bitmaps, uint32(b.width/64)
	for _, pair := range work.Pairs {
		bitmaps[pair.Bitmap()+wordOf(pair.Hub(), spare)] |= 1 << (pair.Hub() % 64)
	}
	return work
}

// wordOf returns the lesser of the rank's word and spare, without a branch.
func wordOf(rank, spare uint32) int {
	past := int(rank/64) - int(spare)
	return int(spare) + past&(past>>63)
}

// unload clears the bitmaps that load set, by the cheaper way.
func (b *batch) unload(rows int, pairs []simd.Pair) {
	used := b.bitmaps[:rows*b.stride]
	if len(pairs)*simd.LineWords > len(used) {
		clear(used)
		return
	}
	spare := uint32(b.width / 64)
	for _, pair := range pairs {
		used[pair.Bitmap()+wordOf(pair.Hub(), spare)] = 0
	}
}

func (b *batch) takeMarks() {
	if b.marks == nil {
		b.marks = arena.Take[uint8](b.arena, max(b.vertices, simd.MaxHubs))
	}
}

func (b *batch) mark(ranks []uint32, value uint8) {
	marks := b.marks
	for _, rank := range ranks {
		marks[rank] = value
	}
}

// nextOwner takes the first row's targets off work, and returns the row's place
// in the batch and its targets in two lists: the hubs, and the others.
func (b *batch) nextOwner(work *simd.Work) (owner int, hubs, others []uint32) {
	first, limit := work.Owners[0], uint32(b.hubs)
	hubs, others = b.lists[0], b.lists[1]
	taken, hubCount := 0, 0
	for ; taken < len(work.Owners) && work.Owners[taken] == first; taken++ {
		v := work.Targets[taken]
		hubs[hubCount], others[taken-hubCount] = v, v
		hubCount += int((v - limit) >> 31)
	}
	work.Targets, work.Owners = work.Targets[taken:], work.Owners[taken:]
	return int(first), hubs[:hubCount], others[:taken-hubCount]
}
