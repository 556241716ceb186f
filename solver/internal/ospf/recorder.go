package ospf

import (
	"context"
	"math"
	"slices"
)

// maxTreeNodes bounds the memory for the routing of all states.
const maxTreeNodes = 8_000_000

// recorder writes down the routing that its router's weights bring about.
type recorder struct {
	*router
	wanted
	ecmp bool
	// exits lists the nodes of each exit.
	exits [][]int
}

// record adds a state, of which the intact one must be the first. A tree that a failure does not touch
// needs no rows of its own. It reports false if paths tie where they may not, or if it gives up.
func (r *recorder) record(ctx context.Context, down []bool) bool {
	treeOf := make([]int, r.Nodes)
	for root := range treeOf {
		treeOf[root] = root
		if down != nil && !r.trees[root].uses(down) {
			continue
		}
		t := r.grow(root, down)
		t.nodes, t.via, t.ties = slices.Clone(t.nodes), slices.Clone(t.via), r.tiesOf(&t)
		if len(t.ties) > 0 && !r.ecmp || len(r.trees)*r.Nodes > maxTreeNodes || ctx.Err() != nil {
			return false
		}
		treeOf[root], r.trees = len(r.trees), append(r.trees, t)
	}
	for _, exit := range r.exits {
		if down == nil || slices.ContainsFunc(exit, func(root int) bool { return treeOf[root] != root }) {
			r.recordExit(exit, treeOf, down)
		}
	}
	return true
}

// tiesOf returns the other arcs that end a shortest path of the tree just grown.
func (r *recorder) tiesOf(t *tree) (ties []int32) {
	distance := r.paths.Distance
	for _, u := range t.nodes {
		for _, a := range r.backbone.Out[u] {
			if distance[u]+r.lengths[a.ID] == distance[a.To] && a.ID != t.via[a.To] && !isDown(t.down, a.Link()) {
				ties = append(ties, a.ID)
			}
		}
	}
	return ties
}

// recordExit keeps each node's nearest locations of an exit nearest, and equally near.
func (r *recorder) recordExit(exit, treeOf []int, down []bool) {
	distances := make([][]float64, len(exit))
	for i, root := range exit {
		r.grow(root, down)
		distances[i] = slices.Clone(r.paths.Distance)
	}
	for node := range r.Nodes {
		nearest := 0
		for i := range exit {
			if distances[i][node] < distances[nearest][node] {
				nearest = i
			}
		}
		for i := range exit {
			near, far := treeOf[exit[nearest]], treeOf[exit[i]]
			switch distance := distances[i][node]; {
			case i == nearest || math.IsInf(distance, 1):
			case distance == distances[nearest][node]:
				r.preferences = append(r.preferences, preference{node, near, far, 0}, preference{node, far, near, 0})
			default:
				r.preferences = append(r.preferences, preference{node, near, far, 1})
			}
		}
	}
}
