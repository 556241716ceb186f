package search

import (
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// router sets the needs of the backbone links.
type router interface {
	// carryIntact follows the move, and sets each need to what the intact network calls for.
	carryIntact()
	// carryAfter raises the needs to what a failure calls for, and counts its ties.
	carryAfter(f *failure)
	// countTies counts those of the intact network, if carryIntact has not.
	countTies()
	// distance is the weight of the shortest path before the move, and huge if there is none.
	distance(from, to int) int
	// routes reports whether an edge was built before the move.
	routes(e int) bool
	reset()
	commit()
	undo()
}

// chooseRouters picks the fastest way to find the loads that the plan's rules allow.
func (n *network) chooseRouters() {
	huge := hugeBackbone
	if len(n.Scenarios) > 1 {
		huge = hugeProtectedBackbone
	}
	if n.Routing == model.UniquePaths && n.Weights == model.Symmetric && len(n.Exits) == 0 && len(n.matrices) == 1 &&
		!n.limitsDelay() && n.rehoming == nil && max(n.fixedHubs, n.MinHubs) < huge {
		n.router = &pairRouter{n, routing.NewAllPairs(len(n.Hubs), n.ends, &n.routed, &n.demands[0].Traffic)}
		n.strict = n.anchored
		return
	}
	n.general = newHopRouter(n)
	n.router, n.strict = n.general, true
	if n.limitsDelay() {
		n.delays = newDelays(n.catalog)
	}
	if len(n.Scenarios) > 1 && n.exitShare >= estimatedExitShare && len(n.Hubs) >= estimatedHubs {
		n.estimator = newExitRouter(n)
	}
}

// pairRouter routes one matrix between locations, on unique paths with symmetric weights.
type pairRouter struct {
	n     *network
	paths *routing.AllPairs
}

func (r *pairRouter) carryIntact() {
	n, paths := r.n, r.paths
	paths.Mark()
	// Shorter links come first, so that no pair is cut off in between.
	for _, e := range n.links.changed {
		if weight, old := n.weight(e), paths.Weight(e); weight != 0 && (old == 0 || weight < old) {
			paths.SetWeight(e, weight)
		}
	}
	for _, e := range n.links.changed {
		paths.SetWeight(e, n.weight(e))
	}
	paths.FollowTraffic()
	paths.Carry()
	for _, e := range paths.Links.Members {
		if need := paths.Busiest(e) / n.usable[primary]; need != n.links.items[e].need {
			n.setNeed(e, need)
		}
	}
	n.ties = 0
}

func (r *pairRouter) carryAfter(f *failure) {
	n, paths := r.n, r.paths
	intact := paths.Mark()
	for _, e := range n.lostLinks(f) {
		paths.SetWeight(e, 0)
	}
	paths.Carry()
	for _, e := range paths.Links.Members {
		if need := paths.Busiest(e) / f.Usable; need > n.links.items[e].need {
			n.setNeed(e, need)
		}
	}
	r.countTies()
	paths.RollBack(intact)
}

func (r *pairRouter) countTies() {
	if r.n.strict {
		r.n.ties += r.paths.Ties(&r.n.tied)
	}
}

func (r *pairRouter) distance(from, to int) int { return r.paths.Distance(from, to) }

func (r *pairRouter) routes(e int) bool { return r.paths.Weight(e) != 0 }

func (r *pairRouter) reset() { r.paths.Reset() }

func (r *pairRouter) commit() {
	r.paths.Commit()
	r.n.collect(&r.paths.Work)
}

func (r *pairRouter) undo() {
	r.paths.RollBack(routing.AllPairsMark{})
	r.n.collect(&r.paths.Work)
}

// collect takes over the work that a routing has counted.
func (n *network) collect(work *int) {
	n.spend(*work)
	*work = 0
}
