package search

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

func (w *walker) tryHubs() {
	limit := w.value() + w.allowance(w.scales.hubCost)
	made := w.changeHubs()
	w.decide(made, limit, min(w.spare, w.scales.linkCost))
}

// changeHubs opens a hub, closes one, or replaces one by another.
func (w *walker) changeHubs() bool {
	switch kind := w.random.IntN(4); {
	case kind == 0 && w.hubs < w.MaxHubs:
		return w.openHub(w.someHub(false))
	case kind == 1 && w.hubs > w.MinHubs:
		return w.closeHub(w.someHub(true))
	case w.oneIn(8):
		return w.replaceHub(w.someHub(true), w.someHub(false), false)
	}
	old := w.someHub(true)
	if old == none {
		return false
	}
	heir := w.nearHub(old, false)
	if child := w.someChild(w.Hubs[old]); child != none && w.hubAt[child] != none {
		heir = w.hubAt[child]
	}
	return w.replaceHub(old, heir, true)
}

func (w *walker) openHub(h int) bool {
	if h == none {
		return false
	}
	w.promote(h)
	w.insert(h)
	w.buildRequired(h)
	w.rehome()
	return true
}

func (w *walker) closeHub(h int) bool {
	level, ok := w.levelBelow(h)
	if !ok {
		return false
	}
	w.bypass(w.takeLinks(h))
	w.demote(h, level)
	return true
}

func (w *walker) replaceHub(old, heir int, inPlace bool) bool {
	level, ok := w.levelBelow(old)
	if !ok || heir == none {
		return false
	}
	ends := w.takeLinks(old)
	w.setLevel(w.Hubs[old], model.Access)
	w.promote(heir)
	if inPlace {
		w.inherit(heir, ends)
	} else {
		w.bypass(ends)
		w.insert(heir)
	}
	w.buildRequired(heir)
	w.demote(old, level)
	return true
}

// levelBelow draws a level to which a hub can step down.
func (w *walker) levelBelow(h int) (level model.Level, ok bool) {
	if h == none {
		return model.Access, false
	}
	levels := w.Sites[w.Hubs[h]].Levels
	if levels.Has(model.Aggregation) && (!levels.Has(model.Access) || !w.oneIn(3)) {
		return model.Aggregation, true
	}
	return model.Access, levels.Has(model.Access)
}

func (w *walker) promote(h int) {
	w.setLevel(w.Hubs[h], model.Backbone)
	w.attract(w.Hubs[h])
}

func (w *walker) demote(h int, level model.Level) {
	w.setLevel(w.Hubs[h], model.Access)
	w.rehome()
	if level == model.Aggregation {
		w.openAggregator(w.Hubs[h])
	}
}

// attract gives a new hub the locations for which it is the cheaper parent. The loose ones are
// left to rehome, which knows their other choices.
func (w *walker) attract(u int) {
	w.collectOffers(u)
	for _, o := range w.offers {
		if w.serves(u, o.location) {
			continue
		}
		w.attach(o.location, o.role, o.choice)
		// The former primary may be a better backup.
		if second := w.chosen(o.location, backup); o.role == primary && second != nil && !second.required {
			w.detach(o.location, backup)
			w.loose = append(w.loose, o.location)
		}
	}
}

// serves reports whether either uplink of a location leads to a parent.
func (w *walker) serves(parent, u int) bool {
	return w.parent(u, primary) == parent || w.parent(u, backup) == parent
}

// offer is a choice that would save a location money.
type offer struct {
	location, choice int
	role             role
	saving           float64
}

// collectOffers lists what a new parent can offer. Locations with no parent become loose.
func (w *walker) collectOffers(u int) {
	w.offers = w.offers[:0]
	clients := w.clients[w.level(u)][u]
	w.spend(4 * len(clients))
	for _, c := range clients {
		v := int(c.location)
		if w.level(v) != c.level {
			continue
		}
		choices, s := w.choices[c.role][c.level][v], &w.sites.items[v]
		if s.choice[c.role] == none {
			w.loose = append(w.loose, v)
			continue
		}
		switch now, next := &choices[s.choice[c.role]], &choices[c.choice]; {
		case now.required || int(s.parent[c.role.other()]) == u:
		case next.required:
			w.attach(v, c.role, int(c.choice))
		default:
			if saving := w.worth(now) - w.worth(next); saving > 0 {
				w.offers = append(w.offers, offer{v, int(c.choice), c.role, saving})
			}
		}
	}
}

func (w *walker) tryAggregators() {
	u := pick(w, w.focus.aggregators)
	limit := w.value() + w.allowance(2*w.scales.siteCost)
	made := false
	switch level := w.level(u); {
	case level == model.Access:
		made = w.openAggregator(u)
	case level == model.Backbone:
	case w.oneIn(3):
		made = w.openAggregator(u)
	case w.Sites[u].Levels.Has(model.Access):
		heir := w.someAggregatorNear(u)
		w.setLevel(u, model.Access)
		w.rehome()
		made = heir == none || w.oneIn(2) || w.openAggregator(heir)
	}
	w.decide(made, limit, min(w.spare, w.scales.siteCost/4)-w.committed.penalty/2)
}

// someAggregatorNear draws an Access location that could take over from an aggregator, or none.
func (w *walker) someAggregatorNear(u int) int {
	choices := w.choices[primary][model.Access][u]
	v := int(choices[w.random.IntN(1+w.random.IntN(len(choices)))].parent)
	if w.oneIn(4) {
		v = pick(w, w.focus.aggregators)
	}
	if w.level(v) != model.Access || !w.Sites[v].Levels.Has(model.Aggregation) {
		return none
	}
	return v
}

// openAggregator makes a location an aggregator afresh. It draws a size for the uplink and fills it
// with the locations that save the most for the room that they take.
func (w *walker) openAggregator(u int) bool {
	w.setLevel(u, model.Access)
	w.rehome()
	w.setLevel(u, model.Aggregation)
	index := w.bestChoice(u, primary, none)
	if w.oneIn(4) {
		index = w.someChoice(u, primary)
	}
	if index == none {
		return false
	}
	w.attach(u, primary, index)
	options, most, group := w.chosen(u, primary).options, &w.roomiest[model.Aggregation][u], &w.nodes.items[u]
	first := 0
	for first < len(options)-1 && options[first].Capacity < w.groupNeed(group) {
		first++
	}
	size := pick(w, options[first:]).Capacity
	w.collectOffers(u)
	portShare := w.random.Float64() / float64(max(1, most.MaxChildren))
	for i := range w.offers {
		o := &w.offers[i]
		o.saving /= portShare + w.traffic(o.location)/size + 1e-12
	}
	slices.SortFunc(w.offers, func(a, b offer) int { return cmp.Compare(b.saving, a.saving) })
	w.spend(20 * len(w.offers))
	for _, o := range w.offers {
		c := &w.choices[o.role][model.Access][o.location][o.choice]
		if w.parent(o.location, o.role.other()) != u && int(group.children) < most.MaxChildren && group.attached+c.capacity+size <= most.Capacity &&
			w.groupNeed(group)+w.traffic(o.location)/w.usable[primary] <= size*1.02 {
			w.attach(o.location, o.role, o.choice)
		}
	}
	w.rehome()
	return true
}
