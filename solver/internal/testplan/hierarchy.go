package testplan

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// hierarchy is what one choice of parents asks of the uplinks and of the backbone.
type hierarchy struct {
	// uplinkNeed is the capacity that each uplink needs.
	uplinkNeed []float64
	// situations starts with the intact network. Only a Protected problem has more.
	situations []*situation
	deadlines  []deadline
}

// situation is the network below the backbone after a router, an uplink or a shared risk fails.
type situation struct {
	router int
	cut    [][2]int
	// harmless is set if nothing fails on which a location with two uplinks relies.
	harmless bool
	// via is the parent in use and hub the backbone node, or None.
	via, hub []int
	// demands has each matrix between backbone nodes and exits.
	demands [][][]float64
}

// deadline is the delay that the backbone may add between two nodes, or a node and an exit.
type deadline struct {
	from, to int
	ms       float64
}

// newHierarchy returns nil if the present parents break a rule whatever the backbone is.
func (e *enumeration) newHierarchy() *hierarchy {
	intact := e.attach(model.None, nil)
	h := &hierarchy{uplinkNeed: make([]float64, len(e.uplinks)), situations: []*situation{intact}}
	for i, l := range e.uplinks {
		share := e.p.MaxUtilization
		if l.b != e.sites[l.a].Parent {
			share = e.p.FailureUtilization
		}
		h.uplinkNeed[i] = e.border(intact, l.a) / share
	}
	for _, s := range e.failuresBelow() {
		for u, site := range e.sites {
			if site.HasBackup() && s.hub[u] == model.None && u != s.router {
				return nil
			}
		}
		if e.p.Survivability != model.Protected {
			continue
		}
		h.situations = append(h.situations, s)
		for i, l := range e.uplinks {
			if s.via[l.a] == l.b && e.takesMovedTraffic(s, l.a) {
				h.uplinkNeed[i] = max(h.uplinkNeed[i], e.border(s, l.a)/e.p.FailureUtilization)
			}
		}
	}
	if e.tuning() {
		clear(h.uplinkNeed)
	}
	if h.deadlines = e.findDeadlines(intact); slices.ContainsFunc(h.deadlines, func(d deadline) bool { return d.ms < 0 }) {
		return nil
	}
	return h
}

func (e *enumeration) feeds(u int) bool {
	return slices.ContainsFunc(e.sites, func(s model.Site) bool { return s.HasBackup() && (s.Parent == u || s.Backup.Parent == u) })
}

func (e *enumeration) guarded(u int) bool {
	return e.sites[u].Level != model.Backbone && (e.sites[u].HasBackup() || e.feeds(u))
}

func (e *enumeration) failuresBelow() (list []*situation) {
	for u, site := range e.sites {
		if site.Level == model.Backbone || e.feeds(u) {
			list = append(list, e.attach(u, nil))
		}
		if e.guarded(u) {
			list = append(list, e.attach(model.None, [][2]int{{u, site.Parent}}))
		}
	}
	for _, risk := range e.p.SharedRisks {
		list = append(list, e.attach(model.None, risk.Links))
	}
	return list
}

func cuts(cut [][2]int, u, v int) bool {
	return slices.ContainsFunc(cut, func(ends [2]int) bool { return joins(ends[0], ends[1], u, v) })
}

func (e *enumeration) attach(router int, cut [][2]int) *situation {
	none := slices.Repeat([]int{model.None}, len(e.sites))
	s := &situation{router: router, cut: cut, harmless: router == model.None, via: none, hub: slices.Clone(none)}
	for _, u := range e.at(model.Backbone) {
		if u != router {
			s.hub[u] = u
		}
	}
	for _, level := range []model.Level{model.Aggregation, model.Access} {
		for _, l := range e.uplinks {
			down := cuts(cut, l.a, l.b) && e.guarded(l.a)
			s.harmless = s.harmless && !down
			if e.sites[l.a].Level == level && l.a != router && !down && s.hub[l.a] == model.None && s.hub[l.b] != model.None {
				s.via[l.a], s.hub[l.a] = l.b, s.hub[l.b]
			}
		}
	}
	return s
}

func (e *enumeration) takesMovedTraffic(s *situation, top int) bool {
	for u, site := range e.sites {
		if s.via[u] != model.None && s.via[u] != site.Parent && (u == top || s.via[u] == top) {
			return true
		}
	}
	return false
}

// top returns the backbone node of a location, or None, and leaves an exit as it is.
func (s *situation) top(end int) int {
	if end >= len(s.hub) {
		return end
	}
	return s.hub[end]
}

// border is the most traffic that leaves or enters a location's subtree.
func (e *enumeration) border(s *situation, top int) (most float64) {
	inside := func(end int) bool { return end == top || end < len(s.via) && s.via[end] == top }
	for _, demand := range e.demands {
		var out, in float64
		for u := range demand {
			for v := range demand {
				if inside(u) && !inside(v) && s.top(v) != model.None {
					out, in = out+demand[u][v], in+demand[v][u]
				}
			}
		}
		most = max(most, out, in)
	}
	return most
}

func (e *enumeration) backboneDemands(s *situation) [][][]float64 {
	for _, demand := range e.demands[len(s.demands):] {
		sums := square(len(demand))
		for u := range demand {
			for v, rate := range demand[u] {
				if g, h := s.top(u), s.top(v); g != model.None && h != model.None && g != h {
					sums[g][h] += rate
				}
			}
		}
		s.demands = append(s.demands, sums)
	}
	return s.demands
}

// findDeadlines takes the uplinks' delay off each limit. A pair below one node gets a deadline too, which
// the backbone meets if it is not negative.
func (e *enumeration) findDeadlines(intact *situation) (list []deadline) {
	end := func(at model.Endpoint) int {
		if at.IsExit {
			return len(e.sites) + at.Index
		}
		return at.Index
	}
	add := func(u, v int, ms float64) {
		list = append(list, deadline{intact.top(u), intact.top(v), ms*(1+model.Slack) - e.uplinkDelay(u, v)})
	}
	for _, limit := range e.p.DelayLimits {
		add(end(limit.From), end(limit.To), limit.MaxMs)
	}
	for u := 0; e.p.MaxDelayMs > 0 && u < len(e.sites); u++ {
		for v := range e.sites {
			add(u, v, e.p.MaxDelayMs)
		}
	}
	return list
}

// uplinkDelay sums the uplinks that have exactly one of two ends below them.
func (e *enumeration) uplinkDelay(u, v int) (ms float64) {
	for top, site := range e.sites {
		if site.Level != model.Backbone && e.below(u, top) != e.below(v, top) {
			ms += delay(e.p, top, site.Parent)
		}
	}
	return ms
}

func (e *enumeration) below(end, ancestor int) bool {
	return end == ancestor || end < len(e.sites) && e.sites[end].Parent != model.None && e.below(e.sites[end].Parent, ancestor)
}

// removals is the cost of removing what is installed and has no place among the sites and links.
func (e *enumeration) removals(links []link) (sum float64) {
	for _, r := range e.p.Installed.Routers {
		if e.sites[r.Location].Level != model.Access {
			continue
		}
		if e.tuning() {
			return math.Inf(1)
		}
		sum += r.RemoveCost
	}
	for _, l := range e.p.Installed.Links {
		if !builds(links, l.A, l.B) {
			sum += l.RemoveCost
		}
	}
	return sum
}
