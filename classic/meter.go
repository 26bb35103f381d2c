package classic

import (
	"context"

	"github.com/trine-graph/trine/graph"
)

// lookSteps is some milliseconds of work.
const lookSteps = 1 << 20

// meter counts an algorithm's steps. Every lookSteps it reports progress and
// looks at the context, so that even one vertex's work can be interrupted.
type meter struct {
	ctx             context.Context
	progress        func(done, total uint64)
	vertices        int
	steps, nextLook uint64
}

func newMeter(ctx context.Context, g *graph.Graph, options []Option) *meter {
	return &meter{ctx: ctx, progress: newSettings(options).progress, vertices: g.NumVertices()}
}

// spend records steps taken at vertex u, and returns an error if it is time to stop.
func (m *meter) spend(steps int, u uint32) error {
	if m.steps += uint64(steps); m.steps < m.nextLook {
		return nil
	}
	return m.look(u)
}

func (m *meter) look(u uint32) error {
	m.nextLook = m.steps + lookSteps
	if m.progress != nil {
		m.progress(uint64(u), uint64(m.vertices))
	}
	return m.ctx.Err()
}
