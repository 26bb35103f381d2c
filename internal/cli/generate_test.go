package cli

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestGeneratedGraphsHaveTheirCounts(t *testing.T) {
	for args, want := range map[string]string{
		"rmat --scale 8 --paper":                "39602\n",
		"grid --rows 5":                         "0\n",
		"grid --rows 5 --diagonals":             "32\n",
		"grid --rows 5 --columns 3 --diagonals": "16\n",
		"complete --vertices 10":                "120\n",
		"random --vertices 6 --edges 14":        "16\n",
	} {
		command := strings.Fields("generate " + args)
		if got := runTrine(t, runTrine(t, "", command...).succeeds(t), "count", "-").succeeds(t); got != want {
			t.Errorf("%s through a pipe: %q", args, got)
		}
		for _, name := range []string{"g.txt.gz", "g.csv", "g.tsv.zst", "g.mtx", "g.tgr"} {
			path := filepath.Join(t.TempDir(), name)
			runTrine(t, "", append(command, "-o", path)...).succeeds(t)
			if got := runTrine(t, "", "count", path).succeeds(t); got != want {
				t.Errorf("%s through %s: %q", args, name, got)
			}
		}
	}
}

func TestGenerateRMATFlags(t *testing.T) {
	rmat := func(args string) string {
		return runTrine(t, "", strings.Fields("generate rmat "+args)...).succeeds(t)
	}
	if got := rmat("--scale 2 --edge-factor 1 -a 0 --b 1 -c 0"); got != strings.Repeat("0 3\n", 4) {
		t.Errorf("all in the top right: %q", got)
	}
	if plain := rmat("--scale 6"); plain != rmat("--scale 6 --seed 1") || plain == rmat("--scale 6 --seed 2") {
		t.Error("the seed does not decide the graph")
	}
}

func TestGenerateRefusals(t *testing.T) {
	for args, cause := range map[string]string{
		"rmatt":                           `"rmat"`,
		"rmat":                            "needs --scale",
		"rmat --scale 40":                 "from 1 to 30",
		"rmat --scale 5 --paper":          "from 6",
		"rmat --scale 8 --paper --seed 2": "--paper fixes",
		"rmat --scale 8 --edge-factor 0":  "--edge-factor",
		"rmat --scale 8 -a 0.9":           "sum to at most 1",
		"rmat --scale 8 -a 0 -b 0 -c 0":   "self-loop",
		"grid --rows 3 --columns 0":       "columns",
		"grid --rows 3 -o g.xlsx":         ".xlsx",
		"random --vertices 4":             "needs --edges",
		"random --vertices 4 --edges 7":   "room for 6",
	} {
		runTrine(t, "", strings.Fields("generate "+args)...).fails(t, exitUsage, cause)
	}
}
