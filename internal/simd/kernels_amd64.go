//go:build !purego

package simd

//go:noescape
func gatherAMD64(dst, table, indexes *uint32, count int)

//go:noescape
func keepBelowAVX2(dst, ends, values *uint32, offsets *uint64, limits *uint32, rows int)

//go:noescape
func splitAVX2(pairs *Pair, targets, owners, arcs *uint32, rows *Span, count, stride, hubLimit, restFrom int) (hubs, rest int)

//go:noescape
func countColumnAVX2(kept, pairs *Pair, count int, bitmaps *uint64, column *Line, firstHub int) (total uint64, remaining int)

//go:noescape
func creditColumnAVX2(hubCredits, rowCredits *uint64, kept, pairs *Pair, count int, bitmaps *uint64, column *Line, firstHub int) (remaining int)

//go:noescape
func stackColumnAVX2(planes *Planes, pairs *Pair, count int, bitmaps *uint64, column *Line, firstHub int)

//go:noescape
func keepBelowAVX512(dst, ends, values *uint32, offsets *uint64, limits *uint32, rows int)

//go:noescape
func splitAVX512(pairs *Pair, targets, owners, arcs *uint32, rows *Span, count, stride, hubLimit, restFrom int) (hubs, rest int)

//go:noescape
func countColumnAVX512(kept, pairs *Pair, count int, bitmaps *uint64, column *Line, firstHub int) (total uint64, remaining int)

//go:noescape
func creditColumnAVX512(hubCredits, rowCredits *uint64, kept, pairs *Pair, count int, bitmaps *uint64, column *Line, firstHub int) (remaining int)

//go:noescape
func stackColumnAVX512(planes *Planes, pairs *Pair, count int, bitmaps *uint64, column *Line, firstHub int)

//go:noescape
func probeRowsAMD64(marks *uint8, values *uint32, spans *Span, targets *uint32, count int) uint64

//go:noescape
func probeTailsAMD64(marks *[MaxHubs]uint8, values *uint16, spans *Span, targets *uint32, count int) uint64

//go:noescape
func compareRowsAVX2(queue *Task, arcs *uint32, spans, rows *Span, targets, owners *uint32, count int) uint64

//go:noescape
func findWedgesAVX2(wedges *Span, offsets *uint64, neighbors *uint32, from, to, enough int) (count, next int)

//go:noescape
func closeWedgesAVX2(queue *Task, offsets *uint64, neighbors *uint32, wedges *Span, count int) uint64

//go:noescape
func matchRowsAMD64(hits, ends *uint32, marks *uint8, values *uint32, spans *Span, targets *uint32, count int)

//go:noescape
func matchTailsAMD64(hits, ends *uint32, marks *uint8, values *uint16, spans *Span, targets *uint32, count int)

//go:noescape
func shareRowsAVX2(byTarget *uint32, byMember *[MaxShortRow]uint32, queue *Task, arcs *uint32, spans, rows *Span, targets, owners *uint32, count int)

//go:noescape
func keepFromAVX2(dst, values *uint32, count int, least uint64) int

//go:noescape
func keepFromAVX512(dst, values *uint32, count int, least uint64) int

//go:noescape
func packRowsAVX2(packed *uint16, rows *Packed, values, ends *uint32, count int, bounds *Bounds, front uint64) int

//go:noescape
func packRowsAVX512(packed *uint16, rows *Packed, values, ends *uint32, count int, bounds *Bounds, front uint64) int

//go:noescape
func queueBlocksAVX2(queue *uint32, length, enough int, rows *Packed, sources *uint32, count, first, last int) (queued, taken int)

//go:noescape
func probeBlocksAMD64(marks *[MaxHubs]uint8, own *uint16, owned int, packed *uint16, queue *uint32, count, padding int) uint64

//go:noescape
func fillStripsAVX2(strips *Strip, list, packed *uint16, rows *Packed, count, first, last int)

//go:noescape
func countStripsAVX2(strips, own *Strip, list, packed *uint16, rows *Packed, count, first, last int) uint64

//go:noescape
func countStripsAVX512(strips, own *Strip, list, packed *uint16, rows *Packed, count, first, last int) uint64
