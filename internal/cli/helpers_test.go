package cli

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// outcome is all that a run of the command shows.
type outcome struct {
	stdout, stderr string
	status         int
}

// runTrine runs the command in this process.
func runTrine(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	status := Run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{stdout.String(), stderr.String(), status}
}

// succeeds checks that the run was clean, and returns its standard output.
func (o outcome) succeeds(t *testing.T) string {
	t.Helper()
	if o.status != exitOK || o.stderr != "" {
		t.Fatalf("exit status %d, and on standard error: %s", o.status, o.stderr)
	}
	return o.stdout
}

// fails checks that the run printed nothing but one line that mentions cause.
func (o outcome) fails(t *testing.T, status int, cause string) {
	t.Helper()
	if o.status != status || o.stdout != "" || strings.Count(o.stderr, "\n") != 1 || !strings.Contains(o.stderr, cause) {
		t.Errorf("got %+v; want status %d and one line with %q", o, status, cause)
	}
}

// checkGolden compares got with testdata/NAME.golden, which -update rewrites.
func checkGolden(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name+".golden")
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if got != strings.ReplaceAll(string(want), "\r\n", "\n") {
		t.Errorf("output differs from %s; got:\n%s", path, got)
	}
}

// tempFile returns the path of a new file with the given name and content.
func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}
