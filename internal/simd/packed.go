package simd

// A packed row holds a vertex's arcs to hubs as 16-bit ranks, sorted into bands.
// Padding before the first band and after the last makes whole blocks both of the
// front, which is the first few bands, and of the others together.

const (
	// BlockLen is the number of ranks that are probed at a time.
	BlockLen = 8
	// Bands is the number of ranges of rank into which a packed row is sorted.
	Bands = 6
	// BlockSlack is the room that a queue of blocks needs past its end.
	BlockSlack = 128
)

// Bounds are the ranks at which the bands end.
type Bounds [Bands]uint32

// Hubs returns the last bound, which is below MaxHubs and serves as the padding.
func (b *Bounds) Hubs() uint32 { return b[Bands-1] }

// Packed locates a packed row within an array.
type Packed struct {
	Start uint32
	Ends  [Bands]uint16 // the row's length up to the end of each band
}

// Len returns the number of arcs in the row.
func (p *Packed) Len() int { return int(p.Ends[Bands-1]) }

// BandRange is the bands from First to Last, both included.
type BandRange struct{ First, Last int }

// Locate returns where some of the row's bands start and end in the array.
func (p *Packed) Locate(bands BandRange) (from, to uint32) {
	from = p.Start
	if bands.First > 0 {
		from += uint32(p.Ends[bands.First-1])
	}
	return from, p.Start + uint32(p.Ends[bands.Last])
}

// Has reports whether the row has an arc in a band.
func (p *Packed) Has(band int) bool {
	from, to := p.Locate(BandRange{band, band})
	return from < to
}

// Blocks is Locate, widened to whole blocks.
func (p *Packed) Blocks(bands BandRange) (from, to uint32) {
	from, to = p.Locate(bands)
	return from &^ (BlockLen - 1), (to + BlockLen - 1) &^ (BlockLen - 1)
}

// packRowsGo packs the rows of values that stop at ends, and returns how much of
// packed they take. Front is one of the bounds.
func packRowsGo(packed []uint16, rows []Packed, values, ends []uint32, b *Bounds, front uint32) int {
	bandOf := func(w uint32) uint32 {
		return Bands - (w-b[0])>>31 - (w-b[1])>>31 - (w-b[2])>>31 - (w-b[3])>>31 - (w-b[4])>>31 - (w-b[5])>>31
	}
	var at, start uint32
	pad := func(count uint32) {
		for range count % BlockLen {
			packed[at] = uint16(b.Hubs())
			at++
		}
	}
	for i, end := range ends {
		var next [Bands + 1]uint32 // the last is for the values that are no hubs
		var inFront uint32
		for _, w := range values[start:end] {
			next[bandOf(w)]++
			inFront += (w - front) >> 31
		}
		pad(-inFront)
		rows[i].Start = at
		for band := range Bands {
			next[band], at = at, at+next[band]
			rows[i].Ends[band] = uint16(at - rows[i].Start)
		}
		for _, w := range values[start:end] {
			next[Bands] = at
			band := bandOf(w)
			packed[next[band]] = uint16(w)
			next[band]++
		}
		pad(-at)
		start = end
	}
	return int(at)
}

// queueBlocksGo appends to queue, from its length on, where the blocks start that
// hold some bands of the sources' rows. It stops after the source at which the
// queue has enough, and returns the new length and how many sources it took.
func queueBlocksGo(queue []uint32, length, enough int, rows []Packed, sources []uint32, bands BandRange) (queued, taken int) {
	for ; taken < len(sources) && length < enough; taken++ {
		for from, to := rows[sources[taken]].Blocks(bands); from < to; from += BlockLen {
			queue[length] = from
			length++
		}
	}
	return length, taken
}

// probeBlocksGo counts the ranks in the queued blocks that are in own, which is
// whole blocks too, other than the padding. The marks must be clear, and are left so.
func probeBlocksGo(marks *[MaxHubs]uint8, own, packed []uint16, queue []uint32, padding uint16) (total uint64) {
	for _, w := range own {
		marks[w] = 1
	}
	marks[padding] = 0
	for _, at := range queue {
		b := (*[BlockLen]uint16)(packed[at:])
		total += uint64(marks[b[0]] + marks[b[1]] + marks[b[2]] + marks[b[3]] + marks[b[4]] + marks[b[5]] + marks[b[6]] + marks[b[7]])
	}
	for _, w := range own {
		marks[w] = 0
	}
	return total
}
