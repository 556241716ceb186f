package weights

import (
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/diagnose"
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// Obstacles returns the proven reasons why no weights keep the rules: too many forced changes, pins
// that tie, or a delay limit that the fastest path breaks.
func (n *Network) Obstacles() []model.Cause {
	p := n.problem
	var forced []string
	for _, link := range n.forcedChanges() {
		l := n.design.Links[link]
		forced = append(forced, words.Name(p.Locations[l.A].Name)+" - "+words.Name(p.Locations[l.B].Name))
	}
	causes := append(diagnose.ForcedChanges(p, forced), diagnose.FixedTie(p, n.fixedLinks())...)
	if l, ms := n.hopelessDelay(); l != nil {
		causes = append(causes, model.Cause{Reason: "DelayLimit", Message: fmt.Sprintf(
			"the fastest installed path from %s to %s takes %.4g ms, but maxDelayMs is %g",
			diagnose.EndName(p, l.From), diagnose.EndName(p, l.To), ms, l.MaxMs)})
	}
	return causes
}

func (n *Network) fixedLinks() []diagnose.WeightedLink {
	weights, all := n.legalized(n.installed), n.Fixed() != nil
	links := make([]diagnose.WeightedLink, n.links())
	for i, l := range n.design.Links {
		links[i] = diagnose.WeightedLink{A: l.A, B: l.B, Certain: true}
		if all || n.pinned[i] {
			links[i].Weight, links[i].ReverseWeight = int(weights[2*i]), int(weights[2*i+1])
		}
	}
	return links
}

func (n *Network) forcedChanges() []int32 { return changedLinks(n.installed, n.legalized(n.installed)) }

// hopelessDelay returns the limit that the fastest path breaks by most, if any, and that path's delay.
func (n *Network) hopelessDelay() (worst *delayLimit, ms float64) {
	if n.delays == nil {
		return nil, 0
	}
	most := 0.0
	consider := func(l *delayLimit, backboneMs float64) {
		total := l.belowMs + backboneMs
		if excess := l.excess(backboneMs); excess > most && total > l.MaxMs*(1+10*model.Slack) {
			worst, ms, most = new(*l), total, excess
		}
	}
	for i := range n.delays.local {
		consider(&n.delays.local[i], 0)
	}
	lengths, step := wholeLengths(n.delays.arcMs)
	fastest := routing.NewPathTree(n.graph)
	for t := range int32(n.nodes()) {
		fastest.Grow(lengths, t)
		n.delays.towards(t, func(l *delayLimit) { consider(l, step*float64(fastest.Distance[l.from])) })
	}
	for exit, gateways := range n.exits {
		fastest.Grow(lengths, gateways...)
		for i := range n.delays.withExits {
			if used, node := n.delays.withExits[i].exit(); used == exit {
				consider(&n.delays.withExits[i], step*float64(fastest.Distance[node]))
			}
		}
	}
	return worst, ms
}

// Fixed returns the only weights that the pins and maxWeightChanges leave, or nil if there is a choice.
func (n *Network) Fixed() []int32 {
	forced := n.forcedChanges()
	unpinned := slices.ContainsFunc(forced, func(link int32) bool { return !n.pinned[link] })
	if len(n.free) == 0 || len(forced) == n.mostChanges && !unpinned {
		// A backbone without links has no choice either, so its weights must not be nil.
		return append([]int32{}, n.legalized(n.installed)...)
	}
	return nil
}
