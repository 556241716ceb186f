package search

import "math"

// settle prices a move and reports whether it removes a defect or keeps the value within the limit.
// It gives up as soon as the answer is no, after which the move must be undone. gain is the most
// that rerouting is expected to save; it spares hopeless moves the routing. If it is infinite, no
// estimate dismisses the move.
func (n *network) settle(limit, gain float64) bool {
	n.spend(40)
	n.followExposure()
	n.priceNodes()
	before := n.defects(&n.committed)
	if before == 0 && n.ties == 0 && n.value()-gain > limit {
		return false
	}
	if n.rewired {
		n.gaps = n.countGaps()
	}
	if now := n.defects(&n.totals); now > before {
		return false
	} else if now < before {
		limit = math.Inf(1)
	}
	return n.route(limit, !math.IsInf(gain, 1))
}

// force prices a move exactly and commits it, whatever it does.
func (n *network) force() {
	n.followExposure()
	n.priceNodes()
	n.gaps = n.countGaps()
	n.route(math.Inf(1), false)
	n.commit()
}

// route brings the paths, the loads and all that follows from them up to date, unless the value
// passes the limit. If it may trust the estimator, the move may be left with estimated loads.
func (n *network) route(limit float64, trusting bool) bool {
	n.moveTraffic()
	n.tied.Clear()
	if n.delays != nil {
		n.general.followMove(n.routed.Members)
		n.measureDelays()
	}
	if n.estimator != nil {
		if passed, final := n.estimator.screen(limit, trusting); final {
			return passed
		}
	}
	if !n.carryAll(limit) {
		return false
	}
	n.router.countTies()
	if n.estimator != nil {
		n.estimator.calibrate()
	}
	return n.value() <= limit
}

// carryAll sets each link's need to what the worst state puts on it. Needs only rise from one failure
// to the next, so it stops once the limit is passed, and tries that failure first the next time.
func (n *network) carryAll(limit float64) bool {
	n.router.carryIntact()
	if len(n.Scenarios) > 1 {
		// Routers are priced last, and may lose their penalties then.
		loose := limit + n.committed.penalty
		if n.general != nil {
			n.priceNodes()
			loose = limit
		}
		n.listMovable()
		failures := n.listFailures(false)
		for i := range failures {
			at := (n.worstFailure + i) % len(failures)
			n.router.carryAfter(&failures[at])
			if n.value() > loose || n.ctx.Err() != nil {
				n.worstFailure = at
				return false
			}
		}
	}
	n.priceNodes()
	return n.value() <= limit
}

// setNeed changes the capacity that a link's load calls for. Circuits with room stay the best choice
// as it rises, and the smallest also as it falls.
func (n *network) setNeed(e int, need float64) {
	l := n.links.edit(e)
	rises := need > l.need
	if l.price.faults > 0 || need > l.capacity || l.option > 0 && !rises {
		n.priceLink(e, need)
		return
	}
	l.need = need
	if l.option > 0 || !rises {
		n.spend(fitWork + l.option)
	}
}

// resize is setNeed for a need that is often the same.
func (n *network) resize(e int, need float64) {
	if need < n.links.items[e].need {
		n.priceLink(e, need)
	} else {
		n.raise(e, need)
	}
}

// raise lifts a link's need to at least the given one.
func (n *network) raise(e int, need float64) {
	if need > n.links.items[e].need {
		n.lift(e, need)
	}
}

func (n *network) lift(e int, need float64) {
	l := n.links.edit(e)
	if need <= l.capacity {
		l.need = need
		return
	}
	n.outgrown = n.outgrown || l.price.faults == 0
	n.priceLink(e, need)
}
