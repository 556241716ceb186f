//go:build cgo

package tableau

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

// evaluate works out the basic variables from the others.
func (s *simplex) evaluate() {
	s.sum = resized(s.sum, s.stride)
	for j, v := range s.nonbasic {
		s.sum[j] = s.value[v]
	}
	for _, v := range s.basic {
		s.value[v] = 0
	}
	s.moveBasics()
}

// moveBasics follows a move of the nonbasic variables by sum.
func (s *simplex) moveBasics() {
	s.products = resized(s.products, s.rows)
	s.multiply(s.sum, s.products)
	for i, v := range s.basic {
		s.value[v] += s.products[i]
	}
}

// refinePoint corrects the point by the model's own rows, and returns by how much it had missed them.
func (s *simplex) refinePoint() (residual float64) {
	s.sum = resized(s.sum, s.stride)
	for i, r := range s.model.Rows {
		v, activity := len(s.model.Cost)+i, 0.0
		for k, j := range r.Columns {
			activity += r.Values[k] * s.value[j]
		}
		residual = max(residual, math.Abs(s.value[v]-activity))
		if at := s.at[v]; at < 0 {
			s.sum[^at] = s.value[v] - activity
		} else {
			s.value[v] = activity
		}
	}
	if residual > negligible {
		s.moveBasics()
	}
	return residual
}

// price corrects the reduced costs by the model's own costs and rows. It reports whether it has had to
// take a variable to its other bound.
func (s *simplex) price() (moved bool) {
	columns := len(s.model.Cost)
	s.prices = append(s.prices[:0], s.model.Cost...)
	for i, r := range s.model.Rows {
		if at := s.at[columns+i]; at < 0 && s.reduced[^at] != 0 {
			dual := s.reduced[^at]
			for k, j := range r.Columns {
				s.prices[j] -= dual * r.Values[k]
			}
		}
	}
	s.factors = resized(s.factors, s.rows)
	for j, at := range s.at[:columns] {
		if at < 0 {
			s.reduced[^at] = s.prices[j]
		} else if math.Abs(s.prices[j]) > negligible/100 {
			s.factors[at] = s.prices[j]
		}
	}
	s.sumRows(s.factors, s.reduced)
	for j, direction := range s.direction[:s.columns] {
		if s.reduced[j]*direction < -2*dualTolerance {
			s.putAtBound(j, direction > 0)
			moved = true
		}
	}
	return moved
}

func (s *simplex) solution(status lp.Status) lp.Solution {
	return lp.Solution{
		Status: status, Objective: s.objective(), Iterations: s.iterations,
		Primal: slices.Clone(s.value[:len(s.model.Cost)]), Duals: s.ofTightRows(s.reduced),
	}
}

// ofTightRows spreads a vector over the tableau's columns onto the model's rows.
func (s *simplex) ofTightRows(vector []float64) []float64 {
	spread := make([]float64, len(s.model.Rows))
	for i, at := range s.at[len(s.model.Cost):] {
		if at < 0 {
			spread[i] = vector[^at]
		}
	}
	return spread
}

// ray returns the multipliers by which the model's rows add up to row p of the tableau.
func (s *simplex) ray(p int) []float64 {
	ray := s.ofTightRows(s.row(p))
	if v := s.basic[p]; s.isRow(v) {
		ray[int(v)-len(s.model.Cost)] = -1
	}
	return ray
}

// keepBasis makes the present basis the wanted one.
func (s *simplex) keepBasis() {
	for v, at := range s.at {
		switch {
		case at >= 0:
			s.wanted[v] = lp.Basic
		case s.direction[^at] < 0:
			s.wanted[v] = lp.AtUpper
		default:
			s.wanted[v] = lp.AtLower
		}
	}
}

func (s *simplex) writeBasis(b lp.Basis) {
	s.keepBasis()
	copy(b.Rows, s.wanted[copy(b.Columns, s.wanted):])
}
