package cli

import (
	"strings"
	"testing"
)

func TestInputFlagsReachTheReader(t *testing.T) {
	const zeros = "%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1\n2 3 1\n3 1 0\n"
	for _, c := range []struct{ flags, stdin, want string }{
		{"--source a --target 3", "a,b,c\n1,7,2\n2,8,3\n3,9,1\n", "1\n"},
		{"--header", "1 2\n2 3\n3 1\n", "0\n"},
		{"--no-header", "3 2\n1 2\n1 3\n", "1\n"},
		{"--delimiter :", "a b:c\nc:d\nd:a b\n", "1\n"},
		{"--format adjlist", "1 2 3\n2 3\n", "1\n"},
		{"--drop-zeros", zeros, "0\n"},
		{"--quiet", zeros, "1\n"},
	} {
		if got := runTrine(t, c.stdin, append([]string{"count", "-"}, strings.Fields(c.flags)...)...).succeeds(t); got != c.want {
			t.Errorf("%s: got %q, want %q", c.flags, got, c.want)
		}
	}
}

func TestBadLinesStopOrAreCounted(t *testing.T) {
	const text = "1,2\n2,3\n3,\n3,1\n"
	runTrine(t, text, "count", "-").fails(t, exitFailure, "standard input: line 3")
	if o := runTrine(t, text, "count", "-", "--skip-bad-lines"); o.stdout != "1\n" || !strings.Contains(o.stderr, "skipped 1 bad line") {
		t.Errorf("got %+v", o)
	}
}

func TestWrongInputFlagsAreUsageErrors(t *testing.T) {
	runTrine(t, "", "count", "-", "--header", "--no-header").fails(t, exitUsage, "header")
	runTrine(t, "", "count", "-", "--delimiter", "ab").fails(t, exitUsage, "one character")
	runTrine(t, "", "count", "-", "--format", "mtz").fails(t, exitUsage, "mtx")
}
