package solver

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

// inService is a network of links of 100 Mbit/s and weight 10, under ECMP.
func inService(backbone, access int, links ...[2]int) *Problem {
	p := testplan.Plain(backbone, access)
	p.Objective, p.Routing, p.Survivability, p.ListedOnly = model.MinUtilization, model.ECMP, model.Connected, true
	for u := range backbone {
		p.Installed.Routers = append(p.Installed.Routers, model.InstalledRouter{Location: u})
	}
	for _, ends := range links {
		p.Installed.Links = append(p.Installed.Links, model.InstalledLink{A: ends[0], B: ends[1], Circuits: model.Circuits{Count: 1}, Weight: 10})
	}
	return p
}

// triangleSending has a demand from s0 to s1, which one changed weight splits in two.
func triangleSending(megabits float64) *Problem {
	p := inService(3, 0, [2]int{0, 1}, [2]int{1, 2}, [2]int{2, 0})
	p.Traffic.Pairs = []model.Demand{{From: 0, To: 1, Rate: megabits * 1e6}}
	return p
}

// meshInService is a ring with chords and random traffic. Its access locations have two uplinks.
func meshInService(seed uint64, backbone, access int) *Problem {
	random := rand.New(rand.NewPCG(seed, 1))
	var links [][2]int
	for u := range backbone {
		links = append(links, [2]int{u, (u + 1) % backbone})
		if u%2 == 0 && u+3 < backbone {
			links = append(links, [2]int{u, u + 3})
		}
	}
	for u := backbone; u < backbone+access; u++ {
		parents := random.Perm(backbone)
		links = append(links, [2]int{u, parents[0]}, [2]int{u, parents[1]})
	}
	p := inService(backbone, access, links...)
	p.AccessUplinks, p.Exits = 2, []model.Exit{{Name: "internet", Locations: []int{0, backbone / 2}}}
	for u := range p.Locations {
		p.Traffic.Send[u], p.Traffic.Receive[u] = 1e6*random.Float64(), random.Float64()
	}
	for range 3 {
		matrix := model.Traffic{Send: p.Traffic.Send, Receive: p.Traffic.Receive}
		for u, v := range random.Perm(len(p.Locations)) {
			if u != v {
				matrix.Pairs = append(matrix.Pairs, model.Demand{From: u, To: v, Rate: 8e6 * random.Float64()})
			}
			matrix.Exits = append(matrix.Exits, model.ExitDemand{Location: u, Out: 2e6 * random.Float64(), In: 8e6 * random.Float64()})
		}
		p.FurtherTraffic = append(p.FurtherTraffic, matrix)
	}
	return p
}

func tune(t *testing.T, p *Problem, options Options) *Solution {
	t.Helper()
	options.Threads, options.WorkLimit = max(options.Threads, 1), max(options.WorkLimit, 3)
	solution, err := Solve(t.Context(), p, options)
	if err != nil {
		t.Fatal(err)
	}
	return solution
}

func TestOneChangeEndsAnOverload(t *testing.T) {
	solution := tune(t, triangleSending(150), Options{})
	u := solution.Utilization
	if !nearly(u.BeforePercent, 150) || !nearly(u.Percent, 75) || solution.Stop != Optimal || len(u.Steps) != 1 || u.Shortfall != nil {
		t.Errorf("got %+v, %s", u, solution.Stop)
	}
	if len(u.Budgets) != 4 || u.Budgets[0].Changes != 1 || !nearly(u.Budgets[0].Percent, 75) {
		t.Errorf("got the budgets %+v", u.Budgets)
	}
}

func TestBudgetsLookPastMaxWeightChanges(t *testing.T) {
	p := triangleSending(150)
	p.MaxWeightChanges = new(0)
	solution := tune(t, p, Options{})
	if u := solution.Utilization; !nearly(u.Percent, 150) || solution.Stop != Optimal || !nearly(u.Budgets[0].Percent, 75) || u.Shortfall != nil {
		t.Errorf("got %+v, %s", u, solution.Stop)
	}
}

