package localprism

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
	"golang.org/x/sys/unix"
)

// Start serves Prism for the rest of the process's life, and returns its endpoint.
func Start(ctx context.Context) (endpoint string, err error) {
	before := listeners()
	if _, err := prism.CreateJobServer(ctx, prism.Options{}); err != nil {
		return "", err
	}
	for _, fd := range listeners() {
		if slices.Contains(before, fd) {
			continue
		}
		if err := unix.BindToDevice(fd, "lo"); err != nil {
			return "", fmt.Errorf("cannot keep Prism to the loopback interface: %w", err)
		}
		switch address, _ := unix.Getsockname(fd); address := address.(type) {
		case *unix.SockaddrInet4:
			return fmt.Sprint("localhost:", address.Port), nil
		case *unix.SockaddrInet6:
			return fmt.Sprint("localhost:", address.Port), nil
		}
	}
	return "", errors.New("cannot keep Prism to the loopback interface: its socket is not in /proc/self/fd")
}

// listeners returns the process's listening sockets.
func listeners() []int {
	entries, _ := os.ReadDir("/proc/self/fd") // Start reports that it found none
	var fds []int
	for _, entry := range entries {
		fd, _ := strconv.Atoi(entry.Name())
		if listening, _ := unix.GetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_ACCEPTCONN); listening == 1 {
			fds = append(fds, fd)
		}
	}
	return fds
}
