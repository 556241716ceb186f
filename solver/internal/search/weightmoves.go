package search

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// usualWeight is the weight that an edge can have without a change, or 0.
func (w *walker) usualWeight(e int) int {
	if previous := w.revision.link(e).Weight; previous != 0 && (w.edges[e].InstalledWeight == 0 || w.oneIn(2)) {
		return previous
	}
	return w.edges[e].InstalledWeight
}

// freshWeight draws a weight, often one at which the link takes over some of today's paths.
func (w *walker) freshWeight(e int) int {
	if w.natural {
		return w.naturalWeight(e)
	}
	if usual := w.usualWeight(e); usual != 0 && !w.oneIn(4) {
		return usual
	}
	if w.anchored && w.oneIn(8) {
		return int(w.draw(span{1, model.MaxWeight}))
	}
	if w.naturalWeights != nil && w.oneIn(2) {
		return w.naturalWeight(e)
	}
	detour := w.router.distance(w.edges[e].a, w.edges[e].b)
	if !w.router.routes(e) && detour < 2*w.weightRange && w.oneIn(2) {
		return 1 + int(float64(detour)*1.1*math.Sqrt(w.random.Float64()))
	}
	return 1 + w.random.IntN(w.weightRange)
}

// tryAtHub makes a move that changes the weights around one hub.
func (w *walker) tryAtHub(change func(h int) bool) {
	if h := w.someHub(true); h != none {
		limit := w.value() + w.allowance(w.scales.linkCost)
		w.decide(change(h), limit, w.spare)
	}
}

func (w *walker) tryWeights() { w.tryAtHub(w.reweigh) }

func (w *walker) tryDirection() { w.tryAtHub(w.reweighArc) }

func (w *walker) tryTie() { w.tryAtHub(w.tie) }

// reweigh changes one weight, or two at one hub so that the paths through it keep their length.
func (w *walker) reweigh(h int) bool {
	e, _ := w.someLink(h)
	f, _ := w.someLink(h)
	if e == none {
		return false
	}
	first, second := w.weight(e), w.weight(f)
	switch kind := w.random.IntN(8); {
	case kind < 2 && e != f:
		part := 1 + w.random.IntN(first+second-1)
		w.build(e, part)
		w.build(f, first+second-part)
	case kind < 3 && e != f:
		w.build(e, second)
		w.build(f, first)
	case kind < 5:
		w.build(e, w.freshWeight(e))
	default:
		w.build(e, first+w.someStep())
	}
	return w.reweighted()
}

func (w *walker) someStep() int {
	step := weightStep * float64(w.weightRange) * w.random.NormFloat64() * w.random.Float64()
	return int(step + math.Copysign(1, step))
}

// reweighArc changes one direction of a link.
func (w *walker) reweighArc(h int) bool {
	if len(w.backbone.Out[h]) == 0 {
		return false
	}
	arc := int(pick(w, w.backbone.Out[h]).ID)
	if w.oneIn(3) {
		w.setArcWeight(arc, w.freshWeight(arc/2))
	} else {
		w.setArcWeight(arc, w.arcWeight(arc)+w.someStep())
	}
	return w.reweighted()
}

// tie makes two of a hub's links equally good ways to some destination, so that ECMP splits its traffic.
func (w *walker) tie(h int) bool {
	if len(w.backbone.Out[h]) < 2 {
		return false
	}
	own, rival := pick(w, w.backbone.Out[h]), pick(w, w.backbone.Out[h])
	targets := []int{pick(w, w.open.Members)}
	if w.random.Float64() < w.exitShare {
		targets = pick(w, w.exitHubs)
	}
	distance := func(a routing.Arc) int {
		least := routing.Unreachable
		for _, t := range targets {
			least = min(least, w.router.distance(int(a.To), t))
		}
		return least
	}
	weight := w.arcWeight(int(rival.ID)) + distance(rival) - distance(own)
	if weight < 1 || weight > model.MaxWeight {
		return false
	}
	if w.directed {
		w.setArcWeight(int(own.ID), weight)
	} else {
		w.build(own.Link(), weight)
	}
	return w.reweighted()
}

// tryUnload lengthens a link that is overloaded.
func (w *walker) tryUnload() {
	links := w.backbone.Links.Members
	if w.faults == 0 || len(links) == 0 {
		return
	}
	overloaded := func(e int) bool { return w.links.items[e].price.faults > 0 }
	start := w.random.IntN(len(links))
	w.spend(len(links))
	for _, part := range [][]int{links[start:], links[:start]} {
		if at := slices.IndexFunc(part, overloaded); at != none {
			limit, e := w.value()+w.allowance(w.scales.linkCost), part[at]
			step := 1 + int(float64(w.weight(e))*w.draw(unloadGrowth))
			w.buildDirected(e, w.weight(e)+step, w.links.items[e].reverse+step)
			w.decide(w.reweighted(), limit, w.spare)
			return
		}
	}
}
