package relax

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/routes"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

func TestGroupLoadsCountExitTrafficOnUplinkAndBackup(t *testing.T) {
	f := newFixture(3, 3)
	f.aggregate(3, 0)
	f.design.Sites[4].Parent, f.design.Sites[5].Parent = 3, 3
	f.demand(0, 4, 60)
	f.exit([]int{0}, map[int]float64{5: 60})
	leave := func(d *model.Design) { d.Sites[5].Parent = 0 }
	f.separates(t, &groupLoads{}, leave, func(d *model.Design) { d.Sites[3].Uplink = circuits(2) })

	f.design.Sites[3].Uplink = circuits(2)
	f.backUp(3, 1)
	f.separates(t, &groupLoads{}, leave, func(d *model.Design) { d.Sites[3].Backup.Count = 2 })
}

// crowded has three sites at hub 1, which together receive more from hub 0 than the ring carries.
func crowded(hubs int) (f *fixture, leave func(*model.Design)) {
	f = newFixture(hubs, 3)
	for u := hubs; u < hubs+3; u++ {
		f.design.Sites[u].Parent = 1
	}
	return f, func(d *model.Design) { d.Sites[hubs].Parent, d.Sites[hubs+1].Parent = 0, 0 }
}

func TestCutsetsAskForLinksOrMovesInTheWorstMatrix(t *testing.T) {
	f, leave := crowded(3)
	for u := 3; u < 6; u++ {
		f.demand(0, u, 90)
	}
	f.FurtherTraffic = []model.Traffic{f.Traffic}
	// The first matrix has more traffic in all, and fits.
	f.Traffic.Pairs = nil
	for _, pair := range [][2]int{{0, 1}, {1, 0}, {1, 2}, {2, 1}} {
		f.demand(pair[0], pair[1], 95)
	}
	f.separates(t, &cutsets{sampler: seeded()}, widen(3), leave)
}

// rehoming has a ring that fits until hub 1 fails and its sites turn to hub 2.
func rehoming() (f *fixture, repairs []func(*model.Design)) {
	f = newFixture(3, 2)
	f.Survivability = model.Protected
	f.exit([]int{0, 1}, map[int]float64{2: 60, 3: 90, 4: 90})
	for u := 3; u < 5; u++ {
		f.design.Sites[u].Parent = 1
		f.backUp(u, 2)
	}
	return f, []func(*model.Design){widen(3), func(d *model.Design) { d.Sites[3].Backup.Parent, d.Sites[4].Backup.Parent = 0, 0 }}
}

func TestTrafficThatTurnsToBackupsIsCarried(t *testing.T) {
	for name, family := range map[string]Separator{
		"cutsets":     &cutsets{sampler: seeded()},
		"exitCutsets": &exitCutsets{sampler: seeded()},
		"exitFlows":   &exitFlows{},
	} {
		t.Run(name, func(t *testing.T) {
			f, repairs := rehoming()
			f.separates(t, family, repairs...)
		})
	}
}

func TestExitTrafficIsCarriedFromAnyHubOfTheExit(t *testing.T) {
	for name, family := range map[string]Separator{
		"cutsets":     &cutsets{sampler: seeded()},
		"exitCutsets": &exitCutsets{sampler: seeded()},
		"exitFlows":   &exitFlows{},
		"flowRows":    &flowRows{},
	} {
		t.Run(name, func(t *testing.T) {
			const hubs = fewestHubsForFlows
			f, leave := crowded(hubs)
			f.exit([]int{0, 4}, map[int]float64{hubs: 90, hubs + 1: 90, hubs + 2: 90})
			f.separates(t, family, widen(3), leave, func(d *model.Design) { d.Sites[hubs].Parent, d.Sites[hubs+1].Parent = 4, 3 })
		})
	}
}

func TestFlowRowsAllowForAnAggregatorThatCarriesItsGroupAway(t *testing.T) {
	const hubs, aggregator = fewestHubsForFlows, fewestHubsForFlows
	f := newFixture(hubs, 4)
	f.aggregate(aggregator, 3)
	f.design.Sites[aggregator].Uplink = circuits(3)
	for u := aggregator + 1; u < aggregator+4; u++ {
		f.design.Sites[u].Parent = aggregator
		f.demand(0, u, 90)
	}
	move := func(d *model.Design) { d.Sites[aggregator].Parent = 0 }
	t.Run("tied to each hub in turn", func(t *testing.T) { f.separates(t, &flowRows{}, widen(3), move) })
	// While the backbone is undecided, one parent stands for the aggregator under any hub.
	f.Locations[hubs-1].Levels |= model.LevelsOf(model.Access)
	t.Run("free", func(t *testing.T) { f.separates(t, &flowRows{}, widen(3), move) })
}

func TestRowsOnExitsAndLargeDemandsFollowATiedAggregator(t *testing.T) {
	const aggregator, site = 4, 5
	grouped := func() *fixture {
		f := newFixture(4, 2)
		f.aggregate(aggregator, 2)
		f.design.Sites[site].Parent = aggregator
		f.design.Sites[aggregator].Uplink, f.design.Sites[site].Uplink = circuits(3), circuits(3)
		return f
	}
	move := func(d *model.Design) { d.Sites[aggregator].Parent = 0 }
	f := grouped()
	f.exit([]int{0}, map[int]float64{site: 250})
	f.separates(t, &exitCutsets{sampler: seeded()}, widen(3), move)
	f = grouped()
	f.demand(0, site, 250)
	f.separates(t, &largeDemands{}, widen(3), move)
}

