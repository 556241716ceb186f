package verify

import (
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// checkIntact routes the intact backbone, and checks its paths, loads and delays.
func (a *audit) checkIntact(n *network, progress *progress) {
	for _, apart := range n.pieces.first[1:] {
		a.fault(model.Disconnected, "the backbone has no path from %s to %s", a.name(n.locations[0]), a.name(n.locations[apart]))
	}
	search, flow, nothing := newPaths(n.backbone), newTable(len(n.locations), n.matrices), make([]bool, len(n.links))
	delays, tied := newDelays(a, n), map[pair]bool{}
	for to := range n.locations {
		if a.ctx.Err() != nil {
			return
		}
		search.find(nothing, to)
		search.carry(&n.demand, flow, n.load)
		delays.measure(search)
		if a.p.Routing == model.UniquePaths {
			a.checkTies(search, tied)
		}
		progress.step(1)
	}
	a.checkExits(n)
	for i, l := range a.d.Links {
		use, forward, backward := &a.result.Links[i], n.load.row(2*i), n.load.row(2*i+1)
		use.Forward, use.Backward = slices.Max(forward), slices.Max(backward)
		a.result.Utilization = max(a.result.Utilization, use.Utilization())
		a.checkLoad("the backbone link", l.A, l.B, use, highest(forward, backward), a.p.MaxUtilization)
	}
	delays.check()
}

// checkTies names each pair once, and only the first few: a network built for ECMP has millions.
func (a *audit) checkTies(p *paths, tied map[pair]bool) {
	for _, u := range slices.Backward(p.order) {
		if ends := pairOf(u, p.order[0]); p.hops[u] > 1 && len(tied) < faultsPerKind && !tied[ends] {
			tied[ends] = true
			a.fault(model.TiedPaths, "%s", a.describeTie(p.backbone, p.tieAt(u)))
		}
	}
}

func (a *audit) describeTie(b *backbone, t *tie) string {
	name := func(node int) string { return a.name(b.locations[node]) }
	return fmt.Sprintf("two shortest paths from %s to %s tie at weight %d, one by way of %s and one by way of %s",
		name(t.from), name(t.to), t.length, name(t.via[0]), name(t.via[1]))
}
