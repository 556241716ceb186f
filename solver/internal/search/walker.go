package search

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// walker proposes random moves on a network and accepts them by the Metropolis rule.
type walker struct {
	*network
	random *rand.Rand
	scales scales
	// temperature is the temperature as a share of the cost of what a move handles. One temperature for
	// all moves would scatter the small sites long before a backbone link could move.
	temperature float64
	focus       focus
	// moves holds each kind of move as often as its weight says.
	moves []func(*walker)
	// directed is set while moves may part the two weights of a link.
	directed bool
	// natural is set while every link has its natural weight.
	natural bool
	// best is the best valid network since the anneal began.
	best, scratch layout

	ends   []end
	offers []offer
}

// weighMoves picks the moves that can matter.
func (w *walker) weighMoves(r reach) {
	w.moves = w.moves[:0]
	add := func(useful bool, times int, move func(*walker)) {
		for range times * count(useful) {
			w.moves = append(w.moves, move)
		}
	}
	routed, sites := w.TotalTraffic > 0 || w.anchored || w.delays != nil, len(w.focus.sites) > 0
	links := r >= backboneLinks || !sites
	weights := routed && links && !w.natural
	mix := usualMix
	if !routed || len(w.Sites) < fewSites {
		mix.hubs = cheapHubsWeight
	}
	if w.inBursts() {
		mix = estimatedMix
	}
	if len(w.Exits) > 0 {
		w.transitFactor = w.draw(transitFactor)
	}
	// The estimator takes both directions of a link to be alike.
	w.directed = w.Weights == model.PerDirection && !w.natural && (w.estimator == nil || w.oneIn(directedAnneals))
	add(links && (w.rewirable || !routed), mix.rewirings, (*walker).tryRewiring)
	add(weights, mix.weights, (*walker).tryWeights)
	add(sites, mix.sites, (*walker).trySites)
	add(sites, mix.reliefs, (*walker).tryRelief)
	add(r >= backboneNodes && sites, mix.hubs, (*walker).tryHubs)
	add(len(w.focus.aggregators) > 0, mix.aggregators, (*walker).tryAggregators)
	add(w.revision != nil || w.tightRouters(), mix.circuits, (*walker).tryCircuits)
	add(sites, mix.bursts, (*walker).tryBurst)
	add(weights && w.strict, mix.unloads, (*walker).tryUnload)
	add(weights && w.Routing == model.ECMP, mix.ties, (*walker).tryTie)
	add(weights && w.directed, mix.directions, (*walker).tryDirection)
	add(len(w.moves) == 0, 1, (*walker).tryWeights)
}

// inBursts reports whether the estimator can judge moves of sites by its kept loads.
func (w *walker) inBursts() bool { return w.estimator != nil && w.aggregators == 0 }

// tightRouters reports whether some router's capacity is nearly used up or decides its model.
func (w *walker) tightRouters() bool {
	return slices.ContainsFunc(slices.Concat(w.focus.aggregators, w.Hubs), func(u int) bool {
		return slices.ContainsFunc(w.Sites[u].Routers[w.level(u)], func(r instance.RouterChoice) bool {
			return w.nodes.items[u].attached > r.Capacity/2
		})
	})
}

// move tries one random move.
func (w *walker) move() {
	w.spend(15)
	pick(w, w.moves)(w)
}

// allowance draws how much worse a move may make things.
func (w *walker) allowance(cost float64) float64 { return w.temperature * cost * w.random.ExpFloat64() }

// decide ends a move: it is kept if it could be made and leaves the value within the limit.
func (w *walker) decide(made bool, limit, gain float64) bool {
	gain += w.committed.penalty
	// The gain is an estimate, so now and then a move is routed regardless.
	if w.oneIn(unscreenedMoves) {
		gain = math.MaxFloat64
	}
	if !made || !w.settle(limit, gain) {
		w.undo()
		return false
	}
	w.commit()
	if w.estimated >= maxEstimatedMoves {
		w.force()
	}
	w.record()
	return true
}

func (w *walker) record() {
	if s := w.score(); s.valid() && w.estimated == 0 && s.beats(w.best.score) {
		w.save(&w.best)
	}
}

func (w *walker) oneIn(n int) bool { return w.random.IntN(n) == 0 }

func pick[T any](w *walker, items []T) T { return items[w.random.IntN(len(items))] }

// draw returns a number whose logarithm is uniform in a span.
func (w *walker) draw(s span) float64 {
	if s.least == s.most {
		return s.least
	}
	return s.least * math.Pow(s.most/s.least, w.random.Float64())
}

// someHub draws a hub in focus that is open or closed as asked, or none.
func (w *walker) someHub(open bool) int {
	if open && w.focus.openHubs >= w.hubs && w.hubs > 0 {
		return pick(w, w.open.Members)
	}
	for range maxTries {
		if h := pick(w, w.focus.hubs); w.open.Has(h) == open {
			return h
		}
	}
	return none
}

// nearHub draws a hub that is open or closed as asked, and that h could have a link to but has not.
// Near ones are likelier. It may return none.
func (w *walker) nearHub(h int, open bool) int {
	if h == none {
		return none
	}
	skip, found := int(neighbourRank*w.random.ExpFloat64()), 0
	if w.oneIn(16) {
		skip = w.random.IntN(len(w.Hubs))
	}
	for range 2 {
		for _, to := range w.near[h] {
			if w.open.Has(to.hub) == open && !w.backbone.Links.Has(to.edge) {
				if found++; found > skip {
					return to.hub
				}
			}
		}
		w.spend(len(w.near[h]))
		if found == 0 {
			break
		}
		skip, found = skip%found, 0
	}
	return none
}

// someLink draws one of a hub's links and returns it with its other end, or none twice.
func (w *walker) someLink(h int) (e, to int) {
	if h == none || len(w.backbone.Out[h]) == 0 {
		return none, none
	}
	a := pick(w, w.backbone.Out[h])
	return a.Link(), int(a.To)
}
