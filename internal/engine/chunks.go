package engine

import "sort"

const (
	// A chunk is large enough to repay finding its ends, and small enough that its
	// buffers stay in the L2 cache.
	minChunk = 1 << 11
	maxChunk = 1 << 14
	// chunksPerThread leaves enough pieces to even out the threads' work.
	chunksPerThread = 16
)

// eachChunk covers the vertices with ranges of about j.chunk arcs and vertices
// together. Without its last vertex a range is below that size. Each thread
// calls start once, for the body that it then runs on its ranges.
func (j *job) eachChunk(progress func(done, total uint64), start func(worker int) func(lo, hi int)) error {
	size := j.vertices + len(j.Neighbors)
	vertexAt := func(position int) int {
		return sort.Search(j.vertices, func(v int) bool { return v+int(j.Offsets[v]) >= position })
	}
	m := meter{report: progress, total: uint64(size)}
	bodies := make([]func(lo, hi int), j.Threads)
	return j.team.For(j.ctx, size, j.chunk, func(worker, from, to int) {
		if lo, hi := vertexAt(from), vertexAt(to); lo < hi {
			if bodies[worker] == nil {
				bodies[worker] = start(worker)
			}
			bodies[worker](lo, hi)
		}
		m.advance(to - from)
	})
}
