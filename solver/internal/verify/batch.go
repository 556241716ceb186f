package verify

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// batchBytes bounds the memory that one batch of outages takes. Each batch routes the intact network
// once more, so smaller ones are slower.
const batchBytes = 40 << 20

// batch is a run of neighbouring outages that are routed together, one destination at a time.
type batch struct {
	outages []*outage
	// peaks is by backbone link.
	peaks []peak
}

func (a *audit) reroutes() bool { return a.options.Analyze || a.p.Survivability == model.Protected }

// batches does not depend on the number of cores, so that no figure does.
func (a *audit) batches(n *network, listed []outage) []batch {
	outages, total := n.byNeighbourhood(listed), 0
	for _, o := range outages {
		total += a.bytesFor(n, o)
	}
	// An even number of equal batches keeps two cores busy to the end.
	const worthSharing = batchBytes / 16
	count := 1
	if total > batchBytes || a.options.Analyze && total > worthSharing {
		count = 2 * (1 + total/(2*batchBytes))
	}
	var batches []batch
	start, bytes := 0, 0
	for i, o := range outages {
		bytes += a.bytesFor(n, o)
		if bytes > total/count || i == len(outages)-1 {
			batches = append(batches, batch{outages: outages[start : i+1]})
			start, bytes = i+1, 0
		}
	}
	return batches
}

// byNeighbourhood orders outages by the backbone node at which they happen, depth first.
func (n *network) byNeighbourhood(listed []outage) []*outage {
	place := make([]int, len(n.locations))
	for i, node := range n.pieces.order {
		place[node] = i
	}
	outages, places := make([]*outage, len(listed)), make([]int, len(listed))
	for i := range listed {
		outages[i] = &listed[i]
		switch f := listed[i].Failure; f.Kind {
		case model.LinkFailure:
			places[i] = max(place[n.links[f.Index].from], place[n.links[f.Index].to])
		case model.RiskFailure:
		default:
			places[i] = place[n.node[f.Index]]
		}
	}
	slices.SortStableFunc(outages, func(a, b *outage) int { return places[a.number] - places[b.number] })
	return outages
}

// bytesFor estimates the memory of an outage's loads and changes. Locations that move to another node
// change four demands of every node.
func (a *audit) bytesFor(n *network, o *outage) int {
	const loadBytes, changeBytes = 8, 24
	if !o.binding || !a.reroutes() {
		return 0
	}
	moves := len(o.guarded)
	if o.router != model.None {
		for _, child := range n.children[o.router] {
			if a.d.Sites[child].HasBackup() || len(n.children[child]) > 0 {
				moves++
			}
		}
	}
	changes := (4*min(moves, len(n.locations)) + len(n.exits)) * len(n.locations) * n.matrices
	return loadBytes*len(n.load.values) + changeBytes*changes
}
