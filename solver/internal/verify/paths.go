package verify

import (
	"math"
	"slices"
)

// unreachable leaves room to add a weight.
const unreachable = math.MaxInt / 2

// paths holds the shortest paths from every node to the nearest of some targets.
type paths struct {
	*backbone
	distance []int
	// order lists the nodes that have a path, nearest first.
	order []int
	// hops counts each node's next hops, and first is one of them.
	hops  []int
	first []arc
	queue queue
}

func newPaths(b *backbone) *paths {
	return &paths{backbone: b, distance: make([]int, len(b.arcs)), hops: make([]int, len(b.arcs)), first: make([]arc, len(b.arcs))}
}

// find is Dijkstra's algorithm, against the direction of the traffic.
func (p *paths) find(down []bool, targets ...int) {
	p.order = p.order[:0]
	for u := range p.distance {
		p.distance[u], p.hops[u] = unreachable, 0
	}
	for _, target := range targets {
		p.distance[target] = 0
		p.queue.add(target, 0)
	}
	for len(p.queue) > 0 {
		at := p.queue.take()
		if at.key != p.distance[at.node] {
			continue
		}
		p.order = append(p.order, at.node)
		for _, a := range p.arcs[at.node] {
			switch distance := at.key + a.back; {
			case distance > p.distance[a.to] || down[a.link()]:
			case distance == p.distance[a.to]:
				p.hops[a.to]++
			default:
				p.distance[a.to], p.hops[a.to] = distance, 1
				p.first[a.to] = arc{a.id ^ 1, at.node, a.back, a.weight}
				p.queue.add(a.to, distance)
			}
		}
	}
}

// leadsIn reports whether an arc from u, if it is up, lies on a shortest path.
func (p *paths) leadsIn(u int, a arc) bool { return p.distance[u] == p.distance[a.to]+a.weight }

// carry forwards the traffic for the one target as OSPF does: each node splits what it holds equally
// among its next hops. It sets flow to all that passes through each node, and adds the traffic to
// load, by arc, unless that has no entries. No link may be down.
func (p *paths) carry(demand *demand, flow, load table) {
	demand.column(p.order[0], flow)
	for _, u := range slices.Backward(p.order[1:]) {
		for _, a := range p.candidates(u) {
			if !p.leadsIn(u, a) {
				continue
			}
			share := 1 / float64(p.hops[u])
			addScaled(flow.row(a.to), flow.row(u), share)
			if len(load.values) > 0 {
				addScaled(load.row(a.id), flow.row(u), share)
			}
		}
	}
}

// candidates returns some arcs from a node, among which are all its next hops.
func (p *paths) candidates(u int) []arc {
	if p.hops[u] == 1 {
		return p.first[u : u+1]
	}
	return p.arcs[u]
}

// tie is a node with several next hops on shortest paths to a destination. All are nodes.
type tie struct {
	from, to int
	via      [2]int
	length   int
}

// tieAt describes the tie at a node that has several next hops. No link may be down.
func (p *paths) tieAt(u int) *tie {
	var via []int
	for _, a := range p.arcs[u] {
		if p.leadsIn(u, a) {
			via = append(via, a.to)
		}
	}
	return &tie{u, p.order[0], [2]int(via), p.distance[u]}
}

// table holds rates, one for each matrix, in rows that stand for nodes or arcs.
type table struct {
	values []float64
	width  int
}

func newTable(rows, width int) table { return table{make([]float64, rows*width), width} }

func (t table) row(i int) []float64 { return t.values[i*t.width : (i+1)*t.width] }

func addScaled(sum, rates []float64, factor float64) {
	for k, rate := range rates {
		sum[k] += rate * factor
	}
}
