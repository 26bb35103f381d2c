package classic

import "slices"

// The first three functions return the size of the intersection of two ascending rows.

// byMerge walks both rows once, in O(|a| + |b|). The longer gets the tighter loop.
// Inlined, its loops would share the caller's registers and spill.
//
//go:noinline
func byMerge(a, b []uint32) (common uint64) {
	if len(a) > len(b) {
		a, b = b, a
	}
	var j uint
	for _, v := range a {
		for ; ; j++ {
			if j >= uint(len(b)) {
				return common
			}
			if b[j] >= v {
				break
			}
		}
		var match uint // a number, as a branch on it could not be predicted
		if b[j] == v {
			match = 1
		}
		common, j = common+uint64(match), j+match
	}
	return common
}

// bySearch looks each member of the shorter row up in the longer, in O(|a| log |b|).
func bySearch(a, b []uint32) (common uint64) {
	if len(a) > len(b) {
		a, b = b, a
	}
	for _, v := range a {
		common += member(b, v)
	}
	return common
}

// byPartition cuts both rows at the shorter one's median and intersects the halves,
// in O(|a| log (|b| / |a| + 1)).
func byPartition(a, b []uint32) (common uint64) {
	for len(a) > 0 && len(b) > 0 {
		if len(a) > len(b) {
			a, b = b, a
		}
		middle := len(a) / 2
		cut, found := slices.BinarySearch(b, a[middle])
		common += byPartition(a[:middle], b[:cut])
		if found {
			common++
			cut++
		}
		a, b = a[middle+1:], b[cut:]
	}
	return common
}

// member returns 1 if the ascending row has v, and otherwise 0.
func member(row []uint32, v uint32) uint64 {
	if _, found := slices.BinarySearch(row, v); found {
		return 1
	}
	return 0
}

// around returns the parts of an ascending row below and above v, which it lacks.
func around(row []uint32, v uint32) (below, above []uint32) {
	cut, _ := slices.BinarySearch(row, v)
	return row[:cut], row[cut:]
}

// marks is the paper's Hash: 1 for each vertex of a set, and 0 for the rest. They
// are numbers so that counting needs no branch.
type marks []uint8

func (marked marks) set(row []uint32) {
	for _, v := range row {
		marked[v] = 1
	}
}

func (marked marks) unset(row []uint32) {
	for _, v := range row {
		marked[v] = 0
	}
}

// count returns how many of the row's vertices are marked. Like byMerge it is
// faster on its own.
//
//go:noinline
func (marked marks) count(row []uint32) (common uint64) {
	for _, v := range row {
		common += uint64(marked[v])
	}
	return common
}
