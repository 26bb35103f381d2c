package cluster_test

import (
	"os"
	"strconv"
	"testing"

	"golang.org/x/sys/unix"
)

func TestEmbeddedPrismListensOnLoopbackAlone(t *testing.T) {
	wildcards := 0
	for _, entry := range must(os.ReadDir("/proc/self/fd")) {
		fd := must(strconv.Atoi(entry.Name()))
		if listening, _ := unix.GetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_ACCEPTCONN); listening != 1 {
			continue
		}
		if address, ok := must(unix.Getsockname(fd)).(*unix.SockaddrInet4); ok && address.Addr[0] == 127 {
			continue
		}
		wildcards++
		if device := must(unix.GetsockoptString(fd, unix.SOL_SOCKET, unix.SO_BINDTODEVICE)); device != "lo" {
			t.Errorf("socket %d listens on device %q", fd, device)
		}
	}
	if wildcards != 1 {
		t.Errorf("found %d sockets that could be Prism's", wildcards)
	}
}
