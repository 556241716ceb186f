package testplan

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/solver/model"
)

// Features is a set of the rules that a plan may ask for besides those of Random.
type Features uint

// The features. Delays come with a route factor, and a limit on weight changes with installed weights.
const (
	ECMP Features = 1 << iota
	PerDirection
	TwoUplinks
	Exits
	Delays
	Each
	WeightChangeLimit
	// HugeCosts makes some removals cost 1e15.
	HugeCosts
	// Utilization installs a whole network and asks for its weights.
	Utilization
)

var featureNames = []string{"ECMP", "PerDirection", "TwoUplinks", "Exits", "Delays", "Each", "WeightChangeLimit", "HugeCosts", "Utilization"}

// Has reports whether the set holds any of the others.
func (f Features) Has(others Features) bool { return f&others != 0 }

func (f Features) String() string {
	var names []string
	for i, name := range featureNames {
		if f.Has(1 << i) {
			names = append(names, name)
		}
	}
	return strings.Join(names, "+")
}

// FeaturesOf gives even seeds one feature after the other, and odd seeds a random combination. It
// never has Utilization, which changes the objective.
func FeaturesOf(seed int) Features {
	if seed%2 == 0 {
		return 1 << (seed / 2 % (len(featureNames) - 1))
	}
	random := rand.New(rand.NewPCG(uint64(seed), 0x6665))
	return Features(random.UintN(uint(Utilization)))&^HugeCosts | Features(random.UintN(4)/3)*HugeCosts
}

// Today returns a problem of 3 to 7 locations with the features of its seed.
func Today(seed int) *model.Problem { return With(seed, FeaturesOf(seed)) }

// With returns a problem like those of Random that has the given features.
func With(seed int, features Features) *model.Problem {
	d := &dice{Rand: rand.New(rand.NewPCG(uint64(seed), 0x746f)), p: &model.Problem{}, features: features}
	d.draw()
	for i, add := range []func(){d.ecmp, d.perDirection, d.twoUplinks, d.exits, d.delays, d.each, d.weightChangeLimit, d.hugeCosts} {
		if features.Has(1 << i) {
			add()
		}
	}
	if features.Has(Utilization) {
		d.installAll()
	}
	return d.p
}

// narrow adapts the settings to the features: to what the brute force can cover, and to backbones in
// which routing matters.
func (d *dice) narrow() {
	p := d.p
	d.hubs = min(d.hubs, 4)
	if d.features.Has(ECMP|PerDirection|WeightChangeLimit) && d.chance(0.6) {
		d.hubs, p.Backbone = 4, model.NodeLimits{Min: 4, Max: model.Unlimited}
	}
	p.Backbone.Min = min(p.Backbone.Min, d.hubs)
	if d.features.Has(TwoUplinks | Exits) {
		p.Backbone.Max, p.Nearest = max(p.Backbone.Max, 3), max(p.Nearest, 3)
	}
}

// elephant adds a demand between two possible backbone nodes that about fills some link type.
func (d *dice) elephant(t *model.Traffic) {
	ends := d.Perm(d.hubs)
	rate := d.p.LinkTypes[d.IntN(2)].Capacity * oneOf(d, 0.5, 0.8, 1, 1.5)
	t.Pairs = slices.DeleteFunc(t.Pairs, func(x model.Demand) bool { return x.From == ends[0] && x.To == ends[1] })
	t.Pairs = append(t.Pairs, model.Demand{From: ends[0], To: ends[1], Rate: rate})
}

func (d *dice) ecmp() {
	d.p.Routing = model.ECMP
	d.elephant(&d.p.Traffic)
}

func (d *dice) perDirection() {
	p := d.p
	p.Weights = model.PerDirection
	d.elephant(&p.Traffic)
	for i, l := range p.Links {
		if l.PinnedWeight != 0 {
			p.Links[i].PinnedReverseWeight = oneOf(d, 0, 1, 2, 5)
		}
	}
	for i, l := range p.Installed.Links {
		if l.Weight != 0 {
			p.Installed.Links[i].ReverseWeight = oneOf(d, 0, 1, 2, 5)
		}
	}
}

