package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"github.com/spf13/cobra"
)

const borders = "../../examples/borders.csv"

func TestWrongUsage(t *testing.T) {
	for line, cause := range map[string]string{
		"cuont x":                                `did you mean "count"?`,
		"cuont --json x":                         `did you mean "count"?`,
		"nodes x":                                `did you mean "vertices"?`,
		"completion bsh":                         `did you mean "bash"?`,
		"help cuont":                             `did you mean "count"?`,
		"count":                                  "needs a graph",
		"count --thread 2 x":                     "did you mean --threads?",
		"count -json x":                          "did you mean --json?",
		"edges --directed x":                     "stats, vertices",
		"count --threads -1 x":                   "negative",
		"count --threads many x":                 "--threads",
		"count --kernel avx x":                   `did you mean "avx2"?`,
		"count --algorithm badr x":               "Bader",
		"count x -o n.parquet":                   "not a table",
		"vertices --sort triangle x":             `did you mean "triangles"?`,
		"vertices --columns vertex,degre x":      `did you mean "degree"?`,
		"vertices --columns degree,degree x":     "twice",
		"vertices --top -1 x":                    "not negative",
		"vertices --clustering barrat x":         "needs --weight",
		"vertices --clustering fagiolo x":        "needs --directed",
		"stats --clustering ldbc --weight 3 x":   "not defined",
		"stats --clustering barrat --directed x": "--clustering barrat",
		"edges x -o e.xlsx":                      ".csv, .tsv, .jsonl or .parquet",
		"edges x --json -o e.csv":                "--json",
		"truss x":                                "-k K or --max",
		"truss -k 3 --max x":                     "-k K or --max",
		"truss -k -1 x":                          "not negative",
		"count --directed --memory 1GiB x":       "--directed needs the whole graph in memory",
		"edges --memory 1GiB x":                  "edges needs the whole graph in memory",
		"truss --max --memory=1GiB x":            "truss needs the whole graph in memory",
		"estimate --sample 1e6 x":                `"1e6" for --sample: give a whole number`,
		"estimate --seed -1 x":                   "not negative",
		"estimate --seed 99999999999999999999 x": "out of range",
		"generate rmat --scale 4 -a half":        "give a number",
		"generate":                               "complete, grid, random, rmat",
		"generate complete 5":                    "trine generate complete --vertices N",
		"completion":                             "bash",
		"bench --rmat 6 --format csv":            "--csv",
		"report --top 0 x":                       "at least 1",
	} {
		t.Run(line, func(t *testing.T) { runTrine(t, "", strings.Fields(line)...).fails(t, exitUsage, cause) })
	}
}

func TestBadInputLeavesNoOutput(t *testing.T) {
	dir := t.TempDir()
	for _, command := range [][]string{{"count"}, {"stats"}, {"vertices"}, {"edges"}, {"list"}, {"truss", "--max"}, {"report"}} {
		runTrine(t, "1 2\n2 3\n3\n", append(command, "-")...).fails(t, exitFailure, "3")
		runTrine(t, "", append(command, "no\nsuch\x1b[2J", "-o", filepath.Join(dir, "out"))...).fails(t, exitFailure, `no\nsuch\x1b[2J`)
		runTrine(t, "", append(command, borders, "-o", filepath.Join(dir, "absent", "out"))...).fails(t, exitFailure, "cannot write")
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("left %v, %v", left, err)
	}
}

func TestOutputDoesNotReplaceAnInput(t *testing.T) {
	path := tempFile(t, "g.csv", "1,2\n")
	runTrine(t, "", "edges", path, "-o", path).fails(t, exitUsage, "is an input")
}

func TestSubcommandsAreBuiltAlone(t *testing.T) {
	for _, cmd := range Command().Commands() {
		name := cmd.Name()
		if built := new(app).subcommands(name); len(built) != 1 || built[0].Name() != name {
			t.Errorf("%s builds %d commands, the first being %s", name, len(built), built[0].Name())
		}
		if alone, inTree := runTrine(t, "", name, "--help").succeeds(t), runTrine(t, "", "help", name).succeeds(t); alone != inTree {
			t.Errorf("alone, %s has the help\n%s\nand in the whole tree\n%s", name, alone, inTree)
		}
	}
}

func TestHelpAndVersion(t *testing.T) {
	if got := runTrine(t, "", "--version").succeeds(t); got != "trine "+currentVersion()+"\n" {
		t.Errorf("got %q", got)
	}
	forEachCommand(Command(), func(cmd *cobra.Command) {
		help := runTrine(t, "", append(strings.Fields(cmd.CommandPath())[1:], "--help")...).succeeds(t)
		if !strings.Contains(help, "Examples:") {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
	})
	if runTrine(t, "", "help", "count").succeeds(t) != runTrine(t, "", "count", "-h").succeeds(t) {
		t.Error("help count differs from count -h")
	}
}

func TestCompletion(t *testing.T) {
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		if script := runTrine(t, "", "completion", shell).succeeds(t); !strings.Contains(script, cobra.ShellCompRequestCmd) {
			t.Errorf("the %s script does not ask for completions", shell)
		}
	}
	for line, want := range map[string]string{
		"ver":                         "vertices",
		"count --kernel a":            "avx2",
		"count --algorithm B":         "BaderD",
		"vertices --sort c":           "centrality",
		"edges --columns source,truu": "source,truss",
	} {
		got := runTrine(t, "", append([]string{cobra.ShellCompNoDescRequestCmd}, strings.Fields(line)...)...).stdout
		if !strings.Contains(got, want+"\n") {
			t.Errorf("%s: got %q, want %s among them", line, got, want)
		}
	}
}

type failingWriter struct{ err error }

func (w failingWriter) Write([]byte) (int, error) { return 0, fmt.Errorf("write: %w", w.err) }

func TestFailedWrites(t *testing.T) {
	for _, command := range []string{"count", "stats", "vertices", "edges", "list", "report"} {
		for err, want := range map[error]int{syscall.EPIPE: exitOK, syscall.ENOSPC: exitFailure} {
			var stderr strings.Builder
			status := Run(t.Context(), []string{command, borders}, nil, failingWriter{err}, &stderr)
			if status != want || strings.Count(stderr.String(), "\n") != want {
				t.Errorf("%s, %v: got status %d and %q", command, err, status, stderr.String())
			}
		}
	}
}

func TestInterruptWhileBlockedOnInput(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		stdin, feed := io.Pipe()
		defer feed.Close()
		ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
		defer cancel()
		start := time.Now()
		status := Run(ctx, []string{"count", "-"}, stdin, io.Discard, io.Discard)
		if late := time.Since(start) - time.Minute; status != exitInterrupted || late >= time.Second {
			t.Errorf("got status %d after %v", status, late)
		}
	})
}
