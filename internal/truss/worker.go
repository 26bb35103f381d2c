package truss

import (
	"math"
	"sync/atomic"

	"github.com/trine-graph/trine/internal/arena"
)

// searchCost is about how many arcs can be marked in the time of one binary search.
const searchCost = 24

// worker is one thread's scratch.
type worker struct {
	queue []uint32 // edges for the next round
	sides []sides

	// A neighbor of the marked hub has base plus its place in the hub's row.
	// Moving base past them all clears the marks.
	mayMark     bool
	marks       []uint32
	base, limit uint32
	markedHub   uint32
	markedRound uint64

	_ [64]byte // keeps neighbors in the slice off this cache line
}

// sides are the other two edges of a triangle.
type sides struct{ a, b uint32 }

// remove takes each leaver's triangles from the edges that stay. If shared,
// other workers are doing the same.
func (w *worker) remove(p *peeler, leavers []leaver, shared bool) {
	for _, l := range leavers {
		if l.support == 0 {
			continue
		}
		hub, spoke := p.row(l.hub), p.row(l.spoke)
		if len(w.sides) <= len(spoke) {
			w.sides = make([]sides, 2*len(spoke))
		}
		if w.mayMark && uint64(len(hub)) < searchCost*uint64(p.groups[l.hub].work) {
			if w.markedHub != l.hub || w.markedRound != p.number {
				w.mark(hub, len(p.rows))
				w.markedHub, w.markedRound = l.hub, p.number
			}
			w.weaken(p, l.edge, w.probe(hub, spoke), shared)
		} else {
			w.weaken(p, l.edge, w.search(hub, spoke), shared)
		}
	}
}

func (w *worker) mark(hub []arc, vertices int) {
	if w.marks == nil || uint64(w.limit)+uint64(len(hub)) > math.MaxUint32 {
		w.marks, w.limit = arena.Make[uint32](vertices), 1
	}
	marks, base := w.marks, w.limit
	for i, a := range hub {
		marks[a.to] = base + uint32(i)
	}
	w.base, w.limit = base, base+uint32(len(hub))
}

// probe returns the triangles between the marked row and another.
func (w *worker) probe(hub, spoke []arc) []sides {
	found, marks, base, n := w.sides, w.marks, w.base, 0
	for _, a := range spoke {
		mark := marks[a.to]
		found[n] = sides{mark - base, a.edge}
		if mark >= base { // compiles without a branch
			n++
		}
	}
	found = found[:n]
	for i := range found {
		found[i].a = hub[found[i].a].edge
	}
	return found
}

// search is probe for a row that is not worth marking.
func (w *worker) search(hub, spoke []arc) []sides {
	found := w.sides[:0]
	for _, a := range spoke {
		at := 0
		for n := len(hub); n > 1; n -= n / 2 {
			// Adds half of n if the middle is not past a.to, without a branch.
			at += n / 2 &^ int((int64(a.to)-int64(hub[at+n/2].to))>>63)
		}
		if hub[at].to == a.to {
			found = append(found, sides{hub[at].edge, a.edge})
		}
	}
	return found
}

// weaken takes the triangles of a leaving edge from their other sides. Where two
// sides leave in one round, the one with the lower number does it.
func (w *worker) weaken(p *peeler, edge uint32, triangles []sides, shared bool) {
	state, level := p.state, p.level
	lower := func(e uint32) {
		var support int32
		if shared {
			support = atomic.AddInt32(&state[e], -1)
		} else {
			state[e]--
			support = state[e]
		}
		if support == level {
			w.queue = append(w.queue, e)
		}
	}
	for _, t := range triangles {
		a, b := atomic.LoadInt32(&state[t.a]), atomic.LoadInt32(&state[t.b])
		switch {
		case a >= 0 && b >= 0:
			lower(t.a)
			lower(t.b)
		case a >= 0 && b == leaving && edge < t.b:
			lower(t.a)
		case b >= 0 && a == leaving && edge < t.a:
			lower(t.b)
		}
	}
}
