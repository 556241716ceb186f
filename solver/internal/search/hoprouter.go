package search

import (
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// forwarder is what the routers share that follow traffic hop by hop.
type forwarder struct {
	n     *network
	paths *routing.Forwarding
	// rates follows the hubs, loads the arcs, and peaks the edges. Loads are 0 between two matrices.
	rates, loads, peaks []float64
	// causes says which state set each peak.
	causes []int
}

func newForwarder(n *network, paths *routing.Forwarding) forwarder {
	edges := len(n.edges)
	return forwarder{n, paths, make([]float64, len(n.Hubs)+1), make([]float64, 2*edges), make([]float64, edges), make([]int, edges)}
}

// followMove reroutes some destinations over the links as the move has left them.
func (r *forwarder) followMove(destinations []int) {
	for _, e := range r.n.links.changed {
		l := &r.n.links.items[e]
		r.paths.SetWeights(e, l.weight, l.reverse)
	}
	r.paths.Reroute(destinations)
}

// fail reroutes some destinations around a failure, and reports whether any path moves.
func (r *forwarder) fail(f *failure, destinations []int) bool {
	for _, e := range r.n.lostLinks(f) {
		r.paths.SetWeights(e, 0, 0)
	}
	return r.paths.Reroute(destinations)
}

func (r *forwarder) clearPeaks() {
	for _, e := range r.n.backbone.Links.Members {
		r.peaks[e], r.causes[e] = 0, none
	}
}

// takeLoads raises the peaks to the capacity that the loads call for, and clears the loads.
func (r *forwarder) takeLoads(usable float64, cause int) {
	links, scale := r.n.backbone.Links.Members, 1/usable
	for _, e := range links {
		load := r.loads[2*e]
		if back := r.loads[2*e+1]; back > load {
			load = back
		}
		r.loads[2*e], r.loads[2*e+1] = 0, 0
		if need := load * scale; need > r.peaks[e] {
			r.peaks[e], r.causes[e] = need, cause
		}
	}
	r.n.spend(len(links))
}

func (r *forwarder) reset() { r.paths.Reset() }

func (r *forwarder) commit() {
	r.paths.Commit()
	r.n.collect(&r.paths.Work)
}

func (r *forwarder) undo() {
	r.paths.RollBack(routing.ForwardingMark{})
	r.n.collect(&r.paths.Work)
}

// hopRouter routes any plan: with ECMP, weights per direction, exits, backups and several matrices.
type hopRouter struct {
	forwarder
	exits   []exitUse
	nearest []int
}

// exitUse is the share of a hub's traffic with an exit that one of the exit's hubs takes.
type exitUse struct {
	exit, hub, through int
	share              float64
}

func newHopRouter(n *network) *hopRouter {
	paths := routing.NewForwarding(n.backbone)
	paths.Stopped = func() bool { return n.ctx.Err() != nil }
	return &hopRouter{forwarder: newForwarder(n, paths)}
}

func (r *hopRouter) carryIntact() {
	n := r.n
	r.followMove(n.routed.Members)
	n.ties = 0
	r.countSplits()
	r.clearPeaks()
	r.carry(n.demands, n.usable[primary])
	for _, e := range n.backbone.Links.Members {
		n.resize(e, r.peaks[e])
	}
	n.forgetDiversions()
}

func (r *hopRouter) carryAfter(f *failure) { r.carrySome(r.n.demands, f) }

// carrySome is carryAfter for the given demands.
func (r *hopRouter) carrySome(demands []*demand, f *failure) {
	n, intact := r.n, r.paths.Mark()
	if r.fail(f, n.open.Members) {
		r.countSplits()
	}
	n.displace(f, demands)
	r.clearPeaks()
	r.carry(demands, f.Usable)
	for _, e := range n.backbone.Links.Members {
		n.raise(e, r.peaks[e])
	}
	n.loadBurdened(f, demands)
	n.replace(demands)
	r.paths.RollBack(intact)
}

// carry raises the peaks on the present paths. A failed hub is out of reach, so its traffic is dropped.
func (r *hopRouter) carry(demands []*demand, usable float64) {
	n, hubs := r.n, r.n.open.Members
	r.chooseExits(demands[0])
	for _, d := range demands {
		if n.ctx.Err() != nil {
			return
		}
		mark := d.Mark()
		for _, use := range r.exits {
			own := &d.exits[use.exit*d.Size+use.hub]
			d.Add(&d.Listed[use.hub*d.Size+use.through], use.share*own.out)
			d.Add(&d.Listed[use.through*d.Size+use.hub], use.share*own.in)
		}
		for _, t := range hubs {
			for _, s := range hubs {
				r.rates[s] = d.Between(s, t)
			}
			r.paths.To(t).Carry(r.rates, r.loads)
		}
		d.RollBack(mark)
		r.takeLoads(usable, none)
		n.spend(3*len(hubs)*len(hubs)/2 + 6*len(r.exits))
	}
}

// chooseExits finds each hub's nearest exits. Under unique paths a tie between them is a fault.
func (r *hopRouter) chooseExits(d *demand) {
	n := r.n
	r.exits = r.exits[:0]
	for x, candidates := range n.exitHubs {
		for _, h := range n.open.Members {
			r.nearest = r.paths.Nearest(r.nearest[:0], h, candidates)
			for _, through := range r.nearest {
				r.exits = append(r.exits, exitUse{x, h, through, 1 / float64(len(r.nearest))})
			}
			if len(r.nearest) > 1 && d.exits[x*d.Size+h].users > 0 {
				n.ties++
				r.blameExitTie(h, r.nearest[0], r.nearest[1])
			}
		}
		n.spend(len(n.open.Members) * (4 + len(candidates)))
	}
}

// blameExitTie marks the link at which the ways from a hub to two exits part.
func (r *hopRouter) blameExitTie(from, exit, rival int) {
	own, other := r.paths.To(exit), r.paths.To(rival)
	for i := len(own.Hops) - 1; i >= 0; i-- {
		hop := &own.Hops[i]
		if int(hop.From) != from {
			continue
		}
		if own.Distance[hop.To] != other.Distance[hop.To] {
			r.n.tied.Put(int(hop.Arc/2), true)
			return
		}
		from = int(hop.To)
	}
}

func (r *hopRouter) countSplits() {
	n := r.n
	if n.Routing == model.ECMP {
		return
	}
	for _, t := range n.open.Members {
		dag := r.paths.To(t)
		if dag.Splits == 0 {
			continue
		}
		n.ties += dag.Splits / 2
		for i, hop := range dag.Hops[1:] {
			if hop.From == dag.Hops[i].From {
				n.tied.Put(int(hop.Arc/2), true)
			}
		}
	}
}

func (r *hopRouter) countTies() {}

func (r *hopRouter) distance(from, to int) int { return int(r.paths.To(to).Distance[from]) }

func (r *hopRouter) routes(e int) bool { return r.paths.Weight(2*e) != 0 }