func TestShortfallNamesItsCut(t *testing.T) {
	unsplit, protected := triangleSending(150), triangleSending(150)
	unsplit.Routing, protected.Survivability = model.UniquePaths, model.Protected
	for name, c := range map[string]struct {
		p                 *Problem
		percent, capacity float64
		unsplit, failure  bool
	}{
		"too much":        {triangleSending(260), 130, 200e6, false, false},
		"one path":        {unsplit, 150, 200e6, true, false},
		"after a failure": {protected, 150, 100e6, false, true},
	} {
		solution := tune(t, c.p, Options{})
		s := solution.Utilization.Shortfall
		if s == nil || !nearly(s.Percent, c.percent) || !nearly(s.Capacity, c.capacity) || s.Unsplit != c.unsplit ||
			(s.Failure != model.Failure{}) != c.failure || len(s.Side) != 1 || s.Outward != (s.Side[0] == 0) {
			t.Errorf("%s: got %+v", name, s)
		}
		if len(solution.Evaluation.Overloads) == 0 || solution.Stop != Optimal {
			t.Errorf("%s: %s, with the overloads %v", name, solution.Stop, solution.Evaluation.Overloads)
		}
	}
}

func TestEqualSplittingRaisesTheBound(t *testing.T) {
	p := triangleSending(120)
	p.Installed.Links[0].Count, p.LinkTypes[0].MaxParallel = 2, 2
	// Split flows would reach 40%, at two parts to one.
	if solution := tune(t, p, Options{}); !nearly(solution.Utilization.LowerBoundPercent, 60) || solution.Stop != Optimal {
		t.Errorf("got %+v", solution.Utilization)
	}
}

func TestPolicyDecidesWhetherWeightsInServiceStay(t *testing.T) {
	for _, c := range []struct {
		megabits, minSavings float64
		changes              int
	}{{80, 60, 0}, {80, 40, 1}, {150, 60, 1}, {400, 60, 0}} {
		p := triangleSending(c.megabits)
		previous, _ := InstalledDesign(p)
		previous.Links[1].Weight = 13
		// A result may list a link from its other end, and in another place.
		slices.Reverse(previous.Links)
		previous.Links[1].A, previous.Links[1].B = previous.Links[1].B, previous.Links[1].A
		solution := tune(t, p, Options{Previous: previous, MinSavingsPercent: c.minSavings})
		if u := solution.Utilization; len(u.Steps) != c.changes || c.changes == 0 && solution.Design.Links[1].Weight != 13 {
			t.Errorf("%+v: got %+v, %v", c, u, solution.Design.Links)
		}
	}
}

func TestMaxWeightChangesCountsFromTheInstalledWeights(t *testing.T) {
	p := meshInService(1, 8, 0)
	free := tune(t, p, Options{})
	p.MaxWeightChanges = new(1)
	limited := tune(t, p, Options{Previous: free.Design})
	if free.Evaluation.ChangedWeights <= 1 || limited.Evaluation.ChangedWeights != 1 || !nearly(limited.Utilization.BeforePercent, free.Utilization.Percent) {
		t.Errorf("changed %d and then %d links: %+v", free.Evaluation.ChangedWeights, limited.Evaluation.ChangedWeights, limited.Utilization)
	}
}

func TestStartIsNotLost(t *testing.T) {
	p := meshInService(2, 12, 0)
	first := tune(t, p, Options{WorkLimit: 6})
	ended, cancel := context.WithCancel(t.Context())
	defer cancel()
	second, err := Solve(ended, p, Options{Start: first.Design, Threads: 1, OnProgress: func(Progress) { cancel() }})
	if err != nil || second.Utilization.Percent > first.Utilization.Percent*1.0021 || second.Stop != Interrupted {
		t.Errorf("from %+v got %+v, %v", first.Utilization, second, err)
	}
}

