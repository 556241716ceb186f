// Package routes branches on single shortest paths once the backbone's links are fixed. Some pairs
// of hubs are given their path; the traffic of those pairs is then known to load those links, and
// paths that no weights can make shortest together are ruled out (Bley 2011).
package routes

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/ospf"
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// Exact reports whether deciding paths covers all routings of an instance and all its rules on them.
// That takes single paths, the same both ways, and traffic whose ends no failure moves.
func Exact(in *instance.Instance) bool {
	return in.Routing == model.UniquePaths && in.Weights == model.Symmetric && in.MaxWeightChanges == nil &&
		len(in.Exits) == 0 && in.MaxDelayMs == 0 && len(in.DelayLimits) == 0 && in.ScenarioOf(instance.Rehoming) == nil &&
		!slices.ContainsFunc(in.Edges, func(e instance.Edge) bool { return e.InstalledWeight != e.InstalledReverseWeight })
}

// Link is a built edge between two hubs.
type Link struct {
	*instance.Edge
	From, To int
}

// Topology is a backbone with the states in which it must route. It is read-only.
type Topology struct {
	graph ospf.Graph
	arcs  *routing.Graph
	// states starts with the intact network.
	states []state
}

type state struct {
	// down follows the links, and is nil for the intact network.
	down   []bool
	usable float64
}

func (s *state) up(link int) bool { return s.down == nil || !s.down[link] }

// NewTopology returns the backbone of the links between hubs at the given locations.
func NewTopology(in *instance.Instance, locations []int, links []Link) *Topology {
	t := &Topology{graph: ospf.Graph{Nodes: len(locations)}}
	var hubs [][2]int
	for _, l := range links {
		t.graph.Links = append(t.graph.Links,
			ospf.Link{A: l.From, B: l.To, Pinned: l.PinnedWeight, Installed: l.InstalledWeight, ChangeCost: l.WeightChangeCost})
		hubs = append(hubs, [2]int{l.From, l.To})
	}
	t.arcs = routing.NewGraph(len(locations), hubs)
	ends := make([][2]int, len(links))
	for i, l := range links {
		ends[i] = [2]int{l.A, l.B}
	}
	for _, s := range in.BackboneStates(locations, ends) {
		t.states = append(t.states, state{s.Down, s.Usable})
	}
	return t
}

func (t *Topology) across(link, hub int) int {
	return t.graph.Links[link].A + t.graph.Links[link].B - hub
}

// arc numbers the direction of a link that leaves a hub.
func (t *Topology) arc(link, from int) int {
	if t.graph.Links[link].A == from {
		return 2 * link
	}
	return 2*link + 1
}
