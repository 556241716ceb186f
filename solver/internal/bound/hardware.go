package bound

import (
	"context"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/weightspace"
)

// settleHardware ends an integral point where branching on paths does not apply. Either valid weights
// make it a design, or a row excludes it (a combinatorial Benders cut). Where neither can be shown, the
// node is abandoned and keeps its bound.
func (w *Worker) settleHardware(ctx context.Context, n *node) (children []*node, abandoned bool) {
	p := &w.point
	edges, topology := p.Topology()
	w.tree.options.Suggest(p.Hint())
	network := p.Network(edges)
	for _, power := range capacityPowers {
		if ctx.Err() != nil {
			return nil, true
		}
		if ended, abandoned := w.settles(n, edges, topology.Guess(network, power, w.random), nil); ended {
			return nil, abandoned
		}
	}
	if !weightspace.Small(p.Hubs(), len(edges)) || len(w.tree.in.Sites)*len(w.tree.in.Matrices) > mostSitesToSearchWeights {
		return nil, true
	}
	hardware := p.Hardware(edges)
	problem := hardware.Problem()
	if problem == nil {
		return n.excluding(hardware.ExcludeUplinks()), false
	}
	for {
		cutoff := w.tree.cutoff()
		problem.Budget = cutoff - n.bound
		result := weightspace.Search(ctx, problem, w.weightsLP)
		if result.Status == weightspace.Impossible {
			return n.excluding(hardware.ExcludeBackbone(result.Needed)), false
		}
		if result.Status == weightspace.Unknown {
			return nil, true
		}
		if ended, abandoned := w.settles(n, edges, result.Forward, result.Reverse); ended {
			return nil, abandoned
		}
		if w.tree.cutoff() == cutoff {
			return w.branchOnAnyColumn(n)
		}
	}
}

func (n *node) excluding(row *program.Row) []*node {
	child := n.child(n.state.Clone())
	child.state.Add(row)
	return []*node{child}
}
