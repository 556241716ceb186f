package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/internal/weights"
	"github.com/netplanner/netplanner/solver/model"
)

const (
	// After its context has ended, a solve may go on ordering the changes, and verifying, this long.
	orderGrace, verifyGrace = 250 * time.Millisecond, 500 * time.Millisecond
	// reportInterval is the least pause between two reports, and reportPause the least as a multiple
	// of the time that verifying took.
	reportInterval, reportPause = 100 * time.Millisecond, 20
)

// tuning is one solve under model.MinUtilization.
type tuning struct {
	problem *Problem
	options Options
	began   time.Time
	network *weights.Network
	search  *weights.Search
	// before is the utilisation of the weights in service, and verifyTime how long it took to find.
	before     float64
	verifyTime time.Duration

	// verified holds the last weights that have passed the verifier, and reported the last progress.
	verified   []int32
	design     *Design
	evaluation *model.Evaluation
	reported   Progress
	history    []Progress
}

func solveUtilization(ctx context.Context, p *Problem, options Options, began time.Time) (*Solution, error) {
	t := &tuning{problem: p, options: options, began: began}
	verifying, stop := outlasting(ctx, verifyGrace)
	defer stop()
	if err := t.prepare(verifying); err != nil {
		if verifying.Err() != nil {
			return nil, ErrNoDesign
		}
		return nil, err
	}
	reason := t.run(ctx, verifying)
	if err := t.report(verifying); err != nil {
		return nil, err
	}
	if t.design == nil {
		return nil, ErrNoDesign
	}
	return t.finish(ctx, verifying, reason), nil
}

// outlasting returns a context that ends some time after another.
func outlasting(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	release := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return longer, func() {
		release()
		cancel()
	}
}

// run searches, and reports meanwhile.
func (t *tuning) run(ctx, verifying context.Context) weights.Stop {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-t.reserve(time.Until(deadline))))
		defer cancel()
	}
	stopped := make(chan weights.Stop, 1)
	go func() { stopped <- t.search.Run(ctx) }()
	for pause := time.Duration(0); ; pause = max(reportInterval, reportPause*t.verifyTime) {
		select {
		case reason := <-stopped:
			return reason
		case <-time.After(pause):
			_ = t.report(verifying) // the last report decides
		}
	}
}

// reserve is the time kept for the order of the changes and for the failure analysis.
func (t *tuning) reserve(left time.Duration) time.Duration {
	// An analysis takes about this many verifications. Where that is already a survey of many
	// scenarios, each change needs one as well.
	verifications := 12
	if t.problem.Survivability == model.Protected || len(t.problem.FurtherTraffic) > 0 {
		verifications += len(t.problem.Installed.Links)
	}
	return min(max(min(left/10, 15*time.Second), time.Duration(verifications)*t.verifyTime), left/3)
}

// report verifies the search's best weights, if they are new, and tells of any progress.
func (t *tuning) report(ctx context.Context) error {
	if best := t.search.Best(); best != nil && (t.design == nil || !slices.Equal(best, t.verified)) {
		design := t.network.Design(best)
		e, err := verify.Run(ctx, t.problem, design, verify.Options{})
		if err == nil && !e.Valid() {
			return fmt.Errorf("internal error: the verifier rejects the weights: %s", e.Faults[0].Message)
		}
		if err == nil {
			t.verified, t.design, t.evaluation = best, design, e
		}
	}
	progress := Progress{Cost: math.Inf(1), UtilizationBoundPercent: 100 * t.search.Bound()}
	if t.design != nil {
		progress.Design, progress.Cost, progress.UtilizationPercent = t.design, t.evaluation.Cost.Total, 100*t.evaluation.Utilization
		progress.UtilizationBoundPercent = min(progress.UtilizationBoundPercent, progress.UtilizationPercent)
	}
	if progress == t.reported {
		return nil
	}
	t.reported = progress
	progress.Elapsed = time.Since(t.began)
	if t.options.OnProgress != nil {
		t.options.OnProgress(progress)
	}
	t.remember(progress)
	return nil
}

// remember keeps a few hundred samples at most, by dropping every other one.
func (t *tuning) remember(p Progress) {
	const most = 300
	if len(t.history) == most {
		for i := range most / 2 {
			t.history[i] = t.history[2*i]
		}
		t.history = t.history[:most/2]
	}
	p.Design = nil
	t.history = append(t.history, p)
}

func (t *tuning) finish(ctx, verifying context.Context, reason weights.Stop) *Solution {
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
	ordering, stop := outlasting(ctx, orderGrace)
	defer stop()
	u.Steps = t.steps(ordering, orderDeadline(ctx), u.Percent)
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

func (t *tuning) steps(ctx context.Context, by time.Time, percent float64) []WeightStep {
	var steps []WeightStep
	old := t.network.InService()
	for _, step := range t.search.Order(ctx, t.verified, by) {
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
