package cli

import (
	"os"
	"path/filepath"
	"testing"
)

func TestConvertThroughEveryFormat(t *testing.T) {
	const arcs = "source,target,weight\nAnn Lee,\"'=bo\",2\n\"'=bo\",Ann Lee,0.5\nAnn Lee,007,3\n"
	dir, from := t.TempDir(), "-"
	for _, name := range []string{"g.txt.gz", "g.tsv", "g.mtx.zst", "g.parquet", "g.tgr", "g.csv"} {
		to := filepath.Join(dir, name)
		runTrine(t, arcs, "convert", "--directed", "--weight", "weight", from, to).succeeds(t)
		from = to
	}
	if got, err := os.ReadFile(from); err != nil || string(got) != arcs {
		t.Errorf("got %q, %v; want %q", got, err, arcs)
	}
}

func TestConvertRefusals(t *testing.T) {
	dir := t.TempDir()
	path := func(name string) string { return filepath.Join(dir, name) }
	runTrine(t, "1 2\n", "convert", "-", path("a.txt")).succeeds(t)
	runTrine(t, "2 3\n", "convert", "-", path("b.txt")).succeeds(t)

	runTrine(t, "", "convert", path("a.txt")).fails(t, exitUsage, "a file to write")
	runTrine(t, "", "convert", path("a.txt"), path("a.gml")).fails(t, exitUsage, "--to")
	runTrine(t, "", "convert", path("a.txt"), path("a.txt")).fails(t, exitUsage, "is an input")
	runTrine(t, "", "convert", path("a.txt"), path("a.txt"), path("b.txt")).fails(t, exitUsage, "one more input")
	runTrine(t, "1 2\n2 3\n3\n", "convert", "-", path("c.tgr")).fails(t, exitFailure, "line 3")
	runTrine(t, "1 2\n", "convert", "--directed", "-", path("c.graph")).fails(t, exitFailure, "directions")
	if left, _ := os.ReadDir(dir); len(left) != 2 {
		t.Errorf("the folder holds %v", left)
	}
}
