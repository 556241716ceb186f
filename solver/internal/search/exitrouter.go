package search

import "github.com/netplanner/netplanner/solver/internal/routing"

// exitRouter estimates the needs where most traffic goes through exits. That traffic follows one
// graph of paths for each exit, where all traffic takes one for each hub. The rest of each link's
// need is taken to stay as it was when the loads were last exact.
type exitRouter struct {
	forwarder
	// exits numbers the destinations.
	exits []int
	// returns is like rates, for the traffic from the exit.
	returns []float64
}

func newExitRouter(n *network) *exitRouter {
	r := &exitRouter{forwarder: newForwarder(n, routing.NewAnycast(n.backbone, n.exitHubs)), returns: make([]float64, len(n.Hubs))}
	for x := range n.exitHubs {
		r.exits = append(r.exits, x)
	}
	return r
}

func (r *exitRouter) carryIntact() {
	n := r.n
	r.followMove(r.exits)
	r.clearPeaks()
	r.carry(n.usable[primary])
	for _, e := range n.backbone.Links.Members {
		n.resize(e, r.peaks[e]+n.links.items[e].residual)
	}
}

func (r *exitRouter) carryAfter(f *failure) {
	n, intact := r.n, r.paths.Mark()
	if r.fail(f, r.exits) || f.edge == none {
		n.displace(f, n.demands, true)
		r.carry(f.Usable)
		n.replace(n.demands)
		for _, e := range n.backbone.Links.Members {
			n.raise(e, r.peaks[e]+n.links.items[e].residual)
		}
	}
	r.paths.RollBack(intact)
}

// carry sends the traffic from an exit back along the paths to it.
func (r *exitRouter) carry(usable float64) {
	hubs := r.n.open.Members
	for _, d := range r.n.demands {
		for _, x := range r.exits {
			own := d.exits[x*d.Size:]
			for _, h := range hubs {
				r.rates[h], r.returns[h] = own[h].out, own[h].in
			}
			r.paths.To(x).CarryBothWays(r.rates, r.returns, r.loads)
		}
		r.takeLoads(usable)
		r.n.spend(3 * len(hubs) * len(r.exits))
	}
}

// calibrate notes what the estimate lacks of the exact needs. Both must be of the present network.
func (r *exitRouter) calibrate() {
	for _, e := range r.n.backbone.Links.Members {
		l := r.n.links.edit(e)
		l.residual = l.need - r.peaks[e]
	}
}
