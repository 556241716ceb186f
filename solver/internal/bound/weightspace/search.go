package weightspace

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/model"
)

type search struct {
	*Problem
	lp      *program.Workspace
	program program.Program
	// paths is indexed by state and both ends.
	paths [][][][]path
	// fixed follows the arcs, with 0 for a free weight. imposed are the conditions of the branch at hand.
	fixed    []int
	imposed  []condition
	programs int
	result   Result
}

// Search looks for valid weights. Impossible rests on certified proofs alone, whatever the engine of
// the workspace does.
func Search(ctx context.Context, p *Problem, lp *program.Workspace) Result {
	if !Small(p.Nodes, len(p.Links)) {
		return Result{}
	}
	arcs := 2 * len(p.Links)
	s := &search{Problem: p, lp: lp, fixed: make([]int, arcs)}
	s.program = program.Program{Cost: slices.Repeat([]float64{1}, arcs), Unit: 1}
	s.result.Needed = slices.Repeat([]float64{math.Inf(1)}, len(p.Links))
	for i := range p.States {
		paths, count := p.simplePaths(&p.States[i])
		if count > mostPaths {
			return Result{}
		}
		s.paths = append(s.paths, paths)
	}
	s.result.Status = s.chooseChanges(ctx, 0, p.MaxChanges, p.Budget, math.Inf(1))
	return s.result
}

// chooseChanges decides, from a link on, which installed weights stay. cheapestKept is the least that
// changing one of those that stay would cost.
func (s *search) chooseChanges(ctx context.Context, link, changes int, budget, cheapestKept float64) Status {
	switch {
	case changes < 0 || budget <= 0:
		return Impossible
	case link == len(s.Links) && changes > 0 && cheapestKept < budget:
		// A choice with one more change covers this one.
		return Impossible
	case link == len(s.Links):
		state := program.NewState(len(s.fixed))
		for arc := range s.fixed {
			state.Activate(arc)
		}
		return s.branch(ctx, state)
	}
	l, fixed := &s.Links[link], s.fixed[2*link:2*link+2]
	pinned, installed := []int{l.PinnedWeight, l.PinnedReverseWeight}, []int{l.InstalledWeight, l.InstalledReverseWeight}
	copy(fixed, pinned)
	if installed[0] == 0 || slices.Equal(pinned, installed) {
		return s.chooseChanges(ctx, link+1, changes, budget, cheapestKept)
	}
	changed := s.chooseChanges(ctx, link+1, changes-1, budget-l.WeightChangeCost, cheapestKept)
	if changed != Impossible || pinned[0] > 0 || s.Weights == model.Symmetric && installed[0] != installed[1] {
		return changed
	}
	copy(fixed, installed)
	return s.chooseChanges(ctx, link+1, changes, budget, min(cheapestKept, l.WeightChangeCost))
}

// branch searches the weights that meet the imposed conditions, which are the rows of the state.
func (s *search) branch(ctx context.Context, state *program.State) Status {
	weights, fractional, status := s.solve(ctx, state)
	if status != Found {
		return status
	}
	if fractional != nil {
		if status := s.impose(ctx, state, *fractional); status != Impossible {
			return status
		}
		return s.impose(ctx, state, fractional.negated())
	}
	c := s.smallestConflict(weights)
	s.lp.Effort += len(s.States) * s.Nodes * s.Nodes
	if c == nil {
		for link := range s.Links {
			s.result.Forward = append(s.result.Forward, weights[2*link])
			s.result.Reverse = append(s.result.Reverse, weights[2*link+1])
		}
		return Found
	}
	if c.link != model.None {
		s.result.Needed[c.link] = min(s.result.Needed[c.link], c.needed)
	}
	defer func(known int) { s.imposed = s.imposed[:known] }(len(s.imposed))
	for _, met := range c.conditions {
		if status := s.impose(ctx, state, met.negated()); status != Impossible {
			return status
		}
		s.imposed = append(s.imposed, met)
		state.Add(met.row())
	}
	return Impossible
}

func (s *search) impose(ctx context.Context, state *program.State, c condition) Status {
	s.imposed = append(s.imposed, c)
	defer func() { s.imposed = s.imposed[:len(s.imposed)-1] }()
	state = state.Clone()
	state.Add(c.row())
	return s.branch(ctx, state)
}

// solve returns integral weights that meet the imposed conditions, or else a condition to branch on.
func (s *search) solve(ctx context.Context, state *program.State) (weights []int, fractional *condition, status Status) {
	const iterations, leastFraction = 1000, 0.02
	s.programs++
	if s.programs > mostPrograms || ctx.Err() != nil {
		return nil, nil, Unknown
	}
	s.lp.Begin(&s.program, state)
	if len(s.imposed) == 0 {
		clear(s.lp.X)
	} else if outcome := s.lp.Solve(ctx, math.Inf(1), iterations); outcome == program.Closed {
		return nil, nil, Impossible
	} else if outcome != program.Solved {
		return nil, nil, Unknown
	}
	for arc, fixed := range s.fixed {
		weight := 1 + weightRange*s.lp.X[s.variable(arc)]
		weights = append(weights, cmp.Or(fixed, int(math.Round(weight))))
		if fractional == nil && math.Abs(weight-math.Round(weight)) > leastFraction {
			fractional = &condition{least: int(math.Ceil(weight))}
			fractional.factors[s.variable(arc)] = 1
		}
	}
	if !slices.ContainsFunc(s.imposed, func(c condition) bool { return !c.holds(weights) }) {
		return weights, nil, Found
	}
	if fractional == nil {
		return nil, nil, Unknown
	}
	return nil, fractional, Found
}
