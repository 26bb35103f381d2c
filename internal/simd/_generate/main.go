// Command _generate writes package simd's amd64 assembly. Each routine's
// contract is the Go twin of the same name.
package main

import (
	. "github.com/mmcloughlin/avo/build"
)

func main() {
	ConstraintExpr("!purego")
	t := newTables()
	gather()
	probeAndMatch("Rows", "uint32", overRows)
	probeAndMatch("Tails", "uint16", overTails)
	compareRows(t)
	shareRows(t)
	queueBlocks(t)
	probeBlocks()
	fillStrips()
	findWedges(t)
	closeWedges(t)
	for _, set := range []instructionSet{avx2, avx512} {
		keepBelow(set, t)
		keepFrom(set, t)
		split(set, t)
		packRows(set, t)
		countStrips(set, t)
		countColumn(set, t)
		creditColumn(set)
		stackColumn(set)
	}
	balanceRows(t)
	scanPairs()
	scanQuads()
	findStops()
	buildRoutines()
	Generate()
}
