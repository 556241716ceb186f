package search

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
)

// exitLoads keeps the paths and loads of the exits' traffic in the intact network and after each
// critical failure. While the links stay, moving a site then only takes a walk along its paths.
type exitLoads struct {
	// current is set while all this describes the network as committed.
	current bool
	states  []keptState
	// links lists the built edges, and slots inverts that.
	links []int
	slots []int32
	// needs and changes have a row for each direction of each link, and a column for each state and
	// matrix. changes are those of the move, and changed holds their slots.
	needs, changes []float64
	columns        int
	changed        routing.Set
}

type keptState struct {
	failure
	// paths follows the exits.
	paths []keptPaths
}

// keptPaths is a copy of a DAG's hops, whose arcs are rows, with the place of each hub's first hop or none.
type keptPaths struct {
	hops  []routing.Hop
	first []int32
}

// keep fills the loads. The move so far must have changed neither the links nor the demands.
func (r *exitRouter) keep() {
	n, k := r.n, &r.kept
	states := r.failures[:0]
	states = append(states, failureIn(&n.Scenarios[0]))
	for _, f := range n.listFailures(false) {
		if r.isCritical(&f) {
			states = append(states, f)
		}
	}
	r.failures, k.links = states, append(k.links[:0], n.backbone.Links.Members...)
	for slot, e := range k.links {
		k.slots[e] = int32(slot)
	}
	k.states, k.columns = resized(k.states, len(states)), len(states)*len(n.demands)
	k.needs, k.changes = resized(k.needs, 2*len(k.links)*k.columns), resized(k.changes, 2*len(k.links)*k.columns)
	n.listMovable()
	for s := range states {
		intact := r.paths.Mark()
		r.fail(&states[s], r.exits)
		r.keepState(s, &states[s])
		r.paths.RollBack(intact)
	}
	k.current = true
}

func (r *exitRouter) keepState(s int, f *failure) {
	n, k := r.n, &r.kept
	state := &k.states[s]
	state.failure, state.paths = *f, resized(state.paths, len(r.exits))
	for x := range state.paths {
		p := &state.paths[x]
		p.hops, p.first = append(p.hops[:0], r.paths.To(x).Hops...), resized(p.first, len(n.Hubs))
		for _, h := range n.open.Members {
			p.first[h] = none
		}
		for i := len(p.hops) - 1; i >= 0; i-- {
			hop := &p.hops[i]
			hop.Arc, p.first[hop.From] = 2*k.slots[hop.Arc/2]+hop.Arc%2, int32(i)
		}
	}
	r.listMoved(f)
	for m, d := range n.demands {
		r.load(d)
		for slot, e := range k.links {
			for direction := range 2 {
				k.needs[(2*slot+direction)*k.columns+s*len(n.demands)+m] = r.loads[2*e+direction] / f.Usable
				r.loads[2*e+direction] = 0
			}
		}
	}
	n.spend(2 * len(k.links) * (len(n.demands) + 1))
}

// resized keeps the items that a slice had before, and so their memory.
func resized[T any](items []T, size int) []T {
	return slices.Grow(items[:cap(items)], max(0, size-cap(items)))[:size]
}

// estimateSites prices a move that changes only the parents of Access locations, all of them hubs.
func (r *exitRouter) estimateSites(limit float64) bool {
	n, k := r.n, &r.kept
	for at, u := range n.sites.changed {
		was, is := r.hubsOf(&n.sites.before[at]), r.hubsOf(&n.sites.items[u])
		for s := range k.states {
			state := &k.states[s]
			if from, to := state.hubInUse(u, was), state.hubInUse(u, is); from != to {
				r.shift(s, u, from, -1)
				r.shift(s, u, to, 1)
			}
		}
		n.spend(len(k.states))
	}
	for _, slot := range k.changed.Members {
		e, peak, first := k.links[slot], 0.0, 2*slot*k.columns
		changes := k.changes[first : first+2*k.columns]
		for i, need := range k.needs[first : first+2*k.columns] {
			if need += changes[i]; need > peak {
				peak = need
			}
		}
		r.resize(e, peak)
	}
	n.spend(len(k.changed.Members) * k.columns / 2)
	n.priceNodes()
	return n.value() <= limit
}

func (r *exitRouter) hubsOf(s *site) (hubs [roles]int) {
	for role, parent := range s.parent {
		hubs[role] = none
		if parent != none {
			hubs[role] = r.n.hubAt[parent]
		}
	}
	return hubs
}

// hubInUse leaves shared risks on uplinks aside. It may return none.
func (f *failure) hubInUse(u int, hubs [roles]int) int {
	if hubs[primary] == f.hub || u == f.uplink {
		return hubs[backup]
	}
	return hubs[primary]
}

// shift adds a location's traffic at a hub in one state or, with sign -1, takes it away.
func (r *exitRouter) shift(s, u, hub int, sign float64) {
	if hub == none {
		return
	}
	state, demands := &r.kept.states[s], r.n.demands
	scale := sign / state.Usable
	for m, d := range demands {
		for _, own := range d.matrix.Sites[u].ExitDemands {
			r.kept.walk(&state.paths[own.Exit], s*len(demands)+m, int32(hub), scale*own.Out, scale*own.In)
		}
	}
	r.n.spend(6 * len(demands))
}

func (k *exitLoads) walk(p *keptPaths, column int, from int32, out, in float64) {
	for at := int(p.first[from]); at != none; at = int(p.first[from]) {
		hop := &p.hops[at]
		// All but the last of several next hops take their share by a call of their own.
		for ; at+1 < len(p.hops) && p.hops[at+1].From == from; at++ {
			k.add(hop, column, out*hop.Share, in*hop.Share)
			k.walk(p, column, hop.To, out*hop.Share, in*hop.Share)
			hop = &p.hops[at+1]
		}
		from, out, in = hop.To, out*hop.Share, in*hop.Share
		k.add(hop, column, out, in)
	}
}

func (k *exitLoads) add(hop *routing.Hop, column int, out, in float64) {
	k.changes[int(hop.Arc)*k.columns+column] += out
	k.changes[int(hop.Arc^1)*k.columns+column] += in
	if slot := int(hop.Arc >> 1); !k.changed.Has(slot) {
		k.changed.Put(slot, true)
	}
}

// endMove adds the changes to the needs, if the move is kept, and clears them.
func (k *exitLoads) endMove(kept bool) {
	for _, slot := range k.changed.Members {
		first := 2 * slot * k.columns
		changes := k.changes[first : first+2*k.columns]
		if kept {
			for i, change := range changes {
				k.needs[first+i] += change
			}
		}
		clear(changes)
	}
	k.changed.Clear()
}
