//go:build cgo

package bound

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/lp"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

// unreliable is an engine that now and then fails, lies about its status, or garbles its multipliers.
type unreliable struct {
	lp.Resolver
	random *rand.Rand
}

func (u unreliable) Solve(limits lp.Limits) lp.Solution {
	solution := u.Resolver.Solve(limits)
	switch u.random.IntN(12) {
	case 0:
		solution.Status = lp.Failed
	case 1:
		solution.Status, solution.Ray = lp.Infeasible, solution.Duals
	case 2:
		solution.Status = lp.Stopped
	case 3:
		for i := range solution.Duals {
			solution.Duals[i] = 3*solution.Duals[i] + u.random.NormFloat64()
		}
		solution.Objective *= 3
	case 4:
		for i := range solution.Duals {
			solution.Duals[i] = math.NaN()
		}
	}
	return solution
}

// prove runs a tree alone for a few steps, and returns its bound and the cost of its best design.
func prove(t *testing.T, p *model.Problem, options Options) (bound, cost float64) {
	t.Helper()
	best := incumbent.New(func(d *model.Design) *model.Evaluation { return verify.Design(p, d) }, nil)
	options.Suggest = func(search.Hint) {}
	w := New(instance.New(p), best, options).NewWorker()
	defer w.Close()
	for step := 0; step < 3 && w.Step(t.Context()); {
		step++
	}
	_, cost = best.Best()
	return best.Bound(), cost
}

func TestBoundsSurviveAnUnreliableEngineAndShortMemory(t *testing.T) {
	for name, optionsFor := range map[string]func(seed int) Options{
		"engine": func(seed int) Options {
			return Options{MemoryLimit: 1 << 30, NewEngine: func() lp.Resolver {
				return unreliable{newEngine(), rand.New(rand.NewPCG(uint64(seed), 0))}
			}}
		},
		"memory": func(seed int) Options { return Options{MemoryLimit: 2000 << (seed % 8)} },
	} {
		t.Run(name, func(t *testing.T) {
			proven, unproven := 0, 0
			for seed := range 150 {
				p := testplan.Random(seed)
				_, optimum := testplan.Optimum(p)
				bound, cost := prove(t, p, optionsFor(seed))
				if bound > optimum*(1+1e-9) {
					t.Errorf("seed %d: bound %v above the optimum %v", seed, bound, optimum)
				}
				if bound == cost {
					proven++
				} else {
					unproven++
				}
			}
			if proven == 0 || unproven == 0 {
				t.Errorf("%d plans proven and %d not: want some of each", proven, unproven)
			}
		})
	}
}

// The search for weights may give up on some paths, with neither weights nor a proof that none exist.
func TestANodeWithoutWeightsIsStillDivided(t *testing.T) {
	divided := 0
	for seed := range 150 {
		p := testplan.Random(seed)
		_, optimum := testplan.Optimum(p)
		best := incumbent.New(func(d *model.Design) *model.Evaluation { return verify.Design(p, d) }, nil)
		tree := New(instance.New(p), best, Options{MemoryLimit: 1 << 30, Suggest: func(search.Hint) {}})
		w := tree.NewWorker()
		for i, n := 0, tree.take(w); n != nil && i < 100; i, n = i+1, tree.take(w) {
			unrealized := n.routing != nil && n.routing.branch == nil
			if unrealized {
				n.routing.realized = true
			}
			left, abandoned := w.process(t.Context(), n, math.MaxInt)
			if tree.replace(n, left, abandoned); unrealized && len(left) > 1 {
				divided++
			}
		}
		w.Close()
		if best.Bound() > optimum*(1+1e-9) {
			t.Errorf("seed %d: bound %v above the optimum %v", seed, best.Bound(), optimum)
		}
	}
	if divided == 0 {
		t.Error("every node without weights was given up")
	}
}

func TestOnlyANodeThatLeadsTheOthersCanWait(t *testing.T) {
	p := testplan.Plain(3, 0)
	best := incumbent.New(func(*model.Design) *model.Evaluation { return &model.Evaluation{Cost: model.Cost{Total: 200}} }, nil)
	tree := New(instance.New(p), best, Options{})
	tree.open[0].bound = 100
	if tree.canWait(&node{bound: 150}) {
		t.Error("a node waits although no design limits the gap")
	}
	best.Offer(&model.Design{})
	if tree.canWait(&node{bound: 101}) || !tree.canWait(&node{bound: 150}) {
		t.Error("want the node at 150 to wait, and not that at 101")
	}
}

type broken struct{ lp.Solver }

func (broken) Solve(lp.Limits) lp.Solution { return lp.Solution{Status: lp.Failed} }

func TestANodeThatCannotBeSolvedKeepsItsBound(t *testing.T) {
	bound, _ := prove(t, regional(0), Options{MemoryLimit: 1 << 30, NewEngine: func() lp.Resolver { return broken{lp.New()} }})
	if bound != 0 {
		t.Errorf("bound %v from an engine that solved nothing", bound)
	}
}
