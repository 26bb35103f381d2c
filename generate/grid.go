package generate

import (
	"cmp"
	"fmt"

	"github.com/trine-graph/trine/graph"
)

// Grid is a lattice of Rows by Columns vertices, numbered row by row.
type Grid struct {
	Rows, Columns int
	// Diagonals cuts each cell into two triangles, which makes the grid a mesh.
	Diagonals bool
}

// Size implements [Model].
func (m Grid) Size() (vertices int, edges uint64, err error) {
	if err := cmp.Or(checkRange("the rows", m.Rows, 1, graph.MaxVertices), checkRange("the columns", m.Columns, 1, graph.MaxVertices)); err != nil {
		return 0, 0, err
	}
	if m.Rows > graph.MaxVertices/m.Columns {
		return 0, 0, fmt.Errorf("a grid of %d by %d is past the limit of %d vertices", m.Rows, m.Columns, graph.MaxVertices)
	}
	_, perRow := m.strides()
	return m.Rows * m.Columns, uint64(m.Rows-1)*perRow + uint64(m.Columns-1), nil
}

// strides returns how many edges start at a vertex and in a row, the last ones aside.
func (m Grid) strides() (perVertex, perRow uint64) {
	perVertex = 2
	if m.Diagonals {
		perVertex = 3
	}
	return perVertex, perVertex*uint64(m.Columns-1) + 1
}

func (m Grid) source() source {
	perVertex, perRow := m.strides()
	columns := uint64(m.Columns)
	right, down := uint64(1), columns
	steps := [...]uint64{right, down, down + right}
	return source{fill: func(first uint64, block []graph.Edge) {
		for i := range block {
			row, place := (first+uint64(i))/perRow, (first+uint64(i))%perRow
			column, step := place/perVertex, steps[place%perVertex]
			if row == uint64(m.Rows-1) {
				column, step = place, right
			} else if column == columns-1 {
				step = down
			}
			u := row*columns + column
			block[i] = graph.Edge{U: uint32(u), V: uint32(u + step)}
		}
	}}
}
