package weights

import (
	"math"
	"math/rand/v2"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// mover proposes changes to a state. Most aim at a breakpoint: the least change of one weight that
// moves some destination's traffic off a busy arc, or splits it.
type mover struct {
	*state
	random *rand.Rand
	// path is scratch space, and scanned is where the search for ties goes on.
	path    []int32
	scanned int
	// fastest and delayLengths serve the repair of delays.
	fastest      *routing.PathTree
	delayLengths []int32
}

// none is no proposal.
var none = setting{link: model.None}

func (m *mover) chance(share float64) bool { return m.random.Float64() < share }

// propose returns a change that keeps the pins and the symmetry, or none.
func (m *mover) propose() setting {
	m.extraWork += 30
	switch {
	case m.tooSlow > 0 && m.chance(repairShare):
		return m.speedUp()
	case m.ties() > 0 && m.chance(repairShare):
		return m.breakTie()
	case m.chance(randomShare):
		return m.nudge(2*m.free[m.random.IntN(len(m.free))] + m.random.Int32N(2))
	}
	routes, arc := m.busyArc()
	if m.chance(nudgeShare) {
		return m.shift(arc, m.step(arc))
	}
	return m.relieve(routes, arc)
}

// shift changes an arc's weight.
func (m *mover) shift(arc, delta int32) setting {
	weight := m.weights[arc] + delta
	if m.pinned[arc/2] || delta == 0 || weight < 1 || weight > model.MaxWeight {
		return none
	}
	c := settingOf(m.weights, arc/2)
	if arc%2 == 0 || m.symmetric() {
		c.forward = weight
	}
	if arc%2 == 1 || m.symmetric() {
		c.reverse = weight
	}
	return c
}

// step is from 1 to about an arc's weight, and as often small as large.
func (m *mover) step(arc int32) int32 {
	weight := float64(m.weights[arc])
	least := max(1, weight/100)
	return int32(least * math.Pow((weight+2)/least, m.random.Float64()))
}

func (m *mover) nudge(arc int32) setting {
	step, weight := m.step(arc), m.weights[arc]
	if m.chance(0.5) {
		return m.shift(arc, step)
	}
	return m.shift(arc, -max(1, int32(int64(step)*int64(weight)/int64(step+weight))))
}

// busyArc draws a scenario and an arc by their terms, or at times the busiest of a few arcs.
func (m *mover) busyArc() (*routing.Incremental, int32) {
	left, a := m.random.Float64()*m.sum, m.active[0]
	for m.aimed, a = range m.active {
		if left < a.sum {
			break
		}
		left -= a.sum
	}
	if m.chance(tournamentShare) {
		best := m.random.IntN(m.arcs())
		for range tournamentSize {
			if arc := m.random.IntN(m.arcs()); a.terms[arc] > a.terms[best] {
				best = arc
			}
		}
		return a.routes, int32(best)
	}
	m.extraWork += int64(m.arcs() / 8)
	for arc, term := range a.terms {
		left -= term
		if left < 0 {
			return a.routes, int32(arc)
		}
	}
	return a.routes, 0
}

// relieve diverts one destination's traffic from an arc, at its tail or farther upstream.
func (m *mover) relieve(routes *routing.Incremental, busy int32) setting {
	t := m.destinationOver(routes, busy)
	if t == model.None {
		return none
	}
	m.path = append(m.path[:0], busy)
	u := m.graph.Tail(busy)
	for m.chance(upstreamShare) || len(m.graph.Out[u]) < 3 && m.chance(upstreamShare) {
		arc := m.anyArc(u, func(arc int32) bool { return routes.Flow(arc^1, t) > 0 })
		if arc == model.None {
			break
		}
		m.path = append(m.path, arc^1)
		u = m.graph.Head[arc]
	}
	used := m.path[len(m.path)-1]
	if len(m.exits) > 0 && m.chance(exitShare) {
		return m.changeExit(routes, m.random.IntN(len(m.exits)), u, busy)
	}
	if m.chance(downstreamShare) {
		m.extendPath(routes, m.graph.Head[busy], t)
	}
	return m.divert(routes, t, m.alternative(routes, used, t))
}

func (m *mover) destinationOver(routes *routing.Incremental, arc int32) int32 {
	for range 2 * m.nodes() {
		m.extraWork++
		if t := m.random.Int32N(int32(m.nodes())); routes.Flow(arc, t) > 0 {
			return t
		}
	}
	return model.None
}

// anyArc draws one of the arcs out of a node that pass a test, or returns model.None.
func (m *mover) anyArc(u int32, passes func(arc int32) bool) int32 {
	chosen, seen := int32(model.None), 0
	for _, out := range m.graph.Out[u] {
		if !passes(out.Arc) {
			continue
		}
		seen++
		if seen == 1 || m.random.IntN(seen) == 0 {
			chosen = out.Arc
		}
	}
	return chosen
}

// extendPath appends the arcs of one shortest path.
func (m *mover) extendPath(routes *routing.Incremental, u, t int32) {
	for routes.Hops(u, t) > 0 {
		arc := m.anyArc(u, func(arc int32) bool { return routes.IsNextHop(arc, t) })
		m.path = append(m.path, arc)
		u = m.graph.Head[arc]
	}
}

// slack is how much longer than the shortest the way over an arc is.
func (m *mover) slack(routes *routing.Incremental, arc, t int32) int32 {
	return routes.Weights[arc] + routes.Distance(m.graph.Head[arc], t) - routes.Distance(m.graph.Tail(arc), t)
}

// alternative draws another arc out of the same node, mostly the one with the least slack.
func (m *mover) alternative(routes *routing.Incremental, used, t int32) int32 {
	best, least := int32(model.None), int32(model.MaxWeight)
	for _, out := range m.graph.Out[m.graph.Tail(used)] {
		if out.Arc == used || routes.IsNextHop(out.Arc^1, t) && !m.chance(turnBackShare) || best != model.None && m.chance(overlookShare) {
			continue
		}
		if slack := m.slack(routes, out.Arc, t); slack < least || slack == least && m.chance(0.5) {
			best, least = out.Arc, slack
		}
	}
	return best
}

// divert makes the way over another arc as short as the path, or just shorter, by lengthening the
// one or shortening the other.
func (m *mover) divert(routes *routing.Incremental, t, other int32) setting {
	if other == model.None {
		return none
	}
	slack := m.slack(routes, other, t)
	if m.chance(0.5) {
		arc := m.path[m.random.IntN(len(m.path))]
		return m.shift(arc, m.past(slack, arc))
	}
	if m.chance(downstreamShare) {
		m.path = append(m.path[:0], other)
		m.extendPath(routes, m.graph.Head[other], t)
		other = m.path[m.random.IntN(len(m.path))]
	}
	return m.shift(other, -m.past(slack, other))
}

// past returns a change that reaches a breakpoint, where ties are allowed, or passes it.
func (m *mover) past(slack, arc int32) int32 {
	if m.allowsTies() && slack > 0 && m.chance(tieShare) {
		return slack
	}
	// A random margin keeps other paths from tying.
	return slack + 1 + m.random.Int32N(1+m.weights[arc]/marginDivisor)
}

// changeExit lengthens an arc until another gateway of an exit is as near to a node, or nearer.
func (m *mover) changeExit(routes *routing.Incremental, exit int, u, busy int32) setting {
	gateways := m.exits[exit]
	near, far := gateways[m.random.IntN(len(gateways))], gateways[m.random.IntN(len(gateways))]
	if m.chance(0.5) {
		// Traffic from an exit follows the distances in the other direction.
		busy ^= 1
		u = m.graph.Tail(busy)
	}
	slack := routes.Distance(u, far) - routes.Distance(u, near)
	if near == far || slack < 0 || slack > model.MaxWeight {
		return none
	}
	if !routes.IsNextHop(busy, near) {
		m.path = m.path[:0]
		m.extendPath(routes, u, near)
		if len(m.path) == 0 {
			return none
		}
		busy = m.path[m.random.IntN(len(m.path))]
	}
	return m.shift(busy, m.past(slack, busy))
}
