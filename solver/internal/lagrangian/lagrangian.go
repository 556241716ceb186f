// Package lagrangian is the method of Bley, Koch and Wessäly, "Large-scale hierarchical networks:
// How to compute an optimal architecture?" (2004), kept as a baseline.
//
// Pricing the rows that tie traffic to hardware splits the problem in two: an integer program for
// the structure, in which a link earns the price of its capacity, and shortest paths for the traffic.
// The two optima add up to a bound for any prices, and a bundle method raises it. The bound is no
// better than that of splittable flows in the intact network.
package lagrangian

import (
	"context"
	"math"

	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/lp"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/internal/structure"
)

const (
	// maxNodes bounds the transit graph, whose shortest paths take cubic time.
	maxNodes = 500
	// firstSearchNodes limits each structure subproblem. Its bound is valid wherever it stops.
	firstSearchNodes = 30
	// cutRounds is how often the structure is solved again at the same prices to make it connected.
	cutRounds = 20
)

// ascent is one run.
type ascent struct {
	*relaxation
	best    *incumbent.Incumbent
	more    func() bool
	suggest func(search.Hint)
	options lp.MIPOptions
	ceiling float64
}

// Run posts bounds, and suggests each structure with its prices as OSPF weights, until the prices
// have converged, ctx ends, or more, which it calls before each structure subproblem, says no. It
// proves nothing if the problem is too large.
func Run(ctx context.Context, in *instance.Instance, best *incumbent.Incumbent, more func() bool, suggest func(search.Hint)) {
	program := structure.New(in)
	if program == nil || len(program.Nodes) > maxNodes {
		return
	}
	a := &ascent{newRelaxation(in, program), best, more, suggest, lp.MIPOptions{Nodes: firstSearchNodes, RelativeGap: 1e-5}, program.Ceiling()}
	prices, at, ok := a.start(ctx)
	if !ok {
		return
	}
	b := newBundle(a.scale, 2*len(program.Trunks), prices, at)
	for b.propose(ctx, prices) {
		at, ok = a.evaluate(ctx, prices)
		if !ok {
			return
		}
		b.learn(prices, at)
	}
}

// start returns the best of some first prices: none, then growing shares of those that the tariff
// suggests. From none alone the ascent is slow, as thousands of prices must rise together.
func (a *ascent) start(ctx context.Context) (prices []float64, at plane, ok bool) {
	prices = make([]float64, len(a.scale))
	at, ok = a.evaluate(ctx, prices)
	for share := 0.25; ok && share <= 2 && a.options.Start != nil; share *= 2 {
		guess := a.tariffPrices(share, a.options.Start)
		var there plane
		there, ok = a.evaluate(ctx, guess)
		if there.value <= at.value {
			break
		}
		prices, at = guess, there
	}
	return prices, at, ok
}

// evaluate solves both subproblems and posts their bound. It reports false if the run is over.
func (a *ascent) evaluate(ctx context.Context, prices []float64) (at plane, ok bool) {
	at.slope = make([]float64, len(prices))
	routing, done := a.route(ctx, prices, at.slope)
	if !done {
		return at, false
	}
	if math.IsInf(routing, 1) {
		a.best.RaiseBound(routing)
		return at, false
	}
	s := a.solveStructure(ctx, a.costs(prices), routing)
	if s.Primal == nil {
		return at, false
	}
	a.subtractSupply(s.Primal, at.slope)
	at.value = s.Objective + routing
	a.suggest(a.Hint(s.Primal, a.weights(prices, s.Primal)))
	return at, true
}

// solveStructure returns a solution without a point if the run is over.
func (a *ascent) solveStructure(ctx context.Context, costs []float64, routing float64) lp.MIPSolution {
	for round := 1; ctx.Err() == nil && a.more(); round++ {
		s := a.Solve(ctx, costs, a.options)
		bound := s.Bound + routing - 1e-9*math.Abs(routing)
		// No design costs that much, so there is none.
		if bound > 2*a.ceiling+1 {
			a.best.RaiseBound(math.Inf(1))
			break
		}
		a.best.RaiseBound(structure.BaseCost(a.in) + bound)
		switch {
		case s.Primal == nil && s.Status == lp.Stopped:
			a.options.Nodes = 4 * min(a.options.Nodes, 1<<20)
		case s.Primal == nil:
			return s
		case !a.AddConnectivityCuts(s.Primal):
			a.options.Start = s.Primal
			return s
		case round >= cutRounds:
			return s
		}
	}
	return lp.MIPSolution{}
}
