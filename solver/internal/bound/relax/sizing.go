package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/enumerate"
	"github.com/netplanner/netplanner/solver/model"
)

// Sizing is what is left to decide once the links and the traffic between the hubs are fixed.
type Sizing struct {
	Links   []enumerate.Link
	Traffic [][]float64
	// OtherCost is the least that all but the links cost.
	OtherCost float64

	// design has the sites and the links' ends. circuits follows the links and their sizes.
	design   *model.Design
	circuits [][]model.Circuits
}

// OnlyLinksAreOpen reports whether all designs of the point's state have the same traffic between their
// hubs, in one scenario, and whether the point's routers and uplinks are the cheapest of the state.
func (p *Point) OnlyLinksAreOpen() bool {
	if !p.Decided || len(p.mobile) > 0 || len(p.parents) > p.hubs || len(p.backups) > 0 ||
		len(p.in.Scenarios) > 1 || len(p.in.Matrices) > 1 || p.in.TotalTraffic == 0 {
		return false
	}
	_, cheapest := p.otherCost()
	return cheapest
}

// otherCost returns the least that routers and uplinks cost, and whether the point takes just those.
func (p *Point) otherCost() (total float64, cheapest bool) {
	total, cheapest = p.Offset, true
	add := func(least, taken float64) { total, cheapest = total+least, cheapest && taken <= least }
	for _, hub := range p.parents {
		least, taken := math.Inf(1), math.Inf(1)
		for _, column := range hub.routers {
			if !p.state.IsZero(column) {
				least = min(least, p.Cost[column])
			}
			if p.x[column] > 1-tolerance {
				taken = p.Cost[column]
			}
		}
		add(least, taken)
	}
	for u, c := range p.clients {
		least := math.Inf(1)
		for i := c.first; i < c.end; i++ {
			if p.possible(i) {
				least = min(least, p.uplinkCost(i))
			}
		}
		add(least, p.uplinkCost(p.likeliest[u]))
	}
	return total, cheapest
}

// uplinkCost is what a choice adds to the objective.
func (r *Relaxation) uplinkCost(choice int) float64 {
	if ch := &r.choices[choice]; ch.option != nil && ch.column != model.None {
		return r.Cost[ch.column]
	}
	return 0
}

// Cycles returns how many more edges the state allows than a tree has.
func (p *Point) Cycles() int {
	cycles := 1 - p.hubs
	for _, e := range p.edges {
		for k := range e.Options {
			if !p.state.IsZero(e.first + k) {
				cycles++
				break
			}
		}
	}
	return cycles
}

// Sizing returns the problem of some edges, with the options that the state allows. Only the links
// may be open.
func (p *Point) Sizing(edges []int) *Sizing {
	const rounding = 1 + 1e-12
	s := &Sizing{Traffic: p.in.TrafficBetween(p.hubsOfClients(), p.hubs), design: p.withoutLinks()}
	s.OtherCost, _ = p.otherCost()
	for _, i := range edges {
		e := &p.edges[i]
		link := enumerate.Link{A: e.a, B: e.b}
		var circuits []model.Circuits
		for k, o := range e.Options {
			if !p.state.IsZero(e.first + k) {
				link.Sizes = append(link.Sizes, enumerate.Size{Capacity: p.in.Usable(o.Capacity) * rounding, Cost: o.Cost})
				circuits = append(circuits, o.Circuits)
			}
		}
		s.Links, s.circuits = append(s.Links, link), append(s.circuits, circuits)
		s.design.Links = append(s.design.Links, model.BackboneLink{A: e.A, B: e.B})
	}
	return s
}

func (p *Point) hubsOfClients() []int {
	hubs := make([]int, len(p.clients))
	for u := range hubs {
		hubs[u] = p.hubAt(u)
	}
	return hubs
}

// Design returns the design with the given size and weight on each link.
func (s *Sizing) Design(sizes, weights []int) *model.Design {
	d := &model.Design{Sites: s.design.Sites, Links: slices.Clone(s.design.Links)}
	for i := range d.Links {
		d.Links[i].Circuits, d.Links[i].Weight = s.circuits[i][sizes[i]], weights[i]
	}
	return d
}
