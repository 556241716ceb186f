package search

import (
	"github.com/netplanner/netplanner/solver/model"
)

// end is the far end of a link that a move takes apart.
type end struct{ hub, weight int }

// rewirings change which links exist around an open hub. Each reports whether it could be made.
var rewirings = []func(w *walker, h int) bool{
	(*walker).addLink, (*walker).addLink,
	(*walker).dropLink, (*walker).dropLink, (*walker).dropLink,
	(*walker).swingLink, (*walker).swingLink, (*walker).swingLink, (*walker).swingLink,
	(*walker).replaceLink, (*walker).replaceLink,
	(*walker).crossLinks, (*walker).crossLinks,
	(*walker).relocateHub, (*walker).relocateHub,
	(*walker).exchangeHubs,
	(*walker).mergeLinks, (*walker).splitLink,
}

func (w *walker) tryRewiring() {
	if h := w.someHub(true); h != none {
		value, allowance := w.value(), w.allowance(w.scales.linkCost)
		made := pick(w, rewirings)(w, h)
		size := w.removedSize()
		w.decide(made, value+size*allowance, min(w.spare, 4*size*w.scales.linkCost))
	}
}

// removedSize is the cost of the dearest link that the move has removed, in typical links, and at
// least 1. The trunks from the exits cost many times as much, and would never move otherwise.
func (w *walker) removedSize() float64 {
	size := 1.0
	if len(w.Exits) == 0 {
		return size
	}
	for at, e := range w.links.changed {
		if w.weight(e) == 0 {
			size = max(size, trunkTemperature*w.links.before[at].price.cost/w.scales.linkCost)
		}
	}
	return min(size, maxTrunkSize)
}

// join builds a link between two hubs, if it is possible and new. A weight of 0 is drawn.
func (w *walker) join(a, b, weight int) bool {
	e := w.between(a, b)
	if e == none || w.weight(e) != 0 {
		return false
	}
	if weight == 0 || w.natural || w.oneIn(4) || w.usualWeight(e) != 0 && w.oneIn(2) {
		weight = w.freshWeight(e)
	}
	w.build(e, weight)
	if w.directed && w.oneIn(4) {
		w.setArcWeight(2*e+w.random.IntN(2), w.freshWeight(e))
	}
	return true
}

// cut removes a link and returns its weight.
func (w *walker) cut(e int) int {
	weight := w.weight(e)
	w.remove(e)
	return weight
}

func (w *walker) addLink(h int) bool { return w.join(h, w.nearHub(h, true), 0) }

func (w *walker) dropLink(h int) bool {
	e, _ := w.someLink(h)
	return e != none && w.cut(e) != 0
}

// swingLink moves the far end of a link.
func (w *walker) swingLink(h int) bool {
	e, old := w.someLink(h)
	if e == none {
		return false
	}
	to := w.nearHub(h, true)
	if w.oneIn(3) {
		_, to = w.someLink(old)
	}
	return w.join(h, to, w.weight(e)) && w.cut(e) != 0
}

// replaceLink removes a link and builds one nearby.
func (w *walker) replaceLink(h int) bool {
	other := w.nearHub(h, true)
	if w.oneIn(2) {
		_, other = w.someLink(h)
	}
	return w.dropLink(h) && w.addLink(other)
}

// crossLinks exchanges the ends of two links, which in a ring is the 2-opt move.
func (w *walker) crossLinks(a int) bool {
	c := w.nearHub(a, true)
	e, b := w.someLink(a)
	f, d := w.someLink(c)
	return e != none && f != none && w.join(a, c, w.cut(e)) && w.join(b, d, w.cut(f))
}

// mergeLinks replaces two links by one between two of their ends.
func (w *walker) mergeLinks(a int) bool {
	e, b := w.someLink(a)
	c := w.nearHub(a, true)
	f, _ := w.someLink(c)
	if e == none || f == none {
		return false
	}
	if w.oneIn(2) {
		a = b
	}
	return w.join(a, c, w.weight(e)) && w.cut(e) != 0 && w.cut(f) != 0
}

