package csr

import (
	"context"

	"github.com/trine-graph/trine/internal/arena"
)

// pruneArcs is how many neighbors a thread renumbers at a time.
const pruneArcs = 1 << 15

// looped returns a bit for each vertex that has a self-loop, or nil if none has.
// It must come between dealing and arranging, which drops their blocks.
func (b *builder) looped(owners []uint32) (set []uint64) {
	for i := range b.shares {
		s := &b.shares[i]
		cursor := s.dealer.Cursors[b.buckets]
		b.eachBlock(s, func(block int) {
			if int(owners[block]) != b.buckets {
				return
			}
			if set == nil {
				set = make([]uint64, b.vertices/64+1)
			}
			start, end := block<<b.blockBits, (block+1)<<b.blockBits
			if start < cursor && cursor < end {
				end = cursor
			}
			for _, key := range b.keys[start:end] {
				v := key & (1<<b.TargetBits - 1)
				set[v/64] |= 1 << (v % 64)
			}
		})
	}
	return set
}

// prune drops the vertices that no edge has named, and lists the names of the others.
func (b *builder) prune(ctx context.Context, rows *Rows, looped []uint64, first uint32) error {
	offsets, neighbors := rows.Offsets, rows.Neighbors
	// Only what is touched takes memory.
	names, rank := arena.Make[int64](b.vertices), arena.Take[uint32](b.scratch, b.vertices)
	n, start := 0, uint64(0)
	for v, end := range offsets[1:] {
		named := (start - end) >> 63
		if looped != nil {
			named |= looped[v/64] >> (v % 64) & 1
		}
		rank[v], names[n], offsets[n+1] = uint32(n), int64(first)+int64(v), end
		n, start = n+int(named), end
	}
	if n == b.vertices {
		arena.Discard(names)
		return nil
	}
	arena.Discard(offsets[n+1:])
	rows.Offsets, rows.Names = offsets[:n+1:n+1], names[:n:n]
	return b.team.For(ctx, len(neighbors), pruneArcs, func(_, lo, hi int) { b.kernel.Renumber(neighbors[lo:hi], rank, 0) })
}
