package solver

import (
	"context"
	"errors"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/netplanner/netplanner/solver/internal/bound"
	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/model"
)

const (
	// A saving earns the primal search more time from notableSaving of the gap, which counts as at most
	// widestGap of the cost.
	notableSaving = 0.01
	widestGap     = 0.05
	// Once the proof has ended, the primal search gets leastPatience steps, and patiencePerStep for each
	// that its last saving took.
	leastPatience   = 100
	patiencePerStep = 3
	// memoryPerTreeByte leaves room beside the tree for the garbage collector and the engines.
	memoryPerTreeByte = 3
)

// run is one search: the primal search and a proof, sharing threads and an incumbent.
type run struct {
	in        *instance.Instance
	options   Options
	began     time.Time
	incumbent *incumbent.Incumbent
	history   history
	// anyDesign ends the run at the first design.
	anyDesign bool

	// steps counts all work, and improvedAt is its value when the best design was found.
	steps, improvedAt atomic.Int64
	// proofEnded is set once the method can prove no more.
	proofEnded atomic.Bool
	tree       *bound.Tree
	partBound  float64
	split      string
}

func newRun(in *instance.Instance, options Options, began time.Time) *run {
	r := &run{in: in, options: options, began: began}
	best := math.Inf(1)
	r.incumbent = incumbent.New(r.verify, func(design *Design, cost, bound float64) {
		if cost < best-min(cost-bound, cost*widestGap)*notableSaving {
			best = cost
			r.improvedAt.Store(r.steps.Load())
		}
		if math.IsInf(bound, 1) {
			return
		}
		progress := Progress{Elapsed: time.Since(began), Design: design, Cost: cost, LowerBound: bound}
		r.history.record(progress)
		if options.OnProgress != nil {
			options.OnProgress(progress)
		}
	})
	return r
}

func (r *run) verify(d *Design) *model.Evaluation { return Verify(r.in.Problem, d) }

// search runs all threads to the end and returns why they stopped.
func (r *run) search(limit context.Context) StopReason {
	ctx, stop := context.WithCancel(limit)
	defer stop()
	// The last thread leads the primal search, and the first the proof.
	lead := search.New(r.in, r.incumbent, r.options.Seed)
	if previous := r.options.Previous; previous != nil {
		r.incumbent.Offer(previous)
		lead.Suggest(search.HintOf(previous))
	}
	if start := r.options.Start; start != nil {
		lead.Suggest(search.HintOf(start))
	}
	var threads sync.WaitGroup
	for _, work := range r.plan(lead) {
		threads.Go(func() {
			defer stop()
			work(ctx)
		})
	}
	threads.Wait()
	if r.tree != nil {
		r.partBound, r.split = r.tree.PartBound(), r.tree.Split()
	}
	if reason := r.stopReason(limit); reason != "" {
		return reason
	}
	return Exhausted
}

// plan returns the work of each thread. The run ends when any of them returns.
func (r *run) plan(lead *search.Searcher) []func(context.Context) {
	if r.options.Method != BranchAndCut {
		return r.planBaseline(lead)
	}
	r.tree = bound.New(r.in, r.incumbent, bound.Options{
		MemoryLimit: int(r.options.MemoryLimit / memoryPerTreeByte), Part: r.options.Part, Parts: r.options.Parts, Suggest: lead.Suggest,
	})
	work := make([]func(context.Context), r.options.Threads)
	for i := range work {
		t := &thread{run: r, prover: r.tree.NewWorker(), searcher: lead, leads: i == len(work)-1}
		if !t.leads {
			t.searcher = search.New(r.in, r.incumbent, r.options.Seed+int64(i+1)<<32)
		}
		work[i] = t.loop
	}
	return work
}

// more counts a step of work, unless the run is over.
func (r *run) more(ctx context.Context) bool {
	if r.stopReason(ctx) != "" {
		return false
	}
	r.steps.Add(1)
	return true
}

// stopReason returns why the run is over, or nothing.
func (r *run) stopReason(ctx context.Context) StopReason {
	_, cost := r.incumbent.Best()
	found, proven := !math.IsInf(cost, 1), r.incumbent.Bound()
	_, timed := ctx.Deadline()
	steps := r.steps.Load()
	switch {
	case proven >= cost || found && r.anyDesign:
		return Optimal
	case found && GapPercent(cost, proven) <= r.options.TargetGapPercent:
		return TargetGap
	case found && r.options.Parts > 1 && r.tree != nil && GapPercent(cost, r.tree.PartBound()) <= r.options.TargetGapPercent:
		return Exhausted
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return TimeLimit
	case ctx.Err() != nil:
		return Interrupted
	case r.options.WorkLimit > 0 && steps >= int64(r.options.WorkLimit):
		return WorkLimit
	case r.proofEnded.Load() && (found || !timed) && steps > leastPatience+patiencePerStep*r.improvedAt.Load():
		return Exhausted
	}
	return ""
}
