package worker

import (
	"context"
	"fmt"
	"io"
	"sync"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// reporter passes a search's progress on, at a pace that the API server can bear.
type reporter struct {
	client  client.Client
	ref     store.ReportRef
	log     io.Writer
	version string
	problem *solver.Problem
	// inherited is the bound that an evicted predecessor proved.
	inherited float64
	// latest holds the newest progress that has not been sent.
	latest chan solver.Progress
}

func newReporter(w *Worker, problem *solver.Problem) *reporter {
	return &reporter{client: w.Client, ref: w.reportRef(), log: w.Log, version: w.Version, problem: problem, latest: make(chan solver.Progress, 1)}
}

// resume returns the design that a predecessor saved, or nil.
func (r *reporter) resume(ctx context.Context) *solver.Design {
	saved, err := r.ref.Read(ctx, r.client)
	if err != nil || saved == nil {
		return nil
	}
	// A tag may have moved on to another version, whose bounds are its own.
	if saved.Program == r.version {
		r.inherited = saved.LowerBound
	}
	return saved.Design
}

// note never blocks, given one caller at a time.
func (r *reporter) note(p solver.Progress) {
	if p.Design == nil {
		return
	}
	select {
	case <-r.latest:
	default:
	}
	r.latest <- p
}

// start sends progress in the background. Nothing is sent once the returned function has returned.
func (r *reporter) start(ctx context.Context) (stop func()) {
	var sending sync.WaitGroup
	done, start := make(chan struct{}), time.Now()
	sending.Go(func() {
		for pause := time.Second; ; pause = store.ReportInterval(time.Since(start)) {
			select {
			case <-done:
				return
			case <-time.After(pause):
			}
			select {
			case <-done:
				return
			case p := <-r.latest:
				// A cancelled write could still land, and after the final report.
				r.send(context.WithoutCancel(ctx), p)
			}
		}
	})
	return func() {
		close(done)
		sending.Wait()
	}
}

func (r *reporter) send(ctx context.Context, p solver.Progress) {
	report := store.Report{State: store.Searching, Design: p.Design, Cost: p.Cost, BestCost: p.Cost, Seconds: p.Elapsed.Seconds()}
	bound := p.LowerBound
	if r.problem.Objective == model.MinUtilization {
		report.UtilizationPercent, report.BestCost = &p.UtilizationPercent, p.UtilizationPercent
		bound = p.UtilizationBoundPercent
	}
	if bound > 0 {
		report.LowerBound = min(bound, report.Objective())
	}
	if err := r.write(ctx, report); err != nil {
		fmt.Fprintf(r.log, "cannot report progress: %v\n", err)
	}
}

// save outlasts the context by one try: an evicted pod has its grace period to save its design, and
// one whose Job is gone has nowhere to save it.
func (r *reporter) save(ctx context.Context, report store.Report) error {
	return persist(ctx, func(ctx context.Context) error { return r.write(context.WithoutCancel(ctx), report) })
}

func (r *reporter) write(ctx context.Context, report store.Report) error {
	const timeout = 20 * time.Second
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	report.Program = r.version
	if report.Design != nil {
		if report.Objective() < r.inherited {
			r.inherited = 0 // A valid design disproves it.
		}
		report.LowerBound = max(report.LowerBound, r.inherited)
		fmt.Fprintf(r.log, "%.0f s: %s, %s\n", report.Seconds, report.State, describe(report))
	}
	return r.ref.Write(ctx, r.client, report)
}

func describe(r store.Report) string {
	gap := result.Gap(solver.GapPercent(r.Objective(), r.LowerBound))
	if r.UtilizationPercent != nil {
		return fmt.Sprintf("utilisation %.1f%%, bound %.1f%%, gap %s", *r.UtilizationPercent, r.LowerBound, gap)
	}
	return fmt.Sprintf("cost %s, bound %s, gap %s", result.Money(r.Cost), result.Money(r.LowerBound), gap)
}
