package search

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// layout is a saved network.
type layout struct {
	sites []site
	links []savedBundle
	// uplinks are those of aggregators whose circuits are forced.
	uplinks []savedBundle
	score   score
}

type savedBundle struct{ at, weight, reverse, forced int }

// score ranks layouts, field by field.
type score struct {
	defects, faults    int
	changes, reweights int
	cost               float64
}

var worstScore = score{defects: math.MaxInt, cost: math.Inf(1)}

func (s score) valid() bool { return s.defects == 0 && s.faults == 0 }

func (s score) beats(t score) bool {
	switch {
	case s.defects != t.defects:
		return s.defects < t.defects
	case s.faults != t.faults:
		return s.faults < t.faults
	case s.changes != t.changes:
		return s.changes < t.changes
	case s.reweights != t.reweights:
		return s.reweights < t.reweights
	}
	return s.cost < t.cost-1e-10*math.Abs(t.cost)
}

func (n *network) score() score {
	s := score{defects: n.defects(&n.totals), faults: count(n.faults > 0 || n.ties > 0), changes: n.changes, reweights: int(n.reweights), cost: n.cost}
	if n.revision != nil && n.cost > n.revision.budget {
		s.faults = 1
	}
	if !s.valid() {
		s.changes, s.reweights, s.cost = 0, 0, n.value()
	}
	return s
}

// save copies the network into a layout, whose memory it reuses.
func (n *network) save(l *layout) {
	l.sites, l.links, l.uplinks, l.score = append(l.sites[:0], n.sites.items...), l.links[:0], l.uplinks[:0], n.score()
	for _, e := range n.backbone.Links.Members {
		built := &n.links.items[e]
		l.links = append(l.links, savedBundle{e, built.weight, built.reverse, built.forced})
	}
	for _, u := range n.Aggregators {
		for at := uplinkAt(u, primary); at <= uplinkAt(u, backup); at++ {
			if forced := n.uplinks.items[at].forced; forced != 0 {
				l.uplinks = append(l.uplinks, savedBundle{at: at, forced: forced})
			}
		}
	}
	n.spend(len(l.sites) / 2)
}

func (n *network) restore(l *layout) {
	n.reset()
	for u, s := range l.sites {
		if s.level != model.Access {
			n.setLevel(u, s.level)
		}
	}
	for u, s := range l.sites {
		for r := range roles {
			if s.choice[r] != none {
				n.attach(u, r, int(s.choice[r]))
			}
		}
	}
	for _, b := range l.links {
		n.links.edit(b.at).forced = b.forced
		n.buildDirected(b.at, b.weight, b.reverse)
	}
	for _, b := range l.uplinks {
		n.uplinks.edit(b.at).forced = b.forced
	}
	n.loose = n.loose[:0]
	n.force()
}

// sameHubs reports whether two layouts have the same backbone nodes.
func (l *layout) sameHubs(m *layout) bool {
	return slices.EqualFunc(l.sites, m.sites, func(a, b site) bool { return (a.level == model.Backbone) == (b.level == model.Backbone) })
}

// design writes out a network that has no defects.
func (n *network) design() *model.Design {
	d := &model.Design{Sites: make([]model.Site, len(n.Sites))}
	for u, s := range n.sites.items {
		g, written := &n.nodes.items[u], model.Site{Level: s.level, Router: none, Parent: int(s.parent[primary])}
		if s.level != model.Access {
			written.Router = g.router
		}
		if c := n.chosen(u, primary); c != nil {
			written.Uplink = c.options[n.uplinks.items[uplinkAt(u, primary)].option].Circuits
		}
		if c := n.chosen(u, backup); c != nil {
			written.Backup = model.Backup{Parent: int(c.parent), Circuits: c.options[n.uplinks.items[uplinkAt(u, backup)].option].Circuits}
		}
		d.Sites[u] = written
	}
	for _, e := range slices.Sorted(slices.Values(n.backbone.Links.Members)) {
		given, l := &n.edges[e], &n.links.items[e]
		written := model.BackboneLink{A: given.A, B: given.B, Circuits: given.Options[l.option].Circuits, Weight: l.weight}
		if l.reverse != l.weight {
			written.ReverseWeight = l.reverse
		}
		d.Links = append(d.Links, written)
	}
	return d
}
