package solver

import (
	"errors"
	"flag"
	"math"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/testplan"
)

var tunedPlans = flag.Int("tuned-plans", 100, "how many tiny plans to tune")

func tinyTuning(seed int) *Problem {
	return testplan.With(seed, testplan.FeaturesOf(seed)&^testplan.HugeCosts|testplan.Utilization)
}

func TestUtilizationAgainstBruteForce(t *testing.T) {
	var feasible, optimal, proven, short int
	for seed := range *tunedPlans {
		p := tinyTuning(seed)
		reference := testplan.Search(p)
		solution, err := Solve(t.Context(), p, Options{Threads: 1, WorkLimit: 2, Seed: int64(seed)})
		if _, infeasible := errors.AsType[*InfeasibleError](err); infeasible || errors.Is(err, ErrNoDesign) {
			if reference.Design != nil {
				t.Errorf("seed %d (%v) has weights, yet: %v", seed, testplan.FeaturesOf(seed), err)
			}
			continue
		}
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		u, optimum := solution.Utilization, 100*reference.Value
		if u.LowerBoundPercent > optimum*(1+1e-12) || reference.Exact && u.Percent < optimum*(1-1e-9) {
			t.Errorf("seed %d: the optimum %v is not between %v and %v", seed, optimum, u.LowerBoundPercent, u.Percent)
		}
		if u.Shortfall != nil && reference.Design != nil {
			short++
			if e := Verify(p, reference.Design); len(e.Overloads) == 0 {
				t.Errorf("seed %d needs no hardware, yet: %+v", seed, u.Shortfall)
			}
		}
		checkTuned(t, seed, p, solution)
		checkNoOrderIsSafer(t, seed, p, solution)
		feasible++
		if u.Percent <= optimum*1.0021 {
			optimal++
		}
		if solution.Stop == Optimal {
			proven++
		}
	}
	t.Logf("of %d plans with weights, %d reached the optimum, %d proved it and %d need hardware", feasible, optimal, proven, short)
	if feasible < *tunedPlans/3 || optimal < feasible*98/100 || proven < feasible/4 || short == 0 {
		t.Error("that is too few")
	}
}

// checkTuned holds every figure of a solution against the verifier.
func checkTuned(t *testing.T, seed int, p *Problem, solution *Solution) {
	t.Helper()
	u := solution.Utilization
	if e := Verify(p, solution.Design); !e.Valid() || !nearly(100*e.Utilization, u.Percent) {
		t.Fatalf("seed %d: reported %v, verified %v with %v", seed, u.Percent, 100*e.Utilization, e.Faults)
	}
	d, _ := InstalledDesign(p)
	if before := 100 * Verify(p, d).Utilization; !nearly(before, u.BeforePercent) {
		t.Errorf("seed %d: before is %v, not %v", seed, before, u.BeforePercent)
	}
	for i, step := range u.Steps {
		if forward, reverse := d.Links[step.Link].Weights(); forward != step.OldWeight || reverse != step.OldReverseWeight {
			t.Errorf("seed %d: step %d starts from other weights: %+v", seed, i, step)
		}
		d.Links[step.Link] = solution.Design.Links[step.Link]
		if after := 100 * Verify(p, d).Utilization; !nearly(after, step.Percent) {
			t.Errorf("seed %d: step %d gives %v, not %v", seed, i, after, step.Percent)
		}
	}
	for i, l := range d.Links {
		if l != solution.Design.Links[i] {
			t.Errorf("seed %d: no step changes link %d", seed, i)
		}
	}
}

func checkNoOrderIsSafer(t *testing.T, seed int, p *Problem, solution *Solution) {
	t.Helper()
	steps, highest := solution.Utilization.Steps, 0.0
	for _, step := range steps {
		highest = max(highest, step.Percent)
	}
	d, _ := InstalledDesign(p)
	var staysBelow func(left int) bool
	staysBelow = func(left int) bool {
		for _, step := range steps {
			old := d.Links[step.Link]
			if old == solution.Design.Links[step.Link] {
				continue
			}
			d.Links[step.Link] = solution.Design.Links[step.Link]
			if 100*Verify(p, d).Utilization < highest*(1-1e-6) && (left == 1 || staysBelow(left-1)) {
				return true
			}
			d.Links[step.Link] = old
		}
		return false
	}
	if staysBelow(len(steps)) {
		t.Errorf("seed %d: some order stays below %v", seed, highest)
	}
}

func nearly(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(a, b, 1) }
