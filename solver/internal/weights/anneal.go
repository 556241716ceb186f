package weights

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// annealing is one run of simulated annealing.
type annealing struct {
	start                             []int32
	moves                             int
	firstTemperature, lastTemperature float64
	// firstSquarings is that at the start.
	firstSquarings int
	// mostChanges and mostDepartures limit the state's two counts.
	mostChanges, mostDepartures int
	// price is what a changed link costs, in temperatures.
	price float64
	// goodEnough, if above 0, is the peak below which only the number of changes counts.
	goodEnough float64
}

// annealer is an annealing under way.
type annealer struct {
	*worker
	annealing
	temperature float64
	// record is the best that the run has reached, and pending holds its weights until a survey.
	record  candidate
	pending bool
	// surveyAt is the work at which the next survey is due.
	surveyAt int64
}

func (w *worker) anneal(run annealing) {
	a := &annealer{worker: w, annealing: run, record: candidate{peak: math.Inf(1), weights: slices.Clone(run.start)}}
	w.load(run.start)
	a.note()
	began := w.phase.spent()
	for done := 0; done < run.moves && w.proceed(); done += batchMoves {
		// A run that would outlast its phase cools faster.
		progress := max(float64(done)/float64(run.moves), min(1, (w.spent-began)/max(1-began, 1e-9)))
		a.cool(progress)
		for i := 0; i < batchMoves && w.proceed(); i++ {
			a.move()
		}
		if w.work() >= a.surveyAt {
			a.confirm()
		}
	}
	w.search.moves.Add(int64(run.moves))
	if a.pending {
		a.confirm()
	}
}

func (a *annealer) cool(progress float64) {
	first := a.firstSquarings
	if squarings := min(first+int(progress*float64(lastSquarings-first+1)), lastSquarings); squarings != a.squarings {
		a.setExponent(squarings)
	}
	size := typicalArcs / max(float64(a.arcs()), typicalArcs)
	a.temperature = size * a.firstTemperature * math.Pow(a.lastTemperature/a.firstTemperature, progress)
}

func (a *annealer) move() {
	if a.goodEnough > 0 && a.peak <= a.goodEnough && a.valid() {
		// The other moves then have to make up for it.
		if c := a.leastMissed(a.inService, none, math.Inf(1)); c != none {
			a.force(c)
			a.note()
			return
		}
	}
	var c setting
	if a.price > 0 && a.chance(revertShare) {
		c = a.revert(a.inService)
		if c != none && a.chance(partWayShare) {
			c = a.partWay(c)
		}
	} else {
		c = a.propose()
	}
	if c == none {
		return
	}
	before, leeway := a.energy(), a.temperature*a.random.ExpFloat64()
	ceiling := before + leeway - a.temperature*a.price*a.disruption(c)
	crowded := a.crowdedBy(c)
	if crowded != nil {
		// One change too many must be a gain, and then takes the place of another.
		ceiling = before - a.temperature/100
	}
	if !(a.try(c, ceiling) <= ceiling) {
		a.reject()
		return
	}
	a.accept()
	if crowded != nil {
		a.force(a.leastMissed(crowded, a.undone, before+leeway))
	}
	a.note()
}

// disruption is by how much a change moves the weights away from those in service: by the links that
// differ, and by how far. Weights that stay near them can be rolled out with less upheaval.
func (a *annealer) disruption(c setting) float64 {
	if a.price == 0 {
		return 0
	}
	old := settingOf(a.inService, c.link)
	distance := func(c setting) float64 {
		return math.Abs(math.Log(float64(c.forward)/float64(old.forward))) + math.Abs(math.Log(float64(c.reverse)/float64(old.reverse)))
	}
	return float64(a.added(c, a.inService)) + distancePrice*(distance(c)-distance(settingOf(a.weights, c.link)))
}

// crowdedBy returns the weights from which a change would make too many links differ, or nil.
func (a *annealer) crowdedBy(c setting) []int32 {
	if a.added(c, a.installed) > 0 && a.departures >= a.mostDepartures {
		return a.installed
	}
	if a.added(c, a.inService) > 0 && a.changes >= a.mostChanges {
		return a.inService
	}
	return nil
}

// revert draws a link that differs from some weights and may take them again.
func (a *annealer) revert(base []int32) setting {
	first := a.random.IntN(len(a.free))
	for i := range a.free {
		a.extraWork++
		if link := a.free[(first+i)%len(a.free)]; a.mayRevert(base, link) {
			return settingOf(base, link)
		}
	}
	return none
}

// partWay returns a change that takes one direction only some of the way of another.
func (a *annealer) partWay(c setting) setting {
	arc, weight := 2*c.link, c.forward
	if a.chance(0.5) {
		arc, weight = arc+1, c.reverse
	}
	return a.shift(arc, int32(math.Round(a.random.Float64()*float64(weight-a.weights[arc]))))
}

func (a *annealer) mayRevert(base []int32, link int32) bool {
	return !a.pinned[link] && differs(a.weights, base, link) && (!a.symmetric() || base[2*link] == base[2*link+1])
}

// leastMissed returns the best of some changes back to given weights. If none keeps the energy under
// the ceiling it returns the fallback, whose link it leaves out.
func (a *annealer) leastMissed(base []int32, fallback setting, ceiling float64) setting {
	best := fallback
	links := slices.DeleteFunc(changedLinks(a.weights, base), func(link int32) bool {
		return link == fallback.link || !a.mayRevert(base, link)
	})
	a.random.Shuffle(len(links), func(i, j int) { links[i], links[j] = links[j], links[i] })
	for _, link := range links[:min(len(links), swapCandidates)] {
		c := settingOf(base, link)
		if energy := a.try(c, ceiling); energy <= ceiling {
			best, ceiling = c, energy
		}
		a.reject()
	}
	return best
}

// note records the state if it is the best of the run.
func (a *annealer) note() {
	s, r := a.state, &a.record
	order := cmp.Or(
		compareRounded(max(s.peak, a.goodEnough), max(r.peak, a.goodEnough)),
		cmp.Compare(s.changes, r.changes),
		compareRounded(s.peak, r.peak))
	if order >= 0 || !s.valid() || s.changes > a.mostChanges || s.departures > a.mostDepartures {
		return
	}
	copy(r.weights, s.weights)
	r.peak, r.changes = s.peak, s.changes
	a.pending = true
}

func compareRounded(a, b float64) int {
	if math.Abs(a-b) <= rounding*min(a, b) {
		return 0
	}
	return cmp.Compare(a, b)
}

// confirm holds the record against all scenarios and offers it. Those that it has overlooked join
// the state. Without a new record, the present weights show what is overlooked.
func (a *annealer) confirm() {
	began, weights := a.work(), a.weights
	if a.pending {
		weights = a.record.weights
	}
	if a.scenarios() == 1 {
		if a.pending {
			a.search.offer(weights, a.record.peak, a.record.peak > a.failures[0].limit*(1+model.Slack))
		}
	} else if s := a.surveyOf(weights); s != nil {
		seen := a.activateWorst(s)
		if a.pending && len(s.tied) == 0 {
			a.search.offer(weights, s.peak, s.overloaded)
		}
		if !seen {
			a.record.peak = math.Inf(1)
		}
	}
	a.pending = false
	a.surveyAt = a.work() + max(tickWork, surveyPause*(a.work()-began))
	if math.IsInf(a.record.peak, 1) {
		a.note()
	}
}
