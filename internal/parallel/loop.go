package parallel

import (
	"context"
	"sync/atomic"
)

// loop deals out chunks. It is over when they are, so nobody waits for a thread
// that woke too late to get one.
type loop struct {
	n, chunk, chunks int
	body             func(worker, lo, hi int)
	cancelled        <-chan struct{}
	next, finished   atomic.Int64
	over             chan struct{}
}

func newLoop(ctx context.Context, n, chunk int, body func(worker, lo, hi int)) *loop {
	return &loop{n: n, chunk: chunk, chunks: (n + chunk - 1) / chunk, body: body, cancelled: ctx.Done(), over: make(chan struct{})}
}

// lead works as worker 0 and waits for the others. It waits even if the body
// panics, since its caller may then release memory that they are using.
func (l *loop) lead() {
	defer func() {
		if !spinUntil(func() bool { return int(l.finished.Load()) == l.chunks }) {
			<-l.over
		}
	}()
	l.work(0)
}

func (l *loop) work(worker int) {
	taken := 0
	defer func() {
		// Whoever stops early, for cancellation or a panic, writes off the rest.
		taken += max(l.chunks-int(l.next.Swap(int64(l.chunks))), 0)
		if taken > 0 && int(l.finished.Add(int64(taken))) == l.chunks {
			close(l.over)
		}
	}()
	for {
		select {
		case <-l.cancelled:
			return
		default:
		}
		i := int(l.next.Add(1)) - 1
		if i >= l.chunks {
			return
		}
		taken++
		l.body(worker, i*l.chunk, min(l.n, (i+1)*l.chunk))
	}
}
