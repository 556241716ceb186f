package verify

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

var one = model.Circuits{Count: 1}

// ring joins the first locations in a ring without ties, and attaches each other one to parent(u).
func ring(p *model.Problem, nodes int, parent func(u int) int) *model.Design {
	d := &model.Design{}
	for u := range p.Locations {
		if u < nodes {
			d.Sites = append(d.Sites, model.Site{Level: model.Backbone, Parent: model.None})
			d.Links = append(d.Links, model.BackboneLink{A: u, B: (u + 1) % nodes, Circuits: one, Weight: 10})
		} else {
			d.Sites = append(d.Sites, model.Site{Router: model.None, Parent: parent(u), Uplink: one})
		}
	}
	d.Links[nodes-1].Weight++
	return d
}

// square is the ring s0 to s3. s4 aggregates s5 below s3, and s6 hangs below s0.
func square() (*model.Problem, *model.Design) {
	p := testplan.Plain(4, 3)
	p.Locations[4].Levels = model.AllLevels
	for _, d := range [][3]int{{0, 2, 60}, {5, 6, 50}, {5, 4, 7}, {3, 4, 2}} {
		p.Traffic.Pairs = append(p.Traffic.Pairs, model.Demand{From: d[0], To: d[1], Rate: float64(d[2]) * 1e6})
	}
	d := ring(p, 4, func(u int) int { return []int{3, 4, 0}[u-4] })
	d.Sites[4].Level, d.Sites[4].Router = model.Aggregation, 0
	return p, d
}

func backUp(p *model.Problem, d *model.Design, u, parent int) {
	p.Locations[u].Uplinks, d.Sites[u].Backup = 2, model.Backup{Parent: parent, Circuits: one}
}

func TestLoadsFollowTheTreeAndTheShortestPaths(t *testing.T) {
	e := Design(square())
	var got [][2]float64
	for _, use := range slices.Concat(e.Uplinks[4:], e.Links) {
		got = append(got, [2]float64{use.Forward / 1e6, use.Backward / 1e6})
	}
	if want := [][2]float64{{50, 2}, {57, 0}, {0, 50}, {60, 0}, {60, 0}, {0, 0}, {50, 0}}; !e.Valid() || !reflect.DeepEqual(got, want) {
		t.Errorf("loads %v, faults %v", got, e.Faults)
	}
}

func TestBrownfieldCosts(t *testing.T) {
	p, d := square()
	p.Routers = append(p.Routers, p.Routers[0])
	p.Locations[0].Routers, p.Locations[0].SiteCost, p.Locations[2].SiteCost = []int{1}, 999, 70
	p.Links = []model.Link{{A: 0, B: 1, Offers: []model.Offer{}}, {A: 1, B: 2, SetupCost: 999}, {A: 2, B: 3, SetupCost: 5}}
	p.Installed.Routers = []model.InstalledRouter{{Location: 0, KeepCost: 100}, {Location: 1, Router: 1, ChangeCost: 20}, {Location: 6, RemoveCost: 3}}
	p.Installed.Links = []model.InstalledLink{
		{A: 1, B: 0, Circuits: one, KeepCost: 1, Weight: 10, WeightChangeCost: 999},
		{A: 1, B: 2, Circuits: model.Circuits{Count: 2}, ChangeCost: 2, Weight: 9, WeightChangeCost: 8},
		{A: 0, B: 2, Circuits: one, RemoveCost: 4, Weight: 1, WeightChangeCost: 999},
	}
	want := model.Cost{Total: 4263, Routers: 4120, Sites: 70, BackboneLinks: 28, AggregationLinks: 10, AccessLinks: 20, Removals: 7, WeightChanges: 8}
	if e := Design(p, d); !e.Valid() || e.Cost != want {
		t.Errorf("cost %+v, faults %v", e.Cost, e.Faults)
	}
}

