package graph

import (
	"context"
	"slices"

	"github.com/trine-graph/trine/internal/arena"
	"github.com/trine-graph/trine/internal/parallel"
)

// sortIntoRows turns the buckets into CSR arrays, in the keys' own memory.
func (a *arcBuckets) sortIntoRows(ctx context.Context, n, threads int, scratch *arena.Arena) (offsets []uint64, neighbors []uint32, err error) {
	offsets = arena.Make[uint64](n + 1)
	rowEnds := func(b int) []uint64 { return offsets[1:][b<<a.shift : min(n, (b+1)<<a.shift)] }
	buckets := len(a.starts) - 1
	kept := make([]int, buckets+1)
	sorters := make([]*sorter, min(threads, buckets))
	err = parallel.Each(ctx, threads, buckets, func(worker, b int) {
		if sorters[worker] == nil {
			sorters[worker] = &sorter{targetBits: a.targetBits, scratch: scratch}
		}
		if keys := a.keys[a.starts[b]:a.starts[b+1]]; a.spill == nil {
			kept[b+1] = sorters[worker].bucket(keys, rowEnds(b), a.shift)
		} else {
			kept[b+1] = sorters[worker].spilledBucket(keys, a.spill[a.starts[b]:][:len(keys)], rowEnds(b), a.shift)
		}
	})
	if err != nil {
		return nil, nil, err
	}
	for b := range buckets {
		kept[b+1] += kept[b]
	}
	// One task closes the gaps that repeats left, while the others finish the offsets.
	err = parallel.Each(ctx, threads, buckets+1, func(_, task int) {
		if task > 0 {
			finishOffsets(rowEnds(task-1), uint64(kept[task-1]))
			return
		}
		for b := 0; b < buckets && ctx.Err() == nil; b++ {
			if kept[b] != a.starts[b] {
				copy(a.keys[kept[b]:kept[b+1]], a.keys[a.starts[b]:])
			}
		}
	})
	return offsets, slices.Clip(a.keys[:kept[buckets]]), err
}

// finishOffsets adds base to the ends of a bucket's rows, and fills in those of
// empty rows, which are 0.
func finishOffsets(ends []uint64, base uint64) {
	var latest uint64
	for i, end := range ends {
		latest = max(latest, end)
		ends[i] = base + latest
	}
}

// sorter is one thread's memory for sorting buckets.
type sorter struct {
	targetBits uint
	scratch    *arena.Arena
	spare      []uint32
	groupEnds  []int
	counts     [3][1 << maxDigitBits]uint32
	distrust   int // sorts to go before the input's order is tried again
}

func (s *sorter) spareFor(keys []uint32) []uint32 {
	if len(s.spare) < len(keys) {
		s.spare = arena.Take[uint32](s.scratch, 2*len(keys)) // only what is touched takes memory
	}
	return s.spare[:len(keys)]
}

// bucket leaves the sorted rows of 1<<sourceBits sources, without repeats, at the
// front of keys and where each stops in ends. It returns the number of arcs kept.
func (s *sorter) bucket(keys []uint32, ends []uint64, sourceBits uint) int {
	return s.emit(keys, 0, s.sort(keys, s.spareFor(keys), sourceBits), ends, sourceBits)
}

// spilledBucket is bucket for arcs with a spill. It splits them by that into
// groups within which the keys tell all.
func (s *sorter) spilledBucket(keys []uint32, spill []uint16, ends []uint64, sourceBits uint) int {
	groupBits := 32 - s.targetBits
	groups := 1 << (sourceBits - groupBits)
	s.groupEnds = append(s.groupEnds[:0], make([]int, groups)...)
	cursor, mask, grouped := s.groupEnds, uint16(groups-1), s.spareFor(keys)
	for _, high := range spill {
		cursor[high&mask]++
	}
	start := 0
	for group, count := range cursor {
		cursor[group], start = start, start+count
	}
	for i, high := range spill {
		at := cursor[high&mask]
		cursor[high&mask], grouped[at] = at+1, keys[i]
	}
	kept, start := 0, 0
	for group, end := range cursor {
		if end > start {
			sorted := s.sort(grouped[start:end], keys[start:end], groupBits)
			kept = s.emit(keys, kept, sorted, ends[group<<groupBits:], groupBits)
		}
		start = end
	}
	return kept
}

// emit writes the targets of the distinct keys in sorted to out from kept on,
// which may overlap sorted from below, and returns where it stopped.
func (s *sorter) emit(out []uint32, kept int, sorted []uint32, ends []uint64, sourceBits uint) int {
	if len(sorted) == 0 {
		return kept
	}
	shift := s.targetBits & 31
	targetMask, sourceMask := uint32(1)<<shift-1, uint32(1)<<sourceBits-1
	previous := ^sorted[0]
	for _, key := range sorted {
		out[kept] = key & targetMask
		kept += int(-uint64(key^previous) >> 63)
		ends[key>>shift&sourceMask], previous = uint64(kept), key
	}
	return kept
}
