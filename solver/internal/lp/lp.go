// Package lp is the one interface to the linear and integer programming engines. Everything
// minimises. An absent bound is ±Inf.
package lp

import (
	"errors"
	"time"
)

// Row is the constraint Lower ≤ Σ Values[i]·x[Columns[i]] ≤ Upper. A column appears once.
type Row struct {
	Columns      []int32
	Values       []float64
	Lower, Upper float64
}

// Add appends a term, unless it is zero.
func (r *Row) Add(column int, value float64) {
	if value != 0 {
		r.Columns, r.Values = append(r.Columns, int32(column)), append(r.Values, value)
	}
}

// Model is a whole program. Only SolveMIP reads Integer.
type Model struct {
	Cost, Lower, Upper []float64
	Integer            []bool
	Rows               []Row
	// ColumnKeys and RowKeys, if set, promise that equal keys have had the same coefficient in every
	// earlier model. A Resolver may then keep its work on them.
	ColumnKeys []int32
	RowKeys    []*Row
}

// AddColumn appends a variable and returns its index.
func (m *Model) AddColumn(cost, lower, upper float64, integer bool) int {
	m.Cost, m.Lower, m.Upper = append(m.Cost, cost), append(m.Lower, lower), append(m.Upper, upper)
	m.Integer = append(m.Integer, integer)
	return len(m.Cost) - 1
}

// Status is how a solve ended.
type Status uint8

// The ways for a solve to end.
const (
	Failed Status = iota
	Optimal
	Infeasible
	// Stopped means that a limit or the cutoff was reached.
	Stopped
)

// Place is where a column, or a row's activity, stands in a basis.
type Place uint8

// The places in a basis.
const (
	AtLower Place = iota
	AtUpper
	Basic
)

// Basis is a starting point for the simplex method. The engine repairs an inconsistent one.
type Basis struct{ Columns, Rows []Place }

// Limits end a solve early. A zero field sets no limit.
type Limits struct {
	Iterations int
	Deadline   time.Time
	// Cutoff, if set, allows a stop once the optimum is known to exceed it.
	Cutoff *float64
	// Cancel, once closed, stops COIN-OR at its next iteration. HiGHS runs on to the other limits.
	Cancel <-chan struct{}
}

// Solution is the point at which a solve ended. A column's reduced cost is its cost less the sum of
// Duals times its values. After Infeasible, Ray may hold row multipliers of either overall sign that
// prove it.
type Solution struct {
	Status             Status
	Objective          float64
	Primal, Duals, Ray []float64
	Iterations         int
}

// Resolver solves one linear program after another, each from a given basis. Each goroutine needs its own.
type Resolver interface {
	// Load replaces the program and forgets the basis. The model must not change before it is solved.
	Load(m *Model)
	Basis() Basis
	SetBasis(b Basis)
	Solve(limits Limits) Solution
	Close()
}

// Solver is a Resolver whose program can be changed in place. It copies what it is given.
type Solver interface {
	Resolver
	AddRows(rows []Row)
	// SetBounds and SetCosts replace those of all columns.
	SetBounds(lower, upper []float64)
	SetCosts(cost []float64)
}

// MIPOptions steer SolveMIP, which also stops when its context ends.
type MIPOptions struct {
	// Start, if set, is a feasible point.
	Start []float64
	// Nodes, if positive, limits the search without a clock.
	Nodes int
	// RelativeGap ends the search, as Optimal, once it is proven.
	RelativeGap float64
}

// MIPSolution is the best point found, or nil, and a bound on the optimum, or -Inf.
type MIPSolution struct {
	Status           Status
	Primal           []float64
	Objective, Bound float64
}

// ErrNoEngine is why a program built without cgo cannot solve.
var ErrNoEngine = errors.New("this program was built without cgo and has no LP engine")
