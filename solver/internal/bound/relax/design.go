package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/routes"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/model"
)

// LinksIntegral reports whether the point builds whole links.
func (p *Point) LinksIntegral() bool {
	for _, i := range p.support {
		e := &p.edges[i]
		if slices.ContainsFunc(p.x[e.first:e.first+len(e.Options)], isFractional) {
			return false
		}
	}
	return true
}

// Topology returns the edges that the point builds, and the graph of them, link for edge.
func (p *Point) Topology() ([]int, *routes.Topology) {
	locations := make([]int, p.hubs)
	for h := range locations {
		locations[h] = p.parents[h].location
	}
	var edges []int
	var links []routes.Link
	for _, i := range p.support {
		if e := p.edges[i]; p.built[i] > 0.5 {
			edges, links = append(edges, i), append(links, routes.Link{Edge: e.Edge, From: e.a, To: e.b})
		}
	}
	return edges, routes.NewTopology(p.in, locations, links)
}

// Network returns the point's traffic between hubs and its capacities on the given edges.
func (p *Point) Network(edges []int) routes.Network {
	var n routes.Network
	for m := range p.in.Matrices {
		n.Traffic = append(n.Traffic, p.demandIn(m).traffic)
	}
	for _, i := range edges {
		n.Capacities = append(n.Capacities, p.capacity[i])
	}
	return n
}

// Design returns the design of a whole point of a decided relaxation, with the edges' weights.
// reverse is nil if both directions have the same.
func (p *Point) Design(edges, weights, reverse []int) *model.Design {
	d := p.withoutLinks()
	for link, i := range edges {
		e := &p.edges[i]
		for k, o := range e.Options {
			if p.x[e.first+k] > 0.5 {
				d.Links = append(d.Links, model.BackboneLink{A: e.A, B: e.B, Circuits: o.Circuits, Weight: weights[link]})
			}
		}
		if reverse != nil && reverse[link] != weights[link] {
			d.Links[link].ReverseWeight = reverse[link]
		}
	}
	return d
}

func (p *Point) withoutLinks() *model.Design {
	d := &model.Design{Sites: make([]model.Site, len(p.clients))}
	for u := range p.clients {
		ch := p.choices[p.likeliest[u]]
		d.Sites[u] = model.Site{Level: ch.level, Router: model.None, Parent: model.None}
		if ch.option != nil {
			d.Sites[u].Parent, d.Sites[u].Uplink = p.parents[ch.parent].location, ch.option.Circuits
		}
		if b := p.likeliestBackup(u); b != nil {
			d.Sites[u].Backup = model.Backup{Parent: p.parents[b.parent].location, Circuits: b.option.Circuits}
		}
	}
	for _, parent := range p.parents {
		for i, column := range parent.routers {
			if p.x[column] > 0.5 {
				d.Sites[parent.location].Router = p.in.Sites[parent.location].Routers[parent.level][i].Router
			}
		}
	}
	return d
}

// Hint rounds the point into a start for the primal search.
func (p *Point) Hint() search.Hint {
	hint := search.Hint{Parents: slices.Repeat([]int{model.None}, len(p.in.Sites))}
	for i, parent := range p.parents {
		if p.open[i] >= 0.5 && i < p.hubs {
			hint.Hubs = append(hint.Hubs, parent.location)
		} else if p.open[i] > 0.5 {
			hint.Aggregators = append(hint.Aggregators, parent.location)
		}
	}
	for _, i := range p.support {
		if e := p.edges[i]; p.built[i] >= 0.4 && min(p.open[e.a], p.open[e.b]) >= 0.5 {
			hint.Links = append(hint.Links, model.BackboneLink{A: e.A, B: e.B})
		}
	}
	for u := range p.clients {
		if ch := p.choices[p.likeliest[u]]; ch.option != nil && p.open[ch.parent] > 0.5 {
			hint.Parents[u] = p.parents[ch.parent].location
		}
	}
	return hint
}

// Hubs returns how many hubs the point opens at all.
func (p *Point) Hubs() int { return len(p.active) }
