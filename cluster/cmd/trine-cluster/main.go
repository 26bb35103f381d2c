// Command trine-cluster counts the triangles of a graph on Apache Beam. Run
// "trine-cluster --help" for its flags.
package main

import (
	"os"

	"github.com/trine-graph/trine/cluster/internal/command"
)

func main() { os.Exit(command.Main()) }
