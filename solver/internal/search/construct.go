package search

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// Hint is a starting point. Whatever it leaves out or gets wrong is repaired.
type Hint struct {
	// Hubs and Aggregators are the locations at the Backbone and Aggregation levels.
	Hubs, Aggregators []int
	// Links may be empty. A weight of 0 is unknown, and the circuits are chosen afresh.
	Links []model.BackboneLink
	// Parents and Backups follow the locations, with model.None for unknown. They may be nil.
	Parents, Backups []int
}

func (h Hint) clone() Hint {
	return Hint{slices.Clone(h.Hubs), slices.Clone(h.Aggregators), slices.Clone(h.Links), slices.Clone(h.Parents), slices.Clone(h.Backups)}
}

// HintOf returns the hint that describes a design, which need not be valid.
func HintOf(d *model.Design) Hint {
	h := Hint{Links: d.Links, Parents: make([]int, len(d.Sites)), Backups: slices.Repeat([]int{none}, len(d.Sites))}
	for u, s := range d.Sites {
		h.Parents[u] = s.Parent
		if s.HasBackup() {
			h.Backups[u] = s.Backup.Parent
		}
		switch s.Level {
		case model.Backbone:
			h.Hubs = append(h.Hubs, u)
		case model.Aggregation:
			h.Aggregators = append(h.Aggregators, u)
		case model.Access:
		}
	}
	return h
}

// construct builds a network that follows a hint. Without hubs in the hint it picks its own.
func (w *walker) construct(h Hint) {
	w.reset()
	w.takeLevels(h)
	for u := range w.Sites {
		for r, parents := range [roles][]int{h.Parents, h.Backups} {
			if u < len(parents) && w.level(u) != model.Backbone {
				w.attachTo(u, role(r), parents[u])
			}
		}
		w.loose = append(w.loose, u)
	}
	w.rehome()
	w.openHubs(len(h.Hubs) == 0)
	for _, l := range h.Links {
		if e := w.EdgeBetween(l.A, l.B); e != none && w.open.Has(w.edges[e].a) && w.open.Has(w.edges[e].b) {
			w.buildLike(e, l)
		}
	}
	w.mend()
	w.force()
}

// buildLike builds an edge with a link's weights, as far as the rules allow.
func (w *walker) buildLike(e int, l model.BackboneLink) {
	weight, reverse := weightsAlong(&w.edges[e], l)
	if w.Weights == model.Symmetric {
		reverse = weight
	}
	w.buildDirected(e, weight, reverse)
	if l.Weight <= 0 {
		w.build(e, w.freshWeight(e))
	}
}

// weightsAlong returns a link's weights from an edge's first end and from its second.
func weightsAlong(e *edge, l model.BackboneLink) (weight, reverse int) {
	weight, reverse = l.Weights()
	if l.A != e.A {
		return reverse, weight
	}
	return weight, reverse
}

func (w *walker) takeLevels(h Hint) {
	for level, locations := range [][]int{model.Aggregation: h.Aggregators, model.Backbone: h.Hubs} {
		for _, u := range locations {
			if u >= 0 && u < len(w.Sites) && w.Sites[u].Levels.Has(model.Level(level)) {
				w.setLevel(u, model.Level(level))
			}
		}
	}
	for u, s := range w.Sites {
		switch {
		case s.Levels.Has(w.level(u)):
		case s.Levels.Has(model.Aggregation):
			w.setLevel(u, model.Aggregation)
		case s.Levels.Has(model.Backbone):
			w.setLevel(u, model.Backbone)
		}
	}
}

func (w *walker) attachTo(u int, r role, parent int) {
	best, choices := none, w.choices[r][w.level(u)][u]
	for i := range choices {
		if c := &choices[i]; int(c.parent) == parent && w.available(c) && (best == none || w.worth(c) < w.worth(&choices[best])) {
			best = i
		}
	}
	if best != none {
		w.attach(u, r, best)
	}
}

