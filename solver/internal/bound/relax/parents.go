package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

func (a *assembly) addParents(hubs []int) {
	a.hubAt = slices.Repeat([]int{model.None}, len(a.in.Sites))
	a.aggregatorsAt = make([][]int, len(a.in.Sites))
	for h, u := range hubs {
		a.hubAt[u] = a.addParent(parent{location: u, level: model.Backbone, hub: h, sure: a.Decided || a.in.Sites[u].OnlyBackbone()})
	}
	aggregators := slices.DeleteFunc(slices.Clone(a.in.Aggregators), a.surelyHub)
	tying := a.worthTying(aggregators)
	for _, u := range aggregators {
		above := a.hubsAbove(u)
		if !tying || len(above) == 0 || len(a.in.Sites[u].Backups[model.Aggregation]) > 0 {
			above = []int{model.None}
			a.freeAggregators++
		}
		for _, h := range above {
			a.aggregatorsAt[u] = append(a.aggregatorsAt[u], a.addParent(parent{location: u, level: model.Aggregation, hub: h}))
		}
	}
}

func (a *assembly) addParent(p parent) int {
	p.open = a.column(0)
	if routers := a.in.Sites[p.location].Routers[p.level]; len(routers) == 1 {
		a.Cost[p.open], p.routers = routers[0].Cost, []int{p.open}
	} else {
		for _, router := range routers {
			p.routers = append(p.routers, a.column(router.Cost))
		}
	}
	a.parents = append(a.parents, p)
	return len(a.parents) - 1
}

func (a *assembly) surelyHub(u int) bool {
	return a.hubAt[u] != model.None && a.parents[a.hubAt[u]].sure
}

func (a *assembly) hubsAbove(aggregator int) []int {
	var hubs []int
	for _, uplink := range a.in.Sites[aggregator].Uplinks[model.Aggregation] {
		if h := a.hubAt[uplink.Parent]; h != model.None {
			hubs = append(hubs, h)
		}
	}
	return hubs
}

// worthTying reports whether each aggregator should be one parent for each hub above it. A client's
// choice then names its hub, which keeps the traffic between hubs exact at the price of more columns.
func (a *assembly) worthTying(aggregators []int) bool {
	parents := 0
	for _, u := range aggregators {
		parents += len(a.hubsAbove(u))
	}
	return a.Decided && a.in.TotalTraffic > 0 && parents <= mostTiedAggregators
}

// parentsAt returns the parents that stand for a location at a level.
func (a *assembly) parentsAt(level model.Level, u int) []int {
	switch {
	case level == model.Aggregation:
		return a.aggregatorsAt[u]
	case a.hubAt[u] == model.None:
		return nil
	}
	return a.hubAt[u : u+1]
}

// leadsTo reports whether a choice is sure to lead to a hub on one side of a cut.
func (r *Relaxation) leadsTo(ch *choice, c *cut, which side) bool {
	hub := r.parents[ch.parent].hub
	return hub != model.None && c.sides[hub] == which
}

// parentKey names a parent in every relaxation.
func (r *Relaxation) parentKey(p *parent) uint64 {
	key := mix(uint64(p.location), uint64(p.level))
	if p.hub != model.None {
		key = mix(key, uint64(r.parents[p.hub].location))
	}
	return key
}
