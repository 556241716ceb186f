package topology

import (
	"cmp"
	"errors"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"
)

func (n *Network) dropLoops() {
	var loops []string
	n.Circuits = slices.DeleteFunc(n.Circuits, func(c Circuit) bool {
		if c.A == c.B {
			loops = append(loops, n.Nodes[c.A].Name)
		}
		return c.A == c.B
	})
	n.NoteEach(loops, "links from a node to itself carry nothing and are left out")
}

// parts returns the connected components of the nodes that have links, largest first.
func (n *Network) parts() [][]int {
	g := simple.NewUndirectedGraph()
	for _, c := range n.Circuits {
		g.SetEdge(simple.Edge{F: simple.Node(c.A), T: simple.Node(c.B)})
	}
	var parts [][]int
	for _, component := range topo.ConnectedComponents(g) {
		parts = append(parts, sortedIndices(component))
	}
	slices.SortFunc(parts, func(a, b []int) int { return cmp.Or(len(b)-len(a), a[0]-b[0]) })
	return parts
}

func sortedIndices(nodes []graph.Node) []int {
	indices := make([]int, len(nodes))
	for i, node := range nodes {
		indices[i] = int(node.ID())
	}
	slices.Sort(indices)
	return indices
}

// prune leaves out the nodes with no link and, if asked, all parts but the largest.
func (n *Network) prune(largestOnly bool) error {
	parts := n.parts()
	if len(parts) == 0 {
		return errors.New("it has no link between two routers")
	}
	kept, linked := make([]bool, len(n.Nodes)), make([]bool, len(n.Nodes))
	var apart, alone []string
	for i, part := range parts {
		for _, u := range part {
			linked[u] = true
			kept[u] = i == 0 || !largestOnly
			if i > 0 {
				apart = append(apart, n.Nodes[u].Name)
			}
		}
	}
	for u, node := range n.Nodes {
		if !linked[u] {
			alone = append(alone, node.Name)
		}
	}
	n.NoteEach(alone, "nodes with no link are left out")
	if largestOnly {
		n.NoteEach(apart, "nodes that no path joins to the largest part are left out, with their links")
	} else {
		n.NoteEach(apart, "the network is in %d parts, which verify reports as a fault and no weights can join; "+
			"add the missing links, or import with --largest-part to leave out", len(parts))
	}
	n.keep(kept)
	return nil
}

func (n *Network) keep(kept []bool) {
	var nodes []Node
	index := make([]int, len(n.Nodes))
	for u, node := range n.Nodes {
		if kept[u] {
			index[u] = len(nodes)
			nodes = append(nodes, node)
		}
	}
	n.Nodes = nodes
	n.Circuits = slices.DeleteFunc(n.Circuits, func(c Circuit) bool { return !kept[c.A] })
	for i, c := range n.Circuits {
		n.Circuits[i].A, n.Circuits[i].B = index[c.A], index[c.B]
	}
}