// splitLink replaces a link by a new one at each of its ends.
func (w *walker) splitLink(a int) bool {
	e, b := w.someLink(a)
	return e != none && w.addLink(a) && w.addLink(b) && w.cut(e) != 0
}

// relocateHub takes a hub out of its place and puts it into another link, as the or-opt move does.
func (w *walker) relocateHub(h int) bool {
	if len(w.backbone.Out[h]) > 3 {
		return false
	}
	w.bypass(w.takeLinks(h))
	return w.insert(h)
}

// exchangeHubs lets two hubs take over each other's links.
func (w *walker) exchangeHubs(a int) bool {
	_, b := w.someLink(a)
	if w.oneIn(3) {
		b = w.nearHub(a, true)
	}
	if b == none {
		return false
	}
	w.ends = w.ends[:0]
	w.cutLinks(a, b)
	ofA := len(w.ends)
	w.cutLinks(b, a)
	return w.inherit(b, w.ends[:ofA]) && w.inherit(a, w.ends[ofA:])
}

// takeLinks removes a hub's links and returns their far ends.
func (w *walker) takeLinks(h int) []end {
	w.ends = w.ends[:0]
	w.cutLinks(h, none)
	return w.ends
}

func (w *walker) cutLinks(h, except int) {
	for i := len(w.backbone.Out[h]) - 1; i >= 0; i-- {
		if a := w.backbone.Out[h][i]; int(a.To) != except {
			w.ends = append(w.ends, end{int(a.To), w.cut(a.Link())})
		}
	}
}

// inherit links a hub to the given ends, and reports whether it could reach them all.
func (w *walker) inherit(h int, ends []end) bool {
	all := true
	for _, to := range ends {
		if e := w.between(h, to.hub); e != none {
			w.build(e, to.weight)
			if w.natural {
				w.build(e, w.naturalWeight(e))
			}
		} else {
			all = false
		}
	}
	return all
}

// bypass links the former neighbours of a hub to one of them.
func (w *walker) bypass(ends []end) {
	if len(ends) < 2 || w.oneIn(6) {
		return
	}
	heir := pick(w, ends)
	for _, to := range ends {
		w.join(heir.hub, to.hub, min(heir.weight+to.weight, max(w.weightRange, to.weight)))
	}
}

// insert connects a hub that has no links: inside a link nearby, or by links of its own.
func (w *walker) insert(h int) bool {
	a := w.nearHub(h, true)
	e, b := w.someLink(a)
	if e == none || w.oneIn(4) {
		return w.join(h, a, 0) && (w.Survivability == model.Connected || w.addLink(h))
	}
	weight := w.cut(e)
	part := 1 + w.random.IntN(weight)
	if w.oneIn(2) {
		return w.join(h, a, max(1, part/4)) && w.join(h, b, weight)
	}
	return w.join(h, a, part) && w.join(h, b, max(1, weight-part))
}

// tryCircuits forces or frees the circuits of a link, or of an aggregator's uplink.
func (w *walker) tryCircuits() {
	limit := w.value() + w.allowance(w.scales.linkCost)
	if len(w.focus.aggregators) > 0 && w.oneIn(2) {
		u := pick(w, w.focus.aggregators)
		r := w.someRole(u)
		if c := w.chosen(u, r); c != nil && w.level(u) == model.Aggregation {
			w.nodes.edit(u)
			w.decide(w.forceOption(&w.uplinks.edit(uplinkAt(u, r)).bundle, len(c.options), rising(c.options)), limit, 0)
		}
	} else if e, _ := w.someLink(w.someHub(true)); e != none {
		made := w.forceOption(&w.links.edit(e).bundle, len(w.edges[e].Options), w.edges[e].rising)
		w.priceLink(e, w.links.items[e].need)
		w.decide(made, limit, 0)
	}
}

func (w *walker) forceOption(b *bundle, options int, rising bool) bool {
	if b.forced != 0 {
		b.forced = 0
	} else {
		b.forced = 1 + w.random.IntN(options)
	}
	return !rising || w.revision != nil
}
