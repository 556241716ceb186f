package cli

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

type solveFunc func(context.Context, *solver.Problem, solver.Options) (*solver.Solution, error)

// After a signal the search has signalGrace to end, and the failure analysis of its last design
// then has analysisGrace, so that the command stops within a second.
const signalGrace, analysisGrace = 450 * time.Millisecond, 200 * time.Millisecond

// solveOnTime keeps the time limit even if an LP engine overstays it: once the grace has passed
// since the context ended, it returns the last design and bound that the search reported. Only a
// signal cuts a re-plan short, since it chooses its design at the very end. A search for weights
// is awaited once it has any: it keeps time by itself, and its progress lacks the order of the changes.
func solveOnTime(ctx context.Context, solve solveFunc, p *solver.Problem, options solver.Options, grace time.Duration) (*solver.Solution, error) {
	var latest atomic.Pointer[solver.Progress]
	began, tell := time.Now(), options.OnProgress
	options.OnProgress = func(progress solver.Progress) {
		if latest.Store(&progress); tell != nil {
			tell(progress)
		}
	}
	var (
		solution *solver.Solution
		err      error
	)
	done := make(chan struct{})
	go func() {
		defer close(done)
		solution, err = solve(ctx, p, options)
	}()
	select {
	case <-done:
	case <-ctx.Done():
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		grace = min(grace, signalGrace)
	} else if options.Previous != nil {
		<-done
		return solution, err
	}
	select {
	case <-done:
		return solution, err
	case <-time.After(grace):
	}
	last := latest.Load()
	if p.Objective == model.MinUtilization && last != nil && last.Design != nil {
		<-done
		return solution, err
	}
	return lastReported(ctx, p, last, time.Since(began))
}

func lastReported(ctx context.Context, p *solver.Problem, last *solver.Progress, elapsed time.Duration) (*solver.Solution, error) {
	if last == nil || last.Design == nil {
		return nil, solver.ErrNoDesign
	}
	solution := &solver.Solution{
		Design: last.Design, Evaluation: evaluateInHaste(ctx, p, last.Design), LowerBound: last.LowerBound,
		Stop: solver.Interrupted, Elapsed: elapsed, History: []solver.Progress{*last},
	}
	if !solution.Evaluation.Valid() {
		return nil, solver.ErrNoDesign
	}
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		solution.Stop = solver.TimeLimit
	}
	return solution, nil
}

// evaluateInHaste leaves out the failure analysis if that takes too long.
func evaluateInHaste(ended context.Context, p *solver.Problem, d *solver.Design) *model.Evaluation {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ended), analysisGrace)
	defer cancel()
	if e, err := solver.AnalyzeFailuresContext(ctx, p, d, nil); err == nil {
		return e
	}
	return solver.Verify(p, d)
}
