package simd

// gatherGo sets dst[i] to table[indexes[i]].
func gatherGo(dst, table, indexes []uint32) {
	dst = dst[:len(indexes)]
	for i, index := range indexes {
		dst[i] = table[index]
	}
}

// keepBelowGo copies to dst the values of each row that are below the row's
// limit, and notes in ends how many there are after each row. Row i has
// offsets[i+1]-offsets[i] values. Values and limits are below 2^31.
func keepBelowGo(dst, ends, values []uint32, offsets []uint64, limits []uint32) {
	var kept uint32
	for i, limit := range limits {
		length := offsets[i+1] - offsets[i]
		for _, v := range values[:length] {
			dst[kept] = v
			kept += (v - limit) >> 31
		}
		values, ends[i] = values[length:], kept
	}
}

// keepFromGo copies to dst the values that are at least least, and returns their
// number. Values are below 2^31, and dst may be the same array.
func keepFromGo(dst, values []uint32, least uint32) (kept int) {
	for _, v := range values {
		dst[kept] = v
		kept += int((least - 1 - v) >> 31)
	}
	return kept
}

// Work is a batch of rows' arcs, sorted by how their triangles will be found.
type Work struct {
	Pairs   []Pair   // for the arcs to hubs
	Targets []uint32 // the ends of the other arcs
	Owners  []uint32 // the place in the batch of each target's row
}

// SplitRule says which arcs go where. An arc may go to both lists.
type SplitRule struct {
	Stride   int // the words from one row's bitmap to the next
	HubLimit int // arcs to lower ranks become pairs
	RestFrom int // arcs to this rank and higher become targets
}

// splitGo fills the arrays of room from the rows, and returns how many pairs
// and targets it wrote.
func splitGo(room Work, arcs []uint32, rows []Span, rule SplitRule) (hubs, rest int) {
	hubLimit, lastSkipped := uint32(rule.HubLimit), uint32(rule.RestFrom-1)
	for i, row := range rows {
		for _, v := range Row(arcs, row) {
			room.Pairs[hubs] = NewPair(v, i*rule.Stride)
			hubs += int((v - hubLimit) >> 31)
			room.Targets[rest], room.Owners[rest] = v, uint32(i)
			rest += int((lastSkipped - v) >> 31)
		}
	}
	return hubs, rest
}
