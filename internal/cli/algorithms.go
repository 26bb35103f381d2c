package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/trine-graph/trine/classic"
)

type algorithmEntry struct {
	Key      string `json:"key"`
	Name     string `json:"name"`
	Bound    string `json:"bound"`
	Parallel bool   `json:"parallel"`
}

func (a *app) algorithmsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "algorithms",
		Short: "List the algorithms that count and bench can run",
		Long: `Algorithms lists the keys for count --algorithm and bench --algorithms: the twenty
of Bader's "Fast Triangle Counting", its parallel form, and the tuned engine.

In the bounds on time, m is the number of edges, d the highest degree and a the
arboricity. A key may be given in any letter case.`,
		Example: `  trine algorithms
  trine count --algorithm FHD edges.txt`,
		Args: onlyFlags,
	}
	out := a.addOutputFlags(cmd)
	cmd.Flags().Lookup("json").Usage = "print a JSON array"
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		var entries []algorithmEntry
		for _, algorithm := range classic.Algorithms() {
			entries = append(entries, algorithmEntry{algorithm.Key, algorithm.Name, algorithm.Bound, algorithm.Parallel})
		}
		entries = append(entries, algorithmEntry{autoAlgorithm, "the tuned engine, and the default", "O(m^1.5)", true})
		return out.writeRecord(cmd.Context(), nil, func(w io.Writer) error {
			if out.json {
				return json.NewEncoder(w).Encode(entries)
			}
			return printAlgorithms(w, entries)
		})
	}
	return cmd
}

func printAlgorithms(w io.Writer, entries []algorithmEntry) error {
	columns := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, "key\tbound\tmethod")
	for _, entry := range entries {
		fmt.Fprintf(columns, "%s\t%s\t%s\n", entry.Key, entry.Bound, entry.Name)
	}
	return columns.Flush()
}
