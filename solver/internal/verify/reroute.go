package verify

import "slices"

// rerouter works out how failures change the loads of the traffic for one destination, in time that
// grows with the nodes that a failure affects and not with the network.
//
// Distances are repaired as by Ramalingam and Reps. Loads are linear in the traffic: a node whose
// next hops change takes its intact flow off the old ones and puts it on the new ones, and those
// differences, with any change of the demands, then travel along the new shortest paths.
type rerouter struct {
	*paths
	to int
	// flow is what passes through each node of the intact network.
	flow table
	// down and now, the distances, describe the failure at hand.
	down []bool
	now  []int
	// lostHops counts the next hops that are down or affected. touched lists the nodes that have such
	// a hop, and affected those that have no other, whose distance grows.
	lostHops          []int
	touched, affected []int
	// surplus is the difference that waits at each node.
	surplus table
	waiting []bool
	stack   []int
}

func newRerouter(b *backbone, matrices int) *rerouter {
	n := len(b.arcs)
	return &rerouter{
		paths: newPaths(b), flow: newTable(n, matrices), down: make([]bool, len(b.links)), now: make([]int, n),
		lostHops: make([]int, n), surplus: newTable(n, matrices), waiting: make([]bool, n),
	}
}

// start routes the intact network's traffic for a destination. It adds to load as carry does.
func (r *rerouter) start(to int, demand *demand, load table) {
	r.to = to
	r.find(r.down, to)
	copy(r.now, r.distance)
	demand.column(to, r.flow)
	r.carry(r.flow, load)
}

// reroute adds to load, by arc, what changes when the given links fail and the demands change. It
// returns a node that has a tie which it had not before, if wantTie is set and there is one.
func (r *rerouter) reroute(cut []int, changes []change, load table, wantTie bool) (found *tie) {
	for _, i := range cut {
		l := &r.links[i]
		if r.leadsIn(l.from, l.arc) {
			r.loseHop(l.from)
		} else if r.distance[l.to] == r.distance[l.from]+l.back {
			r.loseHop(l.to)
		}
	}
	if len(r.touched) == 0 && len(changes) == 0 {
		return nil
	}
	mark(r.down, cut, true)
	r.findAffected()
	r.repairDistances()
	for _, u := range r.touched {
		if r.divert(u, load) > 1 && wantTie && found == nil {
			found = r.tieAt(u, r.to, r.now, r.down)
		}
	}
	for _, c := range changes {
		if r.await(int(c.from)) {
			r.surplus.row(int(c.from))[c.matrix] += c.rate
		}
	}
	r.passOn(load)
	for _, u := range r.touched {
		r.lostHops[u], r.now[u] = 0, r.distance[u]
	}
	r.touched, r.affected = r.touched[:0], r.affected[:0]
	mark(r.down, cut, false)
	return found
}

func (r *rerouter) loseHop(u int) {
	r.lostHops[u]++
	if r.lostHops[u] == 1 {
		r.touched = append(r.touched, u)
	}
	if r.lostHops[u] == r.hops[u] {
		r.affected = append(r.affected, u)
		r.now[u] = unreachable
	}
}

func (r *rerouter) findAffected() {
	distance := r.distance
	for i := 0; i < len(r.affected); i++ { //nolint:intrange // loseHop appends to the list
		v := r.affected[i]
		for _, a := range r.arcs[v] {
			if distance[a.to] == distance[v]+a.back && !r.down[a.link()] {
				r.loseHop(a.to)
			}
		}
	}
}

// repairDistances is Dijkstra's algorithm on the affected nodes, in the order of how much their
// distance grows. Whole branches grow alike, and are settled without the queue.
func (r *rerouter) repairDistances() {
	now, before, down := r.now, r.distance, r.down
	for _, u := range r.affected {
		best := unreachable
		for _, a := range r.arcs[u] {
			if now[a.to] == before[a.to] && !down[a.link()] {
				best = min(best, now[a.to]+a.weight)
			}
		}
		if best < unreachable {
			now[u] = best
			r.queue.add(u, best-before[u])
		}
	}
	for len(r.queue) > 0 {
		at := r.queue.take()
		if now[at.node]-before[at.node] != at.key {
			continue
		}
		r.stack = append(r.stack, at.node)
		for len(r.stack) > 0 {
			v := pop(&r.stack)
			for _, a := range r.arcs[v] {
				distance := now[v] + a.back
				if distance >= now[a.to] || down[a.link()] {
					continue
				}
				now[a.to] = distance
				if growth := distance - before[a.to]; growth == at.key {
					r.stack = append(r.stack, a.to)
				} else {
					r.queue.add(a.to, growth)
				}
			}
		}
	}
}

func (r *rerouter) leadsInNow(u int, a arc) bool {
	return r.now[u] == r.now[a.to]+a.weight && !r.down[a.link()]
}

// divert moves a node's intact flow to its new next hops and counts them. It returns 0 if they are
// the old ones.
func (r *rerouter) divert(u int, load table) (hops int) {
	same := true
	for _, a := range r.arcs[u] {
		if r.leadsInNow(u, a) {
			hops++
			same = same && r.leadsIn(u, a)
		}
	}
	if same && hops == r.hops[u] {
		return 0
	}
	for _, a := range r.arcs[u] {
		share := 0.0
		if r.leadsInNow(u, a) {
			share = 1 / float64(hops)
		}
		if r.leadsIn(u, a) {
			share -= 1 / float64(r.hops[u])
		}
		if share != 0 {
			r.send(a, r.flow.row(u), share, load)
		}
	}
	return hops
}

func (r *rerouter) send(a arc, rates []float64, share float64, load table) {
	addScaled(load.row(a.id), rates, share)
	if r.await(a.to) {
		addScaled(r.surplus.row(a.to), rates, share)
	}
}

// await queues a node to pass on its surplus, and reports whether it has anywhere to pass it.
func (r *rerouter) await(u int) bool {
	if u == r.to || r.now[u] == unreachable {
		return false
	}
	if !r.waiting[u] {
		r.waiting[u] = true
		r.queue.add(u, -r.now[u])
	}
	return true
}

// passOn carries the surpluses to the destination, farthest node first.
func (r *rerouter) passOn(load table) {
	for len(r.queue) > 0 {
		u := r.queue.take().node
		r.waiting[u] = false
		surplus := r.surplus.row(u)
		if !slices.ContainsFunc(surplus, isNonzero) {
			continue
		}
		hops := r.stack
		for i, a := range r.arcs[u] {
			if r.leadsInNow(u, a) {
				hops = append(hops, i)
			}
		}
		for _, i := range hops {
			r.send(r.arcs[u][i], surplus, 1/float64(len(hops)), load)
		}
		r.stack = hops[:0]
		clear(surplus)
	}
}
