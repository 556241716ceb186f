package verify

import (
	"math"

	"github.com/netplanner/netplanner/solver/model"
)

// rerouter works out how a failure changes the loads of the traffic for one destination, in time that
// grows with what the failure affects and not with the network.
//
// Loads are linear in the traffic. A node whose next hops change takes its intact flow off the old
// ones and puts it on the new ones. Those differences, and any change of the demands, then travel
// along the new shortest paths until they cancel or arrive.
type rerouter struct {
	repair
	arcs [][]arc
	// surplus is the difference that waits at each node, by rank. Those whose distance has grown are
	// marked in queued and wait in the queue; the others wait in the set.
	surplus table
	queued  []bool
	waiting rankSet
	// diverted marks, by rank, the nodes with other next hops.
	diverted []bool
	// trace is what rounding may leave of surpluses that cancel.
	trace float64
	next  []arc
	// load is that of the call at hand.
	load table
}

func newRerouter(b *backbone, matrices int) *rerouter {
	n := len(b.arcs)
	return &rerouter{
		repair: newRepair(b), arcs: b.arcs, surplus: newTable(n, matrices),
		queued: make([]bool, n), waiting: newRankSet(n), diverted: make([]bool, n),
	}
}

// reroute adds to load, by arc, what changes when links fail, with a node unless that is None, and
// the demands change. It returns a tie that the failure makes, if wantTie is set and there is one.
func (r *rerouter) reroute(t *tree, cut []int, failed int, changes []change, load table, wantTie bool) (found *tie) {
	r.tree, r.load, r.trace = t, load, 0
	r.findBreaks(cut)
	if len(r.suspects) == 0 && len(changes) == 0 {
		return nil
	}
	mark(r.down, cut, true)
	r.run(failed)
	for _, at := range r.suspects {
		if r.divert(at) && wantTie && found == nil && len(r.next) > 1 {
			found = &tie{int(t.vertices[at].node), int(t.vertices[0].node), [2]int{r.next[0].to, r.next[1].to}, r.now(at)}
		}
	}
	for _, c := range changes {
		if at := t.position[c.from]; r.await(at) {
			r.surplus.row(int(t.vertices[at].rank))[c.matrix] += c.rate
		}
	}
	r.passOn()
	for _, at := range r.suspects {
		r.diverted[t.vertices[at].rank] = false
	}
	r.undo()
	mark(r.down, cut, false)
	return found
}

// findHops sets next to a vertex's next hops after the failure.
func (r *rerouter) findHops(at int32) {
	r.next = r.next[:0]
	if r.growth[at] == unreachable {
		return
	}
	distance := r.now(at)
	for _, a := range r.arcs[r.vertices[at].node] {
		if distance == r.now(r.position[a.to])+a.weight && !r.down[a.link()] {
			r.next = append(r.next, a)
		}
	}
}

func (r *rerouter) wasHop(v *vertex, a arc) bool {
	return v.distance == r.vertices[r.position[a.to]].distance+a.weight
}

// divert moves a vertex's intact flow to its new next hops, and reports whether they differ from the old.
func (r *rerouter) divert(at int32) bool {
	v := &r.vertices[at]
	r.findHops(at)
	same := len(r.next) == int(v.hops)
	for _, a := range r.next {
		same = same && r.wasHop(v, a)
	}
	if same {
		return false
	}
	r.diverted[v.rank] = true
	flow := r.flow.row(int(v.node))
	for _, rate := range flow {
		if rate*rounding > r.trace {
			r.trace = rate * rounding
		}
	}
	for _, a := range r.next {
		r.send(a.id, r.position[a.to], flow, 1/float64(len(r.next)))
	}
	if v.hops == 1 {
		r.send(int(v.parentArc), v.parent, flow, -1)
		return true
	}
	for _, a := range r.arcs[v.node] {
		if r.wasHop(v, a) {
			r.send(a.id, r.position[a.to], flow, -1/float64(v.hops))
		}
	}
	return true
}

func (r *rerouter) send(arc int, head int32, rates []float64, share float64) {
	addScaled(r.load.row(arc), rates, share)
	if r.await(head) {
		addScaled(r.surplus.row(int(r.vertices[head].rank)), rates, share)
	}
}

// await queues a vertex to pass on its surplus, and reports whether it has anywhere to pass it.
func (r *rerouter) await(at int32) bool {
	if at == 0 || at == model.None || r.growth[at] == unreachable {
		return false
	}
	switch rank := r.vertices[at].rank; {
	case r.growth[at] == 0:
		r.waiting.add(rank)
	case !r.queued[rank]:
		r.queued[rank] = true
		r.queue.add(int(at), -r.now(at))
	}
	return true
}

// passOn carries the surpluses towards the destination, farthest node first, so that they meet. A node
// whose distance stays has no next hop whose distance grows, and so comes after all of those.
func (r *rerouter) passOn() {
	for len(r.queue) > 0 {
		at := int32(r.queue.take().node)
		r.queued[r.vertices[at].rank] = false
		r.forward(at)
	}
	load, surplus, matrices := r.load.values, r.surplus.values, r.surplus.matrices
	for rank := r.waiting.takeHighest(); rank != model.None; rank = r.waiting.takeHighest() {
		if r.diverted[rank] {
			r.forward(r.ranked[rank].position)
			continue
		}
		hops := r.hops[r.ranked[rank].firstHop:r.ranked[rank+1].firstHop]
		for k := range matrices {
			rate := surplus[rank*matrices+k]
			surplus[rank*matrices+k] = 0
			if math.Abs(rate) <= r.trace {
				continue
			}
			if len(hops) > 1 {
				rate /= float64(len(hops))
			}
			for _, h := range hops {
				load[int(h.arc)*matrices+k] += rate
				surplus[int(h.rank)*matrices+k] += rate
				r.waiting.add(h.rank)
			}
		}
	}
}

// forward passes on the surplus of a vertex whose next hops may not be the intact ones.
func (r *rerouter) forward(at int32) {
	v := &r.vertices[at]
	surplus := r.surplus.row(int(v.rank))
	if v.hops == 1 && !r.diverted[v.rank] {
		r.send(int(v.parentArc), v.parent, surplus, 1)
	} else {
		r.findHops(at)
		for _, a := range r.next {
			r.send(a.id, r.position[a.to], surplus, 1/float64(len(r.next)))
		}
	}
	clear(surplus)
}
