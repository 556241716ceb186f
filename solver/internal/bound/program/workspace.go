package program

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

// Outcome is how a solve ended.
type Outcome uint8

// The outcomes.
const (
	// Unsolved leaves a valid Bound but no point.
	Unsolved Outcome = iota
	Solved
	// Paused is Unsolved because a limit was reached; solving again goes on from there.
	Paused
	// Closed means that Bound reached the cutoff, or is +Inf because no point is feasible.
	Closed
)

// Workspace solves one state at a time. Each goroutine needs its own.
type Workspace struct {
	// X, Reduced and Bound describe the last solve, over all columns.
	X, Reduced []float64
	Bound      float64
	// Effort grows with the work done, by about one for each microsecond.
	Effort int

	engine        lp.Resolver
	program       *Program
	state         *State
	view          view
	duals, prices []float64
}

// NewWorkspace returns a Workspace that owns the engine.
func NewWorkspace(engine lp.Resolver) *Workspace { return &Workspace{engine: engine} }

// Close releases the engine.
func (w *Workspace) Close() { w.engine.Close() }

// Begin turns to a state, which later solves update.
func (w *Workspace) Begin(p *Program, s *State) {
	w.program, w.state = p, s
	w.X = slices.Grow(w.X[:0], len(p.Cost))[:len(p.Cost)]
	w.Reduced = slices.Grow(w.Reduced[:0], len(p.Cost))[:len(p.Cost)]
}

// Solve optimises the state, bringing in columns as their prices ask for it. It pauses after about
// the given number of simplex iterations.
func (w *Workspace) Solve(ctx context.Context, cutoff float64, iterations int) Outcome {
	w.Bound = math.Inf(-1)
	useCutoff := !math.IsInf(cutoff, 1)
	for ctx.Err() == nil && iterations > 0 {
		w.load()
		limits := lp.Limits{Iterations: iterations, Cancel: ctx.Done()}
		limits.Deadline, _ = ctx.Deadline()
		if useCutoff {
			scaled := (cutoff - w.program.Offset - w.view.inactiveCost) / w.program.Unit
			scaled += 1e-6 * (1 + math.Abs(scaled))
			limits.Cutoff = &scaled
		}
		solution := w.run(limits)
		iterations -= solution.Iterations
		if solution.Status == lp.Failed {
			return Unsolved
		}
		w.keepBasis()
		if solution.Status == lp.Infeasible {
			if proven, retry := w.explainInfeasible(solution.Ray, limits); proven {
				w.Bound = math.Inf(1)
				return Closed
			} else if !retry {
				return Unsolved
			}
			continue
		}
		w.duals = solution.Duals
		w.Bound = w.program.Offset + w.certify(w.program.Cost, solution.Duals, w.program.Unit)
		switch {
		case w.Bound >= cutoff:
			return Closed
		case w.activateMispriced(1e-7 * w.program.Unit):
		case solution.Status == lp.Optimal:
			w.keepPoint(solution.Primal)
			return Solved
		case useCutoff:
			useCutoff = false
		default:
			return Paused
		}
	}
	return Paused
}

func (w *Workspace) run(limits lp.Limits) lp.Solution {
	solution := w.engine.Solve(limits)
	rows, columns := len(w.view.model.Rows), len(w.view.columns)
	size := rows + columns + len(w.view.values)/16
	// The first is the effort of a tableau, and the second that of a sparse engine.
	w.Effort += min(10+size/8+(solution.Iterations+rows/4)*(1+rows*columns/8000), 50+size+solution.Iterations*(4+size/50))
	return solution
}

// activateMispriced brings in the inactive columns that would rather be at their other bound.
func (w *Workspace) activateMispriced(tolerance float64) bool {
	var wanted []int
	for j, c := range w.state.columns {
		if c&(fixed|active) == 0 && w.gain(j) > tolerance {
			wanted = append(wanted, j)
		}
	}
	if most := 50 + len(w.view.columns)/2; len(wanted) > most {
		slices.SortFunc(wanted, func(a, b int) int { return cmp.Or(cmp.Compare(w.gain(b), w.gain(a)), a-b) })
		wanted = wanted[:most]
	}
	for _, j := range wanted {
		w.state.Activate(j)
	}
	return len(wanted) > 0
}

// gain is what moving an inactive column to its other bound would save at the current prices.
func (w *Workspace) gain(column int) float64 {
	if w.state.columns[column]&atOne != 0 {
		return w.Reduced[column]
	}
	return -w.Reduced[column]
}

// Deactivate takes out of the engine the columns that are furthest from entering the basis, keeping those
// in it and about `spare` more.
func (w *Workspace) Deactivate(spare int) {
	var losses []float64
	for _, j := range w.view.columns {
		if w.state.columns[j]&(basic|active) == active {
			losses = append(losses, -w.gain(int(j)))
		}
	}
	if len(losses) <= spare+spare/4 {
		return
	}
	slices.Sort(losses)
	for _, j := range w.view.columns {
		if w.state.columns[j]&basic == 0 && -w.gain(int(j)) > max(losses[spare], 1e-7*w.program.Unit) {
			w.state.columns[j] &^= active
		}
	}
}

// StrongBranch estimates the optimum of a variation on the current state within a few iterations. The
// estimate is no bound. X, Reduced and Bound are left alone.
func (w *Workspace) StrongBranch(ctx context.Context, s *State, iterations int) float64 {
	current := w.state
	defer func() { w.state = current }()
	w.state = s
	w.load()
	deadline, _ := ctx.Deadline()
	switch solution := w.run(lp.Limits{Iterations: iterations, Deadline: deadline, Cancel: ctx.Done()}); solution.Status {
	case lp.Infeasible:
		return math.Inf(1)
	case lp.Failed:
		return w.Bound
	default:
		return w.program.Offset + w.view.inactiveCost + solution.Objective*w.program.Unit
	}
}
