//go:build cgo

package tableau

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

// counted is an engine that counts the solves that reach it.
type counted struct {
	lp.Solver
	solves int
}

func (c *counted) Solve(limits lp.Limits) lp.Solution {
	c.solves++
	return c.Solver.Solve(limits)
}

func newSolver(t *testing.T) (lp.Resolver, *counted) {
	engine := &counted{Solver: lp.New()}
	s := New(engine)
	t.Cleanup(s.Close)
	return s, engine
}

// universe is a large program, of which each model shows some rows and columns.
type universe struct {
	random *rand.Rand
	cost   []float64
	rows   []lp.Row
	// These say what is shown, and where it stood in the last basis.
	columnShown, rowShown   []bool
	columnPlaces, rowPlaces []lp.Place
}

// newUniverse makes a degenerate program, with many ties, for an odd seed.
func newUniverse(seed uint64, size int) *universe {
	u := &universe{random: rand.New(rand.NewPCG(seed, 1))}
	number := func() float64 {
		if seed%2 == 1 {
			return float64(1 + u.random.IntN(2))
		}
		return 0.1 + u.random.Float64()
	}
	for range 2 * size {
		u.cost, u.columnShown = append(u.cost, number()-0.2), append(u.columnShown, u.random.IntN(4) > 0)
	}
	for range size {
		r := lp.Row{Lower: number(), Upper: math.Inf(1)}
		for k, j := range u.random.Perm(2 * size)[:5+u.random.IntN(size/2)] {
			r.Add(j, math.Copysign(number(), float64(k%5)-0.5))
		}
		switch u.random.IntN(8) {
		case 0:
			r.Upper = r.Lower
		case 1:
			r.Lower, r.Upper = math.Inf(-1), r.Lower
		}
		u.rows, u.rowShown = append(u.rows, r), append(u.rowShown, u.random.IntN(4) > 0)
	}
	u.columnPlaces, u.rowPlaces = make([]lp.Place, 2*size), slices.Repeat([]lp.Place{lp.Basic}, size)
	return u
}

// next shows or hides a few rows and columns, basic ones too, and fixes a few columns.
func (u *universe) next() (*lp.Model, lp.Basis) {
	for _, shown := range [][]bool{u.columnShown, u.rowShown} {
		for range u.random.IntN(5) {
			shown[u.random.IntN(len(shown))] = u.random.IntN(4) > 0
		}
	}
	m, basis, position := &lp.Model{}, lp.Basis{}, map[int32]int{}
	for j, shown := range u.columnShown {
		if shown {
			lower, upper := 0.0, 1.0
			if u.random.IntN(15) == 0 {
				lower = float64(u.random.IntN(2))
				upper = lower
			}
			position[int32(j)] = m.AddColumn(u.cost[j], lower, upper, false)
			m.ColumnKeys, basis.Columns = append(m.ColumnKeys, int32(j)), append(basis.Columns, u.columnPlaces[j])
		}
	}
	for i, shown := range u.rowShown {
		if !shown {
			continue
		}
		r := lp.Row{Lower: u.rows[i].Lower, Upper: u.rows[i].Upper}
		for k, j := range u.rows[i].Columns {
			if at, ok := position[j]; ok {
				r.Add(at, u.rows[i].Values[k])
			}
		}
		m.Rows, m.RowKeys, basis.Rows = append(m.Rows, r), append(m.RowKeys, &u.rows[i]), append(basis.Rows, u.rowPlaces[i])
	}
	return m, basis
}

func (u *universe) keep(basis lp.Basis) {
	for _, part := range []struct {
		shown        []bool
		places, from []lp.Place
	}{{u.columnShown, u.columnPlaces, basis.Columns}, {u.rowShown, u.rowPlaces, basis.Rows}} {
		for i, shown := range part.shown {
			if shown {
				part.places[i], part.from = part.from[0], part.from[1:]
			}
		}
	}
}

// proven is the lower bound on cost·x that row multipliers give. With no costs, a positive one proves infeasibility.
func proven(m *lp.Model, cost, multipliers []float64, sign float64) (bound float64) {
	reduced := make([]float64, len(m.Cost))
	copy(reduced, cost)
	for i, r := range m.Rows {
		multiplier := sign * multipliers[i]
		if limit := map[bool]float64{true: r.Lower, false: r.Upper}[multiplier > 0]; !math.IsInf(limit, 0) {
			bound += multiplier * limit
			for k, j := range r.Columns {
				reduced[j] -= multiplier * r.Values[k]
			}
		}
	}
	for j, c := range reduced {
		bound += min(c*m.Lower[j], c*m.Upper[j])
	}
	return bound
}

func violation(m *lp.Model, x []float64) (worst float64) {
	for j, value := range x {
		worst = max(worst, m.Lower[j]-value, value-m.Upper[j])
	}
	for _, r := range m.Rows {
		activity := 0.0
		for k, j := range r.Columns {
			activity += r.Values[k] * x[j]
		}
		worst = max(worst, r.Lower-activity, activity-r.Upper)
	}
	return worst
}

