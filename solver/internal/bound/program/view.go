package program

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

// view is the part of a state that the engine sees: all rows, over the active columns.
type view struct {
	model lp.Model
	basis lp.Basis
	// columns are the active ones. position is their inverse, or one of the inactive marks.
	columns, position []int32
	// indices and values back the rows of model.
	indices      []int32
	values       []float64
	inactiveCost float64
}

const (
	inactiveAtZero = -1
	inactiveAtOne  = -2
)

func (w *Workspace) load() {
	w.viewColumns()
	w.viewRows()
	w.view.model.ColumnKeys = w.view.columns
	w.engine.Load(&w.view.model)
	w.engine.SetBasis(w.view.basis)
}

func (w *Workspace) viewColumns() {
	v, m := &w.view, &w.view.model
	v.position = slices.Grow(v.position[:0], len(w.state.columns))[:len(w.state.columns)]
	v.columns, v.basis.Columns, v.inactiveCost = v.columns[:0], v.basis.Columns[:0], 0
	m.Cost, m.Lower, m.Upper = m.Cost[:0], m.Lower[:0], m.Upper[:0]
	for j, c := range w.state.columns {
		place, value := lp.AtLower, 0.0
		if c&atOne != 0 {
			place, value = lp.AtUpper, 1
		}
		if c&active == 0 {
			v.position[j] = inactiveAtZero - int32(value)
			v.inactiveCost += value * w.program.Cost[j]
			continue
		}
		lower, upper := 0.0, 1.0
		if c&fixed != 0 {
			lower, upper = value, value
		}
		if c&basic != 0 {
			place = lp.Basic
		}
		v.position[j] = int32(len(v.columns))
		v.columns, v.basis.Columns = append(v.columns, int32(j)), append(v.basis.Columns, place)
		m.Cost, m.Lower, m.Upper = append(m.Cost, w.program.Cost[j]/w.program.Unit), append(m.Lower, lower), append(m.Upper, upper)
	}
}

func (w *Workspace) viewRows() {
	v := &w.view
	v.model.Rows, v.model.RowKeys, v.basis.Rows = v.model.Rows[:0], v.model.RowKeys[:0], v.basis.Rows[:0]
	indices, values, scanned := v.indices[:0], v.values[:0], 0
	for _, r := range w.state.rows {
		start, inactive := len(values), 0.0
		indices, values = slices.Grow(indices, len(r.Columns)), slices.Grow(values, len(r.Columns))
		active := v.gather(&r.Row.Row, indices[start:start+len(r.Columns)], values[start:start+len(r.Columns)], &inactive)
		indices, values = indices[:start+active], values[:start+active]
		scanned += len(r.Columns)
		v.model.Rows = append(v.model.Rows, lp.Row{
			Columns: indices[start:], Values: values[start:], Lower: r.Lower - inactive, Upper: r.Upper - inactive,
		})
		v.model.RowKeys, v.basis.Rows = append(v.model.RowKeys, &r.Row.Row), append(v.basis.Rows, r.place)
	}
	v.indices, v.values = indices, values
	w.Effort += (scanned + len(v.position)) / 300
}

// gather copies a row's active terms and returns their number. It adds those that stand at 1 to inactive.
func (v *view) gather(r *lp.Row, indices []int32, values []float64, inactive *float64) (active int) {
	position, terms := v.position, r.Values[:len(r.Columns)]
	for k, c := range r.Columns {
		// No branch could foretell which terms are active, so each is written and few are kept.
		at := position[c]
		indices[active], values[active] = at, terms[k]
		active += int(uint32(^at) >> 31)
		if at == inactiveAtOne {
			*inactive += terms[k]
		}
	}
	return active
}

func (w *Workspace) keepBasis() {
	basis := w.engine.Basis()
	for at, j := range w.view.columns {
		c := w.state.columns[j] &^ basic
		switch {
		case basis.Columns[at] == lp.Basic:
			c |= basic
		case c&fixed != 0:
			c &^= active
		case basis.Columns[at] == lp.AtUpper:
			c |= atOne
		default:
			c &^= atOne
		}
		w.state.columns[j] = c
	}
	for i := range w.state.rows {
		w.state.rows[i].place = basis.Rows[i]
	}
}

func (w *Workspace) keepPoint(primal []float64) {
	for j, at := range w.view.position {
		if at >= 0 {
			w.X[j] = min(max(primal[at], 0), 1)
		} else {
			w.X[j] = float64(inactiveAtZero - at)
		}
	}
	for i := range w.state.rows {
		if r := &w.state.rows[i]; r.place == lp.Basic {
			r.idle = min(r.idle, 200) + 1
		} else {
			r.idle = 0
		}
	}
}
