// Package weights sets the OSPF weights of an installed network so that its busiest link is least
// full, and proves how low any weights could get it. Utilisations are shares: 1 is a full link.
package weights

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// Network is an installed backbone with all that it must carry. Its nodes are the backbone
// locations in ascending order, and its links those of the design. It is read-only and safe to share.
type Network struct {
	problem *model.Problem
	design  *model.Design
	graph   *routing.Adjacency
	// locations maps nodes to locations, and nodeOf each location to the node that it is or hangs below.
	locations []int
	nodeOf    []int32
	exits     [][]int32

	// unit is the bits per second of one unit of traffic. capacity is in units, by arc.
	unit              float64
	capacity, perUnit []float64
	demands           []routing.Demand
	// failures begins with the intact network.
	failures []failure
	// delays is nil if no delay is limited.
	delays *delayLimits

	// These weights are by arc. allowed is inService with the pins and the symmetry enforced.
	installed, inService, allowed []int32
	// pinned is by link, and free lists the other links.
	pinned []bool
	free   []int32
	// mostChanges limits the links that differ from installed.
	mostChanges int
}

// NewNetwork reads the installed design of a problem, with the capacities and delays of its
// evaluation. The backbone must stay connected in every failure that it has to withstand. The
// weights of previous, which may be nil, count as those in service.
func NewNetwork(p *model.Problem, installed *model.Design, e *model.Evaluation, previous *model.Design) *Network {
	n := &Network{problem: p, design: installed, nodeOf: make([]int32, len(p.Locations)), mostChanges: model.Unlimited}
	if p.MaxWeightChanges != nil {
		n.mostChanges = *p.MaxWeightChanges
	}
	n.addGraph()
	n.addDemands()
	for _, use := range e.Links {
		capacity := use.Capacity / n.unit
		n.capacity = append(n.capacity, capacity, capacity)
		n.perUnit = append(n.perUnit, 1/capacity, 1/capacity)
	}
	n.addFailures()
	n.addDelayLimits(e)
	n.addWeights(previous)
	return n
}

func (n *Network) addGraph() {
	for u, site := range n.design.Sites {
		if site.Level == model.Backbone {
			n.nodeOf[u] = int32(len(n.locations))
			n.locations = append(n.locations, u)
		}
	}
	for _, u := range n.topDown() {
		n.nodeOf[u] = n.nodeOf[n.design.Sites[u].Parent]
	}
	ends := make([][2]int, len(n.design.Links))
	for i, l := range n.design.Links {
		ends[i] = [2]int{int(n.nodeOf[l.A]), int(n.nodeOf[l.B])}
	}
	n.graph = routing.NewAdjacency(len(n.locations), ends)
	for _, exit := range n.problem.Exits {
		var gateways []int32
		for _, u := range exit.Locations {
			gateways = append(gateways, n.nodeOf[u])
		}
		n.exits = append(n.exits, gateways)
	}
}

// topDown lists the locations below the backbone, each after its parents.
func (n *Network) topDown() []int {
	var order []int
	for _, level := range []model.Level{model.Aggregation, model.Access} {
		for u, site := range n.design.Sites {
			if site.Level == level {
				order = append(order, u)
			}
		}
	}
	return order
}

func (n *Network) addWeights(previous *model.Design) {
	for _, l := range n.design.Links {
		forward, reverse := l.Weights()
		n.installed = append(n.installed, int32(forward), int32(reverse))
	}
	arcs := n.arcsByEnds()
	n.inService = n.weightsOf(cmp.Or(previous, n.design))
	n.allowed = slices.Clone(n.inService)
	n.pinned = make([]bool, n.links())
	for _, l := range n.problem.Links {
		if arc, ok := arcs[[2]int{l.A, l.B}]; ok && l.PinnedWeight > 0 {
			n.pinned[arc/2] = true
			n.allowed[arc], n.allowed[arc^1] = int32(l.PinnedWeight), int32(cmp.Or(l.PinnedReverseWeight, l.PinnedWeight))
		}
	}
	for link, pinned := range n.pinned {
		if !pinned {
			n.free = append(n.free, int32(link))
		}
	}
	n.allowed = n.legalized(n.allowed)
}

// weightsOf reads the weights of any design. A link that it lacks has the installed ones.
func (n *Network) weightsOf(d *model.Design) []int32 {
	weights, arcs := slices.Clone(n.installed), n.arcsByEnds()
	for _, l := range d.Links {
		forward, reverse := l.Weights()
		if arc, ok := arcs[[2]int{l.A, l.B}]; ok && min(forward, reverse) >= 1 && max(forward, reverse) <= model.MaxWeight {
			weights[arc], weights[arc^1] = int32(forward), int32(reverse)
		}
	}
	return weights
}

func (n *Network) arcsByEnds() map[[2]int]int32 {
	arcs := map[[2]int]int32{}
	for i, l := range n.design.Links {
		arcs[[2]int{l.A, l.B}], arcs[[2]int{l.B, l.A}] = int32(2*i), int32(2*i+1)
	}
	return arcs
}

// legalized returns a copy of some weights that keeps the pins and the symmetry.
func (n *Network) legalized(weights []int32) []int32 {
	legal := slices.Clone(n.allowed)
	for _, link := range n.free {
		legal[2*link], legal[2*link+1] = weights[2*link], weights[2*link+1]
		if n.symmetric() {
			legal[2*link+1] = weights[2*link]
		}
	}
	return legal
}

// Design returns the installed network with other weights.
func (n *Network) Design(weights []int32) *model.Design {
	d := n.design.Clone()
	for i := range d.Links {
		l := &d.Links[i]
		l.Weight, l.ReverseWeight = int(weights[2*i]), int(weights[2*i+1])
		if l.ReverseWeight == l.Weight {
			l.ReverseWeight = 0
		}
	}
	return d
}

// InService returns the weights from which changes are counted, by arc. They must not be written.
func (n *Network) InService() []int32 { return n.inService }

func (n *Network) nodes() int      { return len(n.locations) }
func (n *Network) links() int      { return len(n.design.Links) }
func (n *Network) arcs() int       { return 2 * n.links() }
func (n *Network) symmetric() bool { return n.problem.Weights == model.Symmetric }
func (n *Network) allowsTies() bool {
	return n.problem.Routing == model.ECMP
}

// peak is the highest utilisation under some loads.
func (n *Network) peak(loads []int64) (peak float64) {
	for arc, load := range loads {
		if u := float64(load) * n.perUnit[arc]; u > peak {
			peak = u
		}
	}
	return peak
}

func differs(a, b []int32, link int32) bool {
	return a[2*link] != b[2*link] || a[2*link+1] != b[2*link+1]
}

// changedLinks lists the links on which two sets of weights differ.
func changedLinks(a, b []int32) []int32 {
	var links []int32
	for link := range int32(len(a) / 2) {
		if differs(a, b, link) {
			links = append(links, link)
		}
	}
	return links
}

func clampWeight(w float64) int32 { return int32(min(max(math.Round(w), 1), model.MaxWeight)) }