func TestTuningUnderAllRulesAtOnce(t *testing.T) {
	for seed := range 4 {
		p := meshInService(uint64(seed), 9, 6)
		p.Survivability, p.Routing, p.Weights = model.Protected, model.Routing(seed%2), model.Weights(seed/2)
		p.SharedRisks = []model.SharedRisk{{Name: "duct", Links: [][2]int{{0, 3}, {9, p.Installed.Links[12].B}}}}
		p.Links, p.MaxDelayMs = []model.Link{{A: 2, B: 1, PinnedWeight: 17}}, 18
		var reports []Progress
		solution := tune(t, p, Options{Threads: 1 + seed/3, WorkLimit: 8, OnProgress: func(now Progress) { reports = append(reports, now) }})
		checkTuned(t, seed, p, solution)
		if u := solution.Utilization; p.Routing == model.ECMP && u.Percent >= u.BeforePercent || u.LowerBoundPercent < u.Percent*0.7 {
			t.Errorf("seed %d: got %+v", seed, u)
		}
		for _, report := range reports {
			if report.Design != nil && !Verify(p, report.Design).Valid() {
				t.Errorf("seed %d: an invalid design was reported", seed)
			}
		}
	}
}

func TestTuningRepeatsUnderAWorkLimit(t *testing.T) {
	p := meshInService(3, 14, 3)
	first, second := tune(t, p, Options{WorkLimit: 5}), tune(t, p, Options{WorkLimit: 5})
	if !reflect.DeepEqual(first.Design, second.Design) || !reflect.DeepEqual(first.Utilization, second.Utilization) {
		t.Errorf("%+v\nand then %+v", first.Utilization, second.Utilization)
	}
}

func TestTuningEndsWithoutAnyLimit(t *testing.T) {
	idle, alone, uneven := triangleSending(0), inService(1, 1, [2]int{1, 0}), triangleSending(100)
	uneven.Installed.Links[1].Count = 3
	uneven.Traffic.Pairs = append(uneven.Traffic.Pairs, model.Demand{From: 2, To: 0, Rate: 70e6}, model.Demand{From: 2, To: 1, Rate: 290e6})
	for i, p := range []*Problem{idle, alone, uneven} {
		solution, err := Solve(t.Context(), p, Options{})
		if err != nil || solution.Stop != []StopReason{Optimal, Optimal, Exhausted}[i] {
			t.Errorf("problem %d: %+v, %v", i, solution, err)
		}
	}
}

func TestWhatNoWeightsMendIsInfeasible(t *testing.T) {
	square := [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}}
	for want, alter := range map[string]func(*Problem){
		"backbone.survivability is Biconnected": func(p *Problem) {
			p.Survivability, p.Installed.Links = model.Biconnected, p.Installed.Links[1:]
		},
		"tie at weight 20, by way of s1 and of s3; set backbone.routing to ECMP": func(p *Problem) {
			p.Routing, p.MaxWeightChanges = model.UniquePaths, new(0)
		},
		"the fastest installed path from s3 to s0 takes 1.668 ms, but maxDelayMs is 1": func(p *Problem) { p.MaxDelayMs = 1 },
		"the installed weights of 1 link (s0 - s1) differ from their pins": func(p *Problem) {
			p.Links, p.MaxWeightChanges = []model.Link{{A: 0, B: 1, PinnedWeight: 3}}, new(0)
		},
		"leave no weight free": func(p *Problem) {
			p.Links, p.MaxWeightChanges, p.MaxDelayMs = []model.Link{{A: 0, B: 3, DelayMs: new(9.0)}}, new(0), 2
		},
	} {
		p := inService(4, 0, square...)
		alter(p)
		_, err := Solve(t.Context(), p, Options{Threads: 1, WorkLimit: 1})
		if _, infeasible := errors.AsType[*InfeasibleError](err); !infeasible || !strings.Contains(err.Error(), want) {
			t.Errorf("want %s\ngot %v", want, err)
		}
	}
}

func TestTuningNeedsAnInstalledNetwork(t *testing.T) {
	p := triangleSending(1)
	p.Installed.Links[2].Weight = 0
	_, err := Solve(t.Context(), p, Options{})
	if causes := Diagnose(p); err == nil || !strings.Contains(err.Error(), "installed.links[2]") || len(causes) != 1 {
		t.Errorf("got %v and %v", err, causes)
	}
}
