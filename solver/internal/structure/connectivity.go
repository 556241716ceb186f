package structure

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/lp"
	"github.com/netplanner/netplanner/solver/model"
)

// outage is a state that the backbone must stay connected in: a node or some edges are down.
type outage struct {
	node  int
	edges []int
	// need is how many links that are up must cross any cut.
	need float64
}

// AddConnectivityCuts adds rows that cut off an integer point whose backbone falls apart, intact or
// after a failure that it must survive. It reports whether there were any.
//
// For a set S of possible backbone nodes, i in S and j outside, the links up across S number at least
// need·(open(i) + open(j) − 1): if both are in the backbone, some path joins them.
func (p *Program) AddConnectivityCuts(x []float64) bool {
	before := len(p.Rows)
	for i, state := range p.outages(x) {
		pieces := p.pieces(x, state)
		for k := 0; len(pieces) > 1 && k < len(pieces); k++ {
			p.addCut(state, pieces[k], pieces[(k+1)%len(pieces)][0])
		}
		// The cuts of a backbone that is not even connected imply those of its failures.
		if i == 0 && len(pieces) > 1 {
			break
		}
	}
	return len(p.Rows) > before
}

func (p *Program) outages(x []float64) []outage {
	if p.in.Survivability == model.Connected {
		return []outage{{node: model.None, need: 1}}
	}
	states := []outage{{node: model.None, need: 2}}
	for h := range p.in.Hubs {
		if x[p.Nodes[h].Open] > 0.5 {
			states = append(states, outage{node: h, need: 1})
		}
	}
	for _, scenario := range p.in.Scenarios {
		if scenario.Failure.Kind == instance.SharedRisk {
			state := outage{node: model.None, need: 1}
			for _, ends := range p.in.SharedRisks[scenario.Failure.Risk].Links {
				state.edges = append(state.edges, p.in.EdgeBetween(ends[0], ends[1]))
			}
			states = append(states, state)
		}
	}
	return states
}

func (o outage) spares(edge int, l Link) bool {
	return l.From != o.node && l.To != o.node && !slices.Contains(o.edges, edge)
}

// pieces returns the components of the open nodes, in an order that does not depend on gonum's maps.
func (p *Program) pieces(x []float64, state outage) [][]int {
	g := simple.NewUndirectedGraph()
	for h := range p.in.Hubs {
		if h != state.node && x[p.Nodes[h].Open] > 0.5 {
			g.AddNode(simple.Node(h))
		}
	}
	for e, l := range p.Trunks[:len(p.in.Edges)] {
		if x[l.Built] > 0.5 && state.spares(e, l) {
			g.SetEdge(simple.Edge{F: simple.Node(l.From), T: simple.Node(l.To)})
		}
	}
	var pieces [][]int
	for _, component := range topo.ConnectedComponents(g) {
		pieces = append(pieces, sortedIDs(component))
	}
	slices.SortFunc(pieces, slices.Compare)
	return pieces
}

func sortedIDs(nodes []graph.Node) []int {
	ids := make([]int, len(nodes))
	for i, n := range nodes {
		ids[i] = int(n.ID())
	}
	slices.Sort(ids)
	return ids
}

func (p *Program) addCut(state outage, side []int, outside int) {
	row := lp.Row{Lower: -state.need, Upper: math.Inf(1)}
	row.Add(p.Nodes[side[0]].Open, -state.need)
	row.Add(p.Nodes[outside].Open, -state.need)
	for e, l := range p.Trunks[:len(p.in.Edges)] {
		if state.spares(e, l) && slices.Contains(side, l.From) != slices.Contains(side, l.To) {
			row.Add(l.Built, 1)
		}
	}
	p.Rows = append(p.Rows, row)
}
