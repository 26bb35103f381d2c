package trine

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/trine-graph/trine/graph"
	"github.com/trine-graph/trine/internal/engine"
)

// Triangle is the three vertices of a triangle, in ascending order.
type Triangle = [3]uint32

// ascending sorts three numbers without a branch.
func ascending[T uint32 | uint64](a, b, c T) (low, middle, high T) {
	low, high = min(a, b, c), max(a, b, c)
	return low, a ^ b ^ c ^ low ^ high, high
}

// TriangleBatches hands each triangle to take once, in no set order. Several
// workers call take at the same time, each with its own number below [Threads]
// (by default runtime.GOMAXPROCS). A batch is valid only during its call. The
// first error from take stops the listing, and is returned.
func TriangleBatches(ctx context.Context, g *graph.Graph, take func(worker int, batch []Triangle) error, options ...Option) error {
	config, err := configureFor(g, options)
	if err != nil {
		return err
	}
	if take == nil {
		return errors.New("the function that takes the triangles is nil")
	}
	failure := make(chan error, 1)
	err = engine.List(ctx, g, config, func(worker int, batch []Triangle) bool {
		for i := range batch {
			t := &batch[i]
			t[0], t[1], t[2] = ascending(t[0], t[1], t[2])
		}
		err := take(worker, batch)
		if err != nil {
			select {
			case failure <- err:
			default:
			}
		}
		return err == nil
	})
	if len(failure) > 0 {
		return <-failure
	}
	return err
}

// Triangles returns a sequence of each triangle once, in no set order. They are
// found on other threads as the loop goes, and never all held at once.
//
// The sequence ends early if ctx is done or an option is wrong, so call failure
// after the loop: it returns what cut the latest loop short, or nil.
func Triangles(ctx context.Context, g *graph.Graph, options ...Option) (triangles iter.Seq[Triangle], failure func() error) {
	return withFailure(func(yield func(Triangle) bool) error {
		listing, stop := context.WithCancel(ctx)
		batches, spent := make(chan []Triangle, 1), make(chan []Triangle, 4)
		var err error
		go func() {
			defer close(batches)
			err = TriangleBatches(listing, g, func(_ int, batch []Triangle) error {
				var buffer []Triangle
				select {
				case buffer = <-spent:
				default:
				}
				batches <- append(buffer[:0], batch...)
				return listing.Err()
			}, options...)
		}()
		// The workers have left g by the time the loop ends, even in a panic.
		defer func() {
			stop()
			for range batches {
			}
		}()
		for batch := range batches {
			for _, t := range batch {
				if !yield(t) {
					return nil
				}
			}
			select {
			case spent <- batch:
			default:
			}
		}
		return err
	})
}

// TrianglesAt is [Triangles] for those at vertex v, in ascending order of their
// other two vertices. It reads only the rows of v and its neighbors.
func TrianglesAt(ctx context.Context, g *graph.Graph, v uint32) (triangles iter.Seq[Triangle], failure func() error) {
	return withFailure(func(yield func(Triangle) bool) error {
		if g == nil {
			return errNilGraph
		}
		if int(v) >= g.NumVertices() {
			return fmt.Errorf("no vertex %d in a graph of %d", v, g.NumVertices())
		}
		neighbors := g.Neighbors(v)
		for i, u := range neighbors {
			if err := ctx.Err(); err != nil {
				return err
			}
			short, long := g.Neighbors(u), neighbors[i+1:]
			above, _ := slices.BinarySearch(short, u)
			if short = short[above:]; len(short) > len(long) {
				short, long = long, short
			}
			for _, w := range short {
				at, found := slices.BinarySearch(long, w)
				if long = long[at:]; !found {
					continue
				}
				if a, b, c := ascending(v, u, w); !yield(Triangle{a, b, c}) {
					return nil
				}
			}
		}
		return nil
	})
}

func withFailure(list func(yield func(Triangle) bool) error) (iter.Seq[Triangle], func() error) {
	var err error
	return func(yield func(Triangle) bool) { err = list(yield) }, func() error { return err }
}
