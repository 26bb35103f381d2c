package graph

import (
	"context"
	"math/bits"
	"slices"

	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/parallel"
)

// insertionRow is the longest row for which insertion beats a radix sort.
const insertionRow = 32

// sortIntoRows turns the buckets into CSR arrays, reusing the targets' memory.
func (a *arcBuckets) sortIntoRows(ctx context.Context, n, threads int) (offsets []uint64, neighbors []uint32, err error) {
	offsets = arena.Make[uint64](n + 1)
	rowEnds := func(b int) []uint64 { return offsets[1:][b<<a.shift : min(n, (b+1)<<a.shift)] }
	buckets := len(a.starts) - 1
	kept := make([]int, buckets+1)
	scratch := make([][]uint32, threads)
	err = parallel.Each(ctx, threads, buckets, func(worker, b int) {
		lo, hi := a.starts[b], a.starts[b+1]
		if len(scratch[worker]) < hi-lo {
			scratch[worker] = make([]uint32, (hi-lo)*9/8)
		}
		kept[b+1] = sortBucket(a.sources[lo:hi], a.targets[lo:hi], scratch[worker], rowEnds(b), bits.Len(uint(n)))
	})
	if err != nil {
		return nil, nil, err
	}
	for b := range buckets {
		if kept[b] != a.starts[b] {
			copy(a.targets[kept[b]:], a.targets[a.starts[b]:][:kept[b+1]])
		}
		kept[b+1] += kept[b]
	}
	err = parallel.Each(ctx, threads, buckets, func(_, b int) {
		ends := rowEnds(b)
		for i := range ends {
			ends[i] += uint64(kept[b])
		}
	})
	return offsets, slices.Clip(a.targets[:kept[buckets]]), err
}

// sortBucket leaves the bucket's sorted rows, without repeats, at the front of
// targets and where each stops in ends, and returns the number of arcs kept.
func sortBucket(sources []uint16, targets, scratch []uint32, ends []uint64, vertexBits int) int {
	for _, source := range sources {
		ends[source]++
	}
	var start uint64
	for i, degree := range ends {
		ends[i], start = start, start+degree
	}
	for i, source := range sources {
		scratch[ends[source]] = targets[i]
		ends[source]++
	}
	start = 0
	kept := 0
	for i, end := range ends {
		row := sortRow(scratch[start:end], targets[start:end], vertexBits)
		previous := ^uint32(0)
		for _, v := range row {
			targets[kept] = v
			if v != previous {
				kept++
			}
			previous = v
		}
		start, ends[i] = end, uint64(kept)
	}
	return kept
}

// sortRow sorts row with the help of spare, and returns the one that has the result.
func sortRow(row, spare []uint32, vertexBits int) []uint32 {
	if len(row) <= insertionRow {
		for i := 1; i < len(row); i++ {
			v, j := row[i], i
			for ; j > 0 && row[j-1] > v; j-- {
				row[j] = row[j-1]
			}
			row[j] = v
		}
		return row
	}
	if slices.IsSorted(row) {
		return row
	}
	// Digits about as wide as the row is long keep the histogram's cost in step.
	const maxDigitBits = 11
	widest := min(bits.Len(uint(len(row))), maxDigitBits)
	passes := (vertexBits + widest - 1) / widest
	width := (vertexBits + passes - 1) / passes
	var histogram [1 << maxDigitBits]int
	counts, mask := histogram[:1<<width], uint32(1)<<width-1
	for shift := 0; shift < vertexBits; shift += width {
		clear(counts)
		for _, v := range row {
			counts[v>>(shift&31)&mask]++
		}
		start := 0
		for digit, count := range counts {
			counts[digit], start = start, start+count
		}
		for _, v := range row {
			digit := v >> (shift & 31) & mask
			spare[counts[digit]] = v
			counts[digit]++
		}
		row, spare = spare, row
	}
	return row
}
