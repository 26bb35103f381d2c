package format

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/trine-graph/trine/internal/edgelist"
	"github.com/trine-graph/trine/internal/ingest"
)

// chooseParquetColumns returns the places of the source, the target and, if it is
// wanted, the weight.
func chooseParquetColumns(in *ingest.Input, titles []string) ([]int, error) {
	guessing := in.Config.Source == "" && in.Config.Target == "" && !edgelist.NamesEnds(titles)
	if guessing {
		if err := checkPartitions(in.Name, titles); err != nil {
			return nil, err
		}
	}
	source, target, weight, err := edgelist.Columns(in, titles)
	if err != nil {
		return nil, err
	}
	if guessing {
		var free []int
		for column, title := range titles {
			if column != weight && !strings.HasPrefix(title, "__") { // as is the index of pandas or Dask
				free = append(free, column)
			}
		}
		if len(free) < 2 {
			return nil, fmt.Errorf("an edge table needs a column for each end, but the columns are %s", listQuoted(titles))
		}
		doubtful := len(free) > 2
		if doubtful && edgelist.IsIndexName(titles[free[0]]) {
			free = free[1:]
		}
		if source, target = free[0], free[1]; doubtful {
			in.Warnf(0, "took the columns %s and %s as the two ends; --source and --target pick others", ingest.Quote(titles[source]), ingest.Quote(titles[target]))
		}
	}
	if weight < 0 {
		return []int{source, target}, nil
	}
	return []int{source, target, weight}, nil
}

// checkPartitions refuses a part whose folder, named column=value, holds an end.
func checkPartitions(path string, titles []string) error {
	for folder := range strings.SplitSeq(filepath.ToSlash(filepath.Dir(path)), "/") {
		if column, _, ok := strings.Cut(folder, "="); ok && edgelist.NamesEnds(append(slices.Clone(titles), column)) {
			return fmt.Errorf("the table is partitioned by %s, an end of its edges, which its files then lack; write it without that partition", ingest.Quote(column))
		}
	}
	return nil
}
