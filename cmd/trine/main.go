// Command trine counts the triangles of a graph, and computes the measures that
// are built on them. Run "trine --help" for its subcommands.
package main

import (
	"os"

	"github.com/trine-graph/trine/internal/cli"
)

func main() { os.Exit(cli.Main()) }
