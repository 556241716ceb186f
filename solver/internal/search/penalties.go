package search

import (
	"cmp"
	"math"

	"github.com/netplanner/netplanner/solver/model"
)

// scales are the typical sizes in a design. Temperatures and penalties are multiples of them, so
// that the search works the same in any currency and at any line rate.
type scales struct {
	linkCost, linkCapacity float64
	siteCost, siteCapacity float64
	// hubCost is what moves of whole backbone nodes are measured against.
	hubCost float64
}

// penalties are the prices of one unit too many. Mild ones stand in for the cost of the small moves
// that would remove the fault, which lets a large move be judged before those have been made.
type penalties struct {
	factor                        float64
	fault                         float64
	overload, uplinkOverload      float64
	ownRate                       float64
	capacity, port, tie           float64
	delay, exposure, weightChange float64
	child                         [3]float64
	change                        float64
	// farGain is the most that a move of links is expected to save in failures far from it.
	farGain float64
	// frozen multiplies the penalties outside the focus.
	frozen float64
}

func (s scales) penalties(factor float64) penalties {
	return penalties{
		factor:         factor,
		farGain:        localSlack * s.linkCost,
		frozen:         max(1, finalPenaltyFactor/factor),
		fault:          factor * s.hubCost * faultPenalty,
		overload:       factor * s.linkCost / math.Sqrt(s.linkCapacity),
		ownRate:        factor * ownRatePenalty,
		uplinkOverload: factor * uplinkOverloadPenalty * s.siteCost / math.Sqrt(s.siteCapacity),
		capacity:       factor * routerCapacityPenalty * s.siteCost / s.siteCapacity,
		port:           factor * s.hubCost,
		tie:            factor * tiePenalty * s.hubCost,
		delay:          factor * delayPenalty * s.hubCost,
		exposure:       factor * exposurePenalty * s.siteCost,
		weightChange:   factor * weightChangePenalty * s.linkCost,
		child: [3]float64{
			model.Aggregation: factor * aggregatorChildPenalty * s.siteCost,
			model.Backbone:    factor * hubChildPenalty * s.siteCost,
		},
	}
}

// measure returns the scales of the present design. None is zero. They leave out the refunds of
// removal costs and, unless the design may have to pay one, prohibitive prices.
func (n *network) measure() scales {
	var s scales
	valid := n.valid()
	ordinary := func(cost float64) float64 {
		if valid && cost > n.ordinaryCost {
			return 0
		}
		return max(cost, 0)
	}
	sites, links := 0.0, float64(max(1, len(n.backbone.Links.Members)))
	for _, e := range n.backbone.Links.Members {
		// What is installed may be free to keep, and says little about the price of a change.
		l, given := &n.links.items[e], &n.edges[e]
		refund, second := max(0, -given.least), given.Options[min(1, len(given.Options)-1)].Cost
		s.linkCost += max(ordinary(l.price.cost+refund), ordinary(given.WeightChangeCost), ordinary(second+refund)/2) / links
		s.linkCapacity += l.capacity / links
	}
	for u := range n.Sites {
		if c := n.chosen(u, primary); c != nil && n.level(u) == model.Access {
			all := n.choices[primary][model.Access][u]
			s.siteCost += max(ordinary(c.cost), ordinary(all[min(1, len(all)-1)].cost)/2)
			s.siteCapacity += c.capacity
			sites++
		}
	}
	s.hubCost = cmp.Or(max(s.linkCost, hubCostShare*max(math.Abs(n.cost), s.siteCost)/float64(max(1, n.hubs))), 1)
	s.linkCost, s.linkCapacity = cmp.Or(s.linkCost, s.hubCost), cmp.Or(s.linkCapacity, 1)
	s.siteCost, s.siteCapacity = cmp.Or(s.siteCost/max(1, sites), s.hubCost), cmp.Or(s.siteCapacity/max(1, sites), s.linkCapacity)
	return s
}

// setPenalties prices the whole network again.
func (n *network) setPenalties(p penalties) {
	if n.revision != nil {
		p.change = n.revision.perChange
	}

	n.penalties = p
	for _, e := range n.backbone.Links.Members {
		n.priceLink(e, n.links.items[e].need)
	}
	for _, h := range n.open.Members {
		n.nodes.edit(n.Hubs[h])
	}
	for _, u := range n.Aggregators {
		n.nodes.edit(u)
	}
	n.priceNodes()
	// Summing afresh drops the rounding errors of the former penalties.
	n.penalty, n.spare = n.breachPrice.penalty, 0
	for _, e := range n.backbone.Links.Members {
		n.penalty += n.links.items[e].price.penalty
		n.spare += n.links.items[e].price.spare
	}
	for _, u := range n.nodes.changed {
		n.penalty += n.nodes.items[u].price.penalty + n.uplinkPenalty(u)
	}
	n.commit()
}

func (n *network) uplinkPenalty(u int) float64 {
	return n.uplinks.items[uplinkAt(u, primary)].price.penalty + n.uplinks.items[uplinkAt(u, backup)].price.penalty
}
