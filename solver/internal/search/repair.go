package search

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// repairWeights changes many weights at once, where one at a time would take too long: first those of
// overloaded links, and then those that tie. It keeps the outcome only if that is better.
func (w *walker) repairWeights() {
	if w.hubs < largeBackbone || w.valid() || w.defects(&w.totals) > 0 {
		return
	}
	var before layout
	w.save(&before)
	if w.faults == 0 && w.ties < len(w.backbone.Links.Members) {
		if w.partTies(repairRounds/8) && w.valid() {
			return
		}
		w.restore(&before)
	}
	w.spreadWeights()
	w.unloadAll()
	w.partTies(repairRounds)
	if !w.score().beats(before.score) {
		w.restore(&before)
	}
}

// spreadWeights scales the weights up, so that there is room between them, and adds noise where ties are faults.
func (w *walker) spreadWeights() {
	links, heaviest := w.backbone.Links.Members, 1
	for _, e := range links {
		heaviest = max(heaviest, w.weight(e), w.links.items[e].reverse)
	}
	factor := max(1, uniqueWeightRange/heaviest)
	for _, e := range links {
		noise := 0
		if w.Routing == model.UniquePaths {
			noise = w.random.IntN(factor * max(1, w.weight(e)/2))
		}
		w.buildDirected(e, w.weight(e)*factor+noise, w.links.items[e].reverse*factor+noise)
	}
	w.force()
}

// unloadAll lengthens the overloaded links, each by its overload, and ends with the best weights that it saw.
func (w *walker) unloadAll() {
	var best layout
	least := math.Inf(1)
	for round := 0; round < repairRounds && w.ctx.Err() == nil; round++ {
		if value := w.cost + w.penalty; value < least {
			least = value
			w.save(&best)
		}
		if !w.lengthenOverloaded() {
			break
		}
		w.force()
	}
	if w.cost+w.penalty > least {
		w.restore(&best)
	}
}

func (w *walker) lengthenOverloaded() bool {
	links := w.backbone.Links.Members
	growth, heaviest := slices.Repeat([]float64{1}, len(links)), 0.0
	for i, e := range links {
		l := &w.links.items[e]
		if l.price.faults > 0 {
			growth[i] = 1 + unloadStep*(min(l.need/l.capacity, 4)-1+w.random.Float64()/4)
		}
		heaviest = max(heaviest, growth[i]*float64(max(l.weight, l.reverse)))
	}
	if !slices.ContainsFunc(growth, func(g float64) bool { return g > 1 }) {
		return false
	}
	for i, e := range links {
		l, factor := &w.links.items[e], growth[i]*min(1, model.MaxWeight/heaviest)
		w.buildDirected(e, int(float64(l.weight)*factor), int(float64(l.reverse)*factor))
	}
	return true
}

// partTies nudges the links that tie, further in each round, and reports whether no tie is left.
// The last evaluation must be of the present network.
func (w *walker) partTies(rounds int) bool {
	for round := 0; round < rounds && w.ties > 0 && w.ctx.Err() == nil; round++ {
		for _, e := range w.tied.Members {
			l, step := &w.links.items[e], (1+w.random.IntN(2+2*round))*(1-2*w.random.IntN(2))
			w.buildDirected(e, l.weight+step, l.reverse+step)
		}
		w.force()
	}
	return w.ties == 0
}
