package testplan

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// equipment is a bundle for each link and a router for each location. Its cost leaves out removals.
type equipment struct {
	bundles []bundle
	routers []int
	cost    float64
}

func carries(b bundle, need float64) bool { return need <= b.capacity*(1+model.Slack) }

// outfitter finds the cheapest equipment for given links.
type outfitter struct {
	*enumeration
	links []link
	need  []float64
	// rest is the least cost of the links from each index on.
	rest                 []float64
	attached             []float64
	children, neighbours []int
	trial                equipment
	found                *equipment
	budget               float64
}

// equip returns the cheapest equipment that gives each link the capacity it needs, or nil if none
// costs less than the budget.
func (e *enumeration) equip(links []link, need []float64, budget float64) *equipment {
	n := len(e.sites)
	o := &outfitter{enumeration: e, links: links, need: need, budget: budget - 1e-6, rest: make([]float64, len(links)+1)}
	for i, l := range slices.Backward(links) {
		first := slices.IndexFunc(l.bundles, func(b bundle) bool { return carries(b, need[i]) })
		if first < 0 {
			return nil
		}
		o.rest[i] = o.rest[i+1] + l.bundles[first].cost
	}
	o.attached, o.children, o.neighbours = make([]float64, n), make([]int, n), make([]int, n)
	o.trial = equipment{bundles: make([]bundle, len(links)), routers: make([]int, n)}
	for i, l := range links {
		if i < len(e.uplinks) {
			o.children[l.b]++
		} else {
			o.neighbours[l.a]++
			o.neighbours[l.b]++
		}
	}
	o.choose(0, 0)
	return o.found
}

func (o *outfitter) choose(i int, spent float64) {
	least := spent + o.rest[i] + o.fitRouters()
	if least >= o.budget {
		return
	}
	if i == len(o.links) {
		o.found, o.budget = &equipment{slices.Clone(o.trial.bundles), slices.Clone(o.trial.routers), least}, least-1e-6
		return
	}
	l, smallest := o.links[i], math.Inf(1)
	for _, b := range l.bundles {
		// A dearer bundle can only help by taking less of the routers' capacity.
		if carries(b, o.need[i]) && b.capacity < smallest {
			smallest, o.trial.bundles[i] = b.capacity, b
			atA, atB := o.attached[l.a], o.attached[l.b]
			o.attached[l.a], o.attached[l.b] = atA+b.capacity, atB+b.capacity
			o.choose(i+1, spent+b.cost)
			o.attached[l.a], o.attached[l.b] = atA, atB
		}
	}
}

// fitRouters picks the cheapest routers for what is attached so far, and returns their cost.
func (o *outfitter) fitRouters() (sum float64) {
	for u, site := range o.sites {
		if o.trial.routers[u] = model.None; site.Level == model.Access {
			continue
		}
		least := math.Inf(1)
		for i, r := range o.p.Routers {
			fits := o.attached[u] <= r.Capacity && o.children[u] <= r.MaxChildren && o.neighbours[u] <= r.MaxBackboneLinks
			if price := routerPrice(o.p, u, i, site.Level); fits && price < least {
				least, o.trial.routers[u] = price, i
			}
		}
		sum += least
	}
	return sum
}
