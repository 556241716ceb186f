package solver

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/internal/weights"
	"github.com/netplanner/netplanner/solver/model"
)

const (
	// After its context has ended, a solve may go on ordering the changes, and verifying, this long.
	orderGrace, verifyGrace = 250 * time.Millisecond, 500 * time.Millisecond
	// reportInterval is the least pause between two reports, and reportPause the usual one as a
	// multiple of the time that verifying took.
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
	ordering, stopOrdering := outlasting(ctx, orderGrace)
	defer stopOrdering()
	reason := t.run(ctx, ordering, verifying)
	if err := t.report(verifying); err != nil {
		return nil, err
	}
	if t.design == nil {
		return nil, ErrNoDesign
	}
	return t.finish(ctx, ordering, verifying, reason), nil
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

// run searches, and reports meanwhile. Routing a very large network afresh cannot be cut short, so a
// search that outstays the time for ordering is left to end by itself.
func (t *tuning) run(ctx, ordering, verifying context.Context) weights.Stop {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-t.reserve(time.Until(deadline))))
		defer cancel()
	}
	stopped := make(chan weights.Stop, 1)
	go func() { stopped <- t.search.Run(ctx) }()
	for pause := time.Duration(0); ; pause = t.pause() {
		select {
		case reason := <-stopped:
			return reason
		case <-ordering.Done():
			return weights.OutOfTime
		case <-time.After(pause):
			_ = t.report(verifying) // the last report decides
		}
	}
}

// pause keeps verifying from taking much of the time, and an interrupt from losing much of the work.
func (t *tuning) pause() time.Duration {
	return max(reportInterval, 2*t.verifyTime, min(reportPause*t.verifyTime, time.Since(t.began)/4))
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
