package classic

import (
	"context"

	"github.com/trine-graph/trine/graph"
)

func init() {
	register(
		Algorithm{Key: "EM", Name: "edge iterator, merging", Bound: "O(m d)", Count: EdgeMerge},
		Algorithm{Key: "EMD", Name: "edge iterator, merging, with direction", Bound: "O(m d)", Count: EdgeMergeOriented},
		Algorithm{Key: "EB", Name: "edge iterator, binary search", Bound: "O(m a log d)", Count: EdgeSearch},
		Algorithm{Key: "EBD", Name: "edge iterator, binary search, with direction", Bound: "O(m a log d)", Count: EdgeSearchOriented},
		Algorithm{Key: "EP", Name: "edge iterator, partitioning", Bound: "O(m a log d)", Count: EdgePartition},
		Algorithm{Key: "EPD", Name: "edge iterator, partitioning, with direction", Bound: "O(m a log d)", Count: EdgePartitionOriented},
		Algorithm{Key: "EH", Name: "edge iterator, hashed", Bound: "O(m d)", Count: EdgeHashed},
		Algorithm{Key: "EHD", Name: "edge iterator, hashed, with direction", Bound: "O(m d)", Count: EdgeHashedOriented},
	)
}

// EdgeMerge (EM) is the edge iterator: it adds up the size of N(u) ∩ N(v) over both
// directions of every edge, which finds each triangle six times. It intersects by
// merging the two rows.
//
// It takes O(m d). Schank and Wagner, "Finding, counting and listing all triangles
// in large graphs", 2005.
func EdgeMerge(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return iterateEdges(newMeter(ctx, g, options), g, merging, bothWays)
}

// EdgeMergeOriented (EMD) is [EdgeMerge] on the edges u < v alone, which is half
// the work. Its bound and source are the same.
func EdgeMergeOriented(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return iterateEdges(newMeter(ctx, g, options), g, merging, upward)
}

// EdgeSearch (EB) is the edge iterator of [EdgeMerge], but looks each member of the
// shorter row up in the longer by binary search.
//
// The shorter rows of all edges sum to O(m a), so it takes O(m a log d). The lemma
// is in Chiba and Nishizeki, "Arboricity and subgraph listing algorithms", 1985.
func EdgeSearch(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return iterateEdges(newMeter(ctx, g, options), g, searching, bothWays)
}

// EdgeSearchOriented (EBD) is [EdgeSearch] on the edges u < v alone, which is half
// the work. Its bound and source are the same.
func EdgeSearchOriented(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return iterateEdges(newMeter(ctx, g, options), g, searching, upward)
}

// EdgePartition (EP) is the edge iterator of [EdgeMerge], but finds the median of
// one row in the other by binary search, and recurses on the two halves.
//
// It takes O(m a log d), as [EdgeSearch] does. Bader, "Fast Triangle Counting", 2023.
func EdgePartition(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return iterateEdges(newMeter(ctx, g, options), g, partitioning, bothWays)
}

// EdgePartitionOriented (EPD) is [EdgePartition] on the edges u < v alone, which is
// half the work. Its bound and source are the same.
func EdgePartitionOriented(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return iterateEdges(newMeter(ctx, g, options), g, partitioning, upward)
}

// EdgeHashed (EH) is the edge iterator of [EdgeMerge], but for each edge it marks
// N(u), counts the marked members of N(v), and unmarks.
//
// It takes O(m d). The idea is in Chiba and Nishizeki, "Arboricity and subgraph
// listing algorithms", 1985, who also order and delete vertices for a better bound.
func EdgeHashed(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return iterateEdges(newMeter(ctx, g, options), g, marking, bothWays)
}

// EdgeHashedOriented (EHD) is [EdgeHashed] on the edges u < v alone, which is half
// the work. Its bound and source are the same.
func EdgeHashedOriented(ctx context.Context, g *graph.Graph, options ...Option) (uint64, error) {
	return iterateEdges(newMeter(ctx, g, options), g, marking, upward)
}

// intersection is a constant and not a function, so that each call is a direct one.
type intersection uint8

const (
	merging intersection = iota
	searching
	partitioning
	marking
)

// directions is the number of times that each edge is taken.
type directions uint64

const (
	upward   directions = 1
	bothWays directions = 2
)

func iterateEdges(m *meter, g *graph.Graph, method intersection, ways directions) (uint64, error) {
	var marked marks
	if method == marking {
		marked = make(marks, g.NumVertices())
	}
	var found uint64
	for u := range uint32(g.NumVertices()) {
		for _, v := range g.Neighbors(u) {
			if ways == upward && v < u {
				continue
			}
			a, b := g.Neighbors(u), g.Neighbors(v)
			switch method {
			case merging:
				found += byMerge(a, b)
			case searching:
				found += bySearch(a, b)
			case partitioning:
				found += byPartition(a, b)
			case marking:
				marked.set(a)
				found += marked.count(b)
				marked.unset(a)
			}
			if err := m.spend(len(a)+len(b), u); err != nil {
				return 0, err
			}
		}
	}
	return found / (3 * uint64(ways)), nil
}
