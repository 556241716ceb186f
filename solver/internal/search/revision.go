package search

import (
	"github.com/netplanner/netplanner/solver/model"
)

// revision turns the search from the cheapest design to the one closest to a previous design,
// within a budget. Its methods treat a nil revision as one in which nothing counts as a change.
type revision struct {
	previous *model.Design
	// links holds the previous link on each edge, with its weights along that, or the zero value.
	links []model.BackboneLink
	// removals counts the previous routers and links. Those that stay take themselves off again.
	removals int
	budget   float64
	// perChange is the cost that one change of hardware is worth.
	perChange float64
}

// newRevision also marks the catalog's choices that would be changes.
func newRevision(c *catalog, previous *model.Design, budget float64) *revision {
	r := &revision{previous: previous, links: make([]model.BackboneLink, len(c.edges)), removals: len(previous.Links), budget: budget}
	for _, l := range previous.Links {
		if e := c.EdgeBetween(l.A, l.B); e != none {
			l.Weight, l.ReverseWeight = weightsAlong(&c.edges[e], l)
			l.A, l.B = c.edges[e].A, c.edges[e].B
			r.links[e] = l
		}
	}
	for u, s := range previous.Sites {
		r.removals += count(s.Level != model.Access)
		for role := range roles {
			for i := range c.choices[role][model.Access][u] {
				ch := &c.choices[role][model.Access][u][i]
				ch.changes = int8(count(r.uplink(u, role, int(ch.parent)) != ch.options[0].Circuits))
			}
		}
	}
	return r
}

func (r *revision) surcharge(p *price, penaltyFactor float64) float64 {
	return r.perChange*(float64(p.changes)+reweightShare*float64(p.reweights)) + penaltyFactor*max(0, p.cost-r.budget)
}

// changesOf counts a router or link that exists, on top of the removals.
func changesOf(existed, same bool) int { return 1 - count(existed) - count(same) }

// noLink must not be written.
var noLink model.BackboneLink

func (r *revision) link(e int) *model.BackboneLink {
	if r == nil {
		return &noLink
	}
	return &r.links[e]
}

// uplink returns the circuits that a location had to a parent, or anyCircuits.
func (r *revision) uplink(u int, role role, parent int) model.Circuits {
	if r == nil {
		return anyCircuits
	}
	switch was := &r.previous.Sites[u]; {
	case role == primary && was.Parent == parent:
		return was.Uplink
	case role == backup && was.Backup.Parent == parent:
		return was.Backup.Circuits
	}
	return anyCircuits
}

func (r *revision) routerChanges(u int, level model.Level, router int) int {
	if r == nil {
		return 0
	}
	was := r.previous.Sites[u]
	return changesOf(was.Level != model.Access, was.Level == level && was.Router == router)
}
