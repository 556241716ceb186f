package solver

import (
	"context"
	"errors"
	"math"
	"sync"
	"time"

	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/internal/weights"
	"github.com/netplanner/netplanner/solver/model"
)

func (t *tuning) finish(ctx, ordering, verifying context.Context, reason weights.Stop) *Solution {
	u := &Utilization{
		Percent: t.reported.UtilizationPercent, LowerBoundPercent: t.reported.UtilizationBoundPercent, BeforePercent: 100 * t.before,
		Shortfall: t.shortfall(), Budgets: t.budgets(),
	}
	solution := &Solution{Design: t.design, Evaluation: t.evaluation, Utilization: u}
	var analysis sync.WaitGroup
	analysis.Go(func() {
		if e, err := verify.Run(verifying, t.problem, t.design, verify.Options{Analyze: true}); err == nil {
			solution.Evaluation = e
		}
	})
	u.Steps = t.steps(t.order(ordering, verifying, orderDeadline(ctx)), u.Percent)
	analysis.Wait()
	solution.Stop, solution.Elapsed = t.stopReason(ctx, u, reason), time.Since(t.began)
	t.reported.Elapsed = solution.Elapsed
	t.remember(t.reported)
	solution.History = t.history
	return solution
}

// orderDeadline is that of the context, but leaves some time even after it has ended.
func orderDeadline(ctx context.Context) time.Time {
	soon := time.Now().Add(orderGrace / 2)
	deadline, limited := ctx.Deadline()
	if ctx.Err() != nil || limited && deadline.Before(soon) {
		return soon
	}
	return deadline
}

// order returns the changes in any order if a good one is not found in time.
func (t *tuning) order(ordering, verifying context.Context, by time.Time) []weights.Step {
	ordered := make(chan []weights.Step, 1)
	if ordering.Err() == nil {
		go func() { ordered <- t.search.Order(ordering, t.verified, by) }()
		select {
		case steps := <-ordered:
			return steps
		case <-verifying.Done():
		}
	}
	return t.network.Unordered(t.verified)
}

func (t *tuning) steps(order []weights.Step, percent float64) []WeightStep {
	var steps []WeightStep
	old := t.network.InService()
	for _, step := range order {
		steps = append(steps, WeightStep{
			Link: step.Link, OldWeight: int(old[2*step.Link]), OldReverseWeight: int(old[2*step.Link+1]), Percent: 100 * step.Peak,
		})
	}
	if len(steps) > 0 {
		steps[len(steps)-1].Percent = percent
	}
	return steps
}

func (t *tuning) budgets() []ChangeBudget {
	var budgets []ChangeBudget
	for _, changes := range weights.Budgets {
		if peak := t.search.Within(changes); !math.IsInf(peak, 1) {
			budgets = append(budgets, ChangeBudget{Changes: changes, Percent: 100 * peak})
		}
	}
	return budgets
}

func (t *tuning) shortfall() *Shortfall {
	s := t.search.Shortfall()
	if s == nil {
		return nil
	}
	return &Shortfall{
		Percent: 100 * s.Utilization, LimitPercent: 100 * s.Limit, Failure: s.Failure, Matrix: s.Matrix,
		Links: s.Links, Side: s.Side, Outward: s.Outward, Traffic: s.Traffic, Capacity: s.Capacity, Unsplit: s.Unsplit,
	}
}

func (t *tuning) stopReason(ctx context.Context, u *Utilization, reason weights.Stop) StopReason {
	switch {
	case weights.Optimal(u.Percent, u.LowerBoundPercent):
		return Optimal
	case u.GapPercent() <= t.options.TargetGapPercent*(1+model.Slack):
		return TargetGap
	case errors.Is(ctx.Err(), context.Canceled):
		return Interrupted
	case reason == weights.OutOfTime:
		return TimeLimit
	case reason == weights.OutOfWork:
		return WorkLimit
	}
	// Also where the policy has passed over weights that were on target.
	return Exhausted
}
