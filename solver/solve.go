package solver

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/netplanner/netplanner/solver/internal/diagnose"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/lp"
	"github.com/netplanner/netplanner/solver/internal/ospf"
	"github.com/netplanner/netplanner/solver/internal/replan"
	"github.com/netplanner/netplanner/solver/model"
)

// summationError is the share by which the costs of equally cheap designs may differ.
const summationError = 1e-12

// Solve searches until the target gap, the work limit or the end of the context, and returns the best
// design, verified. Without one it returns an *InfeasibleError or ErrNoDesign.
func Solve(ctx context.Context, p *Problem, options Options) (*Solution, error) {
	began := time.Now()
	if err := p.Check(); err != nil {
		return nil, err
	}
	if err := options.complete(); err != nil {
		return nil, err
	}
	if previous := options.Previous; previous != nil && len(previous.Sites) != len(p.Locations) {
		return nil, fmt.Errorf("the previous design has %d sites and the problem %d locations", len(previous.Sites), len(p.Locations))
	}
	if options.Start != nil && !Verify(p, options.Start).Valid() {
		options.Start = nil
	}
	if p.Objective == model.MinUtilization {
		return solveUtilization(ctx, p, options, began)
	}
	if err := refuseForBaseline(options.Method, p); err != nil {
		return nil, err
	}
	in := instance.New(p)
	if causes := diagnose.Obvious(in); len(causes) > 0 {
		return nil, &InfeasibleError{causes}
	}
	r := newRun(in, options, began)
	if options.Start != nil {
		r.incumbent.Offer(options.Start)
	}
	searching, stop := withReserve(ctx, in, options.Previous != nil)
	defer stop()
	reason := r.search(searching)
	if best, _ := r.incumbent.Best(); best != nil {
		return r.finish(ctx, best, reason)
	}
	if math.IsInf(r.incumbent.Bound(), 1) {
		return nil, &InfeasibleError{explain(ctx, in)}
	}
	return nil, ErrNoDesign
}

func (o *Options) complete() error {
	if o.Method == "" {
		o.Method = BranchAndCut
	}
	if o.Threads <= 0 {
		o.Threads = runtime.GOMAXPROCS(0)
	}
	if o.MemoryLimit <= 0 {
		o.MemoryLimit = 1 << 30
	}
	o.Parts = max(o.Parts, 1)
	switch {
	case lp.Engine == "":
		return lp.ErrNoEngine
	case o.Method != BranchAndCut && o.Method != Lagrangian && o.Method != CompactMIP:
		return fmt.Errorf("unknown method %q: use %s, %s or %s", o.Method, BranchAndCut, Lagrangian, CompactMIP)
	case o.Part < 0 || o.Part >= o.Parts:
		return fmt.Errorf("part %d is not one of 0 to %d", o.Part, o.Parts-1)
	case !(o.TargetGapPercent >= 0) || !(o.MinSavingsPercent >= 0):
		return fmt.Errorf("the target gap (%v) and the least savings (%v) must be 0 or more", o.TargetGapPercent, o.MinSavingsPercent)
	}
	return nil
}

// withReserve ends the search early enough to leave time for finishing its design.
func withReserve(ctx context.Context, in *instance.Instance, replanning bool) (context.Context, context.CancelFunc) {
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	reserve := min(time.Until(deadline)/20, time.Second/2)
	if replanning {
		reserve = min(time.Until(deadline)/4, 5*time.Second)
	}
	reserve += min(analysisTime(in), time.Until(deadline)/3)
	return context.WithDeadline(ctx, deadline.Add(-reserve))
}

// analysisTime estimates the final failure analysis, for the least backbone that a design can have.
func analysisTime(in *instance.Instance) time.Duration {
	const perPairOfNodes, matricesPerPass = 3 * time.Microsecond, 4
	nodes := 0
	for _, site := range in.Sites {
		if site.OnlyBackbone() {
			nodes++
		}
	}
	nodes = max(nodes, in.MinHubs)
	return perPairOfNodes * time.Duration(nodes*nodes*max(len(in.Matrices)/matricesPerPass, 1))
}

// finish turns the best design into the one to publish.
func (r *run) finish(ctx context.Context, best *Design, reason StopReason) (*Solution, error) {
	if ctx.Err() != nil {
		// Even an interrupted run owes readable weights.
		var stop context.CancelFunc
		ctx, stop = context.WithTimeout(context.WithoutCancel(ctx), time.Second/4)
		defer stop()
	}
	design := r.publishable(ctx, best)
	evaluation := AnalyzeFailures(r.in.Problem, design)
	if !evaluation.Valid() {
		return nil, fmt.Errorf("internal error: the verifier rejects the final design: %s", evaluation.Faults[0].Message)
	}
	cost, proven := evaluation.Cost.Total, r.incumbent.Bound()
	if cost <= proven*(1+summationError) {
		proven = cost
	}
	solution := &Solution{
		Design: design, Evaluation: evaluation, Stop: reason, Split: r.split,
		LowerBound: proven, PartBound: min(max(r.partBound, proven), cost),
		Elapsed: time.Since(r.began),
	}
	// A re-plan may pass over the best design, and then has not met the gap for which it stopped.
	if gap := GapPercent(cost, solution.LowerBound); reason == Optimal && gap > 0 || reason == TargetGap {
		solution.Stop = TargetGap
		if gap > r.options.TargetGapPercent {
			solution.Stop = Exhausted
		}
	}
	solution.History = r.history.end(Progress{Elapsed: solution.Elapsed, Cost: cost, LowerBound: solution.LowerBound})
	return solution, nil
}

// explain names the limits that make a problem infeasible, by short searches without them.
func explain(ctx context.Context, in *instance.Instance) []model.Cause {
	return diagnose.Explain(ctx, in, func(p *Problem) bool {
		relaxed := instance.New(p)
		if len(diagnose.Obvious(relaxed)) > 0 {
			return false
		}
		r := newRun(relaxed, Options{Method: BranchAndCut, Threads: 1, Parts: 1, WorkLimit: 30, MemoryLimit: 1 << 26}, time.Now())
		r.anyDesign = true
		r.search(ctx)
		best, _ := r.incumbent.Best()
		return best != nil
	})
}

// publishable makes the best design's weights readable, and weighs it against the installed network
// and the design in service.
func (r *run) publishable(ctx context.Context, best *Design) *Design {
	if r.in.Stepped() {
		r.incumbent.Offer(trimmed(r.in, best, AnalyzeFailures(r.in.Problem, best)))
	}
	best, cost := r.incumbent.Best()
	tidy := ospf.Tidy(ctx, r.in, best)
	if e := r.verify(tidy); e.Valid() && e.Cost.Total <= cost*(1+summationError) {
		best = tidy
	}
	best = replan.KeepInstalled(ctx, r.in, r.verify, best, r.options.Seed)
	if r.options.Previous == nil {
		return best
	}
	return replan.Choose(ctx, r.in, r.verify, r.options.Previous, best, r.options.MinSavingsPercent, r.options.Seed)
}