func TestOwnedCircuitsAreNotBoughtAgain(t *testing.T) {
	for count, want := range map[int]float64{1: 7 + 100, 3: 300, 5: 7 + 300 + 2*10} {
		p, d := square()
		p.LinkTypes[0].MaxParallel, d.Links[0].Count = 5, count
		p.Installed.Links = []model.InstalledLink{{B: 1, Circuits: model.Circuits{Count: 3}, KeepCost: 300, ChangeCost: 7, RemoveCost: 1e15}}
		if e := Design(p, d); !e.Valid() || !near(e.Links[0].Cost, want) || !near(e.Cost.Total, 5060+want) {
			t.Errorf("%d circuits cost %g of %g, not %g; faults %v", count, e.Links[0].Cost, e.Cost.Total, want, e.Faults)
		}
	}
}

func TestAnOverloadIsNoFaultWhenOnlyWeightsMayChange(t *testing.T) {
	p, d := square()
	backUp(p, d, 6, 1)
	p.Objective, p.Traffic.Pairs[0].Rate = model.MinUtilization, 130e6
	for u := range 5 {
		p.Installed.Routers = append(p.Installed.Routers, model.InstalledRouter{Location: u})
	}
	for l := range newAudit(t.Context(), p, d, Options{}).builtLinks {
		p.Installed.Links = append(p.Installed.Links, model.InstalledLink{A: l.lower, B: l.upper, Circuits: one})
	}
	if e := Design(p, d); !e.Valid() || len(e.Overloads) != 2 || e.Utilization != 1.3 {
		t.Errorf("utilisation %g, overloads %v, faults %v", e.Utilization, e.Overloads, e.Faults)
	}
	d.Sites[6].Parent, d.Sites[6].Backup.Parent = 1, 0
	if e := Design(p, d); len(e.Faults) != 1 || !strings.Contains(e.Faults[0].Message, "s6 swaps its primary and its backup") {
		t.Error(e.Faults)
	}
}

func TestEachSavesWhatPeakWouldAdd(t *testing.T) {
	p, d := square()
	p.LinkTypes[0].MaxParallel, p.Routers[0].Capacity = 2, 300e6
	p.Routers = append(p.Routers, p.Routers[0])
	p.Routers[1].Cost, p.Routers[1].Capacity = 1500, 1e9
	p.FurtherTraffic = []model.Traffic{{Send: p.Traffic.Send, Receive: p.Traffic.Receive, Pairs: []model.Demand{{To: 1, Rate: 70e6}}}}
	// Link s0 - s1 needs a second circuit, for which s0 needs the larger router.
	if e := WithFailures(p, d); !e.Valid() || *e.Peak != (model.PeakSizing{Cost: e.Cost.Total + 510, Savings: 510, Utilization: 1.3}) {
		t.Errorf("%+v against %g, faults %v", e.Peak, e.Cost.Total, e.Faults)
	}
	p.FurtherTraffic[0].Pairs[0].Rate = 101e6
	if e := WithFailures(p, d); e.Peak.Cost != e.Cost.Total+510 || e.Peak.Savings != 0 {
		t.Errorf("an overload counts as a saving: %+v", e.Peak)
	}
	p.LinkTypes[0].MaxParallel = 1
	if e := WithFailures(p, d); e.Peak.Unfit != 1 || e.Peak.Cost != e.Cost.Total {
		t.Errorf("%+v against %g", e.Peak, e.Cost.Total)
	}
}

type (
	problem = *model.Problem
	design  = *model.Design
)