func check(t *testing.T, m *lp.Model, s lp.Solution) {
	t.Helper()
	if s.Status == lp.Infeasible && max(proven(m, nil, s.Ray, 1), proven(m, nil, s.Ray, -1)) > 0 {
		return
	}
	if s.Status != lp.Optimal {
		t.Fatalf("status %d without a proof", s.Status)
	}
	if bound := proven(m, m.Cost, s.Duals, 1); violation(m, s.Primal) > 1e-7 || math.Abs(bound-s.Objective) > 1e-6 {
		t.Fatalf("objective %v, bound %v, violation %v", s.Objective, bound, violation(m, s.Primal))
	}
}

func solveFrom(s lp.Resolver, m *lp.Model, basis lp.Basis, limits lp.Limits) lp.Solution {
	s.Load(m)
	s.SetBasis(basis)
	return s.Solve(limits)
}

func TestEachAnswerIsProvenAsRowsAndColumnsComeAndGo(t *testing.T) {
	s, engine := newSolver(t)
	statuses := map[lp.Status]int{}
	for seed := range uint64(40) {
		u := newUniverse(seed, 6+2*int(seed))
		for range 40 {
			m, basis := u.next()
			solution := solveFrom(s, m, basis, lp.Limits{})
			check(t, m, solution)
			statuses[solution.Status]++
			// An older basis, as at another node of a tree, must do as well.
			if u.random.IntN(4) > 0 {
				u.keep(s.Basis())
			}
		}
	}
	if engine.solves > 0 || statuses[lp.Optimal] < 500 || statuses[lp.Infeasible] < 50 {
		t.Errorf("%d solves reached the engine; statuses %v", engine.solves, statuses)
	}
}

func TestAnyBasisIsRepairedAndAnOptimalOneNeedsNoIteration(t *testing.T) {
	m, _ := newUniverse(2, 60).next()
	s, _ := newSolver(t)
	for _, place := range []lp.Place{lp.AtLower, lp.AtUpper, lp.Basic} {
		all := slices.Repeat([]lp.Place{place}, len(m.Cost))
		check(t, m, solveFrom(s, m, lp.Basis{Columns: all, Rows: all[:len(m.Rows)]}, lp.Limits{}))
	}
	fresh, _ := newSolver(t)
	if warm := solveFrom(fresh, m, s.Basis(), lp.Limits{}); warm.Status != lp.Optimal || warm.Iterations > 0 {
		t.Errorf("status %d after %d iterations", warm.Status, warm.Iterations)
	}
}

func TestEachLimitStopsASolveThatThenGoesOn(t *testing.T) {
	m, basis := newUniverse(2, 60).next()
	s, _ := newSolver(t)
	optimum := solveFrom(s, m, basis, lp.Limits{}).Objective
	cancelled := make(chan struct{})
	close(cancelled)
	for name, limits := range map[string]lp.Limits{
		"iterations": {Iterations: 3}, "deadline": {Deadline: time.Now().Add(-time.Second)}, "cancel": {Cancel: cancelled}, "cutoff": {Cutoff: new(optimum - 0.1)},
	} {
		stopped := solveFrom(s, m, basis, limits)
		bound := proven(m, m.Cost, stopped.Duals, 1)
		if stopped.Status != lp.Stopped || bound > optimum+1e-9 || limits.Cutoff != nil && bound < *limits.Cutoff {
			t.Errorf("%s: status %d, and the duals prove %v of %v", name, stopped.Status, bound, optimum)
		}
		check(t, m, s.Solve(lp.Limits{}))
	}
}

func TestTheEngineGetsWhatDoesNotSuitATableau(t *testing.T) {
	m, basis := newUniverse(2, 60).next()
	m.Cost[0], m.Upper[0] = 1, math.Inf(1)
	s, engine := newSolver(t)
	if solution := solveFrom(s, m, basis, lp.Limits{}); solution.Status != lp.Optimal || engine.solves != 1 || !slices.Contains(s.Basis().Columns, lp.Basic) {
		t.Errorf("status %d after %d solves of the engine", solution.Status, engine.solves)
	}
}

func TestAProgramWithoutRowsOrWithoutColumns(t *testing.T) {
	s, _ := newSolver(t)
	for _, m := range []*lp.Model{
		{},
		{Cost: []float64{-1, 1}, Lower: []float64{0, 0}, Upper: []float64{1, 1}},
		{Rows: []lp.Row{{Lower: -1, Upper: 0}}},
		{Rows: []lp.Row{{Lower: 1, Upper: math.Inf(1)}}},
	} {
		s.Load(m)
		check(t, m, s.Solve(lp.Limits{}))
	}
}
