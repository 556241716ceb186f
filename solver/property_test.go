//go:build cgo

package solver_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"reflect"
	"testing"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/internal/testplan"
)

var (
	firstSeed = flag.Int("first-seed", 0, "the seed of the first tiny plan")
	planCount = flag.Int("plans", 200, "how many tiny plans are solved to optimality; other properties take a share")
)

// ampleWork is far more than any tiny plan needs. It turns a search that never ends into a failure.
const ampleWork = 3000

// tinyPlan is a random problem with its brute-force optimum, which is +Inf if it is infeasible.
type tinyPlan struct {
	*testing.T
	seed    int
	problem *solver.Problem
	optimum float64
	// best is a design at the optimum, or nil.
	best *solver.Design
}

// forTinyPlans runs a property, as a subtest named by its seed, on a share of the plans.
func forTinyPlans(t *testing.T, oneIn int, property func(tinyPlan)) {
	forPlansFrom(t, testplan.Random, oneIn, property)
}

// forPlansOfBothKinds adds as many plans with the features of today's networks.
func forPlansOfBothKinds(t *testing.T, oneIn int, property func(tinyPlan)) {
	forTinyPlans(t, oneIn, property)
	t.Run("today", func(t *testing.T) { forPlansFrom(t, testplan.Today, oneIn, property) })
}

func forPlansFrom(t *testing.T, draw func(seed int) *solver.Problem, oneIn int, property func(tinyPlan)) {
	for seed := *firstSeed; seed < *firstSeed+max(1, *planCount/oneIn); seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			p := draw(seed)
			best := testplan.Search(p)
			if !best.Exact {
				t.Skip("the brute force ran out of work; the tests of testplan keep that rare")
			}
			property(tinyPlan{t, seed, p, best.Value, best.Design})
			if !reflect.DeepEqual(p, draw(seed)) {
				t.Error("Solve changed the problem")
			}
		})
	}
}

func above(a, b float64) bool { return a > b+1e-7*math.Abs(b)+1e-6 }

func (p tinyPlan) feasible() bool { return !math.IsInf(p.optimum, 1) }

// solve checks what holds of every run, however it is limited: bound ≤ optimum ≤ cost at all times,
// every design is valid, and only an optimal design or an infeasible plan is called so.
func (p tinyPlan) solve(ctx context.Context, options solver.Options) (*solver.Solution, error) {
	p.Helper()
	options.Seed, options.Threads = int64(p.seed), max(options.Threads, 1)
	watch, last := options.OnProgress, solver.Progress{Cost: math.Inf(1)}
	options.OnProgress = func(now solver.Progress) {
		if above(now.LowerBound, p.optimum) || above(p.optimum, now.Cost) || now.Cost > last.Cost || above(last.LowerBound, now.LowerBound) {
			p.Errorf("progress from %f..%f to %f..%f, the optimum is %f", last.LowerBound, last.Cost, now.LowerBound, now.Cost, p.optimum)
		}
		if last = now; watch != nil {
			watch(now)
		}
	}
	s, err := solver.Solve(ctx, p.problem, options)
	proof, refuted := errors.AsType[*solver.InfeasibleError](err)
	switch {
	case refuted && (p.feasible() || len(proof.Causes) == 0):
		p.Fatalf("the optimum is %f, yet: %v", p.optimum, err)
	case err == nil:
		e := solver.Verify(p.problem, s.Design)
		if cost := e.Cost.Total; !e.Valid() || cost != s.Evaluation.Cost.Total || above(s.LowerBound, p.optimum) || above(p.optimum, cost) || s.LowerBound > cost {
			p.Fatalf("bound %f, optimum %f, cost %f (reported as %f), faults %v", s.LowerBound, p.optimum, cost, s.Evaluation.Cost.Total, e.Faults)
		}
		if s.Stop == solver.Optimal && above(e.Cost.Total, p.optimum) {
			p.Fatalf("%f is called optimal; the optimum is %f", e.Cost.Total, p.optimum)
		}
	case !refuted && !errors.Is(err, solver.ErrNoDesign):
		p.Fatal(err)
	}
	return s, err
}

// mustSettle checks that a run ended with the whole truth.
func (p tinyPlan) mustSettle(s *solver.Solution, err error) {
	p.Helper()
	if errors.Is(err, solver.ErrNoDesign) {
		p.Fatalf("neither a design nor a proof; the optimum is %f", p.optimum)
	}
	if s != nil && (above(s.Evaluation.Cost.Total, p.optimum) || above(p.optimum, s.LowerBound) || s.Stop != solver.Optimal) {
		p.Errorf("%s with bound %f and cost %f; the optimum is %f", s.Stop, s.LowerBound, s.Evaluation.Cost.Total, p.optimum)
	}
}

