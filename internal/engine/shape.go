package engine

import "github.com/trine-graph/trine/internal/simd"

const (
	// sampleEvery is the step between the ranks whose rows the cost model looks at.
	sampleEvery = 64
	// coreBytesPerEdge caps the core's memory.
	coreBytesPerEdge = 3
	minCoreBytes     = 1 << 20
)

// The cost model, in cycles.
var (
	lineCost   = 4.5  // to count one line of a pair
	pairCost   = 3.0  // to queue a pair, and set its bit
	storeCost  = 16.0 // to make one line of the matrix
	buildCost  = 2.0  // to copy an arc into the core
	rowCost    = 10.0 // to begin on a row that is a list
	tailCost   = 0.6  // to probe a member of a tail
	memberCost = 1.0  // to probe or compare a member of a plain row
)

// chooseShape returns the core that saves the most time on a sample of the rows.
// A hub's row is read once for each arc into it, as bits and tail or else as a list.
func (p *plan) chooseShape() coreShape {
	const samplesPerLine = simd.LineBits / sampleEvery
	budget := max(coreBytesPerEdge*p.edges, minCoreBytes)
	// reach[i] is the degrees of the samples before i. Arcs fall on ranks in about
	// that proportion, which gives the length of a tail without reading the row.
	reach := make([]float64, len(p.sampled)+1)
	reads, lengths := make([]float64, len(p.sampled)), make([]float64, len(p.sampled))
	for i, v := range p.sampled {
		degree := float64(p.Offsets[v+1] - p.Offsets[v])
		lengths[i] = float64(p.spans[i*sampleEvery].Len())
		reads[i], reach[i+1] = degree-lengths[i], reach[i]+degree
	}

	var best coreShape
	var bestSaving float64
	for columns := 1; (columns-1)*samplesPerLine < len(p.sampled); columns += (columns + 1) / 2 {
		var saving, bytes float64
		for i := range p.sampled {
			lines := float64(min(i/samplesPerLine+1, columns))
			read := pairCost + lines*lineCost
			bytes += sampleEvery * lines * simd.LineBits / 8
			if i >= columns*samplesPerLine {
				tail := lengths[i] * (1 - reach[columns*samplesPerLine]/reach[i])
				read += 2*rowCost + tail*tailCost
				bytes += sampleEvery * 2 * (tail + simd.TailStep)
			}
			if bytes > float64(budget) || reads[i] == 0 && lengths[i] == 0 {
				break
			}
			saving += reads[i]*(rowCost+lengths[i]*memberCost-read) - lines*storeCost - lengths[i]*buildCost
			if saving > bestSaving && ((i+1)%samplesPerLine == 0 || i == len(p.sampled)-1) {
				best, bestSaving = coreShape{hubs: (i + 1) * sampleEvery, width: columns * simd.LineBits}, saving
			}
		}
	}
	return best
}
