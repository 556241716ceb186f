package instance

import (
	"math"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/model"
)

// line is three backbone locations and one access location, with every link listed. A circuit
// carries 10 and costs 100.
func line(maxParallel int, demand float64) *model.Problem {
	p := &model.Problem{
		Routers: []model.Router{{
			Levels: model.AllLevels, Capacity: math.Inf(1), MaxChildren: model.Unlimited, MaxBackboneLinks: model.Unlimited,
		}},
		LinkTypes: []model.LinkType{{Capacity: 10, Levels: model.AllLevels, FixedCost: 100, MaxKm: math.Inf(1), MaxParallel: maxParallel}},
		Traffic:   model.Traffic{Send: make([]float64, 4), Receive: make([]float64, 4), Pairs: []model.Demand{{From: 3, To: 0, Rate: demand}}},
		Backbone:  model.NodeLimits{Max: model.Unlimited}, MaxUtilization: 1, FailureUtilization: 1,
	}
	for u := range 4 {
		p.Locations = append(p.Locations, model.Location{Levels: model.LevelsOf(model.Backbone)})
		for v := range u {
			p.Links = append(p.Links, model.Link{A: u, B: v})
		}
	}
	p.Locations[3].Levels = model.LevelsOf(model.Access)
	return p
}

func costsByCount(options []Option) map[int]float64 {
	costs := map[int]float64{}
	for _, o := range options {
		costs[o.Count] = o.Cost
	}
	return costs
}

func TestOwnedCircuitsAreNotBoughtAgain(t *testing.T) {
	p := line(5, 50)
	p.Routers[0].Capacity = 1000
	p.Installed.Links = []model.InstalledLink{{A: 0, B: 1, Circuits: model.Circuits{Count: 3}, KeepCost: 30, ChangeCost: 7}}
	in := New(p)
	got := costsByCount(in.Edges[in.EdgeBetween(0, 1)].Options)
	for count, want := range map[int]float64{1: 17, 2: 27, 3: 30, 4: 137, 5: 237} {
		if got[count] != want {
			t.Errorf("%d circuits cost %g, want %g", count, got[count], want)
		}
	}
}

func TestLargeBundlesComeInStepsThatTheRelaxedInstanceUndercuts(t *testing.T) {
	for _, owned := range []int{0, 1, 777} {
		p := line(10000, 99_995)
		p.Routers[0].Capacity = 1e6
		if owned > 0 {
			p.Installed.Links = []model.InstalledLink{{A: 0, B: 1, Circuits: model.Circuits{Count: owned}, KeepCost: 5000, ChangeCost: 900}}
		}
		in := New(p)
		relaxed := in.Relaxed()
		edge := in.EdgeBetween(0, 1)
		if n := len(in.Edges[edge].Options); !in.Stepped() || n > mostSteps+2 {
			t.Fatalf("%d options", n)
		}
		if uplinks := in.Sites[3].Uplinks[model.Access]; uplinks[0].Options[0].Count != 10000 {
			t.Errorf("the uplink is %+v, and not sized exactly", uplinks[0].Options)
		}
		exact := newCatalogue(in).bundles(0, 1, model.Backbone)[0]
		for count := 1; count <= 10000; count++ {
			want := exact.option(count)
			covers := func(o Option) bool {
				return o.Capacity >= want.Capacity && o.Cost <= want.Cost && o.Capacity/relaxed.Routers[0].Capacity <= want.Capacity/1e6*(1+1e-12)
			}
			if !slices.ContainsFunc(relaxed.Edges[edge].Options, covers) {
				t.Fatalf("with %d owned, no relaxed option stands for %+v", owned, want)
			}
		}
	}
	if in := New(line(100, 990)); in.Stepped() || in.Relaxed() != in || len(in.Edges[0].Options) != 99 {
		t.Error("a small plan should offer every size")
	}
}

func TestProhibitiveRemovalsLeaveOtherCostsTheirDigits(t *testing.T) {
	p := line(1, 1)
	p.LinkTypes[0].FixedCost = 0.07
	p.Installed.Links = []model.InstalledLink{{A: 0, B: 1, Circuits: model.Circuits{Count: 1}, KeepCost: 0.12, RemoveCost: 1e15}}
	in := New(p)
	kept := in.BaseCost + in.Edges[in.EdgeBetween(0, 1)].Options[0].Cost
	if math.Abs(kept-0.12) > 1e-12 || in.BaseCost < 10 {
		t.Errorf("keeping costs %v and removing %v", kept, in.BaseCost)
	}
	p.Links[0].Forbidden = true
	if cost := New(p).BaseCost; cost != 1e15 {
		t.Errorf("a removal that is certain costs %v", cost)
	}
}

func TestBackupsAreSizedForFailuresAndNeedAnotherParent(t *testing.T) {
	p := line(10, 20)
	p.MaxUtilization, p.Locations[3].Uplinks = 0.5, 2
	p.Exits = []model.Exit{{Locations: []int{0}}}
	further := p.Traffic
	further.Exits = []model.ExitDemand{{Location: 3, Out: 10}}
	p.FurtherTraffic = []model.Traffic{further}
	p.PinnedParents = []model.PinnedParent{{Location: 3, Parent: 1}}
	site := New(p).Sites[3]
	primaries, backups := site.Uplinks[model.Access], site.Backups[model.Access]
	if len(primaries) != 1 || primaries[0].Options[0].Count != 6 || len(backups) != 2 || backups[0].Options[0].Count != 3 {
		t.Errorf("primaries %+v, backups %+v", primaries, backups)
	}
	for i, l := range p.Links {
		p.Links[i].Forbidden = l.A == 3 && l.B != 1
	}
	if levels := New(p).Sites[3].Levels; levels != 0 {
		t.Errorf("with one possible parent, the levels are %b", levels)
	}
}

func TestWeightsAreSeenFromTheLowerEnd(t *testing.T) {
	p := line(1, 1)
	p.Links[0].PinnedWeight, p.Links[0].PinnedReverseWeight = 4, 9
	p.Installed.Links = []model.InstalledLink{{A: 0, B: 1, Circuits: model.Circuits{Count: 1}, Weight: 5}}
	in := New(p)
	e := in.Edges[in.EdgeBetween(0, 1)]
	if got := [4]int{e.PinnedWeight, e.PinnedReverseWeight, e.InstalledWeight, e.InstalledReverseWeight}; got != [4]int{9, 4, 5, 5} {
		t.Errorf("weights %v", got)
	}
}

func TestStatesFollowTheSurvivability(t *testing.T) {
	p := line(1, 1)
	p.SharedRisks = []model.SharedRisk{{Links: [][2]int{{1, 0}, {2, 1}}}, {Links: [][2]int{{3, 0}}}}
	nodes, links := []int{0, 1, 2}, [][2]int{{0, 1}, {1, 2}, {0, 2}}
	if states := New(p).BackboneStates(nodes, links); len(states) != 1 || states[0].Down != nil {
		t.Errorf("unprotected: %+v", states)
	}
	p.Survivability, p.FailureUtilization = model.Protected, 2
	states := New(p).BackboneStates(nodes, links)
	if len(states) != 8 || states[5].DownNode != 1 || states[7].Usable < 2 || !slices.Equal(states[7].Down, []bool{true, true, false}) {
		t.Errorf("protected: %+v", states)
	}
}
