//go:build !linux

package localprism

import (
	"context"
	"fmt"
	"net"

	"github.com/apache/beam/sdks/v2/go/pkg/beam/runners/prism"
)

// Start serves Prism for the rest of the process's life, and returns its endpoint.
func Start(ctx context.Context) (endpoint string, err error) {
	// Prism does not tell which port it took, so it is given a free one.
	probe, err := net.Listen("tcp", "localhost:0")
	if err != nil {
		return "", err
	}
	port := probe.Addr().(*net.TCPAddr).Port
	if err := probe.Close(); err != nil {
		return "", err
	}
	_, err = prism.CreateJobServer(ctx, prism.Options{Port: port})
	return fmt.Sprint("localhost:", port), err
}
