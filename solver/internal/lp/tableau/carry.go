//go:build cgo

package tableau

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

// The tableau's variables that the model at hand does not have.
const (
	formerColumn = -1
	formerRow    = -2
)

// absent is the place of a variable that the tableau does not have yet.
const absent = math.MinInt32

// carrier takes a tableau from one model and basis to the next.
type carrier struct {
	tableau
	// wanted follows the variables.
	wanted []lp.Place
	// These are the keys of the last model, and the variables that keys have in this one.
	columnKeys []int32
	rowKeys    []*lp.Row
	columnOf   []int32
	rowOf      map[*lp.Row]int32

	factors, sum []float64
	block        matrix
	order        []int32
}

func (c *carrier) turnTo(m *lp.Model, basis lp.Basis) {
	c.model, c.wanted = m, append(append(c.wanted[:0], basis.Columns...), basis.Rows...)
	known := len(m.RowKeys) > 0 && len(c.rowKeys) > 0 && c.pivots < mostPivots
	if !known || !c.rename() || !c.change() {
		c.rebuild()
	}
	c.columnKeys, c.rowKeys = append(c.columnKeys[:0], m.ColumnKeys...), append(c.rowKeys[:0], m.RowKeys...)
}

func (c *carrier) forgetPlaces() {
	c.at = resized(c.at, len(c.wanted))
	for v := range c.at {
		c.at[v] = absent
	}
}

// rebuild starts from a tableau with no rows.
func (c *carrier) rebuild() {
	rows, columns := len(c.model.Rows), len(c.model.Cost)
	c.reset(columns, rows+rows/2+lanes, columns+columns/2+lanes)
	c.forgetPlaces()
	c.basic, c.nonbasic = c.basic[:0], c.nonbasic[:0]
	for j := range columns {
		c.nonbasic, c.at[j] = append(c.nonbasic, int32(j)), int32(^j)
	}
	c.addRows()
	c.pivots = 0
}

// rename numbers the tableau's variables as the model does. It reports whether the tableau is worth changing.
func (c *carrier) rename() bool {
	c.indexKeys()
	c.forgetPlaces()
	renamed := func(old int32) int32 {
		if int(old) >= len(c.columnKeys) {
			if v, ok := c.rowOf[c.rowKeys[int(old)-len(c.columnKeys)]]; ok {
				return v
			}
			return formerRow
		}
		if key := c.columnKeys[old]; int(key) < len(c.columnOf) {
			if v := c.columnOf[key]; int(v) < len(c.model.ColumnKeys) && c.model.ColumnKeys[v] == key {
				return v
			}
		}
		return formerColumn
	}
	for i, old := range c.basic {
		c.basic[i] = renamed(old)
		c.place(c.basic[i], i)
	}
	changes, tight, newRows, newColumns := 0, 0, 0, 0
	for j, old := range c.nonbasic {
		c.nonbasic[j] = renamed(old)
		c.place(c.nonbasic[j], ^j)
		if c.shouldEnter(c.nonbasic[j]) {
			changes++
		}
	}
	for v, at := range c.at {
		isRow, basic := c.isRow(int32(v)), c.wanted[v] == lp.Basic
		switch {
		case at == absent && isRow:
			newRows++
		case at == absent && basic:
			newColumns, changes = newColumns+1, changes+1
		case at == absent:
			newColumns++
		}
		if isRow && !basic {
			tight++
		}
	}
	return float64(changes) <= rebuildShare*float64(tight) && c.hasRoom(c.rows+newRows, c.columns+newColumns+lanes)
}

func (c *carrier) indexKeys() {
	for j, key := range c.model.ColumnKeys {
		if int(key) >= len(c.columnOf) {
			c.columnOf = append(c.columnOf, make([]int32, int(key)+1-len(c.columnOf))...)
		}
		c.columnOf[key] = int32(j)
	}
	if c.rowOf == nil {
		c.rowOf = map[*lp.Row]int32{}
	}
	clear(c.rowOf)
	for i, key := range c.model.RowKeys {
		c.rowOf[key] = int32(len(c.model.Cost) + i)
	}
}

