package search

import "github.com/netplanner/netplanner/solver/model"

func (n *network) weight(e int) int { return n.links.items[e].weight }

// build builds a link or changes its weight, unless that is pinned. The weight applies both ways,
// except that an installed or previous one brings its own reverse with it.
func (n *network) build(e, weight int) {
	reverse := weight
	if n.Weights == model.PerDirection {
		if previous, back := n.revision.link(e).Weights(); weight == previous {
			reverse = back
		} else if weight == n.edges[e].InstalledWeight {
			reverse = n.edges[e].InstalledReverseWeight
		}
	}
	n.buildDirected(e, weight, reverse)
}

// buildDirected is build with a weight for each direction. They must be equal where weights are symmetric.
func (n *network) buildDirected(e, weight, reverse int) {
	given, l := &n.edges[e], n.links.edit(e)
	if l.weight == 0 {
		n.rewire(e, true)
	}
	l.weight, l.reverse = min(max(weight, 1), model.MaxWeight), min(max(reverse, 1), model.MaxWeight)
	if given.PinnedWeight != 0 {
		l.weight, l.reverse = given.PinnedWeight, given.PinnedReverseWeight
	}
	n.priceLink(e, l.need)
}

// arcWeight returns the weight of one direction of a link.
func (n *network) arcWeight(arc int) int {
	if arc&1 == 0 {
		return n.links.items[arc/2].weight
	}
	return n.links.items[arc/2].reverse
}

// setArcWeight changes one direction of a built link or, where weights are symmetric, both.
func (n *network) setArcWeight(arc, weight int) {
	weights := [2]int{weight, weight}
	if n.Weights == model.PerDirection {
		weights[arc&1^1] = n.arcWeight(arc ^ 1)
	}
	n.buildDirected(arc/2, weights[0], weights[1])
}

// remove takes a built link away.
func (n *network) remove(e int) {
	l := n.links.edit(e)
	n.rewire(e, false)
	n.setBundle(&l.bundle, bundle{}, n.edges[e].A, n.edges[e].B)
	*l = link{}
}

func (n *network) rewire(e int, built bool) {
	n.backbone.Build(e, built)
	n.nodes.edit(n.edges[e].A)
	n.nodes.edit(n.edges[e].B)
	if n.edges[e].Required {
		n.unmet += 1 - 2*count(built)
	}
	n.rewired = true
}

// reweighted reports whether the move has changed the weights or the links.
func (n *network) reweighted() bool {
	for at, e := range n.links.changed {
		if was, is := &n.links.before[at], &n.links.items[e]; was.weight != is.weight || was.reverse != is.reverse {
			return true
		}
	}
	return n.rewired
}

// symmetric reports whether every link has one weight for both directions.
func (n *network) symmetric() bool {
	for _, e := range n.backbone.Links.Members {
		if l := &n.links.items[e]; l.weight != l.reverse {
			return false
		}
	}
	return true
}

// countGaps returns a number that falls with each link that brings the backbone closer to its
// survivability, and is 0 once it is there. It leaves the blocks of the intact backbone behind.
func (n *network) countGaps() int {
	gaps := 0
	for _, risk := range n.risks {
		n.blocks.find(n.backbone, n.open.Members, risk.edges)
		gaps += max(0, n.blocks.components-1)
	}
	n.blocks.find(n.backbone, n.open.Members, nil)
	n.spend(8 * len(n.open.Members) * (1 + len(n.risks)))
	if n.Survivability == model.Connected {
		return max(0, n.blocks.components-1)
	}
	return gaps + max(0, n.blocks.count+2*n.blocks.components-3)
}
