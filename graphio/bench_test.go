package graphio_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/trine-graph/trine/generate"
	"github.com/trine-graph/trine/graphio"
)

func rmatText(b *testing.B, model generate.Model) []byte {
	var text bytes.Buffer
	if err := generate.WriteEdgeList(b.Context(), &text, model); err != nil {
		b.Fatal(err)
	}
	return text.Bytes()
}

func saved(tb testing.TB, name string, content []byte) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		tb.Fatal(err)
	}
	return path
}

func gzipped(content []byte) []byte {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(content) // a buffer takes all
	w.Close()
	return packed.Bytes()
}

// stopwatch keeps the times of things that are measured by turns.
type stopwatch struct {
	b     *testing.B
	times map[string][]time.Duration
}

func (s stopwatch) load(ctx context.Context, name, path string) {
	_, err := graphio.ReadFile(ctx, path, graphio.OnWarning(func(w graphio.Warning) { s.b.Error(w) }),
		graphio.OnTimings(func(read, build time.Duration) {
			s.times[name+"-parse"] = append(s.times[name+"-parse"], read)
			s.times[name+"-load"] = append(s.times[name+"-load"], read+build)
		}))
	if err != nil {
		s.b.Fatal(err)
	}
}

func (s stopwatch) run(name string, args ...string) {
	start := time.Now()
	if err := exec.Command(name, args...).Run(); err != nil {
		s.b.Skip(err)
	}
	s.times[name] = append(s.times[name], time.Since(start))
}

func (s stopwatch) median(name string) float64 {
	return slices.Sorted(slices.Values(s.times[name]))[len(s.times[name])/2].Seconds()
}

func (s stopwatch) report(ratios ...[2]string) {
	for name := range s.times {
		s.b.ReportMetric(1e3*s.median(name), name+"-ms")
	}
	for _, r := range ratios {
		s.b.ReportMetric(s.median(r[0])/s.median(r[1]), r[0]+"/"+r[1])
	}
}

// BenchmarkEdgeList reads RMAT 18 with integer names, beside wc -l, and with text names.
func BenchmarkEdgeList(b *testing.B) {
	text := rmatText(b, generate.RMAT{Scale: 18})
	var named []byte
	for line := range bytes.Lines(text) {
		u, v, _ := bytes.Cut(line, []byte(" "))
		named = fmt.Appendf(named, "user%s,user%s", u, v)
	}
	integers, names := saved(b, "integers.txt", text), saved(b, "names.csv", named)
	s := stopwatch{b, map[string][]time.Duration{}}
	for b.Loop() {
		s.load(b.Context(), "integers", integers)
		s.load(b.Context(), "names", names)
		s.run("wc", "-l", integers)
	}
	b.ReportMetric(float64(len(text))/1e9/s.median("integers-parse"), "GB/s")
	s.report([2]string{"integers-parse", "wc"}, [2]string{"names-parse", "integers-parse"}, [2]string{"names-load", "integers-load"})
}

// BenchmarkGzip reads RMAT 18 from a .gz, beside gzip -dc.
func BenchmarkGzip(b *testing.B) {
	path := saved(b, "rmat.txt.gz", gzipped(rmatText(b, generate.RMAT{Scale: 18})))
	s := stopwatch{b, map[string][]time.Duration{}}
	for b.Loop() {
		s.load(b.Context(), "gz", path)
		s.run("gzip", "-dc", path)
	}
	s.report([2]string{"gz-parse", "gzip"}, [2]string{"gz-load", "gzip"})
}

// BenchmarkTenfold reads RMAT 17, and RMAT 20 with ten times its edges.
func BenchmarkTenfold(b *testing.B) {
	small := saved(b, "small.txt", rmatText(b, generate.RMAT{Scale: 17, EdgeFactor: 16}))
	large := saved(b, "large.txt", rmatText(b, generate.RMAT{Scale: 20, EdgeFactor: 20}))
	s := stopwatch{b, map[string][]time.Duration{}}
	for b.Loop() {
		s.load(b.Context(), "small", small)
		s.load(b.Context(), "large", large)
	}
	s.report([2]string{"large-load", "small-load"})
}
