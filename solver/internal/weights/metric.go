package weights

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/routing"
)

// roundingMargin is taken off every bound. The sums behind one have no negative terms and at most
// some tens of thousands of them each, so their error is far smaller.
const roundingMargin = 1e-10

// flowProblem is one scenario with traffic that may take any paths and split in any way.
type flowProblem struct {
	*Network
	scenario
	failure *failure
	demand  *routing.Demand
	// up marks the arcs in service.
	up []bool

	toward, away *routing.PathTree
	held         []float64
}

func (n *Network) newFlowProblem(at scenario) *flowProblem {
	f := &flowProblem{
		Network: n, scenario: at, failure: &n.failures[at.failure], demand: n.demandIn(at),
		up: make([]bool, n.arcs()), toward: routing.NewPathTree(n.graph), away: routing.NewPathTree(n.graph), held: make([]float64, n.nodes()),
	}
	for arc, weight := range f.failure.without(n.installed) {
		f.up[arc] = weight != routing.Down
	}
	return f
}

// certify returns the bound of some arc lengths, the metric inequality (Onaga and Kakusho, 1971;
// Iri, 1971): every routing sends each demand at least its distance, so
//
//	Σ demand·distance ≤ Σ length·load ≤ utilisation · Σ length·capacity.
//
// That holds for any lengths of 0 or more, wherever they come from. They are made whole, so the
// distances are exact.
func (f *flowProblem) certify(lengths []float64) float64 {
	whole := f.whole(lengths)
	flow := make([]float64, f.arcs())
	for t := range int32(f.nodes()) {
		f.routeTo(t, whole, flow)
	}
	f.routeExits(whole, flow)
	var traffic, room float64
	for arc, length := range whole {
		if f.up[arc] {
			traffic += float64(length) * flow[arc]
			room += float64(length) * f.capacity[arc]
		}
	}
	if room == 0 {
		return 0
	}
	return traffic / room * (1 - roundingMargin)
}

// whole rounds lengths, takes what is no length as 0, and marks the failed arcs.
func (f *flowProblem) whole(lengths []float64) []int32 {
	sane := make([]float64, len(lengths))
	for arc, length := range lengths {
		if f.up[arc] && length > 0 {
			sane[arc] = length
		}
	}
	whole, _ := wholeLengths(sane)
	return f.failure.without(whole)
}

// routeTo adds to flow the traffic for one node, on shortest paths.
func (f *flowProblem) routeTo(t int32, lengths []int32, flow []float64) {
	wanted := false
	for u, amount := range f.demand.Pairs[int(t)*f.nodes():][:f.nodes()] {
		f.held[u] = float64(amount)
		wanted = wanted || amount > 0
	}
	if wanted {
		f.toward.Grow(lengths, t)
		f.pour(f.toward, 0, flow)
	}
}

// pour sends what the nodes hold along a tree, on its arcs or, with a flip of 1, on those back.
func (f *flowProblem) pour(t *routing.PathTree, flip int32, flow []float64) {
	for i := len(t.Order) - 1; i > 0; i-- {
		u := t.Order[i]
		flow[t.Next[u]^flip] += f.held[u]
		f.held[f.graph.Head[t.Next[u]]] += f.held[u]
	}
}

// routeExits adds the traffic with exits. A node uses the same gateways in both directions, so it
// can do no better than the one that is cheapest for both together.
func (f *flowProblem) routeExits(lengths []int32, flow []float64) {
	if len(f.exits) == 0 {
		return
	}
	reversed := make([]int32, len(lengths))
	for arc, length := range lengths {
		reversed[arc^1] = length
	}
	for exit, gateways := range f.exits {
		flows := f.demand.Exits[exit*f.nodes():][:f.nodes()]
		choice := f.cheapestGateways(gateways, flows, lengths, reversed)
		for _, g := range gateways {
			hold := func(amount func(routing.ExitFlow) int64) {
				clear(f.held)
				for u, chosen := range choice {
					if chosen == g {
						f.held[u] = float64(amount(flows[u]))
					}
				}
			}
			f.toward.Grow(lengths, g)
			hold(func(x routing.ExitFlow) int64 { return x.Out })
			f.pour(f.toward, 0, flow)
			f.away.Grow(reversed, g)
			hold(func(x routing.ExitFlow) int64 { return x.In })
			f.pour(f.away, 1, flow)
		}
	}
}

// cheapestGateways returns a gateway for each node, or one that it cannot reach if it reaches none.
func (f *flowProblem) cheapestGateways(gateways []int32, flows []routing.ExitFlow, lengths, reversed []int32) []int32 {
	choice, least := make([]int32, f.nodes()), make([]float64, f.nodes())
	for u := range choice {
		choice[u], least[u] = gateways[0], math.Inf(1)
	}
	for _, g := range gateways {
		f.toward.Grow(lengths, g)
		f.away.Grow(reversed, g)
		for _, u := range f.toward.Order {
			cost := float64(flows[u].Out)*float64(f.toward.Distance[u]) + float64(flows[u].In)*float64(f.away.Distance[u])
			if cost < least[u] {
				choice[u], least[u] = g, cost
			}
		}
	}
	return choice
}

// treeWork is the work of one shortest-path tree.
func (n *Network) treeWork() int64 { return int64(2*n.arcs() + 12*n.nodes()) }
