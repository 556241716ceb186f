package search

import (
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// delays measures the intact network against the delay limits.
type delays struct {
	// ofEdge follows the edges. across holds the slowest path from hub s to hub t at t·hubs + s.
	ofEdge, across []float64
	nearest        []int
	// slowEnds are two locations at or below which a limit was last exceeded.
	slowEnds [2]int
}

func newDelays(c *catalog) *delays {
	d := &delays{across: make([]float64, len(c.Hubs)*len(c.Hubs))}
	for _, e := range c.edges {
		d.ofEdge = append(d.ofEdge, e.DelayMs)
	}
	return d
}

// measureDelays sums the shares by which limits are exceeded. The paths must follow the move.
func (n *network) measureDelays() {
	d, hubs := n.delays, n.open.Members
	for _, t := range hubs {
		n.general.paths.To(t).Slowest(d.ofEdge, d.across[t*len(n.Hubs):])
	}
	n.spend(2*len(hubs)*len(hubs) + 12*len(n.DelayLimits))
	n.excessDelay = 0
	if n.MaxDelayMs > 0 {
		n.followDepths()
		n.limitAllPairs()
	}
	for _, limit := range n.DelayLimits {
		n.limitPair(limit)
	}
}

func (n *network) limitDelay(delayMs, limitMs float64, from, to int) {
	if delayMs > limitMs*(1+model.Slack) {
		n.excessDelay += (delayMs - limitMs) / max(limitMs, delayMs/2)
		n.delays.slowEnds = [2]int{from, to}
	}
}

// followDepths updates the routers whose children have changed, from the bottom up.
func (n *network) followDepths() {
	for _, level := range []model.Level{model.Aggregation, model.Backbone} {
		for _, u := range n.nodes.changed {
			if n.level(u) != level {
				continue
			}
			n.nodes.items[u].depths, _ = n.depthsBelow(u)
			if parent := n.parent(u, primary); parent != none {
				n.nodes.edit(parent)
			}
		}
	}
}

// depthsBelow returns a router's depths, and the child with the greatest, or none.
func (n *network) depthsBelow(u int) (depths [2]float64, deepest int) {
	deepest = none
	n.eachChild(u, func(child int, r role) {
		if r != primary {
			return
		}
		depth := n.chosen(child, primary).delayMs
		if n.level(child) == model.Aggregation {
			depth += n.nodes.items[child].depths[0]
		}
		if depth > depths[0] {
			depths, deepest = [2]float64{depth, depths[0]}, child
		} else if depth > depths[1] {
			depths[1] = depth
		}
	})
	return depths, deepest
}

// limitAllPairs counts the slowest pair that turns at each router, and the slowest that ends below each hub.
func (n *network) limitAllPairs() {
	turn := func(u int) {
		depths := n.nodes.items[u].depths
		n.limitDelay(depths[0]+depths[1], n.MaxDelayMs, u, u)
	}
	for _, u := range n.Aggregators {
		if n.level(u) == model.Aggregation {
			turn(u)
		}
	}
	for _, t := range n.open.Members {
		turn(n.Hubs[t])
		across, distance := n.delays.across[t*len(n.Hubs):], n.general.paths.To(t).Distance
		slowest, from := 0.0, none
		for _, s := range n.open.Members {
			if delay := across[s] + n.nodes.items[n.Hubs[s]].depths[0]; delay >= slowest && s != t && distance[s] < routing.Unreachable {
				slowest, from = delay, n.Hubs[s]
			}
		}
		if from != none {
			n.limitDelay(slowest+n.nodes.items[n.Hubs[t]].depths[0], n.MaxDelayMs, from, n.Hubs[t])
		}
	}
}

// limitPair takes the slowest of the nearest exits, if one end is an exit.
func (n *network) limitPair(limit model.DelayLimit) {
	from, to := limit.From.Index, limit.To.Index
	if !limit.From.IsExit && !limit.To.IsExit {
		n.limitDelay(n.delayBetween(from, to), limit.MaxMs, from, to)
		return
	}
	inner, exit := from, to
	if limit.From.IsExit {
		inner, exit = to, from
	}
	hub := int(n.sites.items[inner].hub)
	if hub == n.nowhere() {
		return
	}
	slowest := 0.0
	n.delays.nearest = n.general.paths.Nearest(n.delays.nearest[:0], hub, n.exitHubs[exit])
	for _, through := range n.delays.nearest {
		if limit.From.IsExit {
			slowest = max(slowest, n.delayBetween(n.Hubs[through], inner))
		} else {
			slowest = max(slowest, n.delayBetween(inner, n.Hubs[through]))
		}
	}
	n.limitDelay(slowest, limit.MaxMs, inner, inner)
}

// delayBetween follows both locations up to where their traffic turns. A missing part counts as 0.
func (n *network) delayBetween(from, to int) float64 {
	delay := 0.0
	for from != to {
		lower := &from
		if n.level(to) < n.level(from) {
			lower = &to
		}
		if n.level(*lower) == model.Backbone {
			s, t := n.hubAt[from], n.hubAt[to]
			if n.general.distance(s, t) < routing.Unreachable {
				delay += n.delays.across[t*len(n.Hubs)+s]
			}
			break
		}
		c := n.chosen(*lower, primary)
		if c == nil {
			break
		}
		delay += c.delayMs
		*lower = int(c.parent)
	}
	return delay
}