func TestFlowRowsLetECMPSplitADemand(t *testing.T) {
	f := newFixture(fewestHubsForFlows+1, 0)
	f.Routing = model.ECMP
	f.demand(0, 4, 350)
	f.separates(t, &flowRows{}, func(d *model.Design) {
		for i := range d.Links {
			d.Links[i].Count, d.Links[i].Weight = 2, 1
		}
	})
}

func TestLargeDemandsAskForAPathOfLargeLinksUnlessTheySplit(t *testing.T) {
	f := newFixture(4, 1)
	f.design.Sites[4].Uplink = circuits(2)
	f.demand(4, 2, 150)
	f.separates(t, &largeDemands{}, func(d *model.Design) { link(d, 0, 2, 2) }, func(d *model.Design) { d.Sites[4].Parent = 2 })

	f.Routing = model.ECMP
	if rows := (&largeDemands{}).Separate(pointAt(t, Root(instance.New(f.Problem)), f.design)); len(rows) > 0 {
		t.Errorf("%d rows under ECMP", len(rows))
	}
}

func TestLargeLinksMustSpanTheLargeDemands(t *testing.T) {
	// Each demand has a large link at both ends, but the two large links do not meet.
	f := newFixture(4, 0)
	link(f.design, 0, 1, 2)
	link(f.design, 2, 3, 2)
	for _, ends := range [][2]int{{0, 1}, {2, 1}, {2, 3}} {
		f.demand(ends[0], ends[1], 150)
	}
	f.separates(t, &largeForests{}, func(d *model.Design) { link(d, 1, 2, 2) })

	f.Routing = model.ECMP
	if rows := (&largeForests{}).Separate(pointAt(t, Root(instance.New(f.Problem)), f.design)); len(rows) > 0 {
		t.Errorf("%d rows under ECMP", len(rows))
	}
}

func TestParityCutsOffHalvesOfCircuitsThatMeetEveryCutset(t *testing.T) {
	// Each hub sends 240 Mbit/s, so it needs three circuits. One and a half on each link give it those.
	f := newFixture(3, 0)
	for u := range 3 {
		f.demand(u, (u+1)%3, 120)
		f.demand(u, (u+2)%3, 120)
	}
	r := Root(instance.New(f.Problem))
	halves := pointAt(t, r, f.design)
	widen(2)(f.design)
	valid := pointAt(t, r, f.design)
	for j := range halves.x {
		halves.x[j] = (halves.x[j] + valid.x[j]) / 2
	}
	halves.Read(t.Context(), r, halves.state, halves.lp, math.Inf(1))
	if rows := (&cutsets{sampler: seeded()}).Separate(halves); len(rows) > 0 {
		t.Fatalf("the point violates %d cutsets", len(rows))
	}
	rows := (&parityCuts{sampler: seeded()}).Separate(halves)
	if len(rows) == 0 {
		t.Fatal("no row cuts the point off")
	}
	link(f.design, 0, 1, 1)
	for _, row := range rows {
		if max(row.Violation(valid.x), row.Violation(pointAt(t, r, f.design).x)) > 1e-9 {
			t.Errorf("five circuits do not meet %+v", row)
		}
	}
}

// onArc gives arcLoads the decision that hub 0 reaches hub 1 over the link between them.
type onArc struct{ arcLoads }

func (s *onArc) Separate(p *Point) []*program.Row {
	edge := slices.IndexFunc(p.edges, func(e edge) bool { return e.a == 0 && e.b == 1 })
	arc := &routes.Arc{Pairs: [][2]int{{0, 1}}, Usable: p.in.Usable(1)}
	p.Routing = &Routing{Edges: []int{edge}, Arcs: slices.Values([]*routes.Arc{arc})}
	return s.arcLoads.Separate(p)
}

func TestArcLoadsHoldInEveryMatrix(t *testing.T) {
	f, leave := crowded(3)
	for u := 3; u < 6; u++ {
		f.demand(0, u, 50)
	}
	f.FurtherTraffic = []model.Traffic{f.Traffic}
	f.Traffic.Pairs = nil
	f.demand(1, 2, 90)
	f.demand(2, 1, 90)
	f.separates(t, &onArc{}, widen(2), leave)
}

func TestARoundingHoldsForAllLinksThatMeetTheNeed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		links, relief := make([]float64, 1+random.IntN(5)), float64(random.IntN(3)*random.IntN(200))
		need, spare := relief, random.IntN(2) == 0
		for i := range links {
			links[i] = []float64{10, 100, 400}[random.IntN(3)] * float64(1+random.IntN(4))
			need += links[i]
		}
		if spare {
			need -= slices.Max(links)
		}
		r, ok := newRounding(need, []float64{10, 100, 400, math.Inf(1)}[random.IntN(4)], spare)
		if need == 0 || !ok {
			continue
		}
		sum := r.relief(relief)
		for _, capacity := range links {
			sum += r.link(capacity)
		}
		if sum < r.least()-1e-12 {
			t.Fatalf("links %v and relief %v come to %v under %+v", links, relief, sum, r)
		}
	}
}
