// Package program solves linear programs that are far larger than the part that matters. The engine
// sees only the active columns and rows, and every bound is recomputed here from its multipliers
// over all columns, so a bound stays valid whatever the engine did.
package program

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

// Program is an objective over columns that all lie between 0 and 1. Its rows live in a State.
type Program struct {
	Cost   []float64
	Offset float64
	// Cancelled is the size of the terms in Offset that negative costs refund. Their rounding is allowed for.
	Cancelled float64
	// Unit is a typical cost, by which costs are divided for the engine.
	Unit float64
}

// Row is an immutable constraint, scaled so that its largest value is 1.
type Row struct {
	lp.Row
	// Permanent rows stay in a State while they are slack.
	Permanent bool
	// Origin lets a separator recognise its own rows.
	Origin any
}

// Violation is how far x lies outside the row; it is negative inside.
func (r *Row) Violation(x []float64) float64 {
	activity := 0.0
	for i, c := range r.Columns {
		activity += r.Values[i] * x[c]
	}
	return max(r.Lower-activity, activity-r.Upper)
}

type columnState uint8

const (
	atOne columnState = 1 << iota
	basic
	active
	fixed
)

type rowState struct {
	*Row
	place lp.Place
	idle  uint8
}

// State is a node of a search: fixed columns, rows, and the basis to resume from.
type State struct {
	columns []columnState
	rows    []rowState
}

// NewState returns a state with no rows and every column inactive at 0.
func NewState(columns int) *State { return &State{columns: make([]columnState, columns)} }

// Clone returns an independent copy. Rows are shared.
func (s *State) Clone() *State { return &State{slices.Clone(s.columns), slices.Clone(s.rows)} }

// Add puts rows into the state.
func (s *State) Add(rows ...*Row) {
	for _, r := range rows {
		s.rows = append(s.rows, rowState{Row: r, place: lp.Basic})
	}
}

// Rows yields the rows.
func (s *State) Rows(yield func(*Row) bool) {
	for _, r := range s.rows {
		if !yield(r.Row) {
			return
		}
	}
}

// Size counts the rows and their terms.
func (s *State) Size() (rows, terms int) {
	for _, r := range s.rows {
		terms += len(r.Values)
	}
	return len(s.rows), terms
}

// Activate hands a column to the engine without waiting for its price to ask for it.
func (s *State) Activate(column int) {
	if s.columns[column]&fixed == 0 {
		s.columns[column] |= active
	}
}

// Fix holds a column at 0 or 1 and reports whether that agrees with earlier fixings. A basic
// column stays active until it has left the basis.
func (s *State) Fix(column int, one bool) bool {
	c := s.columns[column]
	if c&fixed != 0 {
		return (c&atOne != 0) == one
	}
	if c&basic == 0 {
		c = 0
	}
	c = c&^atOne | fixed
	if one {
		c |= atOne
	}
	s.columns[column] = c
	return true
}

// Free reports whether a column is not fixed.
func (s *State) Free(column int) bool { return s.columns[column]&fixed == 0 }

// IsZero reports whether a column is fixed at 0.
func (s *State) IsZero(column int) bool { return s.columns[column]&(fixed|atOne) == fixed }

// IsOne reports whether a column is fixed at 1.
func (s *State) IsOne(column int) bool { return s.columns[column]&(fixed|atOne) == fixed|atOne }

// DropIdle removes the rows that have been slack for more than that many solves.
func (s *State) DropIdle(solves int) {
	s.rows = slices.DeleteFunc(s.rows, func(r rowState) bool { return !r.Permanent && int(r.idle) > solves })
}

// Forget drops the basis and all rows but the permanent ones.
func (s *State) Forget() {
	s.DropIdle(-1)
	for i := range s.rows {
		s.rows[i].place = lp.Basic
	}
	for j := range s.columns {
		s.columns[j] &^= basic
	}
}

// Borrow adds the rows that are not permanent in an ancestor's state.
func (s *State) Borrow(ancestor *State) {
	for row := range ancestor.Rows {
		if !row.Permanent {
			s.Add(row)
		}
	}
}

// Bytes returns the state's memory, with that of its rows unless they are in counted, to which it adds
// them. With a nil map every row counts.
func (s *State) Bytes(counted map[*Row]bool) int {
	const perEntry, perRow, perValue = 16, 96, 12
	bytes := len(s.columns) + perEntry*cap(s.rows)
	for _, r := range s.rows {
		if !counted[r.Row] {
			bytes += perRow + perValue*cap(r.Values)
		}
		if counted != nil {
			counted[r.Row] = true
		}
	}
	return bytes
}
