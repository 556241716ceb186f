// Package weightspace decides whether any weights route a small backbone whose hardware is fixed, under
// every rule on routing: ECMP, weights per direction, exits, delay limits and limits on changes.
//
// It routes the backbone under some weights. What goes wrong follows from a few comparisons of path
// lengths, each linear in the weights, so valid weights must break one of them. It branches on which,
// and a linear program gives the next weights or proves that there are none.
package weightspace

import (
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// Problem is a backbone with all that it must carry.
type Problem struct {
	Nodes int
	Links []Link
	// Exits holds the nodes of each exit.
	Exits [][]int
	// States starts with the intact network, in which the Delays hold.
	States []State
	// The ends of Delays are nodes or exits, and their limits leave out the uplinks.
	Delays  []model.DelayLimit
	Routing model.Routing
	Weights model.Weights
	// At most MaxChanges installed links may change their weights, for less than Budget in all.
	MaxChanges int
	Budget     float64
}

// Link joins two nodes. Arc 2i leads along link i from From to To, and arc 2i+1 back.
type Link struct {
	*instance.Edge
	From, To int
	Capacity float64
}

// State is the intact network or a failure.
type State struct {
	// Down follows the links, and may be nil. DownNode is a node or model.None.
	Down     []bool
	DownNode int
	// Usable is the share of a link that each of the Demands may fill.
	Usable  float64
	Demands []Demand
}

// Demand is one matrix. Traffic is indexed by two nodes, and the others by exit and node.
type Demand struct{ Traffic, ExitOut, ExitIn [][]float64 }

// Status is how a search ended.
type Status uint8

// The ways for a search to end.
const (
	// Unknown means that the backbone is too large, or that the work ran out.
	Unknown Status = iota
	Found
	Impossible
)

// Result is the answer to a Problem.
type Result struct {
	Status Status
	// Forward and Reverse follow the links, if weights were found.
	Forward, Reverse []int
	// Needed follows the links. Impossible also holds for any capacities below these.
	Needed []float64
}

// These limit the backbones that are searched at all, and the work on one.
const (
	mostNodes    = 8
	mostLinks    = 14
	mostPaths    = 2500
	mostPrograms = 4000
)

// Small reports whether a backbone may be small enough to search.
func Small(nodes, links int) bool { return nodes <= mostNodes && links <= mostLinks }