var brokenRules = []struct {
	kind    model.FaultKind
	message string
	alter   func(problem, design)
}{
	{model.Malformed, "the design has 6 locations", func(_ problem, d design) { d.Sites = d.Sites[:6] }},
	{model.Malformed, "s5 attaches to s6, which is not on a higher level", func(_ problem, d design) { d.Sites[5].Parent = 6 }},
	{model.Malformed, "link s0 - s1 appears twice", func(_ problem, d design) { d.Links = append(d.Links, d.Links[0]) }},
	{model.NotAllowed, "s4 may not be on the Aggregation level", func(p problem, _ design) {
		p.Locations[4].Levels, p.Links = model.LevelsOf(model.Access), []model.Link{{A: 4, B: 5}}
	}},
	{model.NotAllowed, "4 backbone nodes, maxNodes is 3", func(p problem, _ design) { p.Backbone.Max = 3 }},
	{model.NotAllowed, "1 aggregation node, minNodes is 2", func(p problem, _ design) { p.Aggregation.Min = 2 }},
	{model.NotAllowed, "link s6 - s0 is not a candidate", func(p problem, _ design) { p.Nearest = 4 }},
	{model.NotAllowed, "link s1 - s2 is forbidden", func(p problem, _ design) { p.Links = []model.Link{{A: 2, B: 1, Forbidden: true}} }},
	{model.NotAllowed, "required link s0 - s2 is missing", func(p problem, _ design) { p.Links = []model.Link{{A: 0, B: 2, Required: true}} }},
	{model.NotAllowed, "not among its options", func(p problem, _ design) { p.Links = []model.Link{{A: 0, B: 1, Offers: []model.Offer{}}} }},
	{model.NotAllowed, "is 667.2 km long, and the type fast is offered up to 500 km", func(p problem, _ design) { p.LinkTypes[0].Bands = []model.Band{{UpToKm: 500}} }},
	{model.NotAllowed, "does not serve the Aggregation level", func(p problem, _ design) { p.LinkTypes[0].Levels = model.LevelsOf(model.Access, model.Backbone) }},
	{model.NotAllowed, "bundles 2 circuits", func(_ problem, d design) { d.Links[0].Count = 2 }},
	{model.NotAllowed, "weight 65534", func(_ problem, d design) { d.Links[2].Weight = 65534 }},
	{model.NotAllowed, "pinned to 3", func(p problem, _ design) { p.Links = []model.Link{{A: 0, B: 1, PinnedWeight: 3}} }},
	{model.NotAllowed, "s6 is pinned to the parent s1", func(p problem, _ design) { p.PinnedParents = []model.PinnedParent{{Location: 6, Parent: 1}} }},
	{model.NotAllowed, `fit at "a\x1b"`, func(p problem, _ design) { p.Locations[1].Routers, p.Locations[1].Name = []int{}, "a\x1b" }},
	{model.RouterLimit, "the links at s0 add up to 300 Mbit/s", func(p problem, _ design) { p.Routers[0].Capacity = 299e6 }},
	{model.RouterLimit, "s0 serves 1 location", func(p problem, _ design) { p.Routers[0].MaxChildren = 0 }},
	{model.RouterLimit, "s0 has 2 backbone links", func(p problem, _ design) { p.Routers[0].MaxBackboneLinks = 1 }},
	{model.Overloaded, "the uplink from s5 to s4 is overloaded: it carries 57 Mbit/s", func(p problem, _ design) { p.MaxUtilization = 0.55 }},
	{model.Overloaded, "link from s0 to s1 is overloaded", func(p problem, _ design) { p.Traffic.Pairs[0].Rate = 100e6 + 1 }},
	{model.TiedPaths, "from s2 to s0 tie at weight 20", func(_ problem, d design) { d.Links[3].Weight = 10 }},
	{model.Disconnected, "after node s1 fails, the backbone has no path from s0 to s2", func(_ problem, d design) { d.Links = d.Links[:3] }},
	{model.Disconnected, "the backbone has no path from s0 to s3", func(_ problem, d design) { d.Links = d.Links[:2] }},
	{model.Overloaded, "after link s0 - s1 fails, the backbone link from s0 to s3 is overloaded", func(p problem, _ design) {
		p.Survivability, p.FailureUtilization = model.Protected, 0.59
		p.Traffic.Pairs = p.Traffic.Pairs[:1]
		p.Traffic.Pairs[0].To = 1
	}},
	{model.TiedPaths, "after link s0 - s2 fails, two shortest paths from s2 to s0", func(p problem, d design) {
		p.Survivability, p.Traffic.Pairs, d.Links[3].Weight = model.Protected, nil, 10
		d.Links = append(d.Links, model.BackboneLink{A: 0, B: 2, Circuits: one, Weight: 3}, model.BackboneLink{A: 1, B: 3, Circuits: one, Weight: 4})
	}},
	{model.Disconnected, "after the shared risk duct fails", func(p problem, _ design) {
		p.Survivability, p.Traffic.Pairs = model.Protected, nil
		p.SharedRisks = []model.SharedRisk{{Name: "duct", Links: [][2]int{{1, 0}, {2, 3}}}}
	}},
	{model.Overloaded, "just over 100%", func(p problem, _ design) { p.Traffic.Pairs[0].Rate = 100e6 * (1 + 1.5*model.Slack) }},
	{model.Overloaded, "is overloaded by the traffic of noon", func(p problem, _ design) {
		p.FurtherTraffic = []model.Traffic{{Name: "noon", Send: p.Traffic.Send, Receive: p.Traffic.Receive, Pairs: []model.Demand{{To: 1, Rate: 1e9}}}}
	}},
	{model.NotAllowed, "10 (9 in reverse), which needs backbone.weights: PerDirection", func(_ problem, d design) { d.Links[0].ReverseWeight = 9 }},
	{model.NotAllowed, "10 (9 in reverse) but is pinned to 9 (10 in reverse)", func(p problem, d design) {
		p.Weights, d.Links[0].ReverseWeight = model.PerDirection, 9
		p.Links = []model.Link{{A: 1, B: 0, PinnedWeight: 10, PinnedReverseWeight: 9}}
	}},
	{model.NotAllowed, "changes the weights of 1 installed link, maxWeightChanges is 0", func(p problem, _ design) {
		p.MaxWeightChanges, p.Installed.Links = new(0), []model.InstalledLink{{B: 1, Circuits: one, Weight: 10, ReverseWeight: 3}}
	}},
	{model.NotAllowed, "is 144.6 km long", func(p problem, _ design) { p.RouteFactor, p.LinkTypes[0].MaxKm = 1.3, 120 }},
	{model.NotAllowed, "s5 has one uplink, and the plan says uplinks: 2", func(p problem, _ design) { p.AccessUplinks = 2 }},
	{model.NotAllowed, "s6 has a backup, and the plan does not say", func(_ problem, d design) { d.Sites[6].Backup = model.Backup{Parent: 1, Circuits: one} }},
	{model.Malformed, "s6 has both its uplinks to s0", func(p problem, d design) { backUp(p, d, 6, 0) }},
	{model.Malformed, "s6 has a backup to s5, which is not on a higher level", func(p problem, d design) { backUp(p, d, 6, 5) }},
	{model.RouterLimit, "s3 serves 2 locations", func(p problem, d design) {
		backUp(p, d, 6, 3)
		p.Routers[0].MaxChildren = 1
	}},
	{model.Disconnected, "after node s3 fails, s5 is cut off although it has two uplinks", func(p problem, d design) { backUp(p, d, 5, 3) }},
	{model.Overloaded, "after uplink s6 - s0 fails, the backup from s1 to s6 is overloaded", func(p problem, d design) {
		backUp(p, d, 6, 1)
		p.FailureUtilization = 0.4
	}},
	{model.Overloaded, "after node s0 fails, the uplink from s4 to s3 is overloaded", func(p problem, d design) {
		backUp(p, d, 6, 4)
		p.Survivability, p.Traffic.Pairs = model.Protected, []model.Demand{{From: 6, To: 2, Rate: 60e6}, {From: 5, To: 3, Rate: 60e6}}
	}},
	{model.TiedPaths, "s0 and s2 of the exit web tie as the nearest from s1", func(p problem, _ design) {
		p.Exits, p.Traffic.Exits = []model.Exit{{Name: "web", Locations: []int{0, 2}}}, []model.ExitDemand{{Location: 1, In: 1}}
	}},
	{model.TooSlow, "is 6.116 ms, and maxDelayMs is 6", func(p problem, _ design) { p.MaxDelayMs = 6 }},
	{model.TooSlow, "from the exit web to s5 is 1.668 ms", func(p problem, _ design) {
		p.Exits = []model.Exit{{Name: "web", Locations: []int{0, 2}}}
		p.DelayLimits = []model.DelayLimit{{From: model.Endpoint{IsExit: true}, To: model.Endpoint{Index: 5}, MaxMs: 1}}
	}},
	{model.NotAllowed, "link s6 - s0 is not as installed", func(p problem, _ design) { p.Objective = model.MinUtilization }},
}

