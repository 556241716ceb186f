package testplan

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// path is a simple path in a graph. An arc is twice a link's index, plus one from b to a.
type path struct {
	arcs []int
	// links and nodes are bit sets.
	links, nodes uint
}

// outage is a state of the backbone: the bit sets of what is down.
type outage struct{ links, nodes uint }

func (o outage) spares(p *path) bool { return o.links&p.links == 0 && o.nodes&p.nodes == 0 }

func (p *path) length(weights []int) (sum int) {
	for _, arc := range p.arcs {
		sum += weights[arc]
	}
	return sum
}

// trip is a journey that needs its shortest paths in one state.
type trip struct {
	*journey
	// open are the paths that the state spares.
	open choice
}

// graph is a backbone with all that has to be routed in it. State 0 is the intact network.
type graph struct {
	links  []link
	delays []float64
	states []outage
	// journeys is indexed by from*locations + to.
	journeys []*journey
	trips    []trip
	// floor is the least cost of its links.
	floor float64
}

// survivableGraphs returns every graph on the hubs that stays connected as the problem demands.
func survivableGraphs(p *model.Problem, hubs []int) []*graph {
	var possible []link
	for i, b := range hubs {
		for _, a := range hubs[:i] {
			if ways := bundles(p, a, b, model.Backbone, model.Backbone); len(ways) > 0 {
				possible = append(possible, link{a, b, ways})
			}
		}
	}
	var graphs []*graph
	for chosen := range 1 << len(possible) {
		g := &graph{}
		for i, l := range possible {
			if chosen>>i&1 == 1 {
				g.links, g.floor = append(g.links, l), g.floor+l.bundles[0].cost
				g.delays = append(g.delays, delay(p, l.a, l.b))
			}
		}
		if g.plan(p, hubs) {
			graphs = append(graphs, g)
		}
	}
	slices.SortStableFunc(graphs, func(a, b *graph) int { return cmp.Compare(a.floor, b.floor) })
	return graphs
}

// plan lists the states and trips, and reports whether every trip has a path.
func (g *graph) plan(p *model.Problem, hubs []int) bool {
	n := len(p.Locations)
	g.states, g.journeys = g.outages(p, hubs), make([]*journey, n*n)
	for _, to := range hubs {
		for _, from := range hubs {
			if from == to || from > to && p.Weights == model.Symmetric {
				continue
			}
			j := &journey{from: from, to: to, paths: g.paths(from, to, path{nodes: 1 << from}), trips: make([]int, len(g.states))}
			g.journeys[from*n+to] = j
			if p.Weights == model.Symmetric {
				g.journeys[to*n+from] = j
			}
			if !g.addTrips(p, j) {
				return false
			}
		}
	}
	return true
}

func (g *graph) addTrips(p *model.Problem, j *journey) bool {
	for s, state := range g.states {
		if state.nodes&(1<<j.from|1<<j.to) != 0 {
			continue
		}
		var open choice
		for i, way := range j.paths {
			if state.spares(way) {
				open |= 1 << i
			}
		}
		if open == 0 {
			return false
		}
		if s == 0 || p.Survivability == model.Protected {
			j.trips[s] = len(g.trips)
			g.trips = append(g.trips, trip{j, open})
		}
	}
	return true
}

// outage is the state after a router, unless it is None, and some pairs fail.
func (g *graph) outage(router int, cut [][2]int, sites []model.Site) (o outage) {
	if router != model.None && sites[router].Level == model.Backbone {
		o.nodes = 1 << router
	}
	for i, l := range g.links {
		if cuts(cut, l.a, l.b) {
			o.links |= 1 << i
		}
	}
	return o
}

func (g *graph) outages(p *model.Problem, hubs []int) []outage {
	states := []outage{{}}
	if p.Survivability == model.Connected {
		return states
	}
	for _, u := range hubs {
		states = append(states, outage{nodes: 1 << u})
	}
	if p.Survivability == model.Biconnected {
		return states
	}
	for i := range g.links {
		states = append(states, outage{links: 1 << i})
	}
	for _, risk := range p.SharedRisks {
		if o := g.outage(model.None, risk.Links, nil); !slices.Contains(states, o) {
			states = append(states, o)
		}
	}
	return states
}

// paths returns every way to extend a path that has come as far as at.
func (g *graph) paths(at, to int, sofar path) []*path {
	if at == to {
		return []*path{&sofar}
	}
	var found []*path
	for i, l := range g.links {
		for back, ends := range [2][2]int{{l.a, l.b}, {l.b, l.a}} {
			if next := ends[1]; ends[0] == at && sofar.nodes>>next&1 == 0 {
				longer := path{append(slices.Clip(sofar.arcs), 2*i+back), sofar.links | 1<<i, sofar.nodes | 1<<next}
				found = append(found, g.paths(next, to, longer)...)
			}
		}
	}
	return found
}
