//go:build cgo

package tableau

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

// solver passes on to the engine what is too large, has an unbounded column, or proves ill-conditioned.
type solver struct {
	engine  lp.Solver
	simplex simplex
	model   *lp.Model
	basis   lp.Basis
}

// New returns a resolver that owns the engine.
func New(engine lp.Solver) lp.Resolver { return &solver{engine: engine} }

func (s *solver) Close() { s.engine.Close() }

func (s *solver) Load(m *lp.Model) {
	s.model = m
	s.basis.Columns, s.basis.Rows = resized(s.basis.Columns, len(m.Cost)), resized(s.basis.Rows, len(m.Rows))
	for i := range s.basis.Rows {
		s.basis.Rows[i] = lp.Basic
	}
}

func (s *solver) Basis() lp.Basis { return s.basis }

func (s *solver) SetBasis(b lp.Basis) {
	copy(s.basis.Columns, b.Columns)
	copy(s.basis.Rows, b.Rows)
}

func (s *solver) Solve(limits lp.Limits) lp.Solution {
	if suits(s.model) {
		if solution := s.simplex.solve(s.model, s.basis, limits); solution.Status != lp.Failed {
			s.simplex.writeBasis(s.basis)
			return solution
		}
	}
	s.engine.Load(s.model)
	s.engine.SetBasis(s.basis)
	solution := s.engine.Solve(limits)
	s.basis = s.engine.Basis()
	return solution
}

func suits(m *lp.Model) bool {
	infinite := func(bound float64) bool { return math.IsInf(bound, 0) }
	return len(m.Rows)*len(m.Cost) <= mostEntries && !slices.ContainsFunc(m.Lower, infinite) && !slices.ContainsFunc(m.Upper, infinite)
}

func resized[T any](values []T, n int) []T {
	values = slices.Grow(values[:0], n)[:n]
	clear(values)
	return values
}
