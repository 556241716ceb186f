package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/hull"
	"github.com/netplanner/netplanner/solver/internal/instance"
)

// classes are the capacities, descending, that one cut inequality tells apart. Any other link counts
// as links of those capacities that add up to at least its own, which serve every purpose as well.
type classes []float64

// classesFor returns the circuits' capacities if they are few, and otherwise those most used across
// the cut. Where links fail, it also tells bundles apart, since a bundle fails as a whole.
func (p *Point) classesFor(crossing []int) classes {
	bundles := p.withstands(instance.BackboneLink)
	few := len(p.capacities) <= mostCircuitClasses
	if few && !bundles {
		return p.capacities
	}
	type use struct{ capacity, amount float64 }
	var uses []use
	for _, i := range crossing {
		for k, o := range p.edges[i].Options {
			if value := p.x[p.edges[i].first+k]; value > tolerance {
				if !bundles {
					o.Capacity, value = p.in.LinkTypes[o.Type].Capacity, value*float64(o.Count)
				}
				uses = append(uses, use{o.Capacity, value * o.Capacity})
			}
		}
	}
	slices.SortStableFunc(uses, func(a, b use) int { return cmp.Compare(b.amount, a.amount) })
	chosen, most := classes{p.capacities[len(p.capacities)-1]}, mostCircuitClasses
	if few {
		chosen, most = slices.Clone(p.capacities), hull.MaxClasses
	}
	for _, u := range uses {
		if len(chosen) < most && !slices.Contains(chosen, u.capacity) {
			chosen = append(chosen, u.capacity)
		}
	}
	slices.Sort(chosen)
	slices.Reverse(chosen)
	return chosen
}

// count returns the links as which an option counts.
func (c classes) count(o *instance.Option) (links hull.Counts) {
	if class := slices.Index(c, o.Capacity); class >= 0 {
		links[class] = 1
		return links
	}
	if class := slices.Index(c, o.Capacity/float64(o.Count)); class >= 0 {
		links[class] = float64(o.Count)
		return links
	}
	left := o.Capacity
	for class, capacity := range c {
		links[class] = math.Floor(left / capacity)
		if class == len(c)-1 {
			links[class] = math.Ceil(left / capacity)
		}
		left -= links[class] * capacity
	}
	return links
}

// price returns the least that the option can be counted as, and no more than the facet asks in all.
func (c classes) price(o *instance.Option, facet *hull.Facet) float64 {
	links := c.count(o)
	price := min(facet.Prices.Dot(&links), facet.Least)
	for class, capacity := range c {
		price = min(price, facet.Prices[class]*math.Ceil(o.Capacity/capacity))
	}
	return price
}
