package cli

import (
	"fmt"
	"io"
	"math"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/text/width"
)

const (
	progressDelay    = time.Second // shorter work needs no bar
	progressInterval = 125 * time.Millisecond
	progressWidth    = 80
	echoWidth        = len("^C") // what the terminal adds to the bar on Ctrl-C
	spinner          = `|/-\`
)

// stage is one step of a command's work. Workers only store its figures; the
// drawing is done on a timer.
type stage struct {
	label, unit string
	done, total atomic.Uint64

	turns         int // of the spinner
	first, latest reading
}

// reading is a stage's figures at some moment.
type reading struct {
	at          time.Time
	done, total uint64
}

// track starts a stage, and returns the callback that advances it. With a unit,
// the bar shows the figures too.
func (c *console) track(label, unit string) func(done, total uint64) {
	if c.terminal == nil {
		return func(_, _ uint64) {}
	}
	s := &stage{label: label, unit: unit}
	c.begin(s)
	return func(done, total uint64) {
		s.total.Store(total)
		if s.done.Swap(done) != done && c.stage.Load() != s {
			c.begin(s) // callbacks may be made ahead of their stages
		}
	}
}

func (c *console) begin(s *stage) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.stage.Store(s)
	if c.redraw == nil {
		c.redraw = time.AfterFunc(progressInterval, c.draw)
	}
}

// endProgress removes the bar.
func (c *console) endProgress() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.stage.Store(nil)
	c.erase()
}

func (c *console) draw() {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.stage.Load()
	if s == nil {
		c.redraw = nil
		return
	}
	c.redraw.Reset(progressInterval)
	now := time.Now()
	s.read(now)
	if c.typing || now.Before(c.showAfter) {
		return
	}
	// A line that wrapped could not be erased.
	room := min(c.terminal()-echoWidth-1, progressWidth)
	line, columns := clip(s.render(room), room)
	_, _ = io.WriteString(c.out, "\r"+line+strings.Repeat(" ", max(c.drawn-columns, 0)))
	c.drawn = max(c.drawn, columns)
}

func (c *console) erase() {
	if c.drawn > 0 {
		_, _ = io.WriteString(c.out, "\r"+strings.Repeat(" ", c.drawn+echoWidth)+"\r")
		c.drawn = 0
	}
}

func (s *stage) read(now time.Time) {
	r := reading{now, s.done.Load(), s.total.Load()}
	// A computation of several passes counts up once for each, at a new pace.
	if r.total != s.latest.total || r.done < s.latest.done {
		s.first = r
	}
	s.latest = r
}

// timeLeft goes by the pace since the first reading, which need not be at 0: a
// run may go on from a checkpoint.
func (s *stage) timeLeft() string {
	if s.latest.done == s.first.done {
		return ""
	}
	pace := s.latest.at.Sub(s.first.at).Seconds() / float64(s.latest.done-s.first.done)
	left := time.Duration(pace*float64(s.latest.total-s.latest.done)+1) * time.Second
	return fmt.Sprintf(" %6v left", left)
}

// render returns the stage's line, with a bar that makes it up to room columns.
func (s *stage) render(room int) string {
	line, done, total := s.label, s.latest.done, s.latest.total
	if s.unit != "" && total > 0 {
		line = fmt.Sprintf("%s %d/%d %s", line, done, total, s.unit)
	}
	if done < total {
		share := float64(done) / float64(total)
		figures := fmt.Sprintf(" %3.0f%%%s", 100*share, s.timeLeft())
		_, columns := clip(line+figures, room)
		return line + bar(room-columns, share) + figures
	}
	turn := spinner[s.turns%len(spinner)]
	s.turns++
	return line + " " + string(turn)
}

// clip cuts text to room columns, and returns how many it takes at most.
func clip(text string, room int) (clipped string, columns int) {
	for i, r := range text {
		cells := 1
		if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			cells = 2
		}
		if columns+cells > room {
			return text[:i], columns
		}
		columns += cells
	}
	return text, columns
}

// bar fills room columns, or none if they are too few.
func bar(room int, share float64) string {
	inside := room - len(" []")
	if inside < 2 {
		return ""
	}
	filled := ""
	if n := int(math.Ceil(share * float64(inside))); n > 0 {
		filled = strings.Repeat("=", n-1) + ">"
	}
	return fmt.Sprintf(" [%-*s]", inside, filled)
}
