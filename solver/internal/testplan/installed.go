package testplan

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// installAll replaces what is installed by a whole network, whose hardware breaks no rule.
func (d *dice) installAll() {
	p := d.p
	p.Objective, p.Installed, p.PinnedParents = model.MinUtilization, model.Installed{}, nil
	p.Backbone, p.Aggregation = model.NodeLimits{Max: model.Unlimited}, model.NodeLimits{Max: model.Unlimited}
	p.MaxDelayMs *= 1.5
	p.Routers = []model.Router{{
		Name: "r0", Levels: model.AllLevels, Capacity: math.Inf(1), MaxChildren: model.Unlimited, MaxBackboneLinks: model.Unlimited,
	}}
	for i := range p.LinkTypes {
		p.LinkTypes[i].Levels = model.AllLevels
	}
	for i := range p.Links {
		p.Links[i].Required, p.Links[i].Forbidden = false, false
	}
	for u := range p.Locations {
		level := model.Access
		if u < d.hubs {
			level = model.Backbone
		} else if u == d.hubs && d.threeLevels {
			level = model.Aggregation
		}
		p.Locations[u].Levels, p.Locations[u].Routers = model.LevelsOf(level), nil
		if level != model.Access {
			p.Installed.Routers = append(p.Installed.Routers, model.InstalledRouter{Location: u, KeepCost: d.price(0, 30)})
		}
		for _, parent := range d.Perm(min(u, len(p.Installed.Routers)))[:p.UplinkCount(u, level)] {
			d.install(u, parent)
		}
	}
	d.installBackbone()
	p.SharedRisks = slices.DeleteFunc(p.SharedRisks, func(model.SharedRisk) bool { return d.chance(0.5) })
}

// installBackbone lays a ring with chords.
func (d *dice) installBackbone() {
	d.eachPair(func(a, b int) {
		apart := max(a-b, b-a)
		if max(a, b) >= d.hubs || apart != 1 && apart != d.hubs-1 && d.chance(0.4) {
			return
		}
		l := d.install(a, b)
		l.Weight = oneOf(d, 1, 1, 2, 3, 10)
		if d.p.Weights == model.PerDirection {
			l.ReverseWeight = oneOf(d, 0, 1, 2, 5)
		}
	})
}

func (d *dice) install(a, b int) *model.InstalledLink {
	have := &d.p.Installed
	circuits := model.Circuits{Type: d.IntN(len(d.p.LinkTypes)), Count: oneOf(d, 1, 1, 2)}
	have.Links = append(have.Links, model.InstalledLink{A: a, B: b, Circuits: circuits, KeepCost: d.price(0, 50)})
	return &have.Links[len(have.Links)-1]
}
