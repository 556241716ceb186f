// Package worker is what a solver pod runs: it reads its Job's input, solves its part of it as the
// command line would, and reports to the operator.
package worker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/solver"
)

// Task is what the operator tells every worker of a Job.
type Task struct {
	Namespace string              `json:"namespace"`
	Job       string              `json:"job"`
	Input     v1alpha1.StoredData `json:"input"`
	// Previous is the result in service, if there is one.
	Previous *v1alpha1.StoredData `json:"previous,omitempty"`
	// MaxTimeLimit, unless 0, caps the plan's time limit.
	MaxTimeLimit time.Duration `json:"maxTimeLimit,omitempty"`
}

// ErrInterrupted means that the worker was told to stop, and has saved what it had.
var ErrInterrupted = errors.New("interrupted; the best design so far is saved")

// Worker is one pod of a Job.
type Worker struct {
	Client client.Client
	Task   Task
	Pod    Pod
	Log    io.Writer
	// Version is that of this program.
	Version string
	// Solve is solver.Solve.
	Solve func(context.Context, *solver.Problem, solver.Options) (*solver.Solution, error)
}

// Run solves and reports. It returns the solver's error once the operator has been told of it.
func (w *Worker) Run(ctx context.Context) error {
	var input *plan.Loaded
	var options solver.Options
	err := persist(ctx, func(ctx context.Context) (err error) {
		input, options, err = w.read(ctx)
		return err
	})
	if err != nil {
		return err
	}
	reporter := newReporter(w, input.Problem)
	options.Start = reporter.resume(ctx)
	options.OnProgress = reporter.note
	fmt.Fprintf(w.Log, "solving part %d of %d: %d locations, %d threads, time limit %s\n",
		options.Part+1, options.Parts, len(input.Problem.Locations), options.Threads, input.Settings.TimeLimit)

	solving, cancel := context.WithTimeout(ctx, input.Settings.TimeLimit)
	defer cancel()
	stopReporting := reporter.start(ctx)
	solution, err := w.Solve(solving, input.Problem, options)
	stopReporting()

	report, err := conclude(input.Problem, solution, err, ctx.Err() != nil)
	if report == nil {
		return err
	}
	if saveErr := reporter.save(ctx, *report); saveErr != nil {
		return fmt.Errorf("saving the result: %w", saveErr)
	}
	return err
}

func (w *Worker) reportRef() store.ReportRef {
	return store.ReportRef{Namespace: w.Task.Namespace, Job: w.Task.Job, Worker: w.Pod.Index, InputDigest: w.Task.Input.Digest, Key: w.Pod.HMACKey}
}

func (w *Worker) read(ctx context.Context) (*plan.Loaded, solver.Options, error) {
	input, err := store.ReadInput(ctx, w.Client, w.Task.Namespace, w.Task.Input)
	if err != nil {
		return nil, solver.Options{}, fmt.Errorf("reading the input: %w", err)
	}
	options := input.Settings.Options
	options.Part, options.Parts = w.Pod.Index, input.Settings.Workers
	// The step keeps clear of the seeds that the solver derives for its threads.
	const seedStep = 1 << 48
	options.Seed += int64(w.Pod.Index) * seedStep
	if most := w.Task.MaxTimeLimit; most > 0 {
		input.Settings.TimeLimit = min(input.Settings.TimeLimit, most)
	}
	// The other half is for the problem, the LP engines and garbage.
	options.Threads, options.MemoryLimit = w.Pod.Threads, w.Pod.MemoryBytes/2
	if w.Task.Previous != nil {
		previous, err := store.ReadResult(ctx, w.Client, w.Task.Namespace, *w.Task.Previous)
		if err != nil {
			return nil, options, fmt.Errorf("reading the design in service: %w", err)
		}
		options.Previous = previous.Previous(input.Problem)
	}
	return input, options, nil
}

// conclude returns the last report, if there is anything to report, and the worker's own error.
func conclude(p *solver.Problem, s *solver.Solution, err error, interrupted bool) (*store.Report, error) {
	switch {
	case errors.As(err, new(*solver.InfeasibleError)):
		return &store.Report{State: store.Infeasible, Message: err.Error()}, err
	case err != nil && interrupted:
		// This must not pass for ErrNoDesign, whose exit code tells the Job not to try again.
		return nil, errors.New("interrupted before a design was found")
	case errors.Is(err, solver.ErrNoDesign):
		return &store.Report{State: store.NoDesign}, err
	case err != nil:
		return nil, err
	}
	r := result.New(p, s)
	report := &store.Report{
		State: store.Solved, Design: s.Design, Cost: r.Cost.Total, BestCost: r.Cost.Total,
		LowerBound: r.LowerBound, PartBound: cmp.Or(r.PartBound, r.LowerBound), Split: r.Split,
		Stop: r.StopReason, Seconds: r.ElapsedSeconds, History: r.History,
	}
	for _, step := range s.History {
		report.BestCost = min(report.BestCost, step.Cost)
	}
	if u := s.Utilization; u != nil {
		report.UtilizationPercent, report.BestCost = &u.Percent, u.Percent
		report.LowerBound, report.PartBound = u.LowerBoundPercent, u.LowerBoundPercent
	}
	if interrupted {
		report.State = store.Searching
		return report, ErrInterrupted
	}
	return report, report.SetResult(r)
}

// persist tries again for a while: the API server may be restarting, the pod's role may be moments
// old, and the operator restores what was deleted.
func persist(ctx context.Context, try func(context.Context) error) error {
	const patience = 20 * time.Second
	giveUp := time.Now().Add(patience)
	for pause := 100 * time.Millisecond; ; pause = min(2*pause, 2*time.Second) {
		err := try(ctx)
		if err == nil || time.Now().After(giveUp) {
			return err
		}
		select {
		case <-ctx.Done():
			return err
		case <-time.After(pause):
		}
	}
}
