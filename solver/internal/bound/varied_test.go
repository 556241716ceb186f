//go:build cgo

package bound

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// variedPlan draws a plan of up to twelve possible hubs from all rules of the model, in odd units.
type variedPlan struct {
	*model.Problem
	random      *rand.Rand
	sites, hubs int
	// costUnit and rateUnit scale all costs and rates, and total is about the sum of the traffic.
	costUnit, rateUnit, total float64
}

// varied gives every fourth seed aggregators under a large backbone, and odd seeds today's rules.
func varied(seed int) *model.Problem {
	v := &variedPlan{Problem: &model.Problem{}, random: rand.New(rand.NewPCG(uint64(seed), 99))}
	v.sites, v.hubs = int(v.pick(12, 15, 20, 30, 50, 160)), 3+v.random.IntN(10)
	carriers := seed%8 < 2
	if carriers {
		v.sites, v.hubs = int(v.pick(25, 40, 160)), 8+v.random.IntN(5)
	}
	v.costUnit, v.rateUnit = v.pick(1, 1, 1, 1e-6, 1e7), v.pick(1, 1, 1, 1e-5, 1e7)
	v.total = v.pick(3e8, 1e9, 2e9) * v.rateUnit
	v.addSettings()
	v.addHardware()
	v.addLocations(carriers || v.sometimes(0.3))
	v.addGravity()
	v.Traffic.Pairs = v.pairs()
	v.addLinks()
	if carriers {
		v.Backbone.Min, v.Aggregation.Min = v.hubs-1, 1
	}
	if seed%2 == 1 {
		v.addTodaysRules()
	}
	return v.Problem
}

func (v *variedPlan) sometimes(share float64) bool { return v.random.Float64() < share }

func (v *variedPlan) pick(values ...float64) float64 { return values[v.random.IntN(len(values))] }

func (v *variedPlan) price(typical float64) float64 {
	if v.sometimes(0.05) {
		return 0
	}
	return typical * v.costUnit * (0.7 + 0.6*v.random.Float64())
}

func (v *variedPlan) addSettings() {
	v.Nearest = int(v.pick(3, 4, 10))
	v.MaxUtilization, v.FailureUtilization = v.pick(1, 0.8, 0.5), v.pick(1, 0.9, 0.55)
	v.Survivability = model.Survivability(v.random.IntN(3))
	v.Backbone.Max, v.Aggregation.Max = model.Unlimited, model.Unlimited
	if v.sometimes(0.5) {
		v.Backbone.Min = v.random.IntN(v.hubs + 1)
	}
}

func (v *variedPlan) addHardware() {
	backbone, aggregation, endless := model.LevelsOf(model.Backbone), model.LevelsOf(model.Aggregation), math.Inf(1)
	v.Routers = []model.Router{
		{Name: "core", Levels: backbone, Cost: v.price(v.pick(5e3, 2e4, 1e5)), Capacity: endless, MaxChildren: model.Unlimited, MaxBackboneLinks: model.Unlimited},
		{Name: "edge", Levels: aggregation, Cost: v.price(2e3), Capacity: endless, MaxChildren: 3 + v.random.IntN(30)},
		{Name: "small", Levels: backbone | aggregation, Cost: v.price(1e4), Capacity: 2 * v.total, MaxChildren: 5 + v.sites/10, MaxBackboneLinks: 3},
	}
	add := func(megabits float64, parallel int) {
		scale := math.Pow(megabits/34, 0.45+0.3*v.random.Float64())
		v.LinkTypes = append(v.LinkTypes, model.LinkType{
			Name: fmt.Sprint(megabits), Capacity: megabits * 1e6 * v.rateUnit, Levels: model.AllLevels, FixedCost: v.price(5e3 * scale),
			Bands: []model.Band{{UpToKm: endless, PerKm: v.price(100 * scale)}}, MaxKm: endless, MaxParallel: parallel,
		})
	}
	add(622, 8)
	others := []float64{10, 34, 100, 155, 300, 400, 1000, 2400, 2500}
	for _, i := range v.random.Perm(len(others))[:1+v.random.IntN(7)] {
		add(others[i], int(v.pick(1, 1, 2, 4, 12)))
	}
}

func (v *variedPlan) addLocations(threeLevels bool) {
	forced := v.pick(0, 0.2, 0.6, 1)
	for u := range v.sites {
		levels := model.LevelsOf(model.Access)
		if u < v.hubs && v.sometimes(forced) {
			levels = model.LevelsOf(model.Backbone)
		} else if u < v.hubs {
			levels |= model.LevelsOf(model.Backbone)
		}
		if threeLevels && levels.Has(model.Access) && v.sometimes(min(0.4, 8/float64(v.sites))) {
			levels |= model.LevelsOf(model.Aggregation)
			if v.sometimes(0.3) {
				levels &^= model.LevelsOf(model.Access)
			}
		}
		v.Locations = append(v.Locations, model.Location{
			Name: fmt.Sprint(u), HasCoordinates: true, Latitude: 48 + 5*v.random.Float64(), Longitude: 7 + 7*v.random.Float64(), Levels: levels,
		})
	}
}

