package search

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

// busy returns a plan of 80 locations and three levels in which link and router limits bind.
func busy(survivability model.Survivability, dense bool) *model.Problem {
	random := rand.New(rand.NewPCG(1, 0))
	p := testplan.Plain(14, 66)
	p.Survivability, p.Nearest, p.Aggregation.Max = survivability, 6, model.Unlimited
	p.Routers = []model.Router{
		{Name: "core", Levels: model.LevelsOf(model.Backbone), Cost: 500, Capacity: 6e9, MaxChildren: 12, MaxBackboneLinks: 4},
		{Name: "big", Levels: model.LevelsOf(model.Backbone), Cost: 900, Capacity: math.Inf(1), MaxChildren: 20, MaxBackboneLinks: 6},
		{Name: "edge", Levels: model.LevelsOf(model.Aggregation), Cost: 100, Capacity: 1e9, MaxChildren: 5},
	}
	p.LinkTypes = nil
	for i, capacity := range []float64{4e7, 1.6e8, 6e8} {
		price := float64(int(1) << i)
		p.LinkTypes = append(p.LinkTypes, model.LinkType{
			Name: fmt.Sprint(capacity), Capacity: capacity, Levels: model.AllLevels, FixedCost: 50 * price,
			Bands: []model.Band{{UpToKm: math.Inf(1), PerKm: price}}, MaxKm: math.Inf(1), MaxParallel: 2,
		})
	}
	for u := range p.Locations {
		l := &p.Locations[u]
		l.Latitude, l.Longitude = 8*random.Float64(), 8*random.Float64()
		l.Levels |= model.LevelsOf(model.Access)
		if u >= 7 && u < 24 {
			l.Levels |= model.LevelsOf(model.Aggregation)
		}
		p.Traffic.Send[u], p.Traffic.Receive[u] = 500*random.ExpFloat64(), 500*random.ExpFloat64()
		for v := range p.Locations {
			if u != v && (dense || random.IntN(60) == 0) {
				p.Traffic.Pairs = append(p.Traffic.Pairs, model.Demand{From: u, To: v, Rate: 2e5 * random.Float64()})
			}
		}
	}
	return p
}

// provider adds some of today's rules to a busy plan.
func provider(survivability model.Survivability, features testplan.Features) *model.Problem {
	p, random := busy(survivability, false), rand.New(rand.NewPCG(2, 0))
	for i := range p.Routers {
		p.Routers[i].MaxChildren *= 2
		p.Routers[i].Capacity *= 2
	}
	for i := range p.LinkTypes {
		p.LinkTypes[i].MaxParallel = 4
	}
	p.MaxUtilization = 0.9
	if features.Has(testplan.ECMP) {
		p.Routing = model.ECMP
	}
	if features.Has(testplan.PerDirection) {
		p.Weights = model.PerDirection
	}
	if features.Has(testplan.TwoUplinks) {
		p.SharedRisks = make([]model.SharedRisk, 3)
		for u := range p.Locations {
			p.Locations[u].Uplinks = 1 + random.IntN(2)
			risk := &p.SharedRisks[u%3]
			for v := range min(u, 24) {
				if random.IntN(12) == 0 {
					risk.Links = append(risk.Links, [2]int{u, v})
				}
			}
		}
	}
	if features.Has(testplan.Exits) {
		p.Exits = []model.Exit{{Name: "internet", Locations: []int{0, 1, 2}}, {Name: "cloud", Locations: []int{2}}}
		for u := range p.Locations {
			p.Traffic.Send[u] /= 8
			p.Traffic.Exits = append(p.Traffic.Exits, model.ExitDemand{Exit: count(u%5 == 0), Location: u, Out: 4e6 * random.Float64(), In: 5e7 * random.Float64()})
		}
		for u := range 3 {
			p.Locations[u].Levels = model.LevelsOf(model.Backbone)
		}
	}
	if features.Has(testplan.Delays) {
		p.MaxDelayMs = 9
		p.DelayLimits = []model.DelayLimit{{From: model.Endpoint{Index: 30}, To: model.Endpoint{Index: 10}, MaxMs: 6}}
		if len(p.Exits) > 0 {
			p.DelayLimits = append(p.DelayLimits, model.DelayLimit{From: model.Endpoint{IsExit: true}, To: model.Endpoint{Index: 40}, MaxMs: 4})
		}
	}
	for range 5 * count(features.Has(testplan.Each)) {
		m := p.Traffic
		m.Pairs, m.Exits = slices.Clone(m.Pairs), slices.Clone(m.Exits)
		for i := range m.Pairs {
			m.Pairs[i].Rate = 4e6 * random.Float64()
		}
		for i := range m.Exits {
			m.Exits[i].In = 5e7 * random.Float64()
		}
		p.FurtherTraffic = append(p.FurtherTraffic, m)
	}
	return p
}

