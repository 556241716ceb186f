package verify

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// rerouter works out how failures change the loads of the traffic for one destination, in time that
// grows with what a failure affects and not with the network.
//
// Loads are linear in the traffic. A node whose next hops change takes its intact flow off the old
// ones and puts it on the new ones. Those surpluses, and any change of the demands, then travel along
// the new shortest paths.
type rerouter struct {
	repair
	surpluses
	arcs [][]arc
	// lane is that of the outage at hand.
	lane int
	// queued marks the positions whose distance has grown and that wait in the queue.
	queued []bool
	// newHops has, for each suspected position, a range of allHops.
	newHops [][2]int32
	allHops []hop
}

func newRerouter(b *backbone, lanes, matrices int) *rerouter {
	n := len(b.arcs)
	return &rerouter{
		repair: newRepair(b), surpluses: newSurpluses(n, lanes, matrices), arcs: b.arcs, queued: make([]bool, n), newHops: make([][2]int32, n),
	}
}

// reroute starts one lane's surpluses, for failed links, a failed node unless that is None, and changed
// demands. deliver completes the loads. It returns a tie that the failure makes, if wantTie is set.
func (r *rerouter) reroute(lane int, cut []int, failed int, changes []change, wantTie bool) (found *tie) {
	r.findBreaks(cut)
	if len(r.suspects) == 0 && len(changes) == 0 {
		return nil
	}
	r.lane, r.allHops = lane, r.allHops[:0]
	mark(r.down, cut, true)
	r.run(failed)
	for _, at := range r.suspects {
		if hops := r.divert(at); len(hops) > 1 && wantTie && found == nil {
			via := [2]int{r.nodeOfRank(hops[0].rank), r.nodeOfRank(hops[1].rank)}
			found = &tie{int(r.vertices[at].node), r.nodeOfRank(0), via, r.now(at)}
		}
	}
	for _, c := range changes {
		if at := r.position[c.from]; at != model.None && r.await(r.vertices[at].rank) {
			r.in(r.surplus, r.vertices[at].rank, lane)[c.matrix] += c.rate
		}
	}
	r.passOn()
	r.undo()
	mark(r.down, cut, false)
	return found
}

// findHops notes a suspect's next hops after the failure.
func (r *rerouter) findHops(at int32) []hop {
	from := len(r.allHops)
	if distance := r.now(at); distance < unreachable {
		for _, a := range r.arcs[r.vertices[at].node] {
			if head := r.position[a.to]; distance == r.now(head)+a.weight && !r.down[a.link()] {
				r.allHops = append(r.allHops, hop{int32(a.id), r.vertices[head].rank})
			}
		}
	}
	r.newHops[at] = [2]int32{int32(from), int32(len(r.allHops))}
	return r.allHops[from:]
}

// divert moves a suspect's intact flow to its new next hops and returns them, or nil if they are the old.
func (r *rerouter) divert(at int32) []hop {
	v := &r.vertices[at]
	before, now := r.hopsOfRank(v.rank), r.findHops(at)
	if slices.Equal(before, now) {
		return nil
	}
	flow := r.flow.row(int(v.node))
	for _, rate := range flow {
		if rate*rounding > r.trace {
			r.trace = rate * rounding
		}
	}
	r.send(before, flow, -1)
	r.send(now, flow, 1)
	if r.growth[at] == 0 {
		r.addDetour(v.rank, r.lane, now)
	}
	return now
}

// send shares rates, times a sign, equally among some hops.
func (r *rerouter) send(hops []hop, rates []float64, sign float64) {
	share := sign / float64(len(hops))
	for _, h := range hops {
		addScaled(r.in(r.load, h.arc, r.lane), rates, share)
		if r.await(h.rank) {
			addScaled(r.in(r.surplus, h.rank, r.lane), rates, share)
		}
	}
}

// await lets a node wait to pass on its surplus, and reports whether it has a path to do so.
func (r *rerouter) await(rank int32) bool {
	switch at := r.ranked[rank].position; {
	case r.growth[at] == 0:
		r.waiting.add(rank)
	case r.growth[at] == unreachable:
		return false
	case !r.queued[at]:
		r.queued[at] = true
		r.queue.add(int(at), -r.now(at))
	}
	return true
}

// passOn carries the surpluses through the nodes whose distance has grown, farthest first. No other
// node has one of them as a next hop.
func (r *rerouter) passOn() {
	for len(r.queue) > 0 {
		at := r.queue.take().node
		r.queued[at] = false
		rank := r.vertices[at].rank
		hops, rates := r.hopsOfRank(rank), r.in(r.surplus, rank, r.lane)
		if r.suspected[at] {
			hops = r.allHops[r.newHops[at][0]:r.newHops[at][1]]
		}
		r.send(hops, rates, 1)
		for k := range rates {
			rates[k] = 0
		}
	}
}
