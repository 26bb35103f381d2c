//go:build unix

package main

import (
	"os/exec"
	"syscall"
)

// stopAsGroup has the end of the context stop the command's children too.
func stopAsGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
