package engine

import (
	"sync/atomic"

	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/simd"
)

// shortRow is where comparing a row all against all stops beating marks.
const shortRow = 3 * simd.Tile

// Rows are sorted into classes, so that a batch takes one path with one loop length:
// those that close no triangle, the short ones by their tiles, and the long ones.
const (
	idleClass = 0
	longClass = simd.MaxShortRow/simd.Tile + 1
)

type counter struct {
	batch
	classOf [simd.MaxShortRow + 2]uint8 // by length
	classes [longClass + 1][]simd.Span
	queue   []simd.Task
}

func (p *plan) count() (uint64, error) {
	var total atomic.Uint64
	err := p.eachChunk(p.Progress, func(int) func(lo, hi int) {
		c := p.newCounter()
		return func(lo, hi int) { total.Add(c.countRows(p.rank[lo:hi])) }
	})
	if err != nil {
		return 0, err
	}
	return total.Load(), nil
}

func (p *plan) newCounter() *counter {
	c := &counter{batch: p.newBatch(), queue: arena.Take[simd.Task](p.arena, batchArcs+simd.MaxShortRow+simd.Slack)}
	for length := 2; length < len(c.classOf); length++ {
		c.classOf[length] = longClass
		if length <= p.shortRow {
			c.classOf[length] = uint8((length + simd.Tile - 1) / simd.Tile)
		}
	}
	for class := range c.classes {
		// A row of this class takes up at least this much of a chunk.
		least := 1 + min(max(class-1, 0)*simd.Tile, p.shortRow)
		c.classes[class] = arena.Take[simd.Span](p.arena, p.chunk/least+1)
	}
	return c
}

func (c *counter) countRows(ranks []uint32) (total uint64) {
	var sizes [longClass + 1]int
	spans := c.spans
	for _, rank := range ranks {
		row := spans[rank]
		past := row.Len() - (len(c.classOf) - 1)
		class := c.classOf[len(c.classOf)-1+past&(past>>63)]
		c.classes[class][sizes[class]] = row
		sizes[class]++
	}
	for class := idleClass + 1; class <= longClass; class++ {
		for rows := c.classes[class][:sizes[class]]; len(rows) > 0; {
			size := c.fit(rows)
			if class == longClass {
				total += c.countLong(rows[:size])
			} else {
				total += c.countShort(rows[:size])
			}
			rows = rows[size:]
		}
	}
	return total
}

// countShort counts arcs within the matrix's width by bits, and the others by
// comparing the two rows.
func (c *counter) countShort(rows []simd.Span) uint64 {
	work := c.load(rows, min(c.width, c.hubs))
	return c.countPairs(len(rows), work.Pairs) +
		c.Kernel.CompareRows(c.queue, c.arcs, c.spans, rows, work.Targets, work.Owners)
}

// countLong counts all arcs to hubs by bits, and probes marks for what the
// matrix leaves out: the hubs' tails, and the rows of other vertices.
func (c *counter) countLong(rows []simd.Span) uint64 {
	work := c.load(rows, c.hubs)
	total := c.countPairs(len(rows), work.Pairs)
	for owner := range c.byOwner(work) {
		marked := owner.hubs // tails hold nothing else
		if len(owner.others) > 0 {
			marked = simd.Row(c.arcs, rows[owner.row])
		}
		c.mark(marked, 1)
		if len(owner.others) > 0 {
			total += c.Kernel.ProbeRows(c.marks, c.arcs, c.spans, owner.others)
		}
		if len(owner.hubs) > 1 {
			c.marks[tailPadding] = 0
			total += c.Kernel.ProbeTails((*[simd.MaxHubs]uint8)(c.marks), c.tails, c.tailSpans, owner.hubs)
		}
		c.mark(marked, 0)
	}
	return total
}

func (c *counter) countPairs(rows int, all []simd.Pair) (total uint64) {
	pairs := all
	for i := 0; i < len(c.columns) && len(pairs) > 0; i++ {
		count, remaining := c.Kernel.CountColumn(c.kept, pairs, c.bitmaps, c.columns[i])
		total, pairs = total+count, c.kept[:remaining]
	}
	c.unload(rows, all)
	return total
}
