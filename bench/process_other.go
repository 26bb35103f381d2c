//go:build !unix

package main

import "os/exec"

func stopAsGroup(*exec.Cmd) {}
