package search

import (
	"math"
	"slices"
)

// purpose is why an anneal is run. Each gets its share of the work.
type purpose int

const (
	// exploring anneals the whole network from a high temperature.
	exploring purpose = iota
	// kicking forces a change of backbone nodes and anneals the region around it.
	kicking
	// reheating anneals a region again.
	reheating
	// following anneals a hint.
	following
	purposes
)

// planner decides which anneal comes next.
type planner struct {
	shares  [purposes]float64
	current purpose
	work    [purposes]int
	total   int
	rounds  [purposes]int
}

// spent books the work up to the given total on the current purpose.
func (p *planner) spent(total int) {
	p.work[p.current] += total - p.total
	p.rounds[p.current]++
	p.total = total
}

// behind returns the purpose, among those before end, that is furthest behind its share.
func (p *planner) behind(end purpose) purpose {
	best := exploring
	for c := range end {
		if float64(p.work[c])/p.shares[c] < float64(p.work[best])/p.shares[best] {
			best = c
		}
	}
	return best
}

// prepare sets the network up for the next anneal and returns its schedule.
func (s *Searcher) prepare() schedule {
	w, p := s.w, &s.plan
	if d := s.news(); d != nil {
		p.current = following
		return w.follow(HintOf(d), polishMovesPerHub, finalTemperature, finalPenaltyFactor)
	}
	if len(s.elite) == 0 {
		h, _ := s.nextHint()
		p.current = exploring
		return w.follow(h, firstMovesPerHub, finalTemperature, finalPenaltyFactor)
	}
	p.current = p.behind(purposes)
	if p.current == following {
		h, ok := s.nextHint()
		if !ok && s.installed != nil && w.oneIn(installedAnneals) {
			h, ok = *s.installed, true
		}
		if ok {
			return w.follow(h, w.draw(followSettings.movesPerHub), w.draw(followSettings.temperature), w.draw(followSettings.penaltyFactor))
		}
		p.current = p.behind(following)
	}
	start := s.elite.draw(w)
	w.restore(start)
	w.rescale()
	if !start.score.valid() || p.rounds[exploring] < firstExplorations {
		p.current = exploring
	}
	switch round := p.rounds[exploring]; {
	case p.current == kicking:
		return w.kick(s.elite[0].score.cost)
	case p.current == reheating:
		return w.reheat(start.score.cost)
	case (!start.score.valid() || round > 2*w.hubs) && w.oneIn(2):
		return w.restart(round)
	default:
		return w.explore(round)
	}
}

// rescale fits the temperatures and penalties to the present design. It leaves the penalties rigid.
func (w *walker) rescale() {
	w.setPenaltyFactor(rigid)
	w.scales = w.measure()
	w.setPenaltyFactor(rigid)
}

func (w *walker) someReach() reach { return reach(w.random.IntN(int(backboneNodes) + 1)) }

// follow repairs and polishes a hint, and keeps its backbone nodes.
func (w *walker) follow(h Hint, movesPerHub, temperature, penaltyFactor float64) schedule {
	w.natural = w.naturalWeights != nil && !w.anchored
	w.construct(h)
	w.rescale()
	if w.strict {
		w.repairWeights()
	}
	w.focusOnAll()
	return schedule{
		moves: w.size(movesPerHub), temperature: temperature, penaltyFactor: penaltyFactor,
		reach: backboneLinks, giveUp: math.Inf(1), keepStart: true,
	}
}

// explore anneals everything. The anneals double in length until they are long for the network's size.
func (w *walker) explore(round int) schedule {
	w.focusOnAll()
	nodes := float64(w.hubs + w.aggregators/4)
	return schedule{
		moves:       w.size(min(math.Ldexp(exploreMovesPerHub, min(round, 30)), exploreMovesPerHubSquared*nodes*nodes)),
		temperature: w.draw(exploreSettings.temperature), penaltyFactor: w.draw(exploreSettings.penaltyFactor),
		reach: backboneNodes, giveUp: math.Inf(1), natural: w.naturalWeights != nil && !w.anchored && !w.oneIn(freeAnneals),
	}
}

// restart is for plans on which the usual settings find nothing, or have long found all they can.
func (w *walker) restart(round int) schedule {
	if w.oneIn(2) {
		w.construct(w.randomLevels())
	}
	s := w.explore(w.random.IntN(1 + round/2))
	s.temperature, s.penaltyFactor = w.draw(restartSettings.temperature), w.draw(restartSettings.penaltyFactor)
	s.reach = max(backboneLinks, w.someReach())
	return s
}

// randomLevels returns a hint that owes nothing to the designs so far.
func (w *walker) randomLevels() Hint {
	some := func(locations []int, least, most int) []int {
		locations = slices.Clone(locations)
		w.random.Shuffle(len(locations), func(i, j int) { locations[i], locations[j] = locations[j], locations[i] })
		return locations[:min(len(locations), least+w.random.IntN(max(1, most-least+1)))]
	}
	return Hint{
		Hubs:        some(w.Hubs, w.MinHubs, min(w.MaxHubs, 2*w.hubs+2)),
		Aggregators: some(w.Aggregators, w.Aggregation.Min, min(w.Aggregation.Max, 2*w.aggregators+2)),
	}
}

// reheat anneals a region, in the hope of beating the cost that it has now.
func (w *walker) reheat(cost float64) schedule {
	settings := reheatSettings
	if w.estimator != nil {
		settings = estimatedReheats
	}
	s := schedule{
		temperature: w.draw(settings.temperature), penaltyFactor: w.draw(settings.penaltyFactor),
		reach: w.someReach(), giveUp: cost,
	}
	if w.aggregators > 0 && len(w.Aggregators) > manyAggregators && !w.oneIn(8) {
		w.focusOnAggregators(pick(w, w.Aggregators))
		s.temperature, s.reach = 2*s.temperature, belowBackbone
	} else {
		w.focusOnRegion(w.random.IntN(len(w.Hubs)))
	}
	s.moves = w.size(w.draw(settings.movesPerHub))
	if w.inBursts() && s.reach == belowBackbone {
		s.moves /= movesPerBurst
	}
	return s
}

// kick makes the least harmful of a few random changes of backbone nodes, and anneals around it.
func (w *walker) kick(bestCost float64) schedule {
	centre := w.random.IntN(len(w.Hubs))
	w.focusOnHubs(centre, kickHubs)
	w.setPenaltyFactor(1)
	var best layout
	least := math.Inf(1)
	for range int(w.draw(kickTries)) {
		if len(w.focus.sites) > 0 && w.ctx.Err() == nil && w.changeHubs() {
			w.mend()
			if w.settle(least, math.Inf(1)) {
				least = w.value()
				w.save(&best)
			}
		}
		w.undo()
	}
	if best.sites != nil {
		w.restore(&best)
	}
	w.focusOnRegion(centre)
	return schedule{
		moves:       w.size(w.draw(kickSettings.movesPerHub)),
		temperature: w.draw(kickSettings.temperature), penaltyFactor: w.draw(kickSettings.penaltyFactor),
		reach: backboneLinks, giveUp: bestCost + w.scales.hubCost/4,
	}
}
