//go:build cgo

// This file and mip_test.go are the conformance suite. It runs against the engine that the build
// tags choose, and checks certificates rather than comparing one engine with another.

package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"
)

// covering is a feasible program that takes the simplex method many steps.
func covering(seed uint64, size int) *Model {
	random, m := rand.New(rand.NewPCG(seed, 3)), &Model{}
	for range size {
		m.AddColumn(1+random.Float64(), 0, 10, false)
	}
	for range size {
		row := Row{Lower: 1 + random.Float64(), Upper: math.Inf(1)}
		for _, j := range random.Perm(size)[:5] {
			row.Add(j, 0.5+random.Float64())
		}
		m.Rows = append(m.Rows, row)
	}
	return m
}

// dualBound is the lower bound on cost·x that any row multipliers give.
func dualBound(m *Model, cost, multipliers []float64, sign float64) (bound float64) {
	least := func(factor, lower, upper float64) float64 {
		if math.Abs(factor) < 1e-9 {
			return 0
		}
		return min(factor*lower, factor*upper)
	}
	reduced := slices.Clone(cost)
	for i, row := range m.Rows {
		bound += least(sign*multipliers[i], row.Lower, row.Upper)
		for k, j := range row.Columns {
			reduced[j] -= sign * multipliers[i] * row.Values[k]
		}
	}
	for j, c := range reduced {
		bound += least(c, m.Lower[j], m.Upper[j])
	}
	return bound
}

// certify checks that a solution proves its status, and reports whether it had the means to.
func certify(t *testing.T, m *Model, s Solution) bool {
	t.Helper()
	switch zero := make([]float64, len(m.Cost)); {
	case s.Status == Optimal:
		if bound := dualBound(m, m.Cost, s.Duals, 1); !m.admits(s.Primal) || math.Abs(m.objective(s.Primal)-s.Objective) > 1e-5 || math.Abs(bound-s.Objective) > 1e-5 {
			t.Errorf("the objective is %g, the point gives %g and the duals %g", s.Objective, m.objective(s.Primal), bound)
		}
	case s.Status != Infeasible:
		t.Errorf("status %d", s.Status)
	case s.Ray == nil || max(dualBound(m, zero, s.Ray, 1), dualBound(m, zero, s.Ray, -1)) <= 0:
		return false
	}
	return true
}

func loaded(t *testing.T, m *Model) Solver {
	s := New()
	t.Cleanup(s.Close)
	s.Load(m)
	return s
}

func TestLPProvesEachAnswerAsTheProgramChanges(t *testing.T) {
	var group sync.WaitGroup
	for worker := range uint64(4) {
		group.Go(func() {
			solver, infeasible, unproven := loaded(t, &Model{}), 0, 0
			for seed := worker; seed < 400; seed += 4 {
				m := smallProgram(seed)
				m.Integer = nil
				solver.Load(m)
				for _, change := range changes(solver, m, seed) {
					change()
					s := solver.Solve(Limits{})
					if s.Status == Infeasible {
						infeasible++
					}
					if !certify(t, m, s) {
						unproven++
					}
				}
			}
			if infeasible < 10 || unproven > infeasible/10 {
				t.Errorf("%d of %d infeasible programs came without a ray that proves it", unproven, infeasible)
			}
		})
	}
	group.Wait()
}

func changes(solver Solver, m *Model, seed uint64) []func() {
	return []func(){
		func() {},
		func() {
			row := Row{Columns: []int32{0, 2, 3}, Values: []float64{1, 2, -1}, Lower: float64(seed % 3), Upper: math.Inf(1)}
			m.Rows = append(m.Rows, row)
			solver.AddRows([]Row{row})
		},
		func() { m.Lower[1], m.Upper[2] = 1, 0; solver.SetBounds(m.Lower, m.Upper) },
		func() { m.Lower[1], m.Upper[2] = 0, 3; solver.SetBounds(m.Lower, m.Upper) },
		func() { slices.Reverse(m.Cost); solver.SetCosts(m.Cost) },
	}
}

func TestLPStartsFromABasis(t *testing.T) {
	m := covering(1, 80)
	first, second := loaded(t, m), loaded(t, m)
	if b := first.Basis(); len(b.Columns) != 80 || len(b.Rows) != 80 {
		t.Errorf("the basis before a solve: %v", b)
	}
	cold := first.Solve(Limits{})
	second.SetBasis(first.Basis())
	warm := second.Solve(Limits{})
	certify(t, m, warm)
	if cold.Iterations < 20 || warm.Iterations > 2 {
		t.Errorf("%d iterations from scratch, %d from the optimal basis", cold.Iterations, warm.Iterations)
	}
	for _, place := range []Place{AtLower, AtUpper, Basic} {
		second.SetBasis(Basis{slices.Repeat([]Place{place}, 80), slices.Repeat([]Place{place}, 80)})
		certify(t, m, second.Solve(Limits{}))
	}
}

func TestLPStopsAtEachLimitAndGoesOn(t *testing.T) {
	m := covering(2, 400)
	optimum := loaded(t, m).Solve(Limits{}).Objective
	for name, limits := range map[string]Limits{
		"iterations": {Iterations: 5}, "deadline": {Deadline: time.Now().Add(-time.Second)}, "cutoff": {Cutoff: new(optimum / 2)},
	} {
		solver := loaded(t, m)
		s := solver.Solve(limits)
		bound := dualBound(m, m.Cost, s.Duals, 1)
		// A cutoff only allows a stop.
		stopped := s.Status == Stopped || name == "cutoff" && s.Status == Optimal
		if !stopped || name == "cutoff" && bound < optimum/2-1e-3 {
			t.Errorf("%s: status %d, the duals prove %g of %g", name, s.Status, bound, optimum)
		}
		if again := solver.Solve(limits); name == "iterations" && again.Iterations != 5 {
			t.Errorf("the second solve took %d iterations of its 5", again.Iterations)
		}
		certify(t, m, solver.Solve(Limits{Deadline: time.Now().Add(time.Hour), Cutoff: new(2 * optimum)}))
	}
}
