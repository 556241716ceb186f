// Package ospf finds whole-number link weights under which given paths are the only shortest
// ones. It solves the inverse shortest-path program, as in Bley, Koch and Wessäly (2004), and
// generates its rows as they are violated.
package ospf

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
)

const none = routing.None

// Graph is a backbone. Its nodes are numbered from 0.
type Graph struct {
	Nodes int
	Links []Link
}

// Link joins two nodes, with one weight for both directions.
type Link struct {
	A, B int
	// Pinned is the only weight allowed and Installed is today's. Each is 0 if absent.
	Pinned, Installed int
	// ChangeCost is paid for any other weight than the installed one.
	ChangeCost float64
}

func (l Link) other(node int) int { return l.A + l.B - node }

// Path is a route that must be the unique shortest one between its ends.
type Path struct {
	// Links are in order, starting at From.
	Links    []int
	From, To int
	// Down marks the links that are out in the path's state. It is nil in the intact network.
	Down []bool
}

func isDown(down []bool, link int) bool { return down != nil && down[link] }

// tree holds paths between one root and other nodes, in one state. Its arcs lead away from the root.
// Where weights differ by direction, the traffic flows against them, towards the root.
type tree struct {
	down []bool
	// nodes lists the root and then each node after the one before it.
	nodes []int32
	// via is the arc by which each of the graph's nodes is reached, or none.
	via []int32
	// ties are further arcs that end a shortest path, under ECMP.
	ties []int32
	// spanning is set if the tree holds every node that the root can reach.
	spanning bool
}

func (t *tree) uses(down []bool) bool {
	lost := func(arc int32) bool { return arc != none && down[arc/2] }
	return slices.ContainsFunc(t.via, lost) || slices.ContainsFunc(t.ties, lost)
}

// router finds shortest paths under the weights of a program.
type router struct {
	// Graph has a link for each weight: if directed, one for each direction of the backbone's.
	Graph
	directed bool
	backbone *routing.Graph
	paths    *routing.Tree
	// lengths follows the arcs.
	lengths []float64
}

func newRouter(g Graph, directed bool) *router {
	var ends [][2]int
	for i, l := range g.Links {
		if !directed || i%2 == 0 {
			ends = append(ends, [2]int{l.A, l.B})
		}
	}
	backbone := routing.NewGraph(g.Nodes, ends)
	return &router{Graph: g, directed: directed, backbone: backbone, paths: routing.NewTree(backbone), lengths: make([]float64, 2*len(ends))}
}

// column returns the weight that counts for an arc of a tree.
func (r *router) column(arc int32) int {
	if r.directed {
		return int(arc ^ 1)
	}
	return int(arc / 2)
}

func (r *router) setWeights(weights []float64) {
	for arc := range r.lengths {
		r.lengths[arc] = weights[r.column(int32(arc))]
	}
}

// grow returns the shortest paths of a root. They hold until the next call.
func (r *router) grow(root int, down []bool) tree {
	r.paths.Grow(root, r.lengths, down)
	return tree{down: down, nodes: r.paths.Order, via: r.paths.Via, spanning: true}
}

// allTies counts the ties from every root in every state.
func (r *router) allTies(weights []float64, states [][]bool) int {
	r.setWeights(weights)
	all := 0
	for _, down := range states {
		for root := range r.Nodes {
			r.grow(root, down)
			ties, _ := r.paths.Ties(r.lengths, down)
			all += ties
		}
	}
	return all
}

func convert[To, From int | float64](values []From) []To {
	converted := make([]To, len(values))
	for i, v := range values {
		converted[i] = To(v)
	}
	return converted
}

func sum(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v
	}
	return total
}
