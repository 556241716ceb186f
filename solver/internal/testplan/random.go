// Package testplan makes tiny seeded problems and solves them exactly by brute force, as the
// reference for property tests. It shares no logic with the searches, the bounds or the verifier.
package testplan

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/netplanner/netplanner/solver/model"
)

const mega = 1e6

// dice draws one problem.
type dice struct {
	*rand.Rand
	p *model.Problem
	// hubs is how many locations, the first ones, may be Backbone.
	hubs int
	// threeLevels offers the Aggregation level. round keeps numbers whole, so that loads meet
	// capacities exactly and costs tie.
	threeLevels, round bool
	features           Features
}

// Random returns a problem of 3 to 7 locations. Across seeds every rule of the model appears
// but the Features, capacities and routing bind, and a fair share are infeasible.
func Random(seed int) *model.Problem {
	d := &dice{Rand: rand.New(rand.NewPCG(uint64(seed), 0x6e70)), p: &model.Problem{}}
	d.draw()
	return d.p
}

func (d *dice) draw() {
	d.threeLevels, d.round = d.chance(0.35), d.chance(0.4)
	d.settings()
	if d.features != 0 {
		d.narrow()
	}
	d.locations()
	d.traffic()
	d.linkTypes()
	d.routers()
	d.links()
	if d.chance(0.3) || d.features.Has(WeightChangeLimit|HugeCosts) {
		d.installed()
	}
	d.risksAndPins()
}

func (d *dice) chance(p float64) bool { return d.Float64() < p }

func (d *dice) between(low, high float64) float64 {
	if d.round {
		return math.Round(low + d.Float64()*(high-low))
	}
	return low + d.Float64()*(high-low)
}

func (d *dice) price(low, high float64) float64 { return 1000 * d.between(low, high) }

func oneOf[T any](d *dice, choices ...T) T { return choices[d.IntN(len(choices))] }

func (d *dice) settings() {
	p := d.p
	p.Survivability = oneOf(d, model.Connected, model.Biconnected, model.Protected)
	p.MaxUtilization, p.FailureUtilization = oneOf(d, 1, 1, 1, 0.8, 0.5), oneOf(d, 1, 1, 1, 0.9, 0.75, 1.2)
	p.Nearest, p.ListedOnly = oneOf(d, 1, 2, 2, 3, 10, 10), d.chance(0.12)
	d.hubs = oneOf(d, 3, 4, 4, 4, 5, 5)
	p.Backbone = model.NodeLimits{Min: oneOf(d, 0, 0, 2, 3, 3, 4, d.hubs), Max: oneOf(d, model.Unlimited, model.Unlimited, 4, 3)}
	p.Backbone.Min = min(p.Backbone.Min, d.hubs)
	p.Backbone.Max = max(p.Backbone.Max, p.Backbone.Min)
	if p.Survivability == model.Connected && d.chance(0.15) {
		p.Backbone = model.NodeLimits{Max: oneOf(d, 1, 2)}
	}
	p.Aggregation = model.NodeLimits{Max: model.Unlimited}
	if d.threeLevels {
		p.Aggregation = model.NodeLimits{Min: oneOf(d, 0, 0, 1), Max: oneOf(d, model.Unlimited, 2, 1)}
		d.hubs = min(d.hubs, 4)
	}
}

func (d *dice) locations() {
	n := min(7, d.hubs+d.IntN(4))
	if d.threeLevels {
		n = min(7, d.hubs+2+d.IntN(3))
	}
	if d.features.Has(TwoUplinks) {
		n = min(max(n, d.hubs+1), 6)
	}
	for u := range n {
		l := model.Location{
			Name: fmt.Sprintf("s%d", u), HasCoordinates: !d.chance(0.03), Levels: model.LevelsOf(model.Access),
			Latitude: d.between(48, 52), Longitude: d.between(7, 13),
		}
		if u < d.hubs {
			l.Levels = oneOf(d, l.Levels, l.Levels, l.Levels, 0) | model.LevelsOf(model.Backbone)
		}
		if d.threeLevels && d.chance(0.5) {
			l.Levels |= model.LevelsOf(model.Aggregation)
			if d.chance(0.15) {
				l.Levels &^= model.LevelsOf(model.Access)
			}
		}
		if d.chance(0.3) {
			l.SiteCost = d.price(0, 60)
		}
		d.p.Locations = append(d.p.Locations, l)
	}
}

