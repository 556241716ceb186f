package weights

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// breakTie changes a weight on one of two equally short paths by a little.
func (m *mover) breakTie() setting {
	routes := m.active[m.random.IntN(len(m.active))].routes
	for i := 0; routes.Ties == 0; i++ {
		routes = m.active[i].routes
	}
	u, t := m.nextTie(routes)
	m.path = m.path[:0]
	m.extendPath(routes, u, t)
	if len(m.path) == 0 {
		return none
	}
	arc := m.path[m.random.IntN(len(m.path))]
	delta := m.past(m.random.Int32N(3), arc)
	if m.chance(0.3) {
		delta = -delta
	}
	return m.shift(arc, delta)
}

// nextTie returns a node, and a destination to which it has two next hops or that is one of two
// equally near gateways.
func (m *mover) nextTie(routes *routing.Incremental) (u, t int32) {
	pairs := m.nodes() * m.nodes()
	for range pairs {
		m.scanned = (m.scanned + 1) % pairs
		m.extraWork++
		u, t = int32(m.scanned%m.nodes()), int32(m.scanned/m.nodes())
		if routes.Hops(u, t) > 1 || m.tiedGateway(routes, u, t) {
			break
		}
	}
	return u, t
}

func (m *mover) tiedGateway(routes *routing.Incremental, u, t int32) bool {
	for exit, gateways := range m.exits {
		i, nearest := slices.Index(gateways, t), routes.NearestExits(exit, u)
		if i < 0 || !nearest[i] || routes.ExitFlow(exit, u) == (routing.ExitFlow{}) {
			continue
		}
		if slices.Contains(nearest[:i], true) || slices.Contains(nearest[i+1:], true) {
			return true
		}
	}
	return false
}

// speedUp moves a pair that is too slow towards its fastest path.
func (m *mover) speedUp() setting {
	if m.fastest == nil {
		m.fastest = routing.NewPathTree(m.graph)
		m.delayLengths, _ = wholeLengths(m.delays.arcMs)
	}
	routes := m.active[0].routes
	limit, from, to := m.slowPair()
	if (limit.From.IsExit || limit.To.IsExit) && m.chance(0.5) {
		exit, node := limit.exit()
		return m.changeExit(routes, exit, node, m.random.Int32N(int32(m.arcs())))
	}
	m.fastest.Grow(m.delayLengths, to)
	m.extraWork += int64(3 * m.arcs())
	// Of the nodes on the fastest path, draw one that sends the traffic elsewhere.
	fast, slow, seen := int32(model.None), int32(model.None), 0
	for u := from; u != to; u = m.graph.Head[m.fastest.Next[u]] {
		arc := m.anyArc(u, func(arc int32) bool { return arc != m.fastest.Next[u] && routes.IsNextHop(arc, to) })
		if arc == model.None {
			continue
		}
		seen++
		if m.random.IntN(seen) == 0 {
			fast, slow = m.fastest.Next[u], arc
		}
	}
	if seen == 0 {
		return none
	}
	m.path = append(m.path[:0], slow)
	m.extendPath(routes, m.graph.Head[slow], to)
	return m.divert(routes, to, fast)
}

// slowPair draws a broken limit, with the nodes between which it is broken.
func (m *mover) slowPair() (limit delayLimit, from, to int32) {
	seen := 0
	draw := func(l *delayLimit, u, v int32) {
		seen++
		if m.random.IntN(seen) == 0 {
			limit, from, to = *l, u, v
		}
	}
	m.delay.eachSlowExit(func(l *delayLimit, gateway int32, _ float64) {
		u, v := l.through(gateway)
		draw(l, u, v)
	})
	first := m.random.IntN(m.nodes())
	for i := range m.nodes() {
		t := int32((first + i) % m.nodes())
		if m.delay.broken[t] == 0 {
			continue
		}
		m.delays.towards(t, func(l *delayLimit) {
			if l.excess(m.delay.slowest[t][l.from]) > 0 {
				draw(l, l.from, t)
			}
		})
		break
	}
	return limit, from, to
}
