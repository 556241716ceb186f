package search

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// activeSet is the part of the scenarios by which moves are judged. Few matrices ever bind, and few
// failures of an Access location's uplink. An audit adds those that do.
type activeSet struct {
	// demands starts with the largest matrix. spare are those not in use.
	demands, spareDemands []*demand
	// watched holds the Access locations whose primary's failure is active.
	watched routing.Set
	// outgrown is set when a need rises past circuits that had room.
	outgrown bool

	// worstFailure is the place of the failure that last refuted a move.
	worstFailure int
	failures     []failure
	lost         []int
}

func newActiveSet(c *catalog) activeSet {
	return activeSet{demands: []*demand{newDemand(c)}, watched: routing.NewSet(len(c.Sites))}
}

// audit makes the prices exact for all scenarios, and reports whether the active set had to grow.
func (n *network) audit() bool {
	if n.estimated > 0 {
		n.force()
	}
	if n.rehoming == nil && len(n.demands) == len(n.matrices) {
		return false
	}
	grew := n.watchFailures()
	if n.addMatrices() {
		n.watchFailures()
		grew = true
	}
	return grew
}

// watchFailures activates the failures that need more than the circuits have, or that add a tie.
func (n *network) watchFailures() (grew bool) {
	if n.rehoming == nil {
		return false
	}
	n.listMovable()
	for _, u := range n.duals {
		if n.watched.Has(u) || n.level(u) != model.Access || !n.protects(u) || n.ctx.Err() != nil {
			continue
		}
		f := n.uplinkFailure(u)
		n.outgrown = false
		n.general.carryAfter(&f)
		if n.keepIf(n.outgrown || n.ties > 0 && n.committed.ties == 0) {
			n.watched.Put(u, true)
			grew = true
		}
	}
	if grew {
		n.reprice()
	}
	return grew
}

// addMatrices activates the matrices that need more than the circuits have, the largest first.
func (n *network) addMatrices() (grew bool) {
	for _, m := range n.matrices {
		if slices.ContainsFunc(n.demands, func(d *demand) bool { return d.matrix == m }) || n.ctx.Err() != nil {
			continue
		}
		if len(n.spareDemands) == 0 {
			n.spareDemands = append(n.spareDemands, newDemand(n.catalog))
		}
		trial := n.spareDemands[:1]
		if n.keepIf(n.outgrows(trial, m)) {
			n.demands, n.spareDemands, grew = append(n.demands, trial[0]), n.spareDemands[1:], true
		}
	}
	if grew {
		n.reprice()
	}
	return grew
}

// outgrows raises the needs to those of a matrix in every state. trial holds one spare demand.
func (n *network) outgrows(trial []*demand, m *instance.Matrix) bool {
	n.fill(trial[0], m)
	n.outgrown = false
	intact := failureIn(&n.Scenarios[0])
	n.general.carrySome(trial, &intact)
	for _, u := range n.Aggregators {
		for r := range roles {
			if n.level(u) == model.Aggregation && n.parent(u, r) != none {
				n.divert(u, r, n.groupLoad(trial[0], u, nil)/n.usable[r])
			}
		}
	}
	failures := n.listFailures(true)
	for i := 0; i < len(failures) && n.ctx.Err() == nil; i++ {
		n.general.carrySome(trial, &failures[i])
	}
	return n.outgrown
}

// keepIf keeps the raised needs, so that the next trial has to beat them, or takes them back.
func (n *network) keepIf(binds bool) bool {
	if binds {
		n.priceNodes()
		n.commit()
	} else {
		n.undo()
	}
	return binds
}

// reprice follows a change of the active set.
func (n *network) reprice() {
	for _, u := range n.Aggregators {
		n.nodes.edit(u)
	}
	n.force()
}

// shrinkActiveSet empties a set that has grown large. An audit must follow.
func (n *network) shrinkActiveSet() {
	if len(n.demands) <= maxActiveMatrices && len(n.watched.Members) <= maxActiveFailures {
		return
	}
	n.demands, n.spareDemands = n.demands[:1], append(n.spareDemands, n.demands[1:]...)
	n.watched.Clear()
	n.reprice()
}
