package partition_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/trine-graph/trine"
	"github.com/trine-graph/trine/graphio"
	"github.com/trine-graph/trine/partition"
)

var borders = []string{"../examples/borders.csv"}

func ExampleCount() {
	result, err := partition.Count(context.Background(), borders, partition.Memory(256<<20))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", result)
	// Output: {Vertices:13 Edges:25 Triangles:14 SelfLoops:0 Duplicates:0}
}

func ExampleVertices() {
	edges := strings.NewReader("30 10\n10 20\n20 30\n30 4\n")
	err := partition.Vertices(context.Background(), []string{"-"}, func(v partition.Vertex) error {
		_, err := fmt.Printf("%s %d %d %.2f\n", v.Name, v.Degree, v.Triangles, v.Clustering)
		return err
	}, partition.UseReading(graphio.UseStdin(edges)))
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 4 1 0 0.00
	// 10 2 1 1.00
	// 20 2 1 1.00
	// 30 3 1 0.33
}

func ExampleTriangles() {
	edges := strings.NewReader("oak elm\nelm ash\nash oak\nash yew\n")
	err := partition.Triangles(context.Background(), []string{"-"}, func(a, b, c string) error {
		_, err := fmt.Println(a, b, c)
		return err
	}, partition.UseReading(graphio.UseStdin(edges)))
	if err != nil {
		log.Fatal(err)
	}
	// Output: oak elm ash
}

func ExampleMemory() {
	_, err := partition.Count(context.Background(), borders, partition.Memory(1<<20))
	if small, ok := errors.AsType[*partition.BudgetError](err); ok {
		fmt.Println(small)
		result, err := partition.Count(context.Background(), borders, partition.Memory(small.Least))
		fmt.Println(result.Triangles, err)
	}
	// Output:
	// a memory budget of 1MiB is too small; the least that would do is 32MiB
	// 14 <nil>
}

func ExampleThreads() {
	result, err := partition.Count(context.Background(), borders, partition.Threads(1))
	fmt.Println(result.Triangles, err)
	// Output: 14 <nil>
}

func ExampleColors() {
	result, err := partition.Count(context.Background(), borders, partition.Colors(5))
	fmt.Println(result.Triangles, err)
	// Output: 14 <nil>
}

func ExampleUseKernel() {
	result, err := partition.Count(context.Background(), borders, partition.UseKernel(trine.KernelGo))
	fmt.Println(result.Triangles, err)
	// Output: 14 <nil>
}

func ExampleUseTempDir() {
	result, err := partition.Count(context.Background(), borders, partition.UseTempDir(os.TempDir()))
	fmt.Println(result.Triangles, err)
	// Output: 14 <nil>
}

func ExampleUseReading() {
	edges := strings.NewReader("day,from,to\n1,a,b\n1,b,c\n2,c,a\n")
	result, err := partition.Count(context.Background(), []string{"-"},
		partition.UseReading(graphio.UseStdin(edges), graphio.SourceColumn("from"), graphio.TargetColumn("to")))
	fmt.Println(result.Triangles, err)
	// Output: 1 <nil>
}

func ExampleOnProgress() {
	_, err := partition.Count(context.Background(), borders, partition.Colors(2),
		partition.OnProgress(func(done, total uint64) { fmt.Println(done, "of", total) }))
	if err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0 of 3
	// 1 of 3
	// 2 of 3
	// 3 of 3
}

func ExampleUseCheckpoint() {
	dir, err := os.MkdirTemp("", "checkpoint")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	ctx, interrupt := context.WithCancel(context.Background())
	defer interrupt()
	_, err = partition.Count(ctx, borders, partition.UseCheckpoint(dir), partition.Colors(2),
		partition.OnProgress(func(done, _ uint64) {
			if done == 1 {
				interrupt()
			}
		}))
	fmt.Println(err)

	result, err := partition.Count(context.Background(), borders, partition.UseCheckpoint(dir),
		partition.OnProgress(func(done, total uint64) { fmt.Println(done, "of", total) }))
	fmt.Println(result.Triangles, err)
	// Output:
	// context canceled
	// 1 of 3
	// 2 of 3
	// 3 of 3
	// 14 <nil>
}
