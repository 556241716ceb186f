package routes

import (
	"context"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/ospf"
)

// Pair is two hubs in one state of the network.
type Pair struct{ state, from, to int }

// Decisions are the paths given to some pairs. They are immutable and share their past.
type Decisions struct {
	*Topology
	earlier *Decisions
	pair    Pair
	// links is the path of pair, and nil if nothing is decided.
	links []int
}

// Undecided returns the decisions that leave every path open.
func (t *Topology) Undecided() *Decisions { return &Decisions{Topology: t} }

// With adds the path of a pair in the intact network.
func (d *Decisions) With(from, to int, links []int) *Decisions {
	return &Decisions{d.Topology, d, Pair{0, from, to}, links}
}

// Realize looks for weights under which the decided paths are the unique shortest ones.
func (d *Decisions) Realize(ctx context.Context) ospf.Realization {
	var paths []ospf.Path
	for ; d.links != nil; d = d.earlier {
		paths = append(paths, ospf.Path{Links: d.links, From: d.pair.from, To: d.pair.to, Down: d.states[d.pair.state].down})
	}
	return ospf.Realize(ctx, d.graph, paths)
}

// Known holds the paths that follow from some decisions: each part of a unique shortest path is one,
// and stays one when links off it fail.
type Known struct {
	*Decisions
	// paths is indexed by state, and then by from·hubs + to for from < to. Links start at either end.
	paths [][][]int
}

// Known works out what follows from the decisions.
func (d *Decisions) Known() *Known {
	k := &Known{Decisions: d, paths: make([][][]int, len(d.states))}
	for s := range k.paths {
		k.paths[s] = make([][]int, d.graph.Nodes*d.graph.Nodes)
	}
	for ; d.links != nil; d = d.earlier {
		start := d.pair.from
		for i := range d.links {
			end := start
			for j := i; j < len(d.links); j++ {
				end = d.across(d.links[j], end)
				k.record(Pair{d.pair.state, start, end}, d.links[i:j+1])
			}
			start = d.across(d.links[i], start)
		}
	}
	return k
}

func (k *Known) path(p Pair) *[]int {
	return &k.paths[p.state][min(p.from, p.to)*k.graph.Nodes+max(p.from, p.to)]
}

func (k *Known) record(p Pair, links []int) {
	*k.path(p) = links
	for s := 1; s < len(k.states) && p.state == 0; s++ {
		if !slices.ContainsFunc(links, func(link int) bool { return !k.states[s].up(link) }) {
			*k.path(Pair{s, p.from, p.to}) = links
		}
	}
}

// Arc is one direction of a link in one state, with the ordered pairs of hubs known to use it.
type Arc struct {
	Link  int
	Pairs [][2]int
	// Usable is the share of the link's capacity that they may take.
	Usable float64
}

// Arcs yields the arcs that carry a known path. Each is valid until the next.
func (k *Known) Arcs(yield func(*Arc) bool) {
	n, pairs := k.graph.Nodes, make([][][2]int, 2*len(k.graph.Links))
	for s, paths := range k.paths {
		for i := range pairs {
			pairs[i] = pairs[i][:0]
		}
		for at, links := range paths {
			from, to := at/n, at%n
			if links != nil && !k.startsAt(links, from) {
				from, to = to, from
			}
			hub := from
			for _, link := range links {
				arc := k.arc(link, hub)
				pairs[arc], pairs[arc^1] = append(pairs[arc], [2]int{from, to}), append(pairs[arc^1], [2]int{to, from})
				hub = k.across(link, hub)
			}
		}
		for arc := range pairs {
			if len(pairs[arc]) > 0 && !yield(&Arc{arc / 2, pairs[arc], k.states[s].usable}) {
				return
			}
		}
	}
}

func (k *Known) startsAt(links []int, end int) bool {
	return k.graph.Links[links[0]].A == end || k.graph.Links[links[0]].B == end
}

// Branch returns one decision for each path of the pair that agrees with the known ones. It reports
// false if there are too many to list.
func (k *Known) Branch(p Pair) ([]*Decisions, bool) {
	const mostPaths, mostSteps = 2000, 400_000
	var children []*Decisions
	hubs, links, steps := []int{p.from}, []int{}, 0
	var extend func(at int)
	extend = func(at int) {
		if at == p.to {
			children = append(children, &Decisions{k.Topology, k.Decisions, p, slices.Clone(links)})
			return
		}
		for _, arc := range k.arcs.Out[at] {
			link, next := arc.Link(), int(arc.To)
			steps++
			if steps > mostSteps || !k.states[p.state].up(link) || slices.Contains(hubs, next) {
				continue
			}
			hubs, links = append(hubs, next), append(links, link)
			if k.agrees(p.state, hubs, links) {
				extend(next)
			}
			hubs, links = hubs[:len(hubs)-1], links[:len(links)-1]
		}
	}
	extend(p.from)
	return children, steps <= mostSteps && len(children) <= mostPaths
}

// agrees reports whether each part of a path that ends at its last hub is the known one, if any.
func (k *Known) agrees(state int, hubs, links []int) bool {
	for i := range links {
		known := *k.path(Pair{state, hubs[i], hubs[len(links)]})
		if len(known) > 0 && len(known) != len(links)-i ||
			slices.ContainsFunc(known, func(link int) bool { return !slices.Contains(links[i:], link) }) {
			return false
		}
	}
	return true
}

// AgreeWith reports whether the decided paths are the shortest ones under the weights.
func (d *Decisions) AgreeWith(weights []int) bool {
	lengths := lengthsOf(weights)
	for ; d.links != nil; d = d.earlier {
		via, at := d.shortestPaths(d.pair.state, d.pair.from, lengths).Via, d.pair.to
		for _, link := range slices.Backward(d.links) {
			if int(via[at])/2 != link {
				return false
			}
			at = d.across(link, at)
		}
	}
	return true
}
