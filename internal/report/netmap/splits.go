package netmap

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/netplanner/netplanner/solver/model"
)

// maxSplitNodes is the largest backbone on which the marks of split paths can be told apart.
const maxSplitNodes = 150

// MarksSplits reports whether the map marks the links that are one of several equally good next hops.
func (m *Map) MarksSplits() bool {
	return m.problem.Routing == model.ECMP && len(m.Links) > 0 && m.count(model.Backbone) <= maxSplitNodes
}

// HasSplits reports whether any link of the intact network has that mark.
func (m *Map) HasSplits() bool {
	return slices.ContainsFunc(m.Links, func(l Link) bool { return l.Split })
}

func (m *Map) markSplits() {
	if !m.MarksSplits() {
		return
	}
	type arc struct {
		link, from, to int
		weight         float64
	}
	var arcs []arc
	backwards := simple.NewWeightedDirectedGraph(0, math.Inf(1))
	for i, l := range m.design.Links {
		forward, reverse := l.Weights()
		for _, a := range []arc{{i, l.A, l.B, float64(max(1, forward))}, {i, l.B, l.A, float64(max(1, reverse))}} {
			arcs = append(arcs, a)
			backwards.SetWeightedEdge(simple.WeightedEdge{F: simple.Node(a.to), T: simple.Node(a.from), W: a.weight})
		}
	}
	for destinations := backwards.Nodes(); destinations.Next(); {
		tree := path.DijkstraFrom(destinations.Node(), backwards)
		nextHops := map[int][]int{}
		for _, a := range arcs {
			if away := tree.WeightTo(int64(a.from)); !math.IsInf(away, 1) && away == a.weight+tree.WeightTo(int64(a.to)) {
				nextHops[a.from] = append(nextHops[a.from], a.link)
			}
		}
		for _, links := range nextHops {
			for _, i := range links {
				m.Links[i].Split = m.Links[i].Split || len(links) > 1
			}
		}
	}
}