// traffic gives a location some 20 Mbit/s each way.
func (d *dice) traffic() {
	n, t := len(d.p.Locations), &d.p.Traffic
	t.Send, t.Receive = make([]float64, n), make([]float64, n)
	gravity := d.chance(0.6)
	for u := range n {
		if gravity && !d.chance(0.1) {
			t.Send[u], t.Receive[u] = d.between(1, 4)*mega, d.between(1, 3)*oneOf(d, 0.5, 0.5, 1)
		}
	}
	if gravity && d.chance(0.5) || d.chance(0.03) {
		return
	}
	d.pairs(t)
}

func (d *dice) pairs(t *model.Traffic) {
	n, density := len(d.p.Locations), oneOf(d, 0.2, 0.4, 0.8)
	for u := range n {
		for v := range n {
			if u != v && d.chance(density) {
				t.Pairs = append(t.Pairs, model.Demand{From: u, To: v, Rate: d.between(0, 25/(density*float64(n))) * mega})
			}
		}
	}
}

func (d *dice) linkTypes() {
	capacity, cost := d.between(8, 24)*mega, d.between(5, 30)
	for i := range 2 + d.IntN(2) {
		t := model.LinkType{
			Name: fmt.Sprintf("t%d", i), Capacity: capacity, Levels: model.AllLevels, FixedCost: 1000 * cost,
			MaxKm: math.Inf(1), MaxParallel: oneOf(d, 1, 1, 2, 3),
		}
		if d.chance(0.2) {
			t.Levels &^= model.LevelsOf(oneOf(d, model.Access, model.Aggregation, model.Backbone))
		}
		if d.chance(0.12) {
			t.MaxKm = d.between(200, 450)
		}
		if d.chance(0.75) {
			t.Bands = []model.Band{
				{UpToKm: d.between(20, 150), PerKm: cost * d.between(5, 12)},
				{UpToKm: oneOf(d, math.Inf(1), math.Inf(1), 999, 400), PerKm: cost * d.between(1, 8)},
			}
		}
		d.p.LinkTypes = append(d.p.LinkTypes, t)
		capacity, cost = capacity*oneOf(d, 2, 2.5, 4), cost*oneOf(d, 1.5, 2, 3)
	}
	// One wide type for the uplinks leaves the backbone as the place where capacity runs out.
	if d.chance(0.5) {
		d.p.LinkTypes = append(d.p.LinkTypes, model.LinkType{
			Name: "wide", Capacity: 100 * mega, Levels: model.LevelsOf(model.Access, model.Aggregation),
			FixedCost: d.price(40, 200), MaxKm: math.Inf(1), MaxParallel: 1,
		})
	}
}

func (d *dice) routers() {
	models := 1 + d.IntN(2)
	for i := range models {
		limited := 0.2
		if i < models-1 {
			limited = 0.6
		}
		d.addRouter(model.LevelsOf(model.Backbone), d.price(0, 80)+float64(i)*30000, limited)
	}
	if d.threeLevels {
		levels := oneOf(d, model.LevelsOf(model.Aggregation), model.LevelsOf(model.Aggregation, model.Backbone))
		d.addRouter(levels, d.price(0, 15), 0.3)
	}
	for u := range d.p.Locations {
		if d.chance(0.08) {
			d.p.Locations[u].Routers = []int{d.IntN(len(d.p.Routers))}
		}
	}
}

func (d *dice) addRouter(levels model.Levels, cost, limited float64) {
	r := model.Router{
		Name: fmt.Sprintf("r%d", len(d.p.Routers)), Levels: levels, Cost: cost,
		Capacity: math.Inf(1), MaxChildren: model.Unlimited, MaxBackboneLinks: model.Unlimited,
	}
	if d.chance(limited) {
		r.Capacity = d.between(8, 30) * 10 * mega
	}
	if d.chance(limited) {
		r.MaxChildren = oneOf(d, 0, 1, 1, 2, 2)
	}
	if d.chance(limited) {
		r.MaxBackboneLinks = oneOf(d, 1, 2, 2, 2, 3, 3)
	}
	d.p.Routers = append(d.p.Routers, r)
}