func TestTargetGapZeroProvesTheOptimumOrInfeasibility(t *testing.T) {
	forTinyPlans(t, 1, func(p tinyPlan) {
		p.mustSettle(p.solve(p.Context(), solver.Options{WorkLimit: ampleWork, Threads: 1 + p.seed%4/3}))
	})
}

func TestTargetGapIsMet(t *testing.T) {
	forTinyPlans(t, 12, func(p tinyPlan) {
		target := []float64{1, 5, 25}[p.seed%3]
		s, _ := p.solve(p.Context(), solver.Options{WorkLimit: ampleWork, TargetGapPercent: target})
		if p.feasible() && (s == nil || solver.GapPercent(s.Evaluation.Cost.Total, s.LowerBound) > target) {
			p.Errorf("a gap of %g%% was not met: %+v", target, s)
		}
	})
}

var methods = []solver.Method{solver.BranchAndCut, solver.Lagrangian, solver.CompactMIP}

func TestEveryMethodIsSoundAndRepeatsUnderAWorkLimit(t *testing.T) {
	forTinyPlans(t, 12, func(p tinyPlan) {
		for i, method := range methods {
			options := solver.Options{Method: method, WorkLimit: []int{1, 3, 8}[(p.seed+i)%3]}
			first, firstErr := p.solve(p.Context(), options)
			second, secondErr := p.solve(p.Context(), options)
			if !reflect.DeepEqual(firstErr, secondErr) || !reflect.DeepEqual(timeless(first), timeless(second)) {
				p.Errorf("%s: first %+v (%v), then %+v (%v)", method, first, firstErr, second, secondErr)
			}
		}
	})
}

func timeless(s *solver.Solution) *solver.Solution {
	if s != nil {
		s.Elapsed, s.History = 0, nil
	}
	return s
}

func TestEveryMethodIsSoundWhenCancelled(t *testing.T) {
	forTinyPlans(t, 12, func(p tinyPlan) {
		for i, method := range methods {
			ctx, cancel := context.WithCancel(p.Context())
			reports, designed := (p.seed+i)%4, false
			if reports == 0 {
				cancel()
			}
			s, _ := p.solve(ctx, solver.Options{Method: method, Threads: 2, WorkLimit: 10, OnProgress: func(now solver.Progress) {
				if reports--; reports <= 0 {
					cancel()
				}
				designed = designed || now.Design != nil
			}})
			if cancel(); designed && s == nil {
				p.Errorf("%s lost its design", method)
			}
		}
	})
}

func TestPartsProveTheSameOptimumAsOne(t *testing.T) {
	forTinyPlans(t, 12, func(p tinyPlan) {
		parts, cost := []int{2, 3, 4, 8}[p.seed%4], math.Inf(1)
		var proofs []solver.PartProof
		for part := range parts {
			if s, _ := p.solve(p.Context(), solver.Options{Part: part, Parts: parts, WorkLimit: ampleWork}); s != nil {
				cost = min(cost, s.Evaluation.Cost.Total)
				proofs = append(proofs, solver.PartProof{Part: part, Split: s.Split, LowerBound: s.LowerBound, PartBound: s.PartBound})
			}
		}
		if bound := solver.CombineBounds(parts, proofs); p.feasible() && (above(cost, p.optimum) || above(p.optimum, bound)) {
			p.Errorf("%d parts give bound %f and cost %f; the optimum is %f: %+v", parts, bound, cost, p.optimum, proofs)
		}
		p.survivesLosses(parts, proofs)
	})
}

// With little work some parts miss the optimum, and their own bounds may rightly exceed it.
func TestPartsThatStopEarlyStillGiveABound(t *testing.T) {
	forPlansOfBothKinds(t, 16, func(p tinyPlan) {
		var proofs []solver.PartProof
		for part := range 3 {
			if s, _ := p.solve(p.Context(), solver.Options{Part: part, Parts: 3, WorkLimit: 1 + (p.seed+part)%5}); s != nil {
				proofs = append(proofs, solver.PartProof{Part: part, Split: s.Split, LowerBound: s.LowerBound, PartBound: s.PartBound})
			}
		}
		p.survivesLosses(3, proofs)
	})
}

// survivesLosses checks the bound of every subset of the parts.
func (p tinyPlan) survivesLosses(parts int, proofs []solver.PartProof) {
	for present := range 1 << len(proofs) {
		var some []solver.PartProof
		for i, proof := range proofs {
			if present>>i&1 == 1 {
				some = append(some, proof)
			}
		}
		if bound := solver.CombineBounds(parts, some); above(bound, p.optimum) {
			p.Fatalf("%+v combine to %f, above the optimum %f", some, bound, p.optimum)
		}
	}
}
