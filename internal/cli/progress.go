package cli

import (
	"io"
	"strings"
	"sync/atomic"
	"time"

	"github.com/cheggaaa/pb/v3"
)

const (
	progressDelay    = time.Second // shorter work needs no bar
	progressInterval = 125 * time.Millisecond
	progressWidth    = 80

	measuredBar = `{{string . "label"}} {{bar . "[" "=" ">" " " "]"}} {{percent . "%3.0f%%"}} {{rtime . "%s left" "" ""}}`
	endlessBar  = `{{string . "label"}} {{cycle . "|" "/" "-" "\\"}}`
)

// stage is one step of a command's work. Workers only store its figures; the
// drawing is done on a timer.
type stage struct {
	label       string
	done, total atomic.Uint64
	bar         *pb.ProgressBar // made when first drawn
}

// track starts a stage, and returns the callback that advances it.
func (c *console) track(label string) func(done, total uint64) {
	if c.terminal == nil {
		return func(_, _ uint64) {}
	}
	s := &stage{label: label}
	c.begin(s)
	return func(done, total uint64) {
		s.total.Store(total)
		if s.done.Swap(done) != done && c.latest.Load() != s {
			c.begin(s) // callbacks may be made ahead of their stages
		}
	}
}

func (c *console) begin(s *stage) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.latest.Store(s)
	if c.redraw == nil {
		c.redraw = time.AfterFunc(progressInterval, c.draw)
	}
}

// endProgress removes the bar.
func (c *console) endProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.latest.Store(nil)
	c.erase()
}

func (c *console) draw() {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.latest.Load()
	if s == nil {
		c.redraw = nil
		return
	}
	c.redraw.Reset(progressInterval)
	if time.Now().Before(c.showAfter) {
		return
	}
	// A line that reached the last column would wrap, and could not be erased.
	line := s.render(min(c.terminal()-1, progressWidth))
	width := pb.CellCount(line)
	_, _ = io.WriteString(c.out, "\r"+line+strings.Repeat(" ", max(c.drawn-width, 0)))
	c.drawn = max(c.drawn, width)
}

func (c *console) erase() {
	if c.drawn > 0 {
		_, _ = io.WriteString(c.out, "\r"+strings.Repeat(" ", c.drawn)+"\r")
		c.drawn = 0
	}
}

func (s *stage) render(width int) string {
	done, total := s.done.Load(), s.total.Load()
	// A computation of several passes counts up once for each, at a new pace.
	if s.bar == nil || int64(done) < s.bar.Current() {
		s.bar = pb.New(0).Set("label", s.label)
	}
	template := measuredBar
	if total == 0 || done >= total {
		template = endlessBar
	}
	line := s.bar.SetTemplateString(template).SetWidth(width).SetTotal(int64(total)).SetCurrent(int64(done)).String()
	return pb.StripString(line, width)
}
