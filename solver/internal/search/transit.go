package search

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// addTransit prices each primary's traffic with the exits. A busy site is often better off with a
// longer uplink towards an exit than with the nearest parent, and moves that attach many sites at
// once have to know that.
func (c *catalog) addTransit() {
	if len(c.Exits) == 0 {
		return
	}
	rates := make([]float64, 2*len(c.edges))
	for arc := range rates {
		rates[arc] = c.edges[arc/2].rate
	}
	tree := routing.NewTree(routing.NewGraph(len(c.Hubs), c.ends))
	prices := make([][]float64, len(c.Exits))
	for x := range prices {
		prices[x] = c.pricesTo(c.exitHubs[x], tree, rates)
	}
	for _, own := range c.matrices[0].Exits {
		choices := c.choices[primary][model.Access][own.Location]
		for i := range choices {
			if price := prices[own.Exit][choices[i].parent]; !math.IsInf(price, 1) {
				choices[i].transit += price * max(own.Out, own.In) / c.usable[primary]
			}
		}
	}
}

// pricesTo returns the least cost of one bit per second from each possible parent to any of some hubs.
func (c *catalog) pricesTo(hubs []int, tree *routing.Tree, rates []float64) []float64 {
	prices := slices.Repeat([]float64{math.Inf(1)}, len(c.Sites))
	for _, root := range hubs {
		tree.Grow(root, rates, nil)
		for h, u := range c.Hubs {
			prices[u] = min(prices[u], tree.Distance[h])
		}
	}
	for _, u := range c.Aggregators {
		for _, up := range c.choices[primary][model.Aggregation][u] {
			prices[u] = min(prices[u], prices[up.parent]+leastRate(up.options))
		}
	}
	return prices
}

// leastRate is the least cost of one bit per second on a link. What is installed may make it 0.
func leastRate(options []instance.Option) float64 {
	least := math.Inf(1)
	for _, o := range options {
		least = min(least, max(o.Cost, 0)/o.Capacity)
	}
	return least
}
