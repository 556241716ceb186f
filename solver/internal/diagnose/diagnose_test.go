package diagnose

import (
	"context"
	"reflect"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

func solvable(p *model.Problem) bool { d, _ := testplan.Optimum(p); return d != nil }

func TestEveryCauseIsAProof(t *testing.T) {
	reasons := map[string]int{}
	for seed := range 6000 {
		p := testplan.Random(seed)
		causes := Obvious(instance.New(p))
		if len(causes) > 0 && solvable(p) {
			t.Fatalf("seed %d has a design, yet: %v", seed, causes)
		}
		for _, c := range causes {
			reasons[c.Reason]++
		}
	}
	if len(reasons) < 9 {
		t.Errorf("the plans met too few kinds of cause: %v", reasons)
	}
}

func TestEveryCauseIsAProofUnderEachFeature(t *testing.T) {
	reasons := map[string]int{}
	for seed := range 1500 {
		p := testplan.Today(seed)
		if p.Objective != model.MinCost {
			continue
		}
		causes := Obvious(instance.New(p))
		if len(causes) > 0 && solvable(p) {
			t.Fatalf("seed %d (%v) has a design, yet: %v", seed, testplan.FeaturesOf(seed), causes)
		}
		for _, c := range causes {
			reasons[c.Reason]++
		}
	}
	for _, reason := range []string{"NoSecondParent", "DelayLimit", "CutTooNarrow"} {
		if reasons[reason] == 0 {
			t.Errorf("no plan met %s: %v", reason, reasons)
		}
	}
}

// listOnly leaves the given pairs as the only candidates.
func listOnly(p *model.Problem, pairs ...[2]int) {
	p.ListedOnly = true
	for _, ends := range pairs {
		p.Links = append(p.Links, model.Link{A: ends[0], B: ends[1]})
	}
}

// twoTriangles is s0, s1, s2 and s3, s4, s5.
var twoTriangles = [][2]int{{0, 1}, {1, 2}, {0, 2}, {3, 4}, {4, 5}, {3, 5}}

func demand(p *model.Problem, from, to int, megabits float64) {
	p.Traffic.Pairs = append(p.Traffic.Pairs, model.Demand{From: from, To: to, Rate: megabits * 1e6})
}

var obviousCases = []struct {
	reason, message  string
	backbone, access int
	alter            func(p *model.Problem)
}{
	{"TrafficExceedsLinks", "s3 sends 90 Mbit/s, but the largest access link (1 x fast) may carry 80 Mbit/s", 3, 1,
		func(p *model.Problem) { p.MaxUtilization = 0.8; demand(p, 3, 0, 90) }},
	{"TrafficExceedsLinks", "s3 receives 5 Mbit/s, more than any link on offer to its possible parents (s2)", 3, 1, func(p *model.Problem) {
		p.LinkTypes = append(p.LinkTypes, model.LinkType{Capacity: 1e6, Levels: model.AllLevels, MaxKm: 150, MaxParallel: 1})
		p.LinkTypes[0].MaxKm = 50
		demand(p, 0, 3, 5)
	}},
	{"NoParentInReach", "the nearest, s2, is 890 km away, and no link type is offered beyond 500 km", 3, 1,
		func(p *model.Problem) { p.LinkTypes[0].MaxKm, p.Locations[3].Longitude = 500, 10 }},
	{"NoParentInReach", "s3 is pinned to the parent s4, which cannot be on a higher level", 3, 2,
		func(p *model.Problem) { p.PinnedParents = []model.PinnedParent{{Location: 3, Parent: 4}} }},
	{"NoParentInReach", "(and 7 more like it)", 3, 10, func(p *model.Problem) { p.Nearest = 0 }},
	{"NoRouterFits", "s0 has no router model for the Backbone level", 4, 0, func(p *model.Problem) { p.Locations[0].Routers = []int{} }},
	{"NodeLimits", "a Biconnected backbone needs 3 nodes, but only 2 locations (s0 and s1) can be Backbone", 2, 1, func(*model.Problem) {}},
	{"TooFewPorts", "at least 8 locations must attach to a router, but 3 backbone routers (backbone.maxNodes) can serve 6", 4, 7, func(p *model.Problem) {
		p.Locations[0].Levels, p.Backbone.Max, p.Routers[0].MaxChildren = model.AllLevels&^model.LevelsOf(model.Aggregation), 3, 2
	}},
	{"TooFewPorts", "can attach only to s1 and s2, where the routers serve 4", 3, 5, func(p *model.Problem) { p.Nearest, p.Routers[0].MaxChildren = 2, 2 }},
	{"RouterCapacity", "add up to at least 1 Gbit/s, but 3 backbone routers can take 900 Mbit/s", 3, 10, func(p *model.Problem) { p.Routers[0].Capacity = 3e8 }},
	{"RequiredLink", "the required link s3 - s4 cannot be built", 3, 2, func(p *model.Problem) { p.Links = []model.Link{{A: 3, B: 4, Required: true}} }},
	{"Disconnected", "no chain of candidate backbone links joins s0, s1 and s2 to s3", 6, 0, func(p *model.Problem) { listOnly(p, twoTriangles...) }},
	{"NotBiconnected", "the link s3 - s2 is a bridge", 6, 0, func(p *model.Problem) { listOnly(p, twoTriangles...); listOnly(p, [2]int{2, 3}) }},
	{"NotBiconnected", "passes through s2", 6, 0, func(p *model.Problem) { listOnly(p, twoTriangles...); listOnly(p, [2]int{2, 3}, [2]int{2, 4}) }},
	{"CutTooNarrow", "at least 250 Mbit/s must leave s0 over the backbone, but with the largest link types the 2 possible links across that cut may carry 200 Mbit/s", 4, 0,
		func(p *model.Problem) { p.Routers[0].MaxBackboneLinks = 2; demand(p, 0, 1, 125); demand(p, 0, 2, 125) }},
	{"CutTooNarrow", "120 Mbit/s must leave s0, s1 and s2 over the backbone, but with the largest link types the 2 possible links across that cut may carry 100 Mbit/s once", 6, 0,
		func(p *model.Problem) {
			p.Survivability = model.Protected
			listOnly(p, twoTriangles...)
			listOnly(p, [2]int{2, 3}, [2]int{1, 4})
			for u := range 3 {
				demand(p, u, u+3, 40)
			}
		}},
	{"CutTooNarrow", "at least 250 Mbit/s must enter s0 over the backbone (in the traffic of noon)", 3, 0, func(p *model.Problem) {
		p.Routing, p.Exits = model.ECMP, []model.Exit{{Name: "internet", Locations: []int{1, 2}}}
		noon := p.Traffic
		noon.Name, noon.Exits = "noon", []model.ExitDemand{{Location: 0, In: 250e6}}
		p.FurtherTraffic = []model.Traffic{noon}
	}},
	{"TrafficExceedsLinks", "s3 receives 120 Mbit/s, but the largest access link", 3, 1, func(p *model.Problem) {
		p.Exits, p.Traffic.Exits = []model.Exit{{Locations: []int{0}}}, []model.ExitDemand{{Location: 3, In: 120e6}}
	}},
	{"PairTooLarge", "the 150 Mbit/s from s0 to s2 must take one path, but every path has a link that may carry 100 Mbit/s at most", 4, 0,
		func(p *model.Problem) { demand(p, 0, 2, 150) }},
	{"PairTooLarge", "from the exit internet to s0", 4, 0, func(p *model.Problem) {
		p.Exits, p.Traffic.Exits = []model.Exit{{Name: "internet", Locations: []int{1, 2}}}, []model.ExitDemand{{Location: 0, In: 150e6}}
	}},
	{"TiedWeights", "from s2 to s0 tie at weight 20, by way of s1 and of s3; set backbone.routing to ECMP", 4, 0, pinnedSquare},
	{"WeightChanges", "the installed weights of 1 link (s0 - s1) differ from their pins", 4, 0, func(p *model.Problem) {
		pinnedSquare(p)
		p.Routing, p.MaxWeightChanges = model.ECMP, new(0)
		p.Installed.Links = []model.InstalledLink{{A: 0, B: 1, Circuits: model.Circuits{Count: 1}, Weight: 7}}
	}},
	{"NoSecondParent", "s3 needs 2 uplinks, but s2 is its only possible parent", 3, 1, func(p *model.Problem) { p.AccessUplinks, p.Nearest = 2, 1 }},
	{"BackupTooSmall", "its backup must carry 60 Mbit/s at 50% full at most", 3, 1, func(p *model.Problem) {
		p.AccessUplinks, p.FailureUtilization = 2, 0.5
		demand(p, 3, 0, 60)
	}},
	{"SinglePointOfFailure", "all that it could have are in the shared risk duct", 3, 1, func(p *model.Problem) {
		p.AccessUplinks, p.Nearest = 2, 2
		p.SharedRisks = []model.SharedRisk{{Name: "duct", Links: [][2]int{{3, 1}, {2, 3}}}}
	}},
	{"SinglePointOfFailure", "every way from it to the backbone ends at s2", 3, 2, func(p *model.Problem) {
		p.AccessUplinks, p.Nearest, p.Locations[3].Levels = 2, 1, model.LevelsOf(model.Aggregation)
	}},
	{"TooFewPorts", "at least 4 locations must attach to a router, 4 of them twice (uplinks), but 3 backbone routers can serve 6", 3, 4,
		func(p *model.Problem) { p.AccessUplinks, p.Routers[0].MaxChildren = 2, 2 }},
	{"DelayLimit", "takes 2.224 ms, but maxDelayMs is 2", 3, 2, func(p *model.Problem) { p.MaxDelayMs = 2 }},
	{"DelayLimit", "from the exit internet to s3 takes 1.112 ms, but maxDelayMs is 1", 3, 1, func(p *model.Problem) {
		p.Exits = []model.Exit{{Name: "internet", Locations: []int{0, 1}}}
		p.DelayLimits = []model.DelayLimit{{From: model.Endpoint{IsExit: true}, To: model.Endpoint{Index: 3}, MaxMs: 1}}
	}},
}

func pinnedSquare(p *model.Problem) {
	p.ListedOnly = true
	for u := range 4 {
		p.Links = append(p.Links, model.Link{A: u, B: (u + 1) % 4, Required: true, PinnedWeight: 10})
	}
}

// Each of these is one step from an obvious case, and has a design.
func TestNoCauseWhereAFeatureIsTheWayOut(t *testing.T) {
	for name, alter := range map[string]func(*model.Problem){
		"ECMP splits a pair": func(p *model.Problem) {
			p.Routing = model.ECMP
			demand(p, 0, 2, 150)
		},
		"ECMP allows a tie": func(p *model.Problem) {
			p.Routing = model.ECMP
			pinnedSquare(p)
			listOnly(p, [2]int{4, 0})
		},
		"free links undercut a tie": func(p *model.Problem) {
			pinnedSquare(p)
			p.ListedOnly = false
		},
		"a required link is a backup": func(p *model.Problem) {
			p.AccessUplinks, p.PinnedParents = 2, []model.PinnedParent{{Location: 4, Parent: 3}}
			p.Links = []model.Link{{A: 4, B: 3, Required: true}, {A: 4, B: 2, Required: true}}
		},
		"an exit is at home": func(p *model.Problem) {
			p.Exits, p.Traffic.Exits = []model.Exit{{Locations: []int{0, 1}}}, []model.ExitDemand{{Location: 0, In: 1e9}}
		},
	} {
		p := testplan.Plain(4, 1)
		alter(p)
		if causes := Obvious(instance.New(p)); len(causes) > 0 {
			t.Errorf("%s: %v", name, causes)
		}
	}
}

func TestObviousCausesNameThePlaceAndTheNumbers(t *testing.T) {
	for _, c := range obviousCases {
		p := testplan.Plain(c.backbone, c.access)
		c.alter(p)
		causes := Obvious(instance.New(p))
		if n := len(causes); n == 0 || causes[n-1].Reason != c.reason || !strings.Contains(causes[n-1].Message, c.message) {
			t.Errorf("want %s: %s\ngot %v", c.reason, c.message, causes)
		}
	}
}

func TestExplainNamesTiedPins(t *testing.T) {
	p := testplan.Plain(3, 0)
	p.Links = []model.Link{{A: 0, B: 1, PinnedWeight: 1}, {A: 1, B: 2, PinnedWeight: 1}, {A: 0, B: 2, PinnedWeight: 2}}
	want := []model.Cause{
		{Reason: "Routing", Message: "no design meets all limits, but one exists with backbone.routing ECMP, which allows paths to tie and splits traffic over them"},
		{Reason: "Survivability", Message: "no design meets all limits, but one exists with survivability Connected in place of Biconnected"},
		{Reason: "Pins", Message: "no design meets all limits, but one exists if the rule on 3 pinned weights is lifted (s0 - s1, s1 - s2 and s0 - s2)"},
	}
	if got := Explain(t.Context(), instance.New(p), solvable); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if got := Explain(ended, instance.New(p), nil); len(got) != 1 || got[0].Reason != "NoValidDesign" {
		t.Errorf("out of time: %v", got)
	}
}

func TestExplainLeavesTheProblemAlone(t *testing.T) {
	for seed := range 100 {
		p := testplan.Today(seed)
		if causes := Explain(t.Context(), instance.New(p), func(*model.Problem) bool { return false }); len(causes) == 0 {
			t.Errorf("seed %d: no cause", seed)
		}
		if !reflect.DeepEqual(p, testplan.Today(seed)) {
			t.Errorf("seed %d: the problem changed", seed)
		}
	}
}

func BenchmarkObvious(b *testing.B) {
	for name, p := range map[string]*model.Problem{"7590": testplan.Scattered(100, 7490, false), "759dense": testplan.Scattered(30, 729, true)} {
		p.Routers[0].MaxChildren = 80
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Obvious(instance.New(p))
			}
		})
	}
}
