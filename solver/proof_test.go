//go:build cgo

package solver_test

import (
	"math"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/internal/bound"
	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

// In Solve the primal search tends to find a tiny plan's optimum at once, and the reported bound
// never passes the best cost. That would hide a proof that cuts the optimum off, so here the proof
// must reach it alone, and in units from tiny to huge.
func TestTheProofAloneReachesTheOptimumInAnyUnits(t *testing.T) {
	forTinyPlans(t, 2, func(p tinyPlan) {
		costs, rates := []float64{1, 0x1p-16, 0x1p16}[p.seed%3], []float64{1, 0x1p-20, 0x1p14}[p.seed/3%3]
		problem := testplan.Random(p.seed)
		testplan.Rescale(problem, costs, rates)
		proven, cost := proveAlone(p.T, problem)
		proven, cost = proven/costs, cost/costs
		if above(proven, p.optimum) {
			p.Fatalf("the bound %f is above the optimum %f", proven, p.optimum)
		}
		if above(cost, p.optimum) || p.feasible() && above(p.optimum, proven) || !p.feasible() && !math.IsInf(proven, 1) {
			p.Errorf("the proof ends at bound %f and cost %f; the optimum is %f", proven, cost, p.optimum)
		}
	})
}

func proveAlone(t *testing.T, p *solver.Problem) (proven, cost float64) {
	best := incumbent.New(func(d *model.Design) *model.Evaluation { return solver.Verify(p, d) }, nil)
	worker := bound.New(instance.New(p), best, bound.Options{MemoryLimit: 1 << 28, Parts: 1, Suggest: func(search.Hint) {}}).NewWorker()
	defer worker.Close()
	for range ampleWork {
		if !worker.Step(t.Context()) {
			break
		}
	}
	_, cost = best.Best()
	return best.Bound(), cost
}

func TestTheBaselinesRefuseTodaysFeaturesByName(t *testing.T) {
	for name, change := range map[string]func(*solver.Problem){
		"ECMP":                  func(p *solver.Problem) { p.Routing = model.ECMP },
		"weights per direction": func(p *solver.Problem) { p.Weights = model.PerDirection },
		"two uplinks":           func(p *solver.Problem) { p.AccessUplinks = 2 },
		"exits":                 func(p *solver.Problem) { p.Exits = []model.Exit{{Name: "internet", Locations: []int{0}}} },
		"delay limits":          func(p *solver.Problem) { p.MaxDelayMs = 10 },
		"Each":                  func(p *solver.Problem) { p.FurtherTraffic = []model.Traffic{p.Traffic} },
		"maxWeightChanges":      func(p *solver.Problem) { p.MaxWeightChanges = new(1) },
	} {
		p := testplan.Plain(3, 1)
		change(p)
		for _, method := range []solver.Method{solver.Lagrangian, solver.CompactMIP} {
			if _, err := solver.Solve(t.Context(), p, solver.Options{Method: method, WorkLimit: 1}); err == nil || !strings.Contains(err.Error(), name) {
				t.Errorf("%s with %s: %v", method, name, err)
			}
		}
	}
}

// Two paths would carry the demand together, but pinned weights keep them from tying. Nine nodes are too many
// to search the weights, so the proof cannot tell.
func TestAPointThatCannotBeSettledKeepsItsBound(t *testing.T) {
	const nodes = 9
	p := testplan.Plain(nodes, 0)
	p.Routing, p.ListedOnly, p.LinkTypes[0].MaxParallel = model.ECMP, true, 2
	for u := range nodes {
		p.Links = append(p.Links, model.Link{A: u, B: (u + 1) % nodes, PinnedWeight: 1})
	}
	p.Traffic.Pairs = []model.Demand{{From: 0, To: 4, Rate: 1.5 * p.LinkTypes[0].Capacity}}
	single, double := nodes*(p.Routers[0].Cost+p.LinkTypes[0].FixedCost), 4*p.LinkTypes[0].FixedCost
	if proven, _ := proveAlone(t, p); proven < single || proven >= single+double {
		t.Errorf("bound %v, want that of split flows, from %v and below the optimum %v", proven, single, single+double)
	}
}

// Under today's rules the proof ends each integral point by searching its weights. That search may run
// out of work, so a few plans may stay open, but none may be closed wrongly.
func TestTheProofAloneSettlesTinyPlansOfToday(t *testing.T) {
	open := 0
	for seed := *firstSeed; seed < *firstSeed+*planCount; seed++ {
		problem := testplan.Today(seed)
		reference := testplan.Search(problem)
		proven, cost := proveAlone(t, problem)
		if above(proven, reference.Value) || reference.Exact && above(reference.Value, cost) {
			t.Errorf("seed %d: bound %f and cost %f; the optimum is %f", seed, proven, cost, reference.Value)
		}
		// The program caps a huge cost, so it cannot close a plan that must pay one.
		if above(cost, proven) && testplan.FeaturesOf(seed)&testplan.HugeCosts == 0 {
			t.Logf("seed %d (%v): bound %f and cost %f; the optimum is %f", seed, testplan.FeaturesOf(seed), proven, cost, reference.Value)
			open++
		}
	}
	if open > *planCount/50 {
		t.Errorf("%d of %d plans stay open", open, *planCount)
	}
}
