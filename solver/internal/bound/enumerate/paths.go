// Package enumerate searches all single-path routings of a small backbone whose links and traffic are
// fixed, and sizes the links to each. It needs no LP engine, and so visits some hundred times as many
// nodes as the tree does.
//
// Unique shortest paths meet in one piece or not at all, so each decided path rules out many others.
// Prices on the arcs give a Lagrangian bound, and rule out further paths and sizes.
package enumerate

import (
	"math/bits"
	"slices"
)

// MostLinks is what the bit sets hold, of links and of nodes.
const MostLinks = 32

// Link joins two nodes. Arc 2i is link i from A to B, and arc 2i+1 its reverse.
type Link struct {
	A, B int
	// Sizes ascend by capacity.
	Sizes []Size
}

// Size is a way to build a link, with the traffic that it may carry each way.
type Size struct{ Capacity, Cost float64 }

// pair is two nodes with traffic between them.
type pair struct {
	from, to    int
	there, back float64
}

// path leads from a pair's first node to its second.
type path struct {
	arcs  uint64
	nodes uint32
	pair  int32
	// surcharge is what it costs above the pair's cheapest path, at the last prices.
	surcharge float64
}

const forwardArcs = 0x5555_5555_5555_5555

func (p *path) links() uint64 { return (p.arcs | p.arcs>>1) & forwardArcs }

// Network is a backbone with all its simple paths. It is read-only.
type Network struct {
	links []Link
	pairs []pair
	// paths are sorted by pair.
	paths []path
}

// NewNetwork lists the paths of each pair with traffic. It returns nil if they are more than mostPaths.
func NewNetwork(links []Link, traffic [][]float64, mostPaths int) *Network {
	if len(links) > MostLinks || len(traffic) > MostLinks {
		return nil
	}
	n := &Network{links: links}
	leaving := make([][]int, len(traffic))
	for i, l := range links {
		leaving[l.A], leaving[l.B] = append(leaving[l.A], 2*i), append(leaving[l.B], 2*i+1)
	}
	steps := 0
	for from := range traffic {
		found := make([][]path, len(traffic))
		var extend func(at int, p path)
		extend = func(at int, p path) {
			found[at] = append(found[at], p)
			steps++
			for _, arc := range leaving[at] {
				if next := n.head(arc); p.nodes&(1<<next) == 0 && steps <= 2*mostPaths {
					extend(next, path{arcs: p.arcs | 1<<arc, nodes: p.nodes | 1<<next})
				}
			}
		}
		if extend(from, path{nodes: 1 << from}); steps > 2*mostPaths {
			return nil
		}
		for to := from + 1; to < len(traffic); to++ {
			if traffic[from][to]+traffic[to][from] == 0 {
				continue
			}
			if len(found[to]) == 0 {
				return nil
			}
			for _, p := range found[to] {
				p.pair = int32(len(n.pairs))
				n.paths = append(n.paths, p)
			}
			n.pairs = append(n.pairs, pair{from, to, traffic[from][to], traffic[to][from]})
		}
	}
	return n
}

func (n *Network) head(arc int) int {
	if arc%2 == 0 {
		return n.links[arc/2].B
	}
	return n.links[arc/2].A
}

// agrees reports whether the common part of two paths is one path or empty.
func agrees(p, q *path) bool {
	return bits.OnesCount32(p.nodes&q.nodes) <= bits.OnesCount64(p.links()&q.links())+1
}

// Route is the path of one pair, as links in order.
type Route struct {
	From, To int
	Links    []int
}

func (n *Network) route(p *path) Route {
	r := Route{From: n.pairs[p.pair].from, To: n.pairs[p.pair].to}
	var arcs []int
	for rest := p.arcs; rest != 0; rest &= rest - 1 {
		arcs = append(arcs, bits.TrailingZeros64(rest))
	}
	for at := r.From; at != r.To; {
		arc := arcs[slices.IndexFunc(arcs, func(arc int) bool { return n.head(arc^1) == at })]
		r.Links, at = append(r.Links, arc/2), n.head(arc)
	}
	return r
}

// arcValues holds a load or a price for each arc.
type arcValues [2 * MostLinks]float64

// carry adds a pair's traffic over some arcs.
func (v *arcValues) carry(arcs uint64, p *pair) {
	for ; arcs != 0; arcs &= arcs - 1 {
		arc := bits.TrailingZeros64(arcs) & 63
		v[arc] += p.there
		v[arc^1] += p.back
	}
}

// price is what a pair's traffic pays over some arcs.
func (v *arcValues) price(arcs uint64, p *pair) float64 {
	there, back := 0.0, 0.0
	for ; arcs != 0; arcs &= arcs - 1 {
		arc := bits.TrailingZeros64(arcs) & 63
		there += v[arc]
		back += v[arc^1]
	}
	return there*p.there + back*p.back
}