func TestEachBrokenRuleIsNamedAndStillCosted(t *testing.T) {
	for _, c := range brokenRules {
		p, d := square()
		c.alter(p, d)
		e := Design(p, d)
		named := slices.ContainsFunc(e.Faults, func(f model.Fault) bool { return f.Kind == c.kind && strings.Contains(f.Message, c.message) })
		if !named || c.kind != model.Malformed && e.Cost.Total < 5000 {
			t.Errorf("want %s: %s\ngot cost %g and %v", c.kind, c.message, e.Cost.Total, e.Faults)
		}
		if analysis := WithFailures(p, d); !reflect.DeepEqual(analysis.Faults, e.Faults) {
			t.Errorf("%s: the failure analysis finds other faults: %v", c.message, analysis.Faults)
		}
	}
}

func TestTiedPathsShareTheirTraffic(t *testing.T) {
	p, d := square()
	d.Links[3].Weight = 10
	if e := Design(p, d); e.Links[0].Forward != 30e6 || e.Links[3].Backward != 30e6 {
		t.Errorf("%+v", e.Links)
	}
}

func TestFailureAnalysisOfAnUnprotectedDesign(t *testing.T) {
	p, d := square()
	p.SharedRisks = []model.SharedRisk{{Links: [][2]int{{0, 2}, {6, 1}}}, {Links: [][2]int{{0, 1}, {3, 2}}}}
	e := WithFailures(p, d)
	if worst := e.Links[2]; !e.Valid() || worst.WorstLoad != 60e6 || worst.WorstFailure != (model.Failure{Kind: model.LinkFailure, Index: 0}) {
		t.Errorf("link s2 - s3: %+v, faults %v", worst, e.Faults)
	}
	if worst := e.Links[0]; worst.WorstLoad != 60e6 || worst.WorstFailure != (model.Failure{}) {
		t.Errorf("link s0 - s1: %+v", worst)
	}
	if want := []model.Failure{{Kind: model.RiskFailure, Index: 1}}; !reflect.DeepEqual(e.Cutoffs, want) {
		t.Errorf("cutoffs %v", e.Cutoffs)
	}
}

