package routes

import (
	"math"
	"math/rand/v2"
	"slices"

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
}

// Inspect routes the network in every state.
func (k *Known) Inspect(weights []int, n Network) Finding {
	var finding Finding
	worst := 0.0
	for i := range len(k.states) * len(n.Traffic) {
		s, traffic := i/len(n.Traffic), n.Traffic[i%len(n.Traffic)]
		trees, loads := k.route(s, weights, traffic)
		for arc, load := range loads {
			excess := load / (n.Capacities[arc/2] * k.states[s].usable)
			if excess <= 1 {
				continue
			}
			finding.Overloaded = true
			if s == 0 {
				// Deciding an intact path also settles it in most failure states.
				excess *= 1e6
			}
			if excess > worst {
				if pair, ok := k.heaviestOpenPair(s, arc, trees, traffic); ok {
					worst, finding.Pair, finding.HasPair = excess, pair, true
				}
			}
		}
		for from, tree := range trees {
			if tree.tied == model.None {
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

// heaviestOpenPair picks the undecided pair on an arc whose traffic times its hops is largest, since
// a long path also decides its parts.
func (k *Known) heaviestOpenPair(state, arc int, trees []tree, traffic [][]float64) (best Pair, found bool) {
	most := 0.0
	for from, tree := range trees {
		for _, to := range tree.order {
			hops, uses := 0.0, false
			for at := to; at != from; hops++ {
				link := tree.via[at]
				at = k.across(link, at)
				uses = uses || k.arc(link, at) == arc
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
	// via is the last link to each hub, and order the hubs in reach by distance.
	via, order []int
	// tied is the nearest hub with two shortest paths, or model.None.
	tied int
}

func (t *Topology) route(state int, weights []int, traffic [][]float64) ([]tree, []float64) {
	trees, loads := make([]tree, t.graph.Nodes), make([]float64, 2*len(weights))
	carried := make([]float64, t.graph.Nodes)
	for from := range trees {
		trees[from] = t.shortestPaths(&t.states[state], from, weights)
		copy(carried, traffic[from])
		for _, hub := range slices.Backward(trees[from].order[1:]) {
			link := trees[from].via[hub]
			before := t.across(link, hub)
			loads[t.arc(link, before)] += carried[hub]
			carried[before] += carried[hub]
		}
	}
	return trees, loads
}

func (t *Topology) shortestPaths(s *state, from int, weights []int) tree {
	found := tree{via: make([]int, t.graph.Nodes), order: make([]int, 0, t.graph.Nodes), tied: model.None}
	distance, twice := slices.Repeat([]int{math.MaxInt}, t.graph.Nodes), make([]bool, t.graph.Nodes)
	distance[from] = 0
	for frontier := []int{from}; len(frontier) > 0; {
		hub := slices.MinFunc(frontier, func(a, b int) int { return distance[a] - distance[b] })
		frontier = slices.DeleteFunc(frontier, func(h int) bool { return h == hub })
		found.order = append(found.order, hub)
		if twice[hub] && found.tied == model.None {
			found.tied = hub
		}
		for _, link := range t.links[hub] {
			next, length := t.across(link, hub), distance[hub]+weights[link]
			if !s.up(link) || length > distance[next] {
				continue
			}
			if distance[next] == math.MaxInt {
				frontier = append(frontier, next)
			}
			twice[next], distance[next], found.via[next] = length == distance[next], length, link
		}
	}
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
