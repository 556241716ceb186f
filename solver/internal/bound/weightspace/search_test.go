//go:build cgo

package weightspace

import (
	"math"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/lp"
	"github.com/netplanner/netplanner/solver/model"
)

// square is a ring of four links of capacity 100, with the given traffic between opposite nodes.
func square(there, back float64) *Problem {
	p := &Problem{Nodes: 4, MaxChanges: 4, Budget: math.Inf(1)}
	traffic := make([][]float64, p.Nodes)
	for node := range p.Nodes {
		p.Links = append(p.Links, Link{Edge: &instance.Edge{DelayMs: 1}, From: node, To: (node + 1) % p.Nodes, Capacity: 100})
		traffic[node] = make([]float64, p.Nodes)
	}
	traffic[0][2], traffic[2][0] = there, back
	p.States = []State{{DownNode: model.None, Usable: 1, Demands: []Demand{{Traffic: traffic}}}}
	return p
}

func run(t *testing.T, p *Problem) Result {
	t.Helper()
	w := program.NewWorkspace(lp.New())
	defer w.Close()
	return Search(t.Context(), p, w)
}

func TestOnlyECMPSplitsADemand(t *testing.T) {
	p := square(150, 0)
	if r := run(t, p); r.Status != Impossible || math.Abs(slices.Min(r.Needed)-150) > 1e-6 {
		t.Errorf("unique paths: %+v", r)
	}
	p.Routing = model.ECMP
	if r := run(t, p); r.Status != Found || r.Forward[0]+r.Forward[1] != r.Reverse[3]+r.Reverse[2] {
		t.Errorf("ECMP: %+v", r)
	}
}

func TestOnlyWeightsPerDirectionPartTheWayBack(t *testing.T) {
	p := square(90, 90)
	// Other traffic fills one way from 0 to 2, and the other way back.
	traffic := p.States[0].Demands[0].Traffic
	traffic[0][1], traffic[3][0] = 90, 90
	if r := run(t, p); r.Status != Impossible {
		t.Errorf("symmetric: %+v", r)
	}
	p.Weights = model.PerDirection
	if r := run(t, p); r.Status != Found {
		t.Errorf("per direction: %+v", r)
	}
}

func TestChangesKeepToTheirLimitAndBudget(t *testing.T) {
	for _, c := range []struct {
		changes int
		budget  float64
		want    Status
	}{{0, 100, Impossible}, {4, 10, Impossible}, {1, 11, Found}} {
		p := square(0, 0)
		p.MaxChanges, p.Budget = c.changes, c.budget
		for _, l := range p.Links {
			l.InstalledWeight, l.InstalledReverseWeight, l.WeightChangeCost = 5, 5, 10
		}
		if r := run(t, p); r.Status != c.want {
			t.Errorf("%+v: %+v", c, r)
		}
	}
}

func TestPinsCanForceASlowPathFromAnExit(t *testing.T) {
	p := square(0, 0)
	p.Exits = [][]int{{0, 3}}
	none := [][]float64{make([]float64, p.Nodes)}
	p.States[0].Demands[0].ExitIn, p.States[0].Demands[0].ExitOut = none, none
	p.Delays = []model.DelayLimit{{From: model.Endpoint{IsExit: true}, To: model.Endpoint{Index: 1}, MaxMs: 1.5}}
	pin := func(link, weight int) { p.Links[link].PinnedWeight, p.Links[link].PinnedReverseWeight = weight, weight }
	pin(0, 10)
	pin(1, 1)
	if r := run(t, p); r.Status != Found || r.Forward[2] < 10 {
		t.Errorf("with a free weight: %+v", r)
	}
	pin(2, 2)
	if r := run(t, p); r.Status != Impossible {
		t.Errorf("all pinned: %+v", r)
	}
}

type refuting struct{ lp.Solver }

func (refuting) Solve(lp.Limits) lp.Solution { return lp.Solution{Status: lp.Infeasible} }

func TestTheEnginesWordProvesNothing(t *testing.T) {
	w := program.NewWorkspace(refuting{lp.New()})
	defer w.Close()
	if r := Search(t.Context(), square(0, 0), w); r.Status != Unknown {
		t.Errorf("%+v", r)
	}
}
