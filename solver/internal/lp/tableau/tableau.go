//go:build cgo

package tableau

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

// tableau gives each basic variable as a sum over the nonbasic ones. The variables are a model's
// columns, and then the activities of its rows.
type tableau struct {
	matrix
	model *lp.Model
	// basic follows the matrix's rows, and nonbasic its columns.
	basic, nonbasic []int32
	// at follows the variables. It holds the row of a basic one, and the complement of another's column.
	at []int32

	// column is that of the last pivot, as it was before.
	column []float64
	// pivots counts those since the tableau was built.
	pivots int
}

func (t *tableau) isRow(variable int32) bool { return int(variable) >= len(t.model.Cost) }

func (t *tableau) place(variable int32, at int) {
	if variable >= 0 {
		t.at[variable] = int32(at)
	}
}

// pivot exchanges the basic variable of row p with the nonbasic one of column q.
func (t *tableau) pivot(p, q int) {
	t.column = slices.Grow(t.column[:0], t.rows)[:t.rows]
	for i := range t.column {
		entry := &t.entries[i*t.stride+q]
		t.column[i], *entry = *entry, 0
		if math.Abs(t.column[i]) < negligible {
			t.column[i] = 0
		}
	}
	t.basic[p], t.nonbasic[q] = t.nonbasic[q], t.basic[p]
	t.place(t.basic[p], p)
	t.place(t.nonbasic[q], ^q)

	row, pivot := t.row(p), t.column[p]
	row[q] = -1
	scale := -1 / pivot
	for j := range row[:t.columns] {
		row[j] *= scale
	}
	t.column[p] = 0
	t.addToRows(t.column, row)
	t.column[p] = pivot
	t.pivots++
}

func (t *tableau) dropRow(i int) {
	t.removeRow(i)
	t.basic[i] = t.basic[t.rows]
	t.place(t.basic[i], i)
	t.basic = t.basic[:t.rows]
}

// dropColumns removes those of the variables that the model no longer has.
func (t *tableau) dropColumns() {
	var moves [][2]int
	before := t.columns
	for j := t.columns - 1; j >= 0; j-- {
		if t.nonbasic[j] == formerColumn {
			t.columns--
			moves = append(moves, [2]int{j, t.columns})
			t.nonbasic[j] = t.nonbasic[t.columns]
			t.place(t.nonbasic[j], ^j)
		}
	}
	t.nonbasic = t.nonbasic[:t.columns]
	for i := 0; i < t.rows && len(moves) > 0; i++ {
		row := t.row(i)
		for _, move := range moves {
			row[move[0]] = row[move[1]]
		}
		clear(row[t.columns:before])
	}
}