func (c *carrier) shouldEnter(variable int32) bool {
	return variable == formerRow || variable >= 0 && c.wanted[variable] == lp.Basic
}

// change reports false if the tableau cannot be rid of a former variable.
func (c *carrier) change() bool {
	for i := c.rows - 1; i >= 0; i-- {
		if c.basic[i] == formerRow {
			c.dropRow(i)
		}
	}
	c.dropColumns()
	c.addColumns()
	for i := c.rows - 1; i >= 0; i-- {
		if v := c.basic[i]; v == formerColumn || c.wanted[v] != lp.Basic {
			c.expel(i)
		}
	}
	c.addRows()
	c.dropColumns()
	// A row or a key that a model has twice is held only once.
	return c.rows == len(c.model.Rows) && !slices.Contains(c.basic, formerColumn) && !slices.Contains(c.nonbasic, formerRow)
}

// expel gives a row to a variable that should be basic, unless the wanted basis is singular.
func (c *carrier) expel(p int) {
	best, largest := -1, leastBasisPivot
	for j, entry := range c.row(p)[:c.columns] {
		if size := math.Abs(entry); size > largest && c.shouldEnter(c.nonbasic[j]) {
			best, largest = j, size
		}
	}
	if best < 0 {
		return
	}
	c.pivot(p, best)
	if c.basic[p] == formerRow {
		c.dropRow(p)
	}
}

// addColumns appends the model's new columns. A new term in a tight row takes that much from the row's
// other terms, so it acts as the row's own column does, negated.
func (c *carrier) addColumns() {
	first, columns := c.columns, len(c.model.Cost)
	for j, at := range c.at[:columns] {
		if at == absent {
			c.nonbasic, c.at[j] = append(c.nonbasic, int32(j)), int32(^c.columns)
			c.columns++
		}
	}
	if c.columns == first {
		return
	}
	c.block.reset(c.columns-first, len(c.model.Rows), c.columns-first)
	c.order = c.order[:0]
	for i, r := range c.model.Rows {
		at := c.at[columns+i]
		var terms []float64
		if at >= 0 {
			terms = c.row(int(at))[first:]
		}
		for k := 0; k < len(r.Columns) && at != absent; k++ {
			j := int(^c.at[r.Columns[k]]) - first
			if j < 0 {
				continue
			}
			if terms == nil {
				terms, c.order = c.block.appendRow(), append(c.order, ^at)
			}
			terms[j] = r.Values[k]
		}
	}
	c.factors = resized(c.factors, len(c.order))
	for i := range c.rows {
		row := c.row(i)
		for k, j := range c.order {
			c.factors[k] = -row[j]
		}
		c.block.sumRows(c.factors, row[first:])
	}
}

// addRows appends the model's new rows. The tight ones come first, and of those the shortest, which
// keeps the tableau sparse for longest.
func (c *carrier) addRows() {
	columns := int32(len(c.model.Cost))
	c.order = c.order[:0]
	for v := columns; int(v) < len(c.at); v++ {
		if c.at[v] == absent && c.wanted[v] != lp.Basic {
			c.order = append(c.order, v)
		}
	}
	slices.SortStableFunc(c.order, func(v, w int32) int {
		return len(c.model.Rows[v-columns].Columns) - len(c.model.Rows[w-columns].Columns)
	})
	for _, v := range c.order {
		c.addRow(v)
		c.expel(c.rows - 1)
	}
	for v := columns; int(v) < len(c.at); v++ {
		if c.at[v] == absent {
			c.addRow(v)
		}
	}
}

func (c *carrier) addRow(variable int32) {
	r := &c.model.Rows[int(variable)-len(c.model.Cost)]
	c.factors = resized(c.factors, c.rows)
	c.basic, c.at[variable] = append(c.basic, variable), int32(c.rows)
	row := c.appendRow()
	for k, j := range r.Columns {
		if at := c.at[j]; at >= 0 {
			c.factors[at] = r.Values[k]
		} else {
			row[^at] = r.Values[k]
		}
	}
	c.sumRows(c.factors, row)
}