const allFeatures = testplan.ECMP | testplan.PerDirection | testplan.TwoUplinks | testplan.Exits | testplan.Delays | testplan.Each

// recount checks the network against one built afresh with the same active set.
func recount(t *testing.T, w *walker, fresh *network) {
	t.Helper()
	var saved layout
	w.save(&saved)
	fresh.penalties, fresh.strict, fresh.revision, fresh.frozen, fresh.watched = w.penalties, w.strict, w.revision, w.frozen, w.watched
	for len(fresh.demands) < len(w.demands) {
		fresh.demands = append(fresh.demands, newDemand(w.catalog))
	}
	fresh.demands = fresh.demands[:len(w.demands)]
	for i, d := range w.demands {
		fresh.demands[i].matrix = d.matrix
	}
	fresh.restore(&saved)
	if w.defects(&w.totals) != fresh.defects(&fresh.totals) || w.faults != fresh.faults || w.ties != fresh.ties ||
		w.changes != fresh.changes || w.reweights != fresh.reweights || !near(w.value(), fresh.value()) {
		t.Fatalf("the moves led to %+v, a recount to %+v", w.totals, fresh.totals)
	}
}

// requireVerdict checks an audited network against the verifier.
func requireVerdict(t *testing.T, w *walker) {
	t.Helper()
	w.audit()
	if w.defects(&w.totals) > 0 || w.revision != nil {
		return
	}
	evaluation := verify.Design(w.Problem, w.design())
	// The instance caps a prohibitive removal cost.
	if !near(w.cost, evaluation.Cost.Total) && evaluation.Cost.Removals < 1e15 || w.valid() != evaluation.Valid() {
		t.Fatalf("the search has %+v, the verifier %v and %v", w.totals, evaluation.Cost.Total, evaluation.Faults)
	}
}

// walk makes moves, hot and cold and under mild and hard penalties, and recounts after each.
func walk(t *testing.T, p *model.Problem, moves int, revise bool) {
	in := instance.New(p)
	if !searchable(in) {
		return
	}
	c := newCatalog(in)
	w, fresh := newWalker(c, 1), newNetwork(c)
	w.strict = true
	if w.construct(Hint{}); revise && w.defects(&w.totals) == 0 {
		w.revision = newRevision(c, w.design(), w.cost)
		w.revision.perChange = w.cost / 100
		if w.construct(HintOf(w.revision.previous)); w.reweights != 0 {
			t.Fatalf("a design has %d other weights than itself", w.reweights)
		}
	}
	w.rescale()
	w.focusOnAll()
	w.begin(schedule{reach: backboneNodes})
	for i := range moves {
		if i%100 == 0 {
			w.temperature = []float64{0.05, 1}[i/200%2]
			w.setPenaltyFactor([]float64{1, 300}[i/100%2])
			w.shrinkActiveSet()
		}
		before := w.committed
		if w.move(); w.estimated > 0 {
			w.force()
		}
		if i == 0 || w.committed != before {
			recount(t, w, fresh)
			requireVerdict(t, w)
		}
	}
	recount(t, w, fresh)
}

