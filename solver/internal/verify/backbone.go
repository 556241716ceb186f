package verify

import "github.com/netplanner/netplanner/solver/model"

// backbone is the top level of a design as a graph of nodes numbered from 0. A failure is a set of
// links that are down: those of a failed node are all down.
type backbone struct {
	// locations maps nodes to locations, and node maps each location to the node above it.
	locations, node []int
	arcs            [][]arc
	// links holds each link's arc from A to B.
	links []tailedArc
}

// arc is one direction of a link. Its id is twice the link's index, plus one if it runs from B to A.
type arc struct {
	id, to int
	// back is the weight of the other direction.
	weight, back int
}

type tailedArc struct {
	from int
	arc
}

func (a arc) link() int { return a.id >> 1 }

func newBackbone(d *model.Design) *backbone {
	b := &backbone{node: make([]int, len(d.Sites))}
	for u, site := range d.Sites {
		if site.Level == model.Backbone {
			b.node[u] = len(b.locations)
			b.locations = append(b.locations, u)
		}
	}
	for u := range d.Sites {
		top := u
		for d.Sites[top].Level != model.Backbone {
			top = d.Sites[top].Parent
		}
		b.node[u] = b.node[top]
	}
	b.arcs = make([][]arc, len(b.locations))
	for i, l := range d.Links {
		// A weight out of range is a fault already, but the design still gets its loads.
		forward, reverse := l.Weights()
		forward, reverse = min(max(forward, 1), model.Unlimited), min(max(reverse, 1), model.Unlimited)
		from, to := b.node[l.A], b.node[l.B]
		there := arc{2 * i, to, forward, reverse}
		b.links = append(b.links, tailedArc{from, there})
		b.arcs[from] = append(b.arcs[from], there)
		b.arcs[to] = append(b.arcs[to], arc{2*i + 1, from, reverse, forward})
	}
	return b
}

// partition is the connected pieces of a backbone.
type partition struct {
	// piece maps each node to its piece, and first each piece to its lowest node.
	piece, first []int
	// order lists the nodes depth first, so that those that follow each other are mostly neighbours.
	order, stack []int
}

func (p *partition) find(b *backbone, down []bool) {
	p.first, p.piece, p.order = p.first[:0], p.piece[:0], p.order[:0]
	for range b.arcs {
		p.piece = append(p.piece, model.None)
	}
	for first := range b.arcs {
		if p.piece[first] != model.None {
			continue
		}
		p.piece[first] = len(p.first)
		p.first = append(p.first, first)
		p.stack = append(p.stack, first)
		for len(p.stack) > 0 {
			u := pop(&p.stack)
			p.order = append(p.order, u)
			for _, a := range b.arcs[u] {
				if p.piece[a.to] == model.None && !down[a.link()] {
					p.piece[a.to] = p.piece[u]
					p.stack = append(p.stack, a.to)
				}
			}
		}
	}
}

func pop(stack *[]int) int {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

func mark(flags []bool, which []int, value bool) {
	for _, i := range which {
		flags[i] = value
	}
}
