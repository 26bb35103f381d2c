package main

import (
	"context"
	_ "embed" // the Python drivers
	"flag"
	"fmt"
	"io"
	"os/exec"
	"slices"
	"strconv"
	"strings"

	"github.com/trine-graph/trine"
)

// The tools that the report treats specially.
const (
	trineTool     = "trine"
	gapbsTool     = "gapbs"
	yardstickTool = "yardstick"
)

var (
	//go:embed drivers/count_igraph.py
	igraphDriver string
	//go:embed drivers/count_networkx.py
	networkxDriver string
)

// tool is a program that counts triangles.
type tool struct {
	name       string
	module     string // for a Python library, its name
	format     string
	sequential bool // one thread's runs stand for any number
	narrow     bool // it keeps the count in 32 bits
	// methods are the tool's candidates for fastest, given to it in methodsVariable.
	// Those in sparseMethods join them only where there are no hubs to make them slow.
	methods, sparseMethods []string
	args                   func(file, threads string) []string
	parse                  func(output string) ([]trial, error)

	path string
}

func knownTools() []tool {
	return []tool{
		{name: trineTool, format: edgeList, parse: parseTrine, args: func(file, threads string) []string {
			return []string{"count", "--json", "--threads", threads, file}
		}},
		{name: yardstickTool, format: edgeList, sequential: true, parse: parseJSON, args: func(file, _ string) []string {
			return []string{file, "1"}
		}},
		{
			name: "bader", format: matrixMarket, narrow: true, parse: parseBader,
			methods: []string{
				"tc_forward", "tc_forward_hash", "tc_forward_hash_skip", "tc_forward_hash_degreeOrder",
				"tc_low", "tc_bader_forward_hash", "tc_bader_forward_hash_degOrd", "tc_bader_bfs1_P", "tc_MapJIK_P",
			},
			sparseMethods: []string{"tc_wedge_DO", "tc_wedge_DO_P", "tc_intersect_MergePath_DO_P"},
			args:          func(file, threads string) []string { return []string{"-q", "-x", "-p", threads, "-f", file} },
		},
		{name: gapbsTool, format: edgeList, parse: parseGAPBS, args: func(file, _ string) []string {
			return []string{"-s", "-a", "-n", "1", "-f", file}
		}},
		{name: "gbbs", format: adjacency, parse: parseGBBS, args: func(file, _ string) []string {
			return []string{"-s", "-rounds", "1", file}
		}},
		{
			name: "lagraph", format: matrixMarket, parse: parseLAGraph,
			methods: []string{"Sandia_LL", "Sandia_UU", "Sandia_LUT", "Sandia_ULT"},
			args:    func(file, _ string) []string { return []string{file} },
		},
		pythonTool("igraph", igraphDriver),
		pythonTool("networkx", networkxDriver),
	}
}

func pythonTool(module, driver string) tool {
	return tool{name: module, module: module, format: edgeList, sequential: true, parse: parseJSON, args: func(file, _ string) []string {
		return []string{"-c", driver, file}
	}}
}

func toolNames() (names []string) {
	for _, t := range knownTools() {
		names = append(names, t.name)
	}
	return names
}

const methodsVariable = "TRINE_BENCH_METHODS"

func environment(threads int, methods []string) []string {
	count := strconv.Itoa(threads)
	return []string{"OMP_NUM_THREADS=" + count, "PARLAY_NUM_THREADS=" + count, "GOMAXPROCS=" + count, methodsVariable + "=" + strings.Join(methods, ",")}
}

// addPathFlags returns where each tool's path will be, by the tool's name.
func addPathFlags(flags *flag.FlagSet) map[string]*string {
	python := flags.String("python", "python3", "the `path` of a Python with igraph and NetworkX")
	paths := map[string]*string{}
	for _, t := range knownTools() {
		if paths[t.name] = python; t.module == "" {
			paths[t.name] = flags.String(t.name, "", "the `path` of the "+t.name+" binary")
		}
	}
	return paths
}

// findTools returns those of the listed tools that are present.
func findTools(ctx context.Context, list string, paths map[string]*string, log io.Writer) ([]tool, error) {
	var tools []tool
	for name := range strings.SplitSeq(list, ",") {
		base, choice, fixed := strings.Cut(name, ":")
		i := slices.Index(toolNames(), base)
		if i < 0 {
			return nil, fmt.Errorf("unknown tool %q; there are %s", base, strings.Join(toolNames(), ", "))
		}
		t := knownTools()[i]
		if fixed {
			if err := t.fix(choice); err != nil {
				return nil, err
			}
		}
		t.name, t.path = name, *paths[base]
		switch why := t.absence(ctx, base); {
		case why == "":
			tools = append(tools, t)
		case base == trineTool:
			return nil, fmt.Errorf("cannot run trine: %s", why)
		default:
			fmt.Fprintf(log, "skipping %s: %s\n", name, why)
		}
	}
	return tools, nil
}

func (t *tool) fix(choice string) error {
	switch args := t.args; {
	case t.methods != nil:
		t.methods, t.sparseMethods = []string{choice}, nil
	case t.name == trineTool:
		option := "--algorithm="
		if isKernel(choice) {
			option = "--kernel="
		}
		t.args = func(file, threads string) []string { return append(args(file, threads), option+choice) }
	default:
		return fmt.Errorf("%s has no choice of method", t.name)
	}
	return nil
}

func isKernel(choice string) bool {
	return slices.Contains([]trine.Kernel{trine.KernelAVX512, trine.KernelAVX2, trine.KernelNEON, trine.KernelGo}, trine.Kernel(choice))
}

// absence says why the tool cannot run, or returns "".
func (t *tool) absence(ctx context.Context, flagName string) string {
	if t.path == "" {
		return "-" + flagName + " gives no path"
	}
	if _, err := exec.LookPath(t.path); err != nil {
		return err.Error()
	}
	if t.module != "" && exec.CommandContext(ctx, t.path, "-c", "import "+t.module).Run() != nil {
		return t.path + " cannot import it"
	}
	return ""
}
