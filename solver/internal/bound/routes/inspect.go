package routes

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// Network is the traffic between the hubs of a topology, in each matrix, and the capacities of its links.
type Network struct {
	Traffic    [][][]float64
	Capacities []float64
}

// Finding is what routing a network under some weights showed.
type Finding struct {
	Overloaded, Tied bool
	// Pair, if HasPair, is undecided and takes part in the worst overload, or else in a tie.
	Pair    Pair
	HasPair bool
	// excess ranks the overload of Pair.
	excess float64
}

// Inspect routes the network in every state.
func (k *Known) Inspect(weights []int, n Network) Finding {
	var finding Finding
	lengths, trees := lengthsOf(weights), make([]tree, k.graph.Nodes)
	for s := range k.states {
		for from := range trees {
			trees[from] = k.shortestPaths(s, from, lengths)
		}
		for _, traffic := range n.Traffic {
			k.inspectLoads(s, trees, traffic, n.Capacities, &finding)
		}
		for from, tree := range trees {
			if tree.tied == routing.None {
				continue
			}
			finding.Tied = true
			if pair := (Pair{s, from, tree.tied}); !finding.HasPair && *k.path(pair) == nil {
				finding.Pair, finding.HasPair = pair, true
			}
		}
	}
	return finding
}

func (k *Known) inspectLoads(state int, trees []tree, traffic [][]float64, capacities []float64, finding *Finding) {
	// Deciding an intact path also settles it in most failure states.
	const intactPriority = 1e6
	loads := make([]float64, 2*len(capacities))
	for from, tree := range trees {
		tree.Carry(traffic[from], loads)
	}
	for arc, load := range loads {
		excess := load / (capacities[arc/2] * k.states[state].usable)
		if excess <= 1 {
			continue
		}
		finding.Overloaded = true
		if state == 0 {
			excess *= intactPriority
		}
		if excess <= finding.excess {
			continue
		}
		if pair, ok := k.heaviestOpenPair(state, arc, trees, traffic); ok {
			finding.excess, finding.Pair, finding.HasPair = excess, pair, true
		}
	}
}

// heaviestOpenPair picks the undecided pair on an arc whose traffic times its hops is largest, since
// a long path also decides its parts.
func (k *Known) heaviestOpenPair(state, arc int, trees []tree, traffic [][]float64) (best Pair, found bool) {
	most := 0.0
	for from, tree := range trees {
		for _, hub := range tree.Order {
			to, hops, uses := int(hub), 0.0, false
			for at := to; at != from; hops++ {
				via := int(tree.Via[at])
				at = k.arcs.Tail(via)
				uses = uses || via == arc
			}
			if pair := (Pair{state, from, to}); uses && *k.path(pair) == nil && traffic[from][to]*hops > most {
				best, found, most = pair, true, traffic[from][to]*hops
			}
		}
	}
	if intact := (Pair{0, best.from, best.to}); found && *k.path(intact) == nil {
		return intact, true
	}
	return best, found
}

// tree holds shortest paths from one hub.
type tree struct {
	*routing.Tree
	// tied is the nearest hub with two shortest paths, or routing.None.
	tied int
}

func lengthsOf(weights []int) []float64 {
	lengths := make([]float64, 0, 2*len(weights))
	for _, weight := range weights {
		lengths = append(lengths, float64(weight), float64(weight))
	}
	return lengths
}

func (t *Topology) shortestPaths(state, from int, lengths []float64) tree {
	found := tree{Tree: routing.NewTree(t.arcs)}
	found.Grow(from, lengths, t.states[state].down)
	_, found.tied = found.Ties(lengths, t.states[state].down)
	return found
}

// Guess returns weights that fall with capacity, by the given power, and are unlikely to tie. Pinned
// weights, and installed ones that cost to change, stay.
func (t *Topology) Guess(n Network, power float64, random *rand.Rand) []int {
	weights := make([]int, len(t.graph.Links))
	for i, l := range t.graph.Links {
		share := math.Pow(slices.Min(n.Capacities)/n.Capacities[i], power)
		weights[i] = 1 + int(share*model.MaxWeight*(0.6+0.39*random.Float64()))
		if l.Pinned > 0 {
			weights[i] = l.Pinned
		} else if l.Installed > 0 && l.ChangeCost > 0 {
			weights[i] = l.Installed
		}
	}
	return weights
}
