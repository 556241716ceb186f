package bound

import (
	"context"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/routes"
	"github.com/netplanner/netplanner/solver/model"
)

// branch divides a node whose point the worker holds.
func (w *Worker) branch(ctx context.Context, n *node) (children []*node, abandoned bool) {
	p := &w.point
	if n.base == nil {
		w.tree.options.Suggest(p.Hint())
	}
	dropIdle(n.state, inheritedIdleRounds)
	if n.base == nil {
		n.base = n.state
	}
	if children := w.branchToEnumerate(ctx, n); children != nil {
		return children, false
	}
	switch {
	case n.routing != nil:
		return w.branchOnPaths(ctx, n)
	case n.relaxation.Decided && w.decidesPaths() && p.LinksIntegral():
		return w.branchOnTopology(ctx, n)
	}
	if candidates := p.Candidates(); len(candidates) > 0 {
		return w.branchOnBest(ctx, n, candidates), false
	}
	if n.relaxation.Decided && !w.decidesPaths() {
		return w.settleHardware(ctx, n)
	}
	if n.relaxation.Decided {
		return w.branchOnAnyColumn(n)
	}
	backbone, others := p.IsolateBackbone()
	return append(n.children(others), &node{bound: n.bound, depth: n.depth + 1, backbone: backbone}), false
}

// decidesPaths reports whether the point's backbone gets its routing by branching on paths, which keeps
// a path for each pair of hubs in each state.
func (w *Worker) decidesPaths() bool {
	in, hubs := w.tree.in, w.point.Hubs()
	states := 1
	if len(in.Scenarios) > 1 {
		states = len(in.Scenarios) * hubs
	}
	return w.tree.pathsExact && hubs*hubs*states <= mostPathsToDecide
}

func (n *node) child(state *program.State) *node {
	return &node{bound: n.bound, depth: n.depth + 1, relaxation: n.relaxation, state: state, routing: n.routing, base: n.base}
}

func (n *node) children(states []*program.State) []*node {
	children := make([]*node, len(states))
	for i, state := range states {
		children[i] = n.child(state)
	}
	return children
}

// branchOnTopology handles whole links. If some obvious weights route them, only the attachments are
// in question. Otherwise this set of links gets a node of its own, in which paths can be decided.
func (w *Worker) branchOnTopology(ctx context.Context, n *node) ([]*node, bool) {
	p := &w.point
	edges, topology := p.Topology()
	network, known := p.Network(edges), topology.Undecided().Known()
	for _, power := range capacityPowers {
		weights := topology.Guess(network, power, w.random)
		if finding := w.inspect(known, weights, network); finding.Overloaded || finding.Tied {
			continue
		}
		if candidates := p.Candidates(); len(candidates) > 0 {
			return w.branchOnBest(ctx, n, candidates), false
		}
		if ended, abandoned := w.settles(n, edges, weights, nil); ended {
			return nil, abandoned
		}
	}
	w.tree.options.Suggest(p.Hint())
	exactly, others := p.IsolateTopology()
	fixed := n.child(exactly)
	fixed.routing = &routing{edges: edges, decisions: topology.Undecided()}
	return append(n.children(others), fixed), false
}

// branchOnPaths routes the point under weights that agree with the decided paths, and decides a pair
// that takes part in what goes wrong.
func (w *Worker) branchOnPaths(ctx context.Context, n *node) ([]*node, bool) {
	p, r := &w.point, n.routing
	known, network, weights := r.decisions.Known(), p.Network(r.edges), r.weights
	if weights == nil {
		// The search for weights gave up. More decisions may yet raise the bound, or settle it.
		weights = known.Guess(network, 0, w.random)
	}
	if finding := w.inspect(known, weights, network); finding.HasPair {
		decisions, complete := known.Branch(finding.Pair)
		if !complete {
			return nil, true
		}
		children := make([]*node, len(decisions))
		for i, d := range decisions {
			children[i] = n.child(n.state.Clone())
			children[i].routing = &routing{edges: r.edges, decisions: d, changeCost: r.changeCost}
		}
		return children, false
	}
	if candidates := p.Candidates(); len(candidates) > 0 {
		return w.branchOnBest(ctx, n, candidates), false
	}
	if ended, abandoned := w.settles(n, r.edges, weights, nil); ended {
		return nil, abandoned
	}
	if r.weights == nil {
		// Weights that are only guessed prove nothing about the point.
		return nil, true
	}
	return w.branchOnAnyColumn(n)
}

func (w *Worker) inspect(known *routes.Known, weights []int, network routes.Network) routes.Finding {
	w.lp.Effort += len(weights) * len(network.Traffic) * len(network.Traffic[0]) / 4
	return known.Inspect(weights, network)
}

// settles offers the design of an integral point, and reports whether that ends the node. It is closed
// if it can hold no better design. It is abandoned if the design is valid but dearer than a relaxed
// instance says, since no branching raises the bound past that point.
func (w *Worker) settles(n *node, edges, weights, reverse []int) (ended, abandoned bool) {
	const rounding = 1e-6
	evaluation := w.offer(w.point.Design(edges, weights, reverse))
	cost := evaluation.Cost
	if n.bound >= w.tree.cutoff() {
		return true, false
	}
	underpriced := evaluation.Valid() && cost.Total-cost.WeightChanges > w.point.Objective()+rounding*(cost.Total+w.point.Unit)
	return underpriced, underpriced
}

func (w *Worker) offer(d *model.Design) *model.Evaluation {
	t := w.tree
	evaluation := t.incumbent.Offer(d)
	if evaluation.Valid() && t.division.pending.Load() {
		t.division.best = min(t.division.best, evaluation.Cost.Total)
	}
	return evaluation
}

// branchOnAnyColumn divides a node whose point is whole but, through rounding, neither settles it nor
// violates a row.
func (w *Worker) branchOnAnyColumn(n *node) ([]*node, bool) {
	candidate, ok := w.point.AnyCandidate()
	if !ok {
		return nil, true
	}
	return n.children([]*program.State{candidate.Child(n.state, true), candidate.Child(n.state, false)}), false
}
