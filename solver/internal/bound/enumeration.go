package bound

import (
	"context"
	"math"

	"github.com/netplanner/netplanner/solver/internal/bound/enumerate"
	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/relax"
	"github.com/netplanner/netplanner/solver/internal/ospf"
)

// enumeration is one set of links, with fixed traffic, whose routings package enumerate searches.
type enumeration struct {
	*relax.Sizing
	// state is that of the program, for a node that has to return to it.
	state *program.State
}

// branchToEnumerate gives the point's links a node whose routings are enumerated. In a sparse backbone
// it first branches until the links are whole, whatever their sizes. It returns nil where neither applies.
func (w *Worker) branchToEnumerate(ctx context.Context, n *node) []*node {
	p := &w.point
	if n.routing != nil || !w.tree.pathsExact || math.IsInf(w.tree.cutoff(), 1) || p.Hubs() > enumerate.MostLinks || !p.OnlyLinksAreOpen() {
		return nil
	}
	if candidates := p.TopologyCandidates(); len(candidates) > 0 {
		if p.Cycles() > mostCyclesForTopologyFirst {
			return nil
		}
		return w.branchOnBest(ctx, n, candidates)
	}
	edges, topology := p.Topology()
	sizing := p.Sizing(edges)
	network := enumerate.NewNetwork(sizing.Links, sizing.Traffic, mostPathsToEnumerate)
	if network == nil {
		return nil
	}
	w.tree.options.Suggest(p.Hint())
	exactly, others := p.IsolateTopology()
	fixed := n.child(nil)
	fixed.routing = &routing{edges: edges, decisions: topology.Undecided(), enumeration: &enumeration{sizing, exactly}, branch: network.Root()}
	return append(n.children(others), fixed)
}

// enumerate explores a node's routings. One that is cheap enough, but neither impossible nor a valid
// design at that cost, hands the node back to the program, which knows all the rules.
func (w *Worker) enumerate(ctx context.Context, n *node) []*node {
	r, s := n.routing, &w.routings
	target := func() float64 { return r.enumeration.target(w.tree.cutoff()) }
	s.Target = target()
	s.Found = func(found enumerate.Routing) bool {
		decisions := r.decisions.Undecided()
		for _, route := range found.Routes {
			decisions = decisions.With(route.From, route.To, route.Links)
		}
		realized := decisions.Realize(ctx)
		s.Work += realizeEffort * workPerEffort
		if realized.Status == ospf.Found {
			w.offer(r.enumeration.Design(found.Sizes, realized.Weights))
			s.Target = target()
		}
		return realized.Status == ospf.Impossible || found.Cost >= s.Target
	}
	branches, ok := s.Explore(r.branch)
	if !ok {
		back := n.child(r.enumeration.state.Clone())
		back.routing = &routing{edges: r.edges, decisions: r.decisions}
		return []*node{back}
	}
	children := make([]*node, len(branches))
	for i, b := range branches {
		children[i] = n.child(nil)
		children[i].bound = max(n.bound, r.enumeration.bound(b.Bound))
		children[i].routing = &routing{
			edges: r.edges, decisions: r.decisions.With(b.Route.From, b.Route.To, b.Route.Links), enumeration: r.enumeration, branch: b,
		}
	}
	return children
}

// sumRounding allows for the rounding of a sum of costs, as a share of their size.
const sumRounding = 1e-13

// target is what the links must cost less than, to beat a cutoff.
func (e *enumeration) target(cutoff float64) float64 {
	return cutoff - e.OtherCost + sumRounding*(math.Abs(cutoff)+math.Abs(e.OtherCost))
}

// bound turns a bound on the links into one on the design.
func (e *enumeration) bound(links float64) float64 {
	return links + e.OtherCost - sumRounding*(math.Abs(links)+math.Abs(e.OtherCost))
}
