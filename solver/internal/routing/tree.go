package routing

import (
	"math"
	"slices"
)

// Tree holds one shortest path from a root to each node. It reuses its memory, since it runs between
// any two solves of a linear program.
type Tree struct {
	// Distance is +Inf for a node out of reach.
	Distance []float64
	// Via is the last arc of each node's path, or None.
	Via []int32
	// Order lists the nodes in reach by distance, the root first.
	Order []int32
	// Transit is how many nodes, counted from 0, may lie inside a path. It starts as all.
	Transit int

	graph    *Graph
	frontier []int32
	carried  []float64
}

// NewTree returns a tree that Grow fills.
func NewTree(g *Graph) *Tree {
	nodes := len(g.Out)
	return &Tree{Distance: make([]float64, nodes), Via: make([]int32, nodes), Transit: nodes, graph: g}
}

// Grow runs Dijkstra's algorithm. The lengths follow the arcs and may be 0. down follows the links
// and may be nil. Of equal paths it keeps the first that it finds, so a direct link wins.
func (t *Tree) Grow(root int, lengths []float64, down []bool) {
	for v := range t.Distance {
		t.Distance[v], t.Via[v] = math.Inf(1), None
	}
	t.Distance[root], t.Order = 0, t.Order[:0]
	t.frontier = append(t.frontier[:0], int32(root))
	for len(t.frontier) > 0 {
		u := t.takeNearest()
		t.Order = append(t.Order, int32(u))
		if u >= t.Transit && u != root {
			continue
		}
		for _, a := range t.graph.Out[u] {
			through := t.Distance[u] + lengths[a.ID]
			if through >= t.Distance[a.To] || down != nil && down[a.Link()] {
				continue
			}
			if t.Via[a.To] == None {
				t.frontier = append(t.frontier, a.To)
			}
			t.Distance[a.To], t.Via[a.To] = through, a.ID
		}
	}
}

func (t *Tree) takeNearest() int {
	nearest, last := 0, len(t.frontier)-1
	for i, v := range t.frontier {
		if t.Distance[v] < t.Distance[t.frontier[nearest]] {
			nearest = i
		}
	}
	u := t.frontier[nearest]
	t.frontier[nearest], t.frontier = t.frontier[last], t.frontier[:last]
	return int(u)
}

// Ties counts the arcs that end a second shortest path, and returns the nearest node that one enters,
// or None. The arguments are those of Grow, and the lengths are whole numbers.
func (t *Tree) Ties(lengths []float64, down []bool) (ties, nearest int) {
	nearest = None
	for _, v := range slices.Backward(t.Order) {
		for _, a := range t.graph.Out[v] {
			if in := a.ID ^ 1; in != t.Via[v] && t.Distance[a.To]+lengths[in] == t.Distance[v] && (down == nil || !down[a.Link()]) {
				ties, nearest = ties+1, int(v)
			}
		}
	}
	return ties, nearest
}

// Carry adds the traffic from the root to each node to the loads of the arcs.
func (t *Tree) Carry(rates, loads []float64) {
	t.carried = append(t.carried[:0], rates...)
	for _, v := range slices.Backward(t.Order[1:]) {
		arc := int(t.Via[v])
		loads[arc] += t.carried[v]
		t.carried[t.graph.Tail(arc)] += t.carried[v]
	}
}
