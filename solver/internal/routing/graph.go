// Package routing finds shortest paths and the loads that they cause. The verifier does not use it.
//
// Link e has the arcs 2e, from its first end to its second, and 2e+1. Weights and loads are per arc.
//
//   - [Tree] is one run of Dijkstra's algorithm on any lengths.
//   - [PathTree] is the same on whole lengths, with a heap, for large graphs and exact distances.
//   - [Forwarding] follows changes of links and weights under either policy, unique paths or ECMP.
//   - [AllPairs] does so several times faster, for unique paths and symmetric weights only.
//   - [Incremental] follows changes of weights on a fixed backbone, loads and exits included.
package routing

// None marks an absent node or arc.
const None = -1

// Graph is a set of nodes and of possible links, some of which are built.
type Graph struct {
	// Ends follows the possible links.
	Ends  [][2]int
	Links Set
	// Out lists the built arcs that leave each node.
	Out [][]Arc
}

// Arc leaves a node.
type Arc struct {
	To, ID int32
	// length is what AllPairs routes by.
	length int64
}

// Link returns the link of which the arc is one direction.
func (a Arc) Link() int { return int(a.ID >> 1) }

// NewGraph returns a graph with all the links built.
func NewGraph(nodes int, ends [][2]int) *Graph {
	g := NewEmptyGraph(nodes, ends)
	for e := range ends {
		g.Build(e, true)
	}
	return g
}

// NewEmptyGraph returns a graph with none of the links built.
func NewEmptyGraph(nodes int, ends [][2]int) *Graph {
	return &Graph{Ends: ends, Links: NewSet(len(ends)), Out: make([][]Arc, nodes)}
}

// Tail returns the node that an arc leaves.
func (g *Graph) Tail(arc int) int { return g.Ends[arc>>1][arc&1] }

// Head returns the node that an arc enters.
func (g *Graph) Head(arc int) int { return g.Tail(arc ^ 1) }

// Build adds or removes a link.
func (g *Graph) Build(e int, built bool) {
	if built {
		g.place(e, 1)
	} else {
		g.place(e, 0)
	}
}

// Clear removes all links.
func (g *Graph) Clear() {
	g.Links.Clear()
	for node := range g.Out {
		g.Out[node] = g.Out[node][:0]
	}
}

// place builds a link, changes its length or, with length 0, removes it.
func (g *Graph) place(e int, length int64) {
	a, b := g.Ends[e][0], g.Ends[e][1]
	g.Links.Put(e, length != 0)
	g.placeArc(a, Arc{int32(b), int32(2 * e), length})
	g.placeArc(b, Arc{int32(a), int32(2*e + 1), length})
}

func (g *Graph) placeArc(from int, placed Arc) {
	arcs := g.Out[from]
	for i := range arcs {
		if arcs[i].ID != placed.ID {
			continue
		}
		arcs[i] = placed
		if placed.length == 0 {
			arcs[i], g.Out[from] = arcs[len(arcs)-1], arcs[:len(arcs)-1]
		}
		return
	}
	if placed.length != 0 {
		g.Out[from] = append(arcs, placed)
	}
}
