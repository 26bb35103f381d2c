//go:build unix

package main

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// Signals and pipes need a real process, so the test binary doubles as the command.
const asCommand = "TRINE_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

func command(t *testing.T, args ...string) (*exec.Cmd, *strings.Builder) {
	cmd, stderr := exec.CommandContext(t.Context(), os.Args[0], args...), new(strings.Builder)
	cmd.Env, cmd.Stderr = append(os.Environ(), asCommand+"=1"), stderr
	return cmd, stderr
}

func completeGraph(n int) string {
	var edges strings.Builder
	for u := range n {
		for v := range u {
			fmt.Fprintln(&edges, u, v)
		}
	}
	return edges.String()
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	cmd, stderr := command(t, "list", "-")
	cmd.Stdin = strings.NewReader(completeGraph(500))
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	header, _ := bufio.NewReader(stdout).ReadString('\n')
	stdout.Close()
	if err := cmd.Wait(); err != nil || header != "a,b,c\n" || stderr.Len() > 0 {
		t.Errorf("got %v, header %q, standard error %q", err, header, stderr)
	}
}

func TestInterruptLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	cmd, stderr := command(t, "vertices", "-", "-o", filepath.Join(dir, "out.csv"))
	stdin, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	// This is more than a pipe holds, so the command is running once it is written.
	if _, err := fmt.Fprint(stdin, completeGraph(800)); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 || stderr.Len() > 0 {
		t.Errorf("got %v, standard error %q", err, stderr)
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("left %v, %v", left, err)
	}
}
