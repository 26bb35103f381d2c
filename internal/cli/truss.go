package cli

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/trine-graph/trine"
	"github.com/trine-graph/trine/graph"
)

func (a *app) trussCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "truss (-k K | --max) FILE...",
		Short: "Write the edges of the K-truss",
		Long: `Truss writes the edges of the K-truss: the largest subgraph in which each edge
lies in at least K-2 triangles, as in NetworkX. --max takes the highest K whose
truss has edges, and names that K on standard error.

--columns can add each edge's triangles within the K-truss, and its truss number.`,
		Example: `  trine truss -k 5 facebook.txt.gz -o core.csv
  trine truss --max facebook.txt.gz | trine stats -`,
		SuggestFor: []string{"ktruss", "k-truss"},
		Args:       needFiles,
	}
	in, out := a.addInputFlags(cmd), a.addTableFlags(cmd)
	in.addWeightFlag(cmd)
	columns := addColumnsFlag(cmd, edgeColumns(), 2)
	var k limitValue
	cmd.Flags().VarP(&k, "k", "k", "keep the edges in at least `K`-2 triangles of the result")
	highest := cmd.Flags().Bool("max", false, "use the highest K that leaves any edge")
	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if k.set == *highest {
			return usagef("truss needs either -k K or --max")
		}
		ctx := cmd.Context()
		return out.writeTable(ctx, paths, func(w io.Writer) error {
			g, err := in.load(ctx, paths...)
			if err != nil {
				return err
			}
			if *highest {
				g, err = a.maxTruss(ctx, g)
			} else {
				g, err = trine.Truss(ctx, g, k.n, a.options("peeling trusses")...)
			}
			if err != nil {
				return err
			}
			return a.writeEdges(ctx, w, out, g, columns)
		})
	}
	return cmd
}

func (a *app) maxTruss(ctx context.Context, g *graph.Graph) (*graph.Graph, error) {
	subgraph, k, err := trine.MaxTruss(ctx, g, a.options("peeling trusses")...)
	if err == nil && !a.quiet && g.NumEdges() > 0 {
		a.console.println(fmt.Sprint("the highest truss has K = ", k))
	}
	return subgraph, err
}
