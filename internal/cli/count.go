package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/trine-graph/trine"
	"github.com/trine-graph/trine/classic"
	"github.com/trine-graph/trine/graph"
)

const autoAlgorithm = "auto"

// countResult is what count --json prints.
type countResult struct {
	Vertices   int    `json:"vertices"`
	Edges      int    `json:"edges"`
	Triangles  uint64 `json:"triangles"`
	SelfLoops  uint64 `json:"self_loops"`
	Duplicates uint64 `json:"duplicates"`
	Algorithm  string `json:"algorithm"`
	Kernel     string `json:"kernel"`
	Threads    int    `json:"threads"`
	Seconds    struct {
		Read  float64 `json:"read"`
		Build float64 `json:"build"`
		Count float64 `json:"count"`
	} `json:"seconds"`
}

type counting struct {
	*app
	in        *input
	out       *output
	key       string
	algorithm classic.Algorithm
}

func (a *app) countCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "count FILE...",
		Short: "Count the triangles",
		Long: `Count prints the exact number of triangles, alone on one line.

With --json it adds the graph's size, the self-loops and repeated edges that were
dropped, and the seconds spent reading, building and counting.`,
		Example: `  trine count facebook.txt.gz
  trine count --json --threads 4 part-*.csv
  trine generate rmat --scale 16 | trine count --algorithm BaderD -`,
		SuggestFor: []string{"triangles", "total"},
		Args:       needFiles,
	}
	c := &counting{app: a, in: a.addInputFlags(cmd), out: a.addOutputFlags(cmd)}
	c.in.addWeightFlag(cmd)
	cmd.Flags().StringVar(&c.key, "algorithm", autoAlgorithm, "count with `KEY`, one of those that 'trine algorithms' lists")
	completeWith(cmd, "algorithm", completeAlgorithm)
	cmd.RunE = func(cmd *cobra.Command, paths []string) (err error) {
		if c.algorithm, err = a.lookupAlgorithm(c.key); err != nil {
			return usageError{err}
		}
		return c.out.writeRecord(cmd.Context(), paths, func(w io.Writer) error { return c.run(cmd.Context(), w, paths) })
	}
	return cmd
}

func completeAlgorithm(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	keys := []string{cobra.CompletionWithDesc(autoAlgorithm, "the tuned engine")}
	for _, algorithm := range classic.Algorithms() {
		keys = append(keys, cobra.CompletionWithDesc(algorithm.Key, algorithm.Name))
	}
	return keys, cobra.ShellCompDirectiveNoFileComp
}

// lookupAlgorithm is classic.Lookup that also knows the tuned engine.
func (a *app) lookupAlgorithm(key string) (classic.Algorithm, error) {
	if !strings.EqualFold(key, autoAlgorithm) {
		return classic.Lookup(key)
	}
	count := func(ctx context.Context, g *graph.Graph, _ ...classic.Option) (uint64, error) {
		return trine.Count(ctx, g, a.options("counting")...)
	}
	return classic.Algorithm{Key: autoAlgorithm, Parallel: true, Count: count}, nil
}

func (c *counting) run(ctx context.Context, w io.Writer, paths []string) error {
	g, err := c.in.load(ctx, paths...)
	if err != nil {
		return err
	}
	result, err := c.inMemory(ctx, g)
	if err != nil {
		return err
	}
	return c.print(w, result)
}

func (c *counting) inMemory(ctx context.Context, g *graph.Graph) (countResult, error) {
	result := countResult{
		Vertices: g.NumVertices(), Edges: g.NumEdges(), SelfLoops: g.SelfLoops(), Duplicates: g.Duplicates(),
		Algorithm: c.algorithm.Key, Kernel: c.kernel, Threads: c.threads,
	}
	if !c.algorithm.Parallel {
		result.Kernel, result.Threads = string(trine.KernelGo), 1
	}
	options := []classic.Option{
		classic.Threads(c.threads), classic.UseKernel(trine.Kernel(c.kernel)), classic.OnProgress(c.progress("counting")),
	}
	start := time.Now()
	triangles, err := c.algorithm.Count(ctx, g, options...)
	result.Seconds.Count = time.Since(start).Seconds()
	result.Seconds.Read, result.Seconds.Build = c.in.readTime.Seconds(), c.in.buildTime.Seconds()
	result.Triangles = triangles
	return result, err
}

func (c *counting) print(w io.Writer, result countResult) error {
	if c.out.json {
		return json.NewEncoder(w).Encode(result)
	}
	_, err := fmt.Fprintln(w, result.Triangles)
	return err
}