func (d *dice) twoUplinks() {
	p := d.p
	p.AccessUplinks, p.AggregationUplinks = oneOf(d, 0, 1, 2), oneOf(d, 0, 2, 2)
	for u := range p.Locations {
		p.Locations[u].Uplinks = oneOf(d, 0, 0, 0, 0, 1, 2)
	}
	last := len(p.Locations) - 1
	p.Locations[last].Uplinks = 2
	for i := range p.Routers {
		if r := &p.Routers[i]; r.MaxChildren != model.Unlimited {
			r.MaxChildren++
		}
	}
	if d.chance(0.5) {
		risk := model.SharedRisk{Name: "trench"}
		d.eachPair(func(a, b int) {
			if d.chance(0.25) {
				risk.Links = append(risk.Links, [2]int{a, b})
			}
		})
		p.SharedRisks = append(p.SharedRisks, risk)
	}
}

func (d *dice) exits() {
	p := d.p
	for i := range oneOf(d, 1, 1, 1, 2) {
		exit := model.Exit{Name: fmt.Sprintf("x%d", i), Locations: d.Perm(min(d.hubs, p.Backbone.Max))[:oneOf(d, 1, 2, 2, 2, 3)]}
		for _, u := range exit.Locations {
			p.Locations[u].Levels = model.LevelsOf(model.Backbone)
		}
		p.Exits = append(p.Exits, exit)
		for u := range p.Locations {
			if d.chance(0.75) {
				p.Traffic.Exits = append(p.Traffic.Exits, model.ExitDemand{Exit: i, Location: u, Out: d.between(0, 5) * mega, In: d.between(0, 12) * mega})
			}
		}
	}
	for u := range p.Locations {
		p.Traffic.Send[u] /= 2
	}
	for i := range p.Traffic.Pairs {
		p.Traffic.Pairs[i].Rate /= 2
	}
}

// delays draws limits near what the locations, some 250 km apart, can meet.
func (d *dice) delays() {
	p := d.p
	p.RouteFactor = oneOf(d, 0, 1, 1.1, 1.3)
	for i := range p.Links {
		if d.chance(0.3) {
			p.Links[i].DelayMs = new(d.between(0, 6) / 2)
		}
	}
	if d.chance(0.65) {
		p.MaxDelayMs = d.between(11, 20) / 4
	}
	for p.MaxDelayMs == 0 && len(p.DelayLimits) == 0 || d.chance(0.4) {
		ends := d.Perm(len(p.Locations))
		limit := model.DelayLimit{From: model.Endpoint{Index: ends[0]}, To: model.Endpoint{Index: ends[1]}}
		limit.MaxMs = delay(p, ends[0], ends[1])*oneOf(d, 1, 1.2, 1.5) + d.between(0, 4)/4
		if len(p.Exits) > 0 && d.chance(0.6) {
			*oneOf(d, &limit.From, &limit.To) = model.Endpoint{Index: d.IntN(len(p.Exits)), IsExit: true}
		}
		p.DelayLimits = append(p.DelayLimits, limit)
	}
}

func (d *dice) each() {
	p := d.p
	p.Traffic.Name = "t0"
	for k := range oneOf(d, 1, 1, 2) {
		t := model.Traffic{Name: fmt.Sprintf("t%d", k+1), Send: slices.Clone(p.Traffic.Send), Receive: slices.Clone(p.Traffic.Receive)}
		d.pairs(&t)
		if d.chance(0.5) {
			d.elephant(&t)
		}
		for _, x := range p.Traffic.Exits {
			x.Out, x.In = x.Out*oneOf(d, 0, 0.5, 1.5), x.In*oneOf(d, 0, 0.5, 1.5)
			t.Exits = append(t.Exits, x)
		}
		p.FurtherTraffic = append(p.FurtherTraffic, t)
	}
}

func (d *dice) weightChangeLimit() {
	d.p.MaxWeightChanges = new(oneOf(d, 0, 0, 1, 1, 2))
	for i := range d.p.Installed.Links {
		d.p.Installed.Links[i].WeightChangeCost *= oneOf(d, 0, 0, 1.0)
	}
}

func (d *dice) hugeCosts() {
	const never = 1e15
	have := &d.p.Installed
	for i := range have.Routers {
		if d.chance(0.3) {
			have.Routers[i].RemoveCost = never
		}
	}
	for i, l := range have.Links {
		if min(l.A, l.B) < d.hubs && d.chance(0.3) {
			have.Links[i].RemoveCost = never
		}
	}
}
