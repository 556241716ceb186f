package search

import "github.com/netplanner/netplanner/solver/internal/routing"

// relevance orders the failures for the estimator. Few failures decide a link's need, and those that
// lately did are critical. They alone judge the moves of sites. Most moves of links are refuted by the
// failures near them, and nearly all others by the critical ones.
type relevance struct {
	// clock counts the complete estimates. lastCause says, by key, when a failure last decided a need.
	clock     int
	lastCause []int
	// ranks is by key too, for the present move.
	ranks []rank
	// touched holds the ends of the links that the move has changed, and upstream also the hubs on their
	// ways to the exits.
	touched, upstream routing.Set
}

// failureKey numbers the failures of hubs and edges from 1. All other states have the key 0.
type failureKey int32

type rank uint8

const (
	local rank = iota
	critical
	remote
	ranks
)

func newRelevance(c *catalog) relevance {
	keys := 1 + len(c.Hubs) + len(c.edges)
	return relevance{
		lastCause: make([]int, keys), ranks: make([]rank, keys), touched: routing.NewSet(len(c.Hubs)), upstream: routing.NewSet(len(c.Hubs)),
	}
}

func (r *exitRouter) keyOf(f *failure) failureKey {
	switch {
	case f.hub != none:
		return failureKey(1 + f.hub)
	case f.edge != none:
		return r.edgeKey(f.edge)
	}
	return 0
}

func (r *exitRouter) edgeKey(e int) failureKey { return failureKey(1 + len(r.n.Hubs) + e) }

func (r *exitRouter) isCritical(f *failure) bool {
	key := r.keyOf(f)
	return key == 0 || r.lastCause[key] > r.clock-criticalMemory
}

// findTouched comes before the paths follow the move.
func (r *exitRouter) findTouched() {
	n := r.n
	r.touched.Clear()
	r.upstream.Clear()
	for at, e := range n.links.changed {
		if n.links.before[at].weight == n.weight(e) {
			continue
		}
		// A link that is gone decides no need any more.
		r.ranks[r.edgeKey(e)] = local
		for _, h := range n.ends[e] {
			r.touched.Put(h, true)
			r.upstream.Put(h, true)
			r.ranks[1+h] = local
		}
	}
	r.findUpstream()
}

func (r *exitRouter) findUpstream() {
	for _, x := range r.exits {
		hops := r.paths.To(x).Hops
		for i := len(hops) - 1; i >= 0; i-- {
			if r.upstream.Has(int(hops[i].From)) {
				r.upstream.Put(int(hops[i].To), true)
			}
		}
	}
}

func (r *exitRouter) rank(failures []failure) {
	n := r.n
	for i := range failures {
		f := &failures[i]
		ends := [2]int{f.hub, f.hub}
		if f.edge != none {
			ends = n.ends[f.edge]
		}
		switch key := r.keyOf(f); {
		case key == 0 || r.touched.Has(ends[0]) && r.touched.Has(ends[1]):
			r.ranks[key] = local
		case !r.isCritical(f):
			r.ranks[key] = remote
		case r.upstream.Has(ends[0]) && r.upstream.Has(ends[1]):
			r.ranks[key] = local
		default:
			r.ranks[key] = critical
		}
	}
	for _, h := range r.touched.Members {
		for _, a := range n.backbone.Out[h] {
			r.ranks[n.links.items[a.Link()].cause] = local
		}
	}
	n.spend(3 * len(failures))
}

func (r *exitRouter) noteCauses(failures []failure) {
	r.clock++
	for _, e := range r.n.backbone.Links.Members {
		l := r.n.links.edit(e)
		l.cause = 0
		if at := r.causes[e]; at != none {
			l.cause = r.keyOf(&failures[at])
		}
		r.lastCause[l.cause] = r.clock
	}
}
