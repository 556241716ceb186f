package ospf

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

const (
	realizeWork  = 150_000_000
	realizeNodes = 300
)

// Realization tells whether weights exist for a set of paths.
type Realization struct {
	Status Status
	// Weights follows Graph.Links, if they were found.
	Weights []int
	// LeastChangeCost is a lower bound on what any such weights pay for changes. It is what Weights
	// pay, unless the search for the cheapest ran out of work.
	LeastChangeCost float64
}

// Realize looks for whole weights, pins respected, under which each path is the unique shortest one
// in its state, and which pay the least for changes. Other paths may tie, though it tries to part
// them. Its work is bounded, and it may be called from several goroutines.
func Realize(ctx context.Context, g Graph, paths []Path) Realization {
	trees, ok := treesOf(g, paths)
	if !ok {
		return Realization{Status: Impossible}
	}
	p := newProgram(newRouter(g, false), wanted{trees: trees}, realizeWork)
	defer p.close()
	weights, status := p.whole(ctx, false, realizeNodes)
	if status != Found {
		return Realization{Status: status}
	}
	weights, least := p.fewestChanges(ctx, weights)
	return Realization{Found, convert[int](p.untied(weights, statesOf(paths))), least}
}

// treesOf reports false if a path is no simple path over links that are up.
func treesOf(g Graph, paths []Path) ([]tree, bool) {
	trees := make([]tree, len(paths))
	for i, path := range paths {
		t := tree{down: path.Down, nodes: append(make([]int32, 0, len(path.Links)+1), int32(path.From)), via: slices.Repeat([]int32{none}, g.Nodes)}
		at := path.From
		for _, e := range path.Links {
			l := g.Links[e]
			if l.A != at && l.B != at || isDown(path.Down, e) {
				return nil, false
			}
			arc := 2 * e
			if at == l.B {
				arc++
			}
			at = l.other(at)
			if at == path.From || t.via[at] != none {
				return nil, false
			}
			t.nodes, t.via[at] = append(t.nodes, int32(at)), int32(arc)
		}
		if at != path.To {
			return nil, false
		}
		trees[i] = t
	}
	return trees, true
}

func statesOf(paths []Path) [][]bool {
	states := [][]bool{nil}
	for _, path := range paths {
		if !slices.ContainsFunc(states, func(down []bool) bool { return slices.Equal(down, path.Down) }) {
			states = append(states, path.Down)
		}
	}
	return states
}

func (g Graph) changeCost(weights []float64) float64 {
	cost := 0.0
	for e, l := range g.Links {
		if l.Installed != 0 && weights[e] != float64(l.Installed) {
			cost += l.ChangeCost
		}
	}
	return cost
}

// changeSearch branches on which installed weights to give up.
type changeSearch struct {
	*program
	best     []float64
	bestCost float64
	// floor is the least cost of any branch that was left unsettled.
	floor float64
}

// fewestChanges improves weights that meet the rows, and returns them with a bound on the change cost.
func (p *program) fewestChanges(ctx context.Context, weights []float64) ([]float64, float64) {
	var open []int
	unavoidable := slices.Clone(weights)
	for e, l := range p.Links {
		if l.Pinned == 0 && l.Installed != 0 && l.ChangeCost > 0 {
			open, unavoidable[e] = append(open, e), float64(l.Installed)
		}
	}
	s := &changeSearch{program: p, best: weights, bestCost: p.changeCost(weights), floor: math.Inf(1)}
	slices.SortStableFunc(open, func(e, f int) int { return cmp.Compare(p.Links[e].ChangeCost, p.Links[f].ChangeCost) })
	s.keepGreedily(ctx, open)
	for _, e := range open {
		p.fix(e, p.Links[e].Installed)
	}
	s.branch(ctx, open, p.changeCost(unavoidable))
	for _, e := range open {
		if s.best[e] != float64(p.Links[e].Installed) {
			p.fix(e, 0)
		}
	}
	return s.best, min(s.floor, s.bestCost)
}

// try solves within the present bounds and keeps the weights if they are the cheapest so far.
func (s *changeSearch) try(ctx context.Context) Status {
	clear(s.conflict)
	weights, status := s.whole(ctx, false, realizeNodes)
	if status == Found && s.changeCost(weights) < s.bestCost {
		s.best, s.bestCost = weights, s.changeCost(weights)
	}
	return status
}

// keepGreedily keeps the dearest weights first. That leaves a fair answer if the work runs out.
func (s *changeSearch) keepGreedily(ctx context.Context, open []int) {
	for _, e := range slices.Backward(open) {
		s.fix(e, s.Links[e].Installed)
		if s.try(ctx) != Found {
			s.fix(e, 0)
		}
	}
}

// branch starts with the open links at their installed weights. If that is impossible, one of those
// in the proof must change: branch i changes the i-th and keeps those before it.
func (s *changeSearch) branch(ctx context.Context, open []int, cost float64) {
	if cost >= s.bestCost {
		return
	}
	if status := s.try(ctx); status != Impossible {
		if status == Unknown {
			s.floor = min(s.floor, cost)
		}
		return
	}
	conflict, rest := slices.Clone(s.conflict), slices.Clone(open)
	for _, e := range open {
		if conflict[e] {
			rest = slices.DeleteFunc(rest, func(f int) bool { return f == e })
			s.fix(e, 0)
			s.branch(ctx, rest, cost+s.Links[e].ChangeCost)
			s.fix(e, s.Links[e].Installed)
		}
	}
}

// untied changes free weights so that fewer of the other paths tie. If all are free it spreads them
// out first, which parts nearly all paths, even in states that were not given.
func (p *program) untied(weights []float64, states [][]bool) []float64 {
	var free []int
	for e := range p.Links {
		if !p.fixed(e) {
			free = append(free, e)
		}
	}
	if len(free) == 0 {
		return weights
	}
	random := rand.New(rand.NewPCG(1, 1))
	if factor := math.Floor(model.MaxWeight / (slices.Max(weights) + 1)); len(free) == len(weights) && factor > float64(p.Nodes) {
		// The noise on a path stays below the factor, and so below any margin.
		for e := range weights {
			weights[e] = weights[e]*factor + float64(random.IntN(int(factor)/p.Nodes))
		}
	}
	ties := p.allTies(weights, states)
	for try := 0; ties > 0 && try < 12*len(free); try++ {
		e := free[try%len(free)]
		old := weights[e]
		weights[e] = min(max(old+float64((1+random.IntN(1+try/len(free)))*(2*random.IntN(2)-1)), 1), model.MaxWeight)
		fewer := ties + 1
		if p.holds(weights) {
			fewer = p.allTies(weights, states)
		}
		if fewer <= ties {
			ties = fewer
		} else {
			weights[e] = old
		}
	}
	return weights
}
