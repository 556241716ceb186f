package verify

import (
	"math/rand/v2"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

// tangle is a well-formed design of three levels with every feature. Its backbone is any graph, in
// pieces or not, with weights so small that many paths tie. All its links are listed.
func tangle(random *rand.Rand) (*model.Problem, *model.Design) {
	nodes, aggregators := 3+random.IntN(6), random.IntN(4)
	p, d := testplan.Plain(nodes, aggregators+random.IntN(7)), &model.Design{}
	p.Survivability, p.Routing, p.Weights = model.Protected, model.Routing(random.IntN(2)), model.PerDirection
	build := func(u, v int) model.Circuits {
		p.Links = append(p.Links, model.Link{A: u, B: v, DelayMs: new(random.Float64())})
		return one
	}
	density, heaviest := 0.25+0.7*random.Float64(), 1+random.IntN(40)
	for u := range p.Locations {
		site, above := model.Site{Router: model.None}, nodes+aggregators
		switch {
		case u < nodes:
			d.Sites = append(d.Sites, model.Site{Level: model.Backbone, Parent: model.None})
			for v := range u {
				if random.Float64() < density {
					weight, reverse := 1+random.IntN(heaviest), random.IntN(2)*(1+random.IntN(heaviest))
					d.Links = append(d.Links, model.BackboneLink{A: u, B: v, Circuits: build(u, v), Weight: weight, ReverseWeight: reverse})
				}
			}
			continue
		case u < above:
			site, above = model.Site{Level: model.Aggregation}, nodes
			p.Locations[u].Levels = model.LevelsOf(model.Aggregation)
		}
		parents := random.Perm(above)
		site.Parent, site.Uplink = parents[0], build(u, parents[0])
		if random.IntN(2) == 0 {
			p.Locations[u].Uplinks, site.Backup = 2, model.Backup{Parent: parents[1], Circuits: build(u, parents[1])}
		}
		d.Sites = append(d.Sites, site)
	}
	for range random.IntN(3) {
		p.Exits = append(p.Exits, model.Exit{Name: string(rune('x' + len(p.Exits))), Locations: random.Perm(nodes)[:1+random.IntN(3)]})
	}
	addTraffic(p, random)
	addRisksAndLimits(p, random)
	return p, d
}

func addTraffic(p *model.Problem, random *rand.Rand) {
	rate := func() float64 { return float64(random.IntN(3)) * random.Float64() }
	for u := range p.Locations {
		p.Traffic.Send[u], p.Traffic.Receive[u] = 1e5*rate(), rate()
	}
	p.FurtherTraffic = slices.Repeat([]model.Traffic{p.Traffic}, random.IntN(3))
	for _, t := range p.Matrices() {
		density := random.Float64()
		for u := range p.Locations {
			for v := range p.Locations {
				if u != v && random.Float64() < density {
					t.Pairs = append(t.Pairs, model.Demand{From: u, To: v, Rate: 1e6 * rate()})
				}
			}
			for x := range p.Exits {
				t.Exits = append(t.Exits, model.ExitDemand{Exit: x, Location: u, Out: 1e6 * rate(), In: 1e6 * rate()})
			}
		}
	}
}

func addRisksAndLimits(p *model.Problem, random *rand.Rand) {
	for range random.IntN(3) {
		risk := model.SharedRisk{Name: "duct"}
		for _, l := range p.Links {
			if random.IntN(6) == 0 {
				risk.Links = append(risk.Links, [2]int{l.B, l.A})
			}
		}
		p.SharedRisks = append(p.SharedRisks, risk)
	}
	p.MaxDelayMs = 3 + 3*random.Float64()
	ends := random.Perm(len(p.Locations))
	limit := model.DelayLimit{From: model.Endpoint{Index: ends[0]}, To: model.Endpoint{Index: ends[1]}, MaxMs: 1 + 3*random.Float64()}
	if len(p.Exits) > 0 && random.IntN(2) == 0 {
		*[]*model.Endpoint{&limit.From, &limit.To}[random.IntN(2)] = model.Endpoint{IsExit: true}
	}
	p.DelayLimits = []model.DelayLimit{limit}
}

// eachDemand visits all of a matrix. An exit's end is its index plus the number of locations.
func eachDemand(p *model.Problem, t *model.Traffic, visit func(from, to int, rate float64)) {
	for u := range p.Locations {
		for v := range p.Locations {
			if u != v {
				visit(u, v, t.Send[u]*t.Receive[v])
			}
		}
	}
	for _, d := range t.Pairs {
		visit(d.From, d.To, d.Rate)
	}
	for _, d := range t.Exits {
		visit(d.Location, len(p.Locations)+d.Exit, d.Out)
		visit(len(p.Locations)+d.Exit, d.Location, d.In)
	}
}
