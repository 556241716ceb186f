package verify

import (
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// delays measures one-way delays in the intact network, on the slowest path in use.
type delays struct {
	*audit
	n *network
	// depth is the delay between each location and its backbone node. deepest is the location at or
	// below each location that is farthest from it.
	depth   []float64
	deepest []int
	// crossings lists, by destination node, the limited pairs that cross the backbone.
	crossings [][]crossing
	slowest   []float64
}

// crossing is a way from a node that a limited pair takes, with the delay of its uplinks.
type crossing struct {
	limit, from int
	uplinks     float64
}

func newDelays(a *audit, n *network) *delays {
	m := &delays{
		audit: a, n: n, depth: make([]float64, len(a.d.Sites)), deepest: make([]int, len(a.d.Sites)),
		crossings: make([][]crossing, len(n.locations)), slowest: make([]float64, len(n.locations)),
	}
	for u := range a.d.Sites {
		m.deepest[u] = u
		m.depth[u] = m.climb(u, n.locations[n.node[u]])
	}
	for _, level := range []model.Level{model.Access, model.Aggregation} {
		for u, site := range a.d.Sites {
			if site.Level == level {
				m.join(u, site.Parent)
			}
		}
	}
	a.result.LimitedDelays = make([]float64, len(a.p.DelayLimits))
	for i, limit := range a.p.DelayLimits {
		for _, from := range m.ends(limit.From, limit.To) {
			for _, to := range m.ends(limit.To, limit.From) {
				m.plan(i, from, to)
			}
		}
	}
	return m
}

// climb is the delay from a location up to one above it.
func (m *delays) climb(u, ancestor int) (ms float64) {
	for ; u != ancestor; u = m.d.Sites[u].Parent {
		ms += m.result.Uplinks[u].DelayMs
	}
	return ms
}

// join adds a child's subtree to its parent's. Pairs across the two turn at the parent.
func (m *delays) join(child, parent int) {
	here, there := m.deepest[child], m.deepest[parent]
	m.note(here, there, m.climb(here, parent)+m.climb(there, parent))
	if m.depth[here] > m.depth[there] {
		m.deepest[parent] = here
	}
}

func (m *delays) note(from, to int, ms float64) {
	if ms > m.result.Slowest.Ms {
		m.result.Slowest = model.Delay{From: from, To: to, Ms: ms}
	}
}

// ends returns the locations that an end of a pair stands for.
func (m *delays) ends(end, other model.Endpoint) []int {
	if !end.IsExit {
		return []int{end.Index}
	}
	var locations []int
	for _, gateway := range m.n.exits[end.Index].nearest[m.n.node[other.Index]] {
		locations = append(locations, m.n.locations[gateway])
	}
	return locations
}

// plan measures a limited pair that stays below one node, and leaves any other to measure.
func (m *delays) plan(limit, from, to int) {
	if target := m.n.node[to]; target != m.n.node[from] {
		m.crossings[target] = append(m.crossings[target], crossing{limit, m.n.node[from], m.depth[from] + m.depth[to]})
		return
	}
	turn := from
	for !m.isAtOrBelow(to, turn) {
		turn = m.d.Sites[turn].Parent
	}
	m.result.LimitedDelays[limit] = max(m.result.LimitedDelays[limit], m.climb(from, turn)+m.climb(to, turn))
}

func (m *delays) isAtOrBelow(u, ancestor int) bool {
	for u != ancestor && u != model.None {
		u = m.d.Sites[u].Parent
	}
	return u == ancestor
}

// measure takes the delays to one destination. Pairs with no path are a fault of another kind.
func (m *delays) measure(p *paths) {
	target := p.order[0]
	to := m.deepest[p.locations[target]]
	m.slowest[target] = 0
	for _, u := range p.order[1:] {
		ms := 0.0
		for _, a := range p.candidates(u) {
			if p.leadsIn(u, a) {
				ms = max(ms, m.result.Links[a.link()].DelayMs+m.slowest[a.to])
			}
		}
		m.slowest[u] = ms
		from := m.deepest[p.locations[u]]
		m.note(from, to, m.depth[from]+ms+m.depth[to])
	}
	for _, c := range m.crossings[target] {
		if p.distance[c.from] != unreachable {
			m.result.LimitedDelays[c.limit] = max(m.result.LimitedDelays[c.limit], c.uplinks+m.slowest[c.from])
		}
	}
}

func (m *delays) check() {
	if s := m.result.Slowest; m.p.MaxDelayMs > 0 && !withinLimit(s.Ms, m.p.MaxDelayMs) {
		m.fault(model.TooSlow, "the delay from %s to %s is %.4g ms, and maxDelayMs is %g", m.name(s.From), m.name(s.To), s.Ms, m.p.MaxDelayMs)
	}
	for i, limit := range m.p.DelayLimits {
		if ms := m.result.LimitedDelays[i]; !withinLimit(ms, limit.MaxMs) {
			m.fault(model.TooSlow, "the delay from %s to %s is %.4g ms, and that demand's maxDelayMs is %g",
				m.endName(limit.From), m.endName(limit.To), ms, limit.MaxMs)
		}
	}
}

func (m *delays) endName(end model.Endpoint) string {
	if end.IsExit {
		return "the exit " + words.Name(m.p.Exits[end.Index].Name)
	}
	return m.name(end.Index)
}
