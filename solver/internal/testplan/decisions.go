package testplan

import (
	"github.com/netplanner/netplanner/solver/model"
)

// A decision is which paths are shortest for a trip, or which locations of an exit are nearest to a
// node in one state. Those of the trips are numbered first.

// view returns the choice of a decision, and whether it is known.
type view func(decision int) (choice, bool)

func (r *routing) exitDecision(state, node, exit int) int {
	return len(r.trips) + (state*len(r.sites)+node)*len(r.p.Exits) + exit
}

func (r *routing) parseExitDecision(decision int) (state, node int, gateways []int) {
	at := decision - len(r.trips)
	gateways = r.p.Exits[at%len(r.p.Exits)].Locations
	at /= len(r.p.Exits)
	return at / len(r.sites), at % len(r.sites), gateways
}

func (r *routing) tripOf(state, from, to int) int {
	return r.journeys[from*len(r.sites)+to].trips[state]
}

// possible returns all that a decision may choose among.
func (r *routing) possible(decision int) (all choice) {
	if decision < len(r.trips) {
		return r.trips[decision].open
	}
	state, node, gateways := r.parseExitDecision(decision)
	for i, gateway := range gateways {
		if gateway == node {
			return 1 << i
		}
		if r.states[state].nodes>>gateway&1 == 0 {
			all |= 1 << i
		}
	}
	return all
}

// known is the view of what has been decided. Shortest paths that survive a failure stay shortest.
func (r *routing) known(decision int) (choice, bool) {
	all := r.possible(decision)
	if all.size() <= 1 {
		return all, true
	}
	if decision < len(r.trips) {
		if survivors := r.decided[r.trips[decision].trips[0]] & all; survivors != 0 {
			return survivors, true
		}
	}
	return r.decided[decision], r.decided[decision] != 0
}

// under is the view of given weights, by arc.
func (r *routing) under(weights []int) view {
	chosen, lengths := make([]choice, len(r.decided)), make([]int, len(r.decided))
	consider := func(decision, member, length int) {
		if chosen[decision] == 0 || length < lengths[decision] {
			chosen[decision], lengths[decision] = 0, length
		}
		if length == lengths[decision] {
			chosen[decision] |= 1 << member
		}
	}
	for t, trip := range r.trips {
		for i, p := range trip.paths {
			if trip.open.has(i) {
				consider(t, i, p.length(weights))
			}
		}
	}
	return func(decision int) (choice, bool) {
		if decision < len(r.trips) || chosen[decision] != 0 {
			return chosen[decision], true
		}
		state, node, gateways := r.parseExitDecision(decision)
		for i, gateway := range gateways {
			if gateway == node {
				consider(decision, i, 0)
			} else if r.possible(decision).has(i) {
				consider(decision, i, lengths[r.tripOf(state, node, gateway)])
			}
		}
		return chosen[decision], true
	}
}

// exitOf returns the decision of a pair that ends at an exit, or None.
func (r *routing) exitOf(state, from, to int) int {
	if max(from, to) < len(r.sites) {
		return model.None
	}
	return r.exitDecision(state, min(from, to), max(from, to)-len(r.sites))
}

// legs visits the pairs of nodes that carry the traffic between two ends, as far as a view knows them.
func (r *routing) legs(state, from, to int, v view, visit func(from, to int, share float64)) {
	decision := r.exitOf(state, from, to)
	if decision == model.None {
		if from != to {
			visit(from, to, 1)
		}
		return
	}
	_, node, gateways := r.parseExitDecision(decision)
	chosen, _ := v(decision)
	for i, gateway := range gateways {
		switch {
		case !chosen.has(i) || gateway == node:
		case node == from:
			visit(node, gateway, 1/float64(chosen.size()))
		default:
			visit(gateway, node, 1/float64(chosen.size()))
		}
	}
}

// follow visits the splits of the legs whose paths a view knows.
func (r *routing) follow(state, from, to int, v view, visit func(s *split, share float64)) {
	r.legs(state, from, to, v, func(from, to int, share float64) {
		t := r.tripOf(state, from, to)
		if chosen, known := v(t); known {
			visit(r.split(r.trips[t].journey, from, chosen), share)
		}
	})
}

// undecided returns a decision on which the way between two ends still depends, or None.
func (r *routing) undecided(state, from, to int) int {
	if decision := r.exitOf(state, from, to); decision != model.None {
		if _, known := r.known(decision); !known {
			return r.prerequisite(decision)
		}
	}
	found := model.None
	r.legs(state, from, to, r.known, func(from, to int, _ float64) {
		if _, known := r.known(r.tripOf(state, from, to)); !known {
			found = r.prerequisite(r.tripOf(state, from, to))
		}
	})
	return found
}

// prerequisite returns an open decision, or what comes before it: a trip follows the same trip in the
// intact network, and an exit the trips to its locations.
func (r *routing) prerequisite(decision int) int {
	if decision < len(r.trips) {
		intact := r.trips[decision].trips[0]
		if _, known := r.known(intact); !known {
			return intact
		}
		return decision
	}
	state, node, gateways := r.parseExitDecision(decision)
	before := model.None
	for i, gateway := range gateways {
		if r.possible(decision).has(i) {
			before = max(before, r.undecided(state, node, gateway))
		}
	}
	if before != model.None {
		return before
	}
	return decision
}

// pathOf returns the path that a member of a decision stands for.
func (r *routing) pathOf(decision, member int) *path {
	if decision >= len(r.trips) {
		state, node, gateways := r.parseExitDecision(decision)
		decision = r.tripOf(state, node, gateways[member])
		chosen, _ := r.known(decision)
		member = chosen.first()
	}
	return r.trips[decision].paths[member]
}

// slowest is the longest known delay across the backbone between two ends.
func (r *routing) slowest(d deadline, v view) (ms float64) {
	r.follow(0, d.from, d.to, v, func(s *split, _ float64) { ms = max(ms, s.ms) })
	return ms
}
