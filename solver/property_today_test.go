//go:build cgo

package solver_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

// enoughWork settles most tiny plans, and keeps the few that stay open from taking long.
const enoughWork = 12

// Under today's rules a proof may end as Exhausted, so a few plans may stay open. None may lack a design.
func TestPlansOfTodayAreSolvedSoundly(t *testing.T) {
	var plans, open atomic.Int64
	t.Run("plans", func(t *testing.T) {
		forPlansFrom(t, testplan.Today, 2, func(p tinyPlan) {
			s, err := p.solve(p.Context(), solver.Options{WorkLimit: enoughWork})
			if p.feasible() && s == nil {
				p.Errorf("%v: no design; the optimum is %f", testplan.FeaturesOf(p.seed), p.optimum)
			}
			plans.Add(1)
			if errors.Is(err, solver.ErrNoDesign) || s != nil && s.Stop != solver.Optimal {
				p.Logf("%v stays open", testplan.FeaturesOf(p.seed))
				open.Add(1)
			}
		})
	})
	t.Logf("%d of %d plans stay open", open.Load(), plans.Load())
	if open.Load() > 1+plans.Load()/5 {
		t.Error("that is too many")
	}
}

// Limits that the optimum meets exactly leave it the optimum, if the solver and the verifier share
// their tolerance and no inequality is a hair too strong.
func TestLimitsThatAreJustMetCutNothingOff(t *testing.T) {
	forPlansOfBothKinds(t, 12, func(p tinyPlan) {
		if !p.feasible() {
			return
		}
		p.problem = tightened(*p.problem, solver.AnalyzeFailures(p.problem, p.best))
		if e := solver.Verify(p.problem, p.best); !e.Valid() {
			p.Fatal(e.Faults)
		}
		_, _ = p.solve(p.Context(), solver.Options{WorkLimit: enoughWork})
	})
}

func tightened(p solver.Problem, e *model.Evaluation) *solver.Problem {
	const idle = 1e-3
	intact, worst := idle, idle
	for _, use := range slices.Concat(e.Links, e.Uplinks) {
		if use.Capacity > 0 {
			intact = max(intact, use.Utilization())
		}
	}
	for _, use := range slices.Concat(e.Links, e.Uplinks, e.Backups) {
		if use.Capacity > 0 {
			worst = max(worst, use.WorstLoad/use.Capacity)
		}
	}
	p.MaxUtilization, p.FailureUtilization = intact, min(p.FailureUtilization, worst)
	p.DelayLimits = slices.Clone(p.DelayLimits)
	for i, ms := range e.LimitedDelays {
		p.DelayLimits[i].MaxMs = ms
	}
	if p.MaxDelayMs > 0 && e.Slowest.Ms > 0 {
		p.MaxDelayMs = e.Slowest.Ms
	}
	if p.MaxWeightChanges != nil {
		p.MaxWeightChanges = &e.ChangedWeights
	}
	return &p
}

func TestAnOptimumInServiceStaysAndADamagedOneIsMended(t *testing.T) {
	forPlansFrom(t, testplan.Today, 12, func(p tinyPlan) {
		if !p.feasible() {
			return
		}
		options := solver.Options{WorkLimit: 4, Previous: p.best.Clone(), MinSavingsPercent: 1}
		s, _ := p.solve(p.Context(), options)
		if s == nil || !slices.Equal(s.Design.Sites, p.best.Sites) || above(s.Evaluation.Cost.Total, p.optimum) {
			p.Errorf("%+v was replaced by %+v", p.best, s)
		}
		random := rand.New(rand.NewPCG(uint64(p.seed), 4))
		for range 3 {
			testplan.Mutate(p.problem, options.Previous, random)
		}
		if s, _ := p.solve(p.Context(), options); s == nil {
			p.Errorf("no design follows %+v", options.Previous)
		}
	})
}
