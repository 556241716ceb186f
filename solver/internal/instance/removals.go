package instance

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// removalCap returns a cost that still deters any removal, yet is small enough for its refund to
// leave the other costs their digits. A removal cost of 1e15 would round them to eighths.
func removalCap(p *model.Problem) float64 {
	// A price this far above the median is itself a way of saying "never".
	const prohibitive = 1e9
	// The cap pays for this many of the dearest choices at each location.
	const choicesPerLocation = 100
	if !slices.ContainsFunc(p.Installed.Links, func(l model.InstalledLink) bool { return l.RemoveCost > 0 }) &&
		!slices.ContainsFunc(p.Installed.Routers, func(r model.InstalledRouter) bool { return r.RemoveCost > 0 }) {
		return math.Inf(1)
	}
	prices := slices.DeleteFunc(build(p, pricing{}).Costs(), func(cost float64) bool { return cost <= 0 })
	if len(prices) == 0 {
		return math.Inf(1)
	}
	slices.Sort(prices)
	ordinary, _ := slices.BinarySearch(prices, prohibitive*prices[(len(prices)-1)/2])
	return prices[max(ordinary-1, 0)] * choicesPerLocation * float64(len(p.Locations))
}

func (in *Instance) removal(cost float64) float64 { return min(cost, in.removalCap) }

// linkRemoval leaves a forbidden link its whole cost, since every design pays it and none gets a refund.
func (c *catalogue) linkRemoval(l *model.InstalledLink) float64 {
	if listed := c.listed[pairOf(l.A, l.B)]; listed != nil && listed.Forbidden {
		return l.RemoveCost
	}
	return c.removal(l.RemoveCost)
}

// Costs lists the cost of every choice and weight change.
func (in *Instance) Costs() []float64 {
	var costs []float64
	add := func(options []Option) {
		for _, o := range options {
			costs = append(costs, o.Cost)
		}
	}
	for _, e := range in.Edges {
		add(e.Options)
		costs = append(costs, e.WeightChangeCost)
	}
	for _, site := range in.Sites {
		for _, r := range slices.Concat(site.Routers[:]...) {
			costs = append(costs, r.Cost)
		}
		for _, uplink := range slices.Concat(site.Uplinks[0], site.Uplinks[1], site.Backups[0], site.Backups[1]) {
			add(uplink.Options)
		}
	}
	return costs
}
