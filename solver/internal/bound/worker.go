package bound

import (
	"context"
	"math/rand/v2"

	"github.com/netplanner/netplanner/solver/internal/bound/enumerate"
	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/relax"
	"github.com/netplanner/netplanner/solver/internal/ospf"
)

// Worker processes the nodes of a tree on one goroutine.
type Worker struct {
	tree   *Tree
	number int
	lp     *program.Workspace
	// weightsLP serves the search for weights, while lp still holds the point.
	weightsLP  *program.Workspace
	point      relax.Point
	separators relax.Separators
	rations    rations
	routings   enumerate.Search
	random     *rand.Rand
}

// NewWorker returns a worker, which must be closed. The first one must keep stepping.
func (t *Tree) NewWorker() *Worker {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.workers++
	seed := uint64(t.workers)
	separators := relax.NewSeparators(seed)
	return &Worker{
		tree: t, number: t.workers - 1, lp: program.NewWorkspace(t.options.NewEngine()),
		weightsLP:  program.NewWorkspace(t.options.NewEngine()),
		separators: separators, rations: newRations(separators.Dear), random: rand.New(rand.NewPCG(seed, 2)),
	}
}

// Close releases the worker's engines.
func (w *Worker) Close() {
	w.lp.Close()
	w.weightsLP.Close()
}

func (w *Worker) effort() int {
	return w.lp.Effort + w.weightsLP.Effort + w.point.Effort + w.routings.Work/workPerEffort
}

// Step works on the best open nodes for a fixed effort. It reports false if none was on offer.
func (w *Worker) Step(ctx context.Context) bool {
	worked := false
	for limit := w.effort() + stepEffort; w.effort() < limit && ctx.Err() == nil; worked = true {
		n := w.tree.take(w)
		if n == nil {
			break
		}
		began := w.effort()
		w.lp.Effort += nodeEffort
		left, abandoned := w.process(ctx, n, w.effort()+stepEffort)
		if d := &w.tree.division; d.pending.Load() && n.depth > 0 {
			d.effort += w.effort() - began
		}
		w.tree.replace(n, left, abandoned)
	}
	return worked
}

// process tightens a node until it closes, branches, can wait or runs out of effort. It returns the nodes
// that take its place. A node that can be neither solved nor divided is abandoned, and keeps its bound.
func (w *Worker) process(ctx context.Context, n *node, limit int) (left []*node, abandoned bool) {
	if n.bound < w.tree.cutoff() && n.routing != nil && n.routing.branch != nil {
		return w.enumerate(ctx, n), false
	}
	if n.bound >= w.tree.cutoff() || !w.prepare(ctx, n) {
		return nil, false
	}
	w.lp.Begin(&n.relaxation.Program, n.state)
	for {
		if !n.relaxation.Propagate(n.state) {
			return nil, false
		}
		cutoff := w.tree.cutoff() - n.changeCost()
		outcome := w.lp.Solve(ctx, cutoff, iterationsPerPause)
		before := n.bound
		n.bound = max(n.bound, w.lp.Bound+n.changeCost())
		if outcome == program.Solved && n.routing == nil && !n.progress.first {
			w.rations.solved(w.lp, n.bound-before, w.effort())
		}
		switch outcome {
		case program.Closed:
			w.tree.pseudocosts.learn(n, min(n.bound, cutoff))
			return nil, false
		case program.Paused:
			return []*node{n}, false
		case program.Unsolved:
			return n.retry()
		case program.Solved:
		}
		w.lp.FixByReducedCost(n.relaxation.IntegerColumns, cutoff-w.lp.Bound)
		if w.tree.canWait(n) {
			return []*node{n}, false
		}
		w.point.Read(ctx, n.relaxation, n.state, w.lp, cutoff)
		rows := w.separate(n, cutoff)
		dropIdle(n.state, idleRounds)
		w.lp.Deactivate(spareColumns + n.relaxation.IntegerColumns/columnsPerSpare)
		if len(rows) == 0 {
			w.tree.pseudocosts.learn(n, n.bound)
			return w.branch(ctx, n)
		}
		n.state.Add(rows...)
		if w.effort() > limit {
			return []*node{n}, false
		}
	}
}

// prepare builds what a node lacks, and reports false if its paths cannot all be shortest.
func (w *Worker) prepare(ctx context.Context, n *node) bool {
	if n.relaxation == nil {
		if n.backbone == nil {
			n.relaxation = w.tree.rootRelaxation()
		} else {
			n.relaxation = relax.ForBackbone(w.tree.in, n.backbone)
		}
		n.state, n.progress.first = n.relaxation.Start(), true
		w.lp.Effort += len(n.relaxation.Cost)
	}
	if n.stripped {
		n.state.Borrow(n.base)
		n.stripped, n.progress = false, progress{first: true}
	}
	if r := n.routing; r != nil && !r.realized {
		found := r.decisions.Realize(ctx)
		w.lp.Effort += realizeEffort
		if found.Status == ospf.Impossible {
			return false
		}
		r.realized, r.changeCost = true, max(r.changeCost, found.LeastChangeCost)
		if found.Status == ospf.Found {
			r.weights = found.Weights
		}
	}
	return true
}

func (n *node) changeCost() float64 {
	if n.routing == nil {
		return 0
	}
	return n.routing.changeCost
}

// retry answers an engine failure by dropping the node's cuts and basis.
func (n *node) retry() (left []*node, abandoned bool) {
	n.progress.failures++
	if n.progress.failures > mostFailures {
		return nil, true
	}
	n.state.Forget()
	return []*node{n}, false
}
