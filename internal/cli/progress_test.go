package cli

import (
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// screen returns the line that a terminal would show after text.
func screen(text string) string {
	var line []byte
	for part := range strings.SplitSeq(text[strings.LastIndex(text, "\n")+1:], "\r") {
		line = append([]byte(part), line[min(len(part), len(line)):]...)
	}
	return strings.TrimRight(string(line), " ")
}

func TestProgressBar(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var stderr strings.Builder
		c := newConsole(&stderr)
		c.terminal = func() int { return 63 }
		after := func(d time.Duration, want string) {
			t.Helper()
			time.Sleep(d)
			synctest.Wait()
			c.mu.Lock()
			defer c.mu.Unlock()
			if got := screen(stderr.String()); got != want {
				t.Errorf("the screen shows %q, want %q", got, want)
			}
		}

		report := c.track("counting", "tasks")
		report(40, 100)
		after(900*time.Millisecond, "")
		report(50, 100)
		after(1225*time.Millisecond, "counting 50/100 tasks [=========>         ]  50%    11s left")

		c.println("warning: something")
		if message, _, _ := strings.Cut(stderr.String(), "\n"); screen(message) != "trine: warning: something" {
			t.Errorf("the warning shows as %q", screen(message))
		}
		c.track("reading", "")(5, 0)
		after(time.Second, "reading |")
		stderr.WriteString("^C")
		c.endProgress()
		after(time.Second, "")
	})
}

func TestBarFitsTheScreen(t *testing.T) {
	s := &stage{label: "三角形"}
	s.latest = reading{done: 1, total: 4}
	s.first = s.latest
	for room, want := range map[int]string{22: "三角形 [=>      ]  25%", 13: "三角形  25%", 5: "三角", -1: ""} {
		if got, _ := clip(s.render(room), room); got != want {
			t.Errorf("%d columns hold %q, want %q", room, got, want)
		}
	}
}

func TestBarWhileInputIsAwaited(t *testing.T) {
	for _, typed := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			var stderr strings.Builder
			stdin, feed := io.Pipe()
			a := &app{stdin: stdin, stdout: io.Discard, console: newConsole(&stderr)}
			a.console.terminal = func() int { return 80 }
			if typed {
				a.stdin = keyboard{a.console, stdin}
			}
			finished := make(chan error)
			go func() { finished <- a.execute(t.Context(), []string{"count", "-"}) }()
			time.Sleep(2 * progressDelay)
			feed.Close()
			err := <-finished
			a.console.endProgress()
			if shown := stderr.String(); err != nil || strings.HasPrefix(shown, "\rreading") == typed {
				t.Errorf("typed %v: got %q, %v", typed, shown, err)
			}
		})
	}
}

func TestNoProgressOffATerminal(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var stderr strings.Builder
		newConsole(&stderr).track("counting", "")(1, 2)
		time.Sleep(time.Minute)
		if stderr.Len() > 0 {
			t.Errorf("got %q", stderr.String())
		}
	})
}
