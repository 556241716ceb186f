package search

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

func (w *walker) trySites() {
	for range sitesPerMove {
		w.trySite(pick(w, w.focus.weighted))
	}
}

// tryBurst makes many moves of sites in a row, which the estimator can judge by the same kept loads.
func (w *walker) tryBurst() {
	for try := 0; try < sitesPerBurst && w.ctx.Err() == nil; try++ {
		w.prepareSiteMoves()
		if try%4 == 0 && w.faults > 0 {
			w.tryRelief()
		} else {
			w.trySite(pick(w, w.focus.weighted))
		}
	}
}

func (w *walker) prepareSiteMoves() {
	if w.inBursts() && !w.estimator.kept.current {
		w.estimator.keep()
	}
}

func (w *walker) trySite(u int) {
	r := w.someRole(u)
	if index := w.someChoice(u, r); index != none {
		w.tryChoice(u, r, index, w.oneIn(3))
	}
}

func (w *walker) someRole(u int) role {
	if w.dualHomed(u, w.level(u)) && w.oneIn(2) {
		return backup
	}
	return primary
}

// tryRelief moves a site at a router or link that has a fault, in focus or not.
func (w *walker) tryRelief() {
	if w.faults == 0 {
		return
	}
	if w.excessDelay > 0 && w.oneIn(2) {
		w.trySite(w.someSlowSite())
		return
	}
	u := w.someChild(w.someTroubledHub())
	if u == none {
		return
	}
	// Of two children the busier does more for an overload.
	if other := w.someChild(w.parent(u, primary)); other != none && w.traffic(other) > w.traffic(u) {
		u = other
	}
	w.trySite(u)
}

// someSlowSite draws a location on a path that was lately too slow.
func (w *walker) someSlowSite() int {
	u := pick(w, w.delays.slowEnds[:])
	for w.level(u) == model.Backbone || w.level(u) == model.Aggregation && w.oneIn(2) {
		_, deepest := w.depthsBelow(u)
		if deepest == none {
			break
		}
		u = deepest
	}
	return u
}

// someTroubledHub returns a backbone location that has a fault or is near a link with one, or none.
func (w *walker) someTroubledHub() int {
	hubs := w.open.Members
	start := w.random.IntN(max(1, len(hubs)))
	for i := range hubs {
		h := hubs[(start+i)%len(hubs)]
		w.spend(6)
		if w.nodes.items[w.Hubs[h]].price.faults > 0 {
			return w.Hubs[h]
		}
		if slices.ContainsFunc(w.backbone.Out[h], func(a routing.Arc) bool { return w.links.items[a.Link()].price.faults > 0 }) {
			for w.oneIn(2) {
				_, h = w.someLink(h)
			}
			return w.Hubs[h]
		}
	}
	return none
}

// someChoice draws another available choice of a location, or none. Cheap ones are likelier.
func (w *walker) someChoice(u int, r role) int {
	s := &w.sites.items[u]
	if s.level == model.Backbone {
		return none
	}
	choices, found := w.choices[r][s.level][u], none
	w.spend(20)
	for i := range choices {
		if i != int(s.choice[r]) && w.available(&choices[i]) {
			found = i
			if !w.oneIn(3) {
				break
			}
		}
	}
	return found
}

// tryChoice attaches a location elsewhere. With eject, a child of its new parent makes room.
func (w *walker) tryChoice(u int, r role, index int, eject bool) bool {
	now, next := w.chosen(u, r), &w.choices[r][w.level(u)][u][index]
	if now == nil {
		w.reattach(u, r, index)
		return w.decide(true, math.Inf(1), 0)
	}
	// A refund makes a cost negative, and is no measure of the noise that a site can bear.
	allowance := w.allowance(siteTemperature * (max(now.cost, 0) + max(next.cost, 0) + w.scales.siteCost/8) / 2)
	gain := w.relief(u)
	swaps := w.parent(u, r.other()) == int(next.parent)
	dearer := min(w.worth(next)-w.worth(now), w.ownWorth(next)-w.ownWorth(now))
	if !next.required && !swaps && dearer > allowance+gain+w.parentRelief(now)+float64(count(eject))*w.scales.siteCost/8 {
		return false
	}
	limit := w.value() + allowance
	ejected := none
	if eject {
		ejected = w.someChild(int(next.parent))
	}
	w.reattach(u, r, index)
	if ejected != none && ejected != u {
		if other := w.bestChoice(ejected, primary, int(next.parent)); other != none {
			w.reattach(ejected, primary, other)
			gain += w.relief(ejected)
		}
	}
	return w.decide(true, limit, gain-w.committed.penalty)
}

// relief estimates the most that moving a location could save in the backbone and in breaches.
func (w *walker) relief(u int) float64 {
	traffic := w.traffic(u) / w.usable[primary]
	if w.level(u) == model.Aggregation {
		traffic = w.uplinks.items[uplinkAt(u, primary)].need
	}
	share := traffic / w.scales.linkCapacity
	penalty := min(w.penalty, 4*share*w.penalties.factor*w.scales.linkCost+w.penalties.fault)
	return min(w.spare, penalty+share*w.scales.linkCost) + w.breachPrice.penalty
}

// parentRelief estimates the most that losing a child could save at the parent.
func (w *walker) parentRelief(c *choice) float64 {
	parent := &w.nodes.items[c.parent]
	relief := parent.price.cost + parent.price.penalty - w.roomiest[c.above][c.parent].Cost
	if c.above != model.Aggregation {
		return relief
	}
	for r := range roles {
		up := &w.uplinks.items[uplinkAt(int(c.parent), r)]
		relief += up.price.penalty
		if up.option > 0 {
			relief += math.Abs(up.price.cost) * min(1, c.capacity/up.capacity)
		}
	}
	return relief
}

// someChild draws a location whose primary leads to the parent, or none.
func (w *walker) someChild(parent int) int {
	if parent == none {
		return none
	}
	clients := w.clients[w.level(parent)][parent]
	for range min(maxTries, 2*len(clients)) {
		if u := int(pick(w, clients).location); w.parent(u, primary) == parent {
			return u
		}
	}
	return none
}

// sweep tries every choice of a location that could be an improvement.
func (w *walker) sweep(u int) {
	if w.level(u) == model.Backbone {
		return
	}
	for r := range w.rolesOf(u, w.level(u)) {
		choices := w.choices[r][w.level(u)][u]
		w.spend(4 * len(choices))
		for i := range choices {
			if i != int(w.sites.items[u].choice[r]) && w.available(&choices[i]) && w.ctx.Err() == nil {
				w.tryChoice(u, r, i, false)
			}
		}
	}
}
