package csr

import (
	"context"
	"math/rand/v2"
	"sync"
	"sync/atomic"

	"github.com/trine-graph/trine/internal/simd"
)

// surveyEdges is the most edges that a thread looks over at a time.
const surveyEdges = 1 << 15

func (b *builder) survey(ctx context.Context, pieces [][]uint32) (total simd.Survey, err error) {
	var mu sync.Mutex
	err = b.team.For(ctx, len(pieces), 1, func(_, i, _ int) {
		survey := b.kernel.Survey(pieces[i])
		mu.Lock()
		defer mu.Unlock()
		total.Add(survey)
	})
	return total, err
}

// isSymmetric reports whether the reverse of each edge is there just as often.
// Each adds a hash one way and subtracts it the other. The hash has fresh keys,
// so whatever the input, a false yes is about as likely as guessing 64 bits.
func (b *builder) isSymmetric(ctx context.Context, pieces [][]uint32) bool {
	keys := [3]uint64{rand.Uint64(), rand.Uint64(), rand.Uint64()}
	var imbalance atomic.Uint64
	err := b.team.For(ctx, len(pieces), 1, func(_, i, _ int) { imbalance.Add(imbalanceOf(pieces[i], keys[0], keys[1], keys[2])) })
	return err == nil && imbalance.Load() == 0
}

func imbalanceOf(ends []uint32, lowKey, highKey, lastKey uint64) (sum uint64) {
	for i := 1; i < len(ends); i += 2 {
		u, v := uint64(ends[i-1]), uint64(ends[i])
		sign := (u-v)>>63 - (v-u)>>63
		sum += sign * simd.Fold(simd.Fold(min(u, v)^lowKey, max(u, v)^highKey), lastKey)
	}
	return sum
}
