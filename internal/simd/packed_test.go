package simd

import (
	"math"
	"slices"
	"testing"
)

func TestKeepFrom(t *testing.T) {
	eachTrial(t, func(t trial) {
		least := uint32(t.IntN(math.MaxInt32))
		values := append(t.values(t.IntN(70), math.MaxInt32), least, max(least, 1)-1)[t.IntN(3):]
		want := slices.DeleteFunc(slices.Clone(values), func(v uint32) bool { return v < least })
		inPlace := padded(t, values)
		same(t, "kept", inPlace[:t.kernel.KeepFrom(inPlace, inPlace, least)], want)
	})
}

// packedCase is some rows, both plain and packed by the trial's kernel.
type packedCase struct {
	bounds Bounds
	front  int
	plain  [][]uint32
	rows   []Packed
	packed []uint16
}

// packedCase makes bands that each fit a strip, or else ones that reach the last hub.
func (t trial) packedCase(narrow bool) packedCase {
	c := packedCase{front: 1 + t.IntN(Bands-1)}
	var bound uint32
	for band := range c.bounds {
		bound += []uint32{0, 5, 700, StripBits}[t.IntN(4)]
		c.bounds[band] = max(bound, 1)
	}
	if !narrow {
		c.bounds[Bands-1] = MaxHubs - 1
	}
	var values, ends []uint32
	for i := range t.IntN(MaxStripRows + 1) {
		row := append(t.values(t.IntN(1+600>>(i%9)), int(bound)+50), c.bounds.Hubs()-1, c.bounds.Hubs(), math.MaxInt32-1)[t.IntN(4):]
		slices.Sort(row)
		row = slices.Compact(row)
		t.Shuffle(len(row), func(i, j int) { row[i], row[j] = row[j], row[i] })
		values, c.plain = append(values, row...), append(c.plain, row)
		ends = append(ends, uint32(len(values)))
	}
	c.rows = exact(t, make([]Packed, len(ends)))
	packed := room[uint16](t, len(values)+2*(BlockLen-1)*len(ends))
	used := t.kernel.PackRows(packed, c.rows, padded(t, values), exact(t, ends), &c.bounds, c.bounds[c.front-1])
	c.packed = padded(t, packed[:used])
	return c
}

// within returns the members of a row that are in some bands, in their order.
func (c *packedCase) within(row int, bands BandRange) (members []uint16) {
	for band := bands.First; band <= bands.Last; band++ {
		for _, w := range c.plain[row] {
			if w < c.bounds[band] && (band == 0 || w >= c.bounds[band-1]) {
				members = append(members, uint16(w))
			}
		}
	}
	return members
}

func TestPackRows(t *testing.T) {
	eachTrial(t, func(t trial) {
		c := t.packedCase(t.IntN(2) == 0)
		padding := func(members []uint16) []uint16 {
			return slices.Repeat([]uint16{uint16(c.bounds.Hubs())}, -len(members)&(BlockLen-1))
		}
		var want []uint16
		for i := range c.rows {
			front, back := c.within(i, BandRange{0, c.front - 1}), c.within(i, BandRange{c.front, Bands - 1})
			want = append(want, slices.Concat(padding(front), front, back, padding(back))...)
			for band := range Bands {
				from, to := c.rows[i].Locate(BandRange{band, band})
				same(t, "band", c.packed[from:to], c.within(i, BandRange{band, band}))
			}
		}
		same(t, "all rows", c.packed, want)
	})
}

func TestQueueAndProbeBlocks(t *testing.T) {
	eachTrial(t, func(t trial) {
		c := t.packedCase(t.IntN(2) == 0)
		if len(c.rows) == 0 {
			return
		}
		bands := BandRange{c.front * t.IntN(2), Bands - 1}
		sources, own := padded(t, t.values(t.IntN(60), len(c.rows))), t.IntN(len(c.rows))
		var want uint64
		for _, source := range sources {
			want += shared(c.within(int(source), bands), c.within(own, bands))
		}
		from, to := c.rows[own].Blocks(bands)
		marks, enough := (*[MaxHubs]uint8)(exact(t, make([]uint8, MaxHubs))), 1+t.IntN(300)
		queue := exact(t, make([]uint32, enough+603/BlockLen+2+BlockSlack))
		var got uint64
		for len(sources) > 0 {
			some, before := BandRange{bands.First, bands.First + t.IntN(Bands-bands.First)}, t.IntN(enough)
			twin := make([]uint32, len(queue))
			wantQueued, wantTaken := queueBlocksGo(twin, before, enough, c.rows, sources, some)
			queued, taken := t.kernel.QueueBlocks(queue, before, enough, c.rows, sources, some)
			same(t, "blocks of some bands", queue[before:queued], twin[before:wantQueued])
			same(t, "sources taken", []int{taken}, []int{wantTaken})

			queued, taken = t.kernel.QueueBlocks(queue, before, enough, c.rows, sources, bands)
			got += t.kernel.ProbeBlocks(marks, c.packed[from:to], c.packed, queue[before:queued], uint16(c.bounds.Hubs()))
			sources = sources[taken:]
		}
		if got != want || slices.Max(marks[:]) != 0 {
			t.Errorf("counted %d and left marks up to %d; want %d and none", got, slices.Max(marks[:]), want)
		}
	})
}

func shared(a, b []uint16) (count uint64) {
	for _, w := range a {
		if slices.Contains(b, w) {
			count++
		}
	}
	return count
}

func TestFillAndCountStrips(t *testing.T) {
	eachTrial(t, func(t trial) {
		c := t.packedCase(true)
		first := t.IntN(Bands)
		bands := BandRange{first, first + t.IntN(Bands-first)}
		strips := exact(t, make([]Strip, c.bounds[bands.Last]))
		for hub := 1; hub < len(strips); hub++ {
			for word := range 2 * LineWords {
				strips[hub][word/LineWords][word%LineWords] = t.Uint64() | -uint64(hub%2)
			}
		}
		for hub := range c.bounds[first] {
			strips[hub][hub/LineBits%2][hub/64%LineWords] &^= 1 << (hub % 64)
		}
		wantOwn, listed := make([]Strip, len(c.rows)), len(c.rows)
		var want uint64
		for i := range c.rows {
			hubs := c.within(i, bands)
			listed += len(hubs)
			for _, w := range c.within(i, BandRange{first, first}) {
				line, word, bit := w%StripBits/LineBits, w%LineBits/64, w%64
				wantOwn[i][line][word] |= 1 << bit
				for _, hub := range hubs {
					want += strips[hub][line][word] >> bit & 1
				}
			}
		}
		own, scratch := exact(t, make([]Strip, len(c.rows))), room[uint16](t, listed)
		t.kernel.FillStrips(own, scratch, c.packed, c.rows, first)
		same(t, "own strips", own, wantOwn)
		same(t, "count", []uint64{t.kernel.CountStrips(strips, own, scratch, c.packed, c.rows, bands)}, []uint64{want})
	})
}
