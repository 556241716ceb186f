//go:build cgo

package bound

import (
	"fmt"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/bound/relax"
	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

// holds reports whether a node's branching admits the design, and returns the design's point there.
func holds(in *instance.Instance, n *node, d *model.Design) ([]float64, bool) {
	if n.relaxation == nil {
		return relax.ForBackbone(in, n.backbone).Encode(d)
	}
	x, ok := n.relaxation.Encode(d)
	if !ok {
		return nil, false
	}
	state := n.state
	if state == nil {
		state = n.routing.enumeration.state
	}
	for column, value := range x {
		if value == 1 && state.IsZero(column) || value == 0 && state.IsOne(column) {
			return nil, false
		}
	}
	for row := range state.Rows {
		if row.Permanent && row.Violation(x) > 1e-9 {
			return nil, false
		}
	}
	if n.routing == nil {
		return x, true
	}
	var weights []int
	for _, edge := range n.routing.edges {
		a, b := n.relaxation.Ends(edge)
		at := slices.IndexFunc(d.Links, func(l model.BackboneLink) bool { return min(l.A, l.B) == a && max(l.A, l.B) == b })
		weights = append(weights, d.Links[at].Weight)
	}
	return x, n.routing.decisions.AgreeWith(weights)
}

// audit follows a valid design down the tree, one round of cuts at a time, under a cutoff above its
// cost. No row may cut it off, no bound exceed its cost, and exactly one child must hold it. audit
// returns the number of rows that it checked.
func audit(t *testing.T, p *model.Problem, d *model.Design, headroom float64, rounds int) (rows int) {
	t.Helper()
	in, cost := instance.New(p), verify.Design(p, d).Cost.Total
	if _, ok := relax.Root(in).Encode(d); !ok {
		return 0 // it uses an option that another one matches
	}
	best := incumbent.New(func(*model.Design) *model.Evaluation {
		// As weight changes, the headroom does not make a point seem underpriced.
		total := cost*(1+headroom) + 1e-9
		return &model.Evaluation{Cost: model.Cost{Total: total, WeightChanges: total}}
	}, nil)
	best.Offer(d)
	tree := New(in, best, Options{MemoryLimit: 1 << 30, Suggest: func(search.Hint) {}})
	w := tree.NewWorker()
	defer w.Close()
	n := tree.take(w)
	for range rounds {
		left, abandoned := w.process(t.Context(), n, 0)
		if n.bound > cost*(1+1e-11)+1e-9 {
			t.Fatalf("depth %d: bound %v above a design that costs %v", n.depth, n.bound, cost)
		}
		if abandoned {
			return rows // every column is fixed, and the incumbent refuses to close the node
		}
		left = slices.DeleteFunc(left, func(child *node) bool { _, ok := holds(in, child, d); return !ok })
		if len(left) != 1 {
			t.Fatalf("depth %d: %d nodes hold the design", n.depth, len(left))
		}
		n = left[0]
		if n.state == nil {
			continue
		}
		x, _ := holds(in, n, d)
		for row := range n.state.Rows {
			rows++
			if row.Violation(x) > 1e-9 {
				t.Fatalf("depth %d: a row from %T cuts the design off by %v", n.depth, row.Origin, row.Violation(x))
			}
		}
	}
	return rows
}

func TestNoRowCutsOffTheOptimum(t *testing.T) {
	rows := 0
	for seed := range 500 {
		p := testplan.Random(seed / 2)
		if seed%2 == 1 {
			p = testplan.Today(seed / 2)
		}
		if optimum, _ := testplan.Optimum(p); optimum != nil {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				rows += audit(t, p, optimum, []float64{1e-6, 0.02, 0.5, 100}[seed/2%4], 400)
			})
		}
	}
	if rows < 30_000 {
		t.Errorf("only %d rows were checked", rows)
	}
}

// These plans are large enough for pools, flow inequalities and cuts that are not enumerated.
func TestNoRowCutsOffAGoodDesignOfALargerPlan(t *testing.T) {
	for seed := range *regionalPlans {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := regional(seed)
			if audit(t, p, searched(t, p), []float64{1e-6, 0.01}[seed%2], 100) == 0 {
				t.Error("no row was checked")
			}
		})
	}
}

// With this many hubs, the sites that could be hubs are pooled like the others.
func TestNoRowCutsOffADesignWhereEverySiteCanBeAHub(t *testing.T) {
	for _, seed := range []int{0, 4} {
		p := regional(seed)
		d := searched(t, p)
		for u := range p.Locations {
			p.Locations[u].Levels |= model.LevelsOf(model.Backbone)
		}
		if audit(t, p, d, 0.01, 25) == 0 {
			t.Errorf("seed %d: no row was checked", seed)
		}
	}
}

func searched(t *testing.T, p *model.Problem) *model.Design {
	t.Helper()
	best := incumbent.New(func(d *model.Design) *model.Evaluation { return verify.Design(p, d) }, nil)
	searcher := search.New(instance.New(p), best, 1)
	for range 6 {
		searcher.Step(t.Context())
	}
	design, _ := best.Best()
	if design == nil {
		t.Fatal("the search found no design to audit")
	}
	return design
}