// openHubs greedily opens the hubs that the rules call for and, if asked, those that pay.
func (w *walker) openHubs(thrifty bool) {
	for w.hubs < w.MaxHubs && w.ctx.Err() == nil {
		best, mostMet, mostSaved := none, 0, math.Inf(-1)
		for h, u := range w.Hubs {
			if w.open.Has(h) {
				continue
			}
			if met, saved := w.promise(u); met > mostMet || met == mostMet && saved > mostSaved {
				best, mostMet, mostSaved = u, met, saved
			}
		}
		if best == none || mostMet == 0 && w.hubs >= w.MinHubs && !w.overfull() && (!thrifty || mostSaved <= 0) {
			return
		}
		w.setLevel(best, model.Backbone)
		w.attract(best)
		w.rehome()
	}
}

// promise estimates how many locations a new hub would give a parent, and what it would save.
func (w *walker) promise(u int) (met int, saved float64) {
	saved = -w.roomiest[model.Backbone][u].Cost
	if near := w.near[w.hubAt[u]]; len(near) > 0 {
		saved -= 2 * w.edges[near[0].edge].least
	}
	for r := range w.rolesOf(u, w.level(u)) {
		if own := w.chosen(u, r); own != nil {
			saved += own.cost
		} else {
			met++
		}
	}
	for _, c := range w.clients[model.Backbone][u] {
		if v := int(c.location); w.level(v) == c.level {
			offer := w.choices[c.role][c.level][v][c.choice].cost
			if now := w.chosen(v, c.role); now != nil {
				saved += max(0, now.cost-offer)
			} else {
				met, saved = met+1, saved-offer
			}
		}
	}
	w.spend(3 * len(w.clients[model.Backbone][u]))
	return met, saved
}

// overfull reports whether the hubs have fewer ports than children.
func (w *walker) overfull() bool {
	free := 0
	for _, h := range w.open.Members {
		u := w.Hubs[h]
		free += w.roomiest[model.Backbone][u].MaxChildren - int(w.nodes.items[u].children)
	}
	return free < 0
}

// mend builds the required links, and then cheap ones until the backbone is survivable. It exceeds
// a router's ports only as a last resort.
func (w *walker) mend() {
	var unbuilt []int
	for _, h := range w.open.Members {
		w.buildRequired(h)
		for _, to := range w.near[h] {
			if to.hub > h && w.open.Has(to.hub) && w.weight(to.edge) == 0 {
				unbuilt = append(unbuilt, to.edge)
			}
		}
	}
	if w.countGaps() == 0 {
		return
	}
	slices.SortStableFunc(unbuilt, w.compareEdges)
	w.spend(40 * len(unbuilt))
	apart := func(e *edge) bool { return w.blocks.component[e.a] != w.blocks.component[e.b] }
	weak := func(e *edge) bool { return w.Survivability != model.Connected && !w.blocks.together(e.a, e.b) }
	w.buildWhile(unbuilt, nil, func(e *edge) bool { return apart(e) && w.hasPorts(e) })
	w.buildWhile(unbuilt, nil, func(e *edge) bool { return weak(e) && w.hasPorts(e) })
	w.buildWhile(unbuilt, nil, func(e *edge) bool { return apart(e) || weak(e) })
	for _, risk := range w.risks {
		w.buildWhile(unbuilt, risk.edges, apart)
	}
}

// buildWhile builds each edge that is wanted at its turn, judged with the failed edges down.
func (w *walker) buildWhile(edges, failed []int, wanted func(*edge) bool) {
	w.blocks.find(w.backbone, w.open.Members, failed)
	for _, e := range edges {
		if w.weight(e) == 0 && wanted(&w.edges[e]) && !slices.Contains(failed, e) {
			w.build(e, w.freshWeight(e))
			w.blocks.find(w.backbone, w.open.Members, failed)
		}
	}
}

func (w *walker) hasPorts(e *edge) bool {
	most := w.roomiest[model.Backbone]
	return len(w.backbone.Out[e.a]) < most[e.A].MaxBackboneLinks && len(w.backbone.Out[e.b]) < most[e.B].MaxBackboneLinks
}

func (w *walker) buildRequired(h int) {
	if len(w.Required) == 0 {
		return
	}
	for _, to := range w.near[h] {
		if w.edges[to.edge].Required && w.open.Has(to.hub) && w.weight(to.edge) == 0 {
			w.build(to.edge, w.freshWeight(to.edge))
		}
	}
}
