package parallel

import (
	"context"
	"errors"
	"testing"
)

func TestForCoversEachItemOnce(t *testing.T) {
	for _, n := range []int{0, 1, 6, 7, 8, 1000} {
		for threads := 1; threads <= 4; threads++ {
			visits := make([]int, n)
			total, err := Sum(t.Context(), threads, n, 7, func(_, lo, hi int) uint64 {
				for i := lo; i < hi; i++ {
					visits[i]++
				}
				return uint64(hi - lo)
			})
			if err != nil || total != uint64(n) {
				t.Fatalf("n=%d threads=%d: total %d, error %v", n, threads, total, err)
			}
			for i, count := range visits {
				if count != 1 {
					t.Fatalf("n=%d threads=%d: item %d visited %d times", n, threads, i, count)
				}
			}
		}
	}
}

func TestForStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	calls := 0
	err := Each(ctx, 1, 100, func(_, _ int) {
		calls++
		cancel()
	})
	if !errors.Is(err, context.Canceled) || calls != 1 {
		t.Fatalf("%d calls, error %v; want one call and cancellation", calls, err)
	}
}