func (v *variedPlan) size() float64 { return min(math.Exp(1.3*v.random.NormFloat64()), 15) }

// addGravity lets sites receive about what they send, or anything, or only do one of the two, or neither.
func (v *variedPlan) addGravity() {
	const unrelated, oneWay, none = 1, 2, 3
	kind, mean := v.random.IntN(5), 2*float64(v.sites)
	for u := range v.sites {
		send := v.size()
		receive := send * (0.7 + 0.6*v.random.Float64())
		switch kind {
		case unrelated:
			receive = v.size()
		case oneWay:
			send, receive = send*float64(u%2), receive*float64(1-u%2)
		case none:
			send, receive = 0, 0
		}
		v.Traffic.Send = append(v.Traffic.Send, send*v.total/mean)
		v.Traffic.Receive = append(v.Traffic.Receive, receive/mean)
	}
}

func (v *variedPlan) pairs() []model.Demand {
	var pairs []model.Demand
	count, share := 3+v.random.IntN(3*v.sites), v.pick(0.01, 0.1, 1)
	for _, pair := range v.random.Perm(v.sites * v.sites)[:count] {
		if from, to := pair/v.sites, pair%v.sites; from != to {
			pairs = append(pairs, model.Demand{From: from, To: to, Rate: v.random.ExpFloat64() * v.total * share / float64(count)})
		}
	}
	return pairs
}

// addLinks lists links, installs hardware and draws shared risks, which take uplinks too.
func (v *variedPlan) addLinks() {
	listed, installed, risks := v.pick(0, 0.2, 0.6), v.pick(0, 0, 0.4), make([]model.SharedRisk, v.random.IntN(3))
	for a := range v.sites {
		for b := range min(a, v.hubs) {
			inBackbone := a < v.hubs
			if inBackbone && v.sometimes(listed) {
				l := model.Link{A: a, B: b, Forbidden: v.sometimes(0.2), SetupCost: v.price(2e4), PinnedWeight: int(v.pick(0, 0, 0, 0, 0, 1, 3, 10, 65533))}
				l.Required = !l.Forbidden && v.sometimes(0.05)
				v.Links = append(v.Links, l)
			}
			if v.sometimes(installed) && (inBackbone || v.sometimes(0.2)) {
				v.Installed.Links = append(v.Installed.Links, model.InstalledLink{
					A: a, B: b, Circuits: model.Circuits{Type: v.random.IntN(len(v.LinkTypes)), Count: 1 + v.random.IntN(3)},
					KeepCost: v.price(2e4), ChangeCost: v.price(1e4), RemoveCost: v.price(2e4), Weight: v.random.IntN(5), WeightChangeCost: v.price(5e3),
				})
			}
			for i := range risks {
				if v.sometimes(0.12) && (inBackbone || i == 1) {
					risks[i].Name, risks[i].Links = fmt.Sprint(i), append(risks[i].Links, [2]int{a, b})
				}
			}
		}
		if a < v.hubs && v.sometimes(installed) {
			v.Installed.Routers = append(v.Installed.Routers, model.InstalledRouter{
				Location: a, Router: 2 * v.random.IntN(2), KeepCost: v.price(1e4), ChangeCost: v.price(1e4), RemoveCost: v.price(3e4),
			})
		}
	}
	v.SharedRisks = slices.DeleteFunc(risks, func(s model.SharedRisk) bool { return len(s.Links) == 0 })
}

func (v *variedPlan) addTodaysRules() {
	v.Routing, v.Weights = model.Routing(v.random.IntN(2)), model.Weights(v.random.IntN(2))
	dualHomed := v.pick(0, 0.3, 1)
	for u := range v.Locations {
		if v.sometimes(dualHomed) {
			v.Locations[u].Uplinks = 2
		}
	}
	for exit := range int(v.pick(0, 1, 1, 1, 2)) {
		hubs := v.random.Perm(v.hubs)[:1+v.random.IntN(3)]
		for _, u := range hubs {
			v.Locations[u].Levels = model.LevelsOf(model.Backbone)
		}
		v.Exits = append(v.Exits, model.Exit{Name: fmt.Sprint(exit), Locations: hubs})
	}
	v.Traffic.Exits = v.exitDemands()
	for range int(v.pick(0, 0, 2, 12)) {
		v.FurtherTraffic = append(v.FurtherTraffic, model.Traffic{Send: v.Traffic.Send, Receive: v.Traffic.Receive, Pairs: v.pairs(), Exits: v.exitDemands()})
	}
	if v.sometimes(0.3) {
		v.MaxDelayMs = v.pick(5, 8)
	}
}

func (v *variedPlan) exitDemands() []model.ExitDemand {
	var demands []model.ExitDemand
	for exit := range v.Exits {
		in, out := v.pick(0.1, 1, 3), v.pick(0, 0.1, 1)
		for u := range v.sites {
			share := v.total / 2 / float64(v.sites)
			demands = append(demands, model.ExitDemand{Exit: exit, Location: u, In: in * share * v.size(), Out: out * share * v.size()})
		}
	}
	return demands
}
