package search

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// exitRouter estimates the needs where most traffic goes through exits. That traffic follows one
// graph of paths for each exit, where all traffic takes one for each hub. The rest of each link's
// need is taken to stay as it was when the loads were last exact.
type exitRouter struct {
	forwarder
	// exits numbers the destinations.
	exits []int
	// returns is like rates, for the traffic from the exit.
	returns []float64

	relevance
	// neutral counts the moves that seemed to change nothing.
	neutral  int
	kept     exitLoads
	failures []failure
	moved    []movedSite
}

// movedSite is a location that a failure moves from one hub to another, or nowhere.
type movedSite struct{ location, from, to int }

func newExitRouter(n *network) *exitRouter {
	hubs := len(n.Hubs)
	r := &exitRouter{
		forwarder: newForwarder(n, routing.NewAnycast(n.backbone, n.exitHubs)), kept: exitLoads{slots: make([]int32, len(n.edges)), changed: routing.NewSet(len(n.edges))},
		returns: make([]float64, hubs+1), relevance: newRelevance(n.catalog),
	}
	for x := range n.exitHubs {
		r.exits = append(r.exits, x)
	}
	return r
}

// caution says which moves may be kept on the estimator's word alone.
type caution int

const (
	trustAll caution = iota
	trustSites
	trustNone
)

func (n *network) gainsNothing() bool {
	gain, least := n.committedValue()-n.value(), leastGain*math.Abs(n.cost)
	return gain < least && (gain > -least || n.caution == trustNone)
}

// movesSitesOnly reports whether the move can be judged by the kept loads.
func (r *exitRouter) movesSitesOnly() bool {
	return r.n.aggregators+r.n.committed.aggregators == 0 && !r.n.reweighted() && r.kept.current
}

// screen judges a move by the estimate, and reports whether that ends the matter.
func (r *exitRouter) screen(limit float64, trusting bool) (passed, final bool) {
	n := r.n
	if !trusting {
		return r.estimate(math.Inf(1)), n.ctx.Err() != nil
	}
	reweighted, sitesOnly := n.reweighted(), r.movesSitesOnly()
	// The estimate knows nothing of ties, of aggregators' uplinks, or of links whose directions differ.
	blind := n.aggregators > 0 || !n.symmetric() || reweighted && n.Routing == model.UniquePaths && (n.anchored || n.ties > 0)
	final = !blind && (n.caution == trustAll || n.caution == trustSites && !reweighted)
	if reweighted && !final {
		n.ties = 0
	}
	if sitesOnly && !r.estimateSites(limit) || !sitesOnly && !r.estimate(limit) {
		return false, true
	}
	if !final && !blind && n.gainsNothing() && limit < math.Inf(1) {
		// Most moves of weights leave the exits' traffic where it is, and exact loads are too dear for all.
		r.neutral++
		if r.neutral%neutralMoves != 0 {
			return false, true
		}
	}
	if sitesOnly && !final {
		r.estimate(math.Inf(1))
	}
	if final {
		n.general.followMove(n.routed.Members)
		n.estimated += 1 + count(reweighted)*estimatedLinkMove
	}
	return true, final
}

func (r *exitRouter) reset() {
	r.forwarder.reset()
	r.kept.endMove(false)
	r.kept.current = false
}

func (r *exitRouter) commit() {
	r.forwarder.commit()
	r.kept.endMove(true)
}

func (r *exitRouter) undo() {
	r.forwarder.undo()
	r.kept.endMove(false)
}

// estimate prices the network in all states, and reports whether it stays within the limit.
func (r *exitRouter) estimate(limit float64) bool {
	n := r.n
	r.findTouched()
	r.followMove(r.exits)
	r.findUpstream()
	r.clearPeaks()
	intact := failureIn(&n.Scenarios[0])
	r.carry(&intact, none)
	n.listMovable()
	failures := n.listFailures(false)
	r.rank(failures)
	for pass := range ranks {
		for i := range failures {
			if r.ranks[r.keyOf(&failures[i])] == pass && n.ctx.Err() == nil {
				r.carryAfter(&failures[i], i)
			}
		}
		if !r.price(pass, limit) {
			return false
		}
	}
	r.noteCauses(failures)
	r.kept.current = false
	return true
}

func (r *exitRouter) carryAfter(f *failure, cause int) {
	intact := r.paths.Mark()
	if r.fail(f, r.exits) || f.edge == none {
		r.carry(f, cause)
	}
	r.paths.RollBack(intact)
}

// carry raises the peaks on the present paths.
func (r *exitRouter) carry(f *failure, cause int) {
	r.listMoved(f)
	for _, d := range r.n.demands {
		r.load(d)
		r.takeLoads(f.Usable, cause)
	}
}

func (r *exitRouter) listMoved(f *failure) {
	n := r.n
	r.moved = r.moved[:0]
	n.eachAtRisk(f, func(u int) {
		if _, to := n.attachment(f, u); to != int(n.sites.items[u].hub) {
			r.moved = append(r.moved, movedSite{u, int(n.sites.items[u].hub), to})
		}
	})
}

// load adds one matrix to the loads. The traffic from an exit comes back along the paths to it.
func (r *exitRouter) load(d *demand) {
	hubs := r.n.open.Members
	for _, x := range r.exits {
		own := d.exits[x*d.Size:]
		for _, h := range hubs {
			r.rates[h], r.returns[h] = own[h].out, own[h].in
		}
		for _, m := range r.moved {
			for _, own := range d.matrix.Sites[m.location].ExitDemands {
				if own.Exit == x {
					r.rates[m.from], r.returns[m.from] = r.rates[m.from]-own.Out, r.returns[m.from]-own.In
					r.rates[m.to], r.returns[m.to] = r.rates[m.to]+own.Out, r.returns[m.to]+own.In
				}
			}
		}
		r.paths.To(x).CarryBothWays(r.rates, r.returns, r.loads)
	}
	r.n.spend((len(hubs) + 2*len(r.moved)) * len(r.exits))
}

// price sizes the links for the peaks so far, and reports whether the value may end within the limit.
// After the local failures, a link whose need another failure decided is taken to keep it.
func (r *exitRouter) price(done rank, limit float64) bool {
	n := r.n
	if done == local {
		limit += n.penalties.farGain
	}
	for _, e := range n.backbone.Links.Members {
		l := &n.links.items[e]
		if done != local || r.ranks[l.cause] == local || r.peaks[e]+l.residual > l.need {
			r.resize(e, r.peaks[e])
		}
	}
	n.priceNodes()
	return n.value() <= limit
}

func (r *exitRouter) resize(e int, peak float64) {
	// Rounding errors would make every link look changed.
	if l := &r.n.links.items[e]; math.Abs(peak+l.residual-l.need) > 1e-12*l.need {
		r.n.resize(e, peak+l.residual)
	}
}

// calibrate notes what the estimate lacks of the exact needs. Both must be of the present network.
func (r *exitRouter) calibrate() {
	for _, e := range r.n.backbone.Links.Members {
		l := r.n.links.edit(e)
		l.residual = l.need - r.peaks[e]
	}
	r.n.estimated = 0
}