func TestEveryMoveAgreesWithARecount(t *testing.T) {
	for seed := range 200 {
		t.Run(fmt.Sprint("tiny ", seed), func(t *testing.T) { walk(t, testplan.Random(seed), 400, seed%4 == 0) })
		t.Run(fmt.Sprint("today ", seed), func(t *testing.T) { walk(t, testplan.Today(seed), 400, seed%7 == 0) })
	}
	for i, survivability := range []model.Survivability{model.Connected, model.Biconnected, model.Protected} {
		t.Run(survivability.String(), func(t *testing.T) { walk(t, busy(survivability, i == 1), 3000, false) })
		for _, features := range []testplan.Features{testplan.TwoUplinks, testplan.TwoUplinks | testplan.Exits | testplan.Delays, allFeatures} {
			t.Run(fmt.Sprint(survivability, " ", features), func(t *testing.T) { walk(t, provider(survivability, features), 1200, false) })
		}
	}
	t.Run("revision", func(t *testing.T) { walk(t, busy(model.Biconnected, false), 3000, true) })
	t.Run("revision of a provider", func(t *testing.T) { walk(t, provider(model.Biconnected, allFeatures), 1000, true) })
}

func TestTheEstimateFollowsTheExactLoads(t *testing.T) {
	p := provider(model.Protected, testplan.TwoUplinks|testplan.Exits|testplan.Each)
	p.Aggregation.Max, p.SharedRisks = 0, nil
	// With no other traffic and unique paths, the estimate is exact.
	clear(p.Traffic.Send)
	p.Traffic.Pairs = nil
	for i := range p.FurtherTraffic {
		p.FurtherTraffic[i].Pairs = nil
	}
	w := newWalker(newCatalog(instance.New(p)), 1)
	w.construct(Hint{})
	w.rescale()
	w.focusOnAll()
	w.begin(schedule{reach: backboneNodes})
	w.setPenaltyFactor(2)
	w.temperature = 0.3
	estimates := 0
	for i := range 800 {
		if i%2 == 0 {
			w.move()
			w.force()
			continue
		}
		// Every failure is critical, so that the kept loads are complete.
		for key := range w.estimator.lastCause {
			w.estimator.lastCause[key] = w.estimator.clock
		}
		w.prepareSiteMoves()
		for range 3 {
			w.trySite(pick(w, w.focus.sites))
		}
		estimates += w.estimated
		estimate := w.value()
		if w.force(); !near(estimate, w.value()) && w.ties == 0 {
			t.Fatalf("move %d: the estimate is %v and the value %v", i, estimate, w.value())
		}
	}
	if estimates < 100 {
		t.Errorf("only %d moves were estimated", estimates)
	}
}

func TestBlocks(t *testing.T) {
	c := newCatalog(instance.New(testplan.Plain(6, 0)))
	g, b, hubs := routing.NewEmptyGraph(len(c.Hubs), c.ends), newBlocks(c), []int{0, 1, 2, 3, 4, 5}
	// Two triangles that share hub 2, and hub 5 alone.
	for _, l := range [][2]int{{0, 1}, {1, 2}, {2, 0}, {2, 3}, {3, 4}, {4, 2}} {
		g.Build(c.between(l[0], l[1]), true)
	}
	b.find(g, hubs, nil)
	together := []bool{b.together(0, 1), b.together(2, 0), b.together(2, 4), b.together(1, 3), b.together(4, 5)}
	if b.components != 2 || b.count != 2 || !slices.Equal(together, []bool{true, true, true, false, false}) {
		t.Errorf("%d components, %d blocks, together %v", b.components, b.count, together)
	}
	if b.find(g, hubs, []int{c.between(2, 3), c.between(2, 4)}); b.components != 3 {
		t.Errorf("%d components after the failure", b.components)
	}
}