func TestFaultsAreCapped(t *testing.T) {
	p := testplan.Scattered(3, 500, false)
	p.MaxUtilization = 1e-12
	e := Design(p, ring(p, 3, func(u int) int { return u % 3 }))
	if last := e.Faults[len(e.Faults)-1].Message; len(e.Faults) != faultsPerKind+1 || !strings.HasPrefix(last, "303 more faults") {
		t.Errorf("%d faults, the last: %s", len(e.Faults), last)
	}
}

func TestNoDesignCausesAPanic(t *testing.T) {
	random, valid := rand.New(rand.NewPCG(1, 1)), 0
	odd := []int{-2, -1, 0, 1, 2, 3, 5, 7, 255, math.MaxInt, math.MinInt}
	for range 10000 {
		p, d := square()
		p.Survivability = model.Survivability(random.IntN(3))
		p.Exits, p.Traffic.Exits = []model.Exit{{Locations: []int{1, 2}}}, []model.ExitDemand{{Location: 5, In: 1}}
		backUp(p, d, 6, 1)
		for range 1 + random.IntN(2) {
			s, l := &d.Sites[random.IntN(7)], &d.Links[random.IntN(4)]
			level := int(s.Level)
			fields := []*int{&level, &s.Router, &s.Parent, &s.Uplink.Type, &s.Uplink.Count, &l.A, &l.B, &l.Type, &l.Count, &l.Weight,
				&l.ReverseWeight, &s.Backup.Parent, &s.Backup.Type, &s.Backup.Count}
			*fields[random.IntN(len(fields))] = odd[random.IntN(len(odd))]
			s.Level = model.Level(level)
		}
		if WithFailures(p, d).Valid() {
			valid++
		}
	}
	if p, _ := square(); valid == 0 || valid > 5000 || Design(p, nil).Valid() || Design(p, &model.Design{}).Valid() {
		t.Errorf("%d damaged designs passed, or an empty one did", valid)
	}
}
