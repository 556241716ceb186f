package bound

import "context"

// settleHardware handles an integral point where paths cannot be branched on.
func (w *Worker) settleHardware(_ context.Context, n *node) (children []*node, abandoned bool) {
	edges, topology := w.point.Topology()
	network := w.point.Network(edges)
	for _, power := range capacityPowers {
		if w.settles(n, edges, topology.Guess(network, power, w.random)) {
			return nil, false
		}
	}
	w.tree.options.Suggest(w.point.Hint())
	return nil, true
}
