package measure

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTopIsTheStartOfAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	keys, sorted := make([]uint64, 200), make([]uint32, 200)
	for v := range keys {
		keys[v], sorted[v] = random.Uint64N(20), uint32(v)
	}
	slices.SortStableFunc(sorted, func(u, v uint32) int { return cmp.Compare(keys[v], keys[u]) })
	for count := range len(keys) + 2 {
		got := Top(len(keys), count, func(v uint32) uint64 { return keys[v] })
		if want := sorted[:min(count, len(keys))]; !slices.Equal(got, want) {
			t.Fatalf("top %d: got %v, want %v", count, got, want)
		}
	}
}
