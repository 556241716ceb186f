package weights

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// annealing is one run of simulated annealing.
type annealing struct {
	start []int32
	moves int
	// temperature and squarings are those at the start.
	temperature float64
	squarings   int
	// mostChanges and mostDepartures limit the state's two counts.
	mostChanges, mostDepartures int
	// priced makes each changed link cost something.
	priced bool
	// goodEnough, if above 0, is the peak below which only the number of changes counts.
	goodEnough float64
}

// annealer is an annealing under way.
type annealer struct {
	*worker
	annealing
	// price is that of one changed link.
	price, current float64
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
	size := math.Pow(typicalArcs/max(float64(w.arcs()), typicalArcs), sizePower)
	a.price = pruningPrice * cold * size
	began := w.phase.spent()
	for done := 0; done < run.moves && w.proceed(); done += batchMoves {
		// A run that would outlast its phase cools faster.
		progress := max(float64(done)/float64(run.moves), min(1, (w.spent-began)/max(1-began, 1e-9)))
		a.cool(progress, size)
		for i := 0; i < batchMoves && w.proceed(); i++ {
			a.move()
		}
		if w.work() >= a.surveyAt {
			a.confirm()
		}
	}
	w.moves.Add(int64(run.moves))
	if a.pending {
		a.confirm()
	}
}

func (a *annealer) cool(progress, size float64) {
	first := a.annealing.squarings
	if squarings := min(first+int(progress*float64(lastSquarings-first+1)), lastSquarings); squarings != a.state.squarings {
		a.setExponent(squarings)
	}
	a.current = size * a.temperature * math.Pow(cold/a.temperature, progress)
	switch {
	case a.goodEnough > 0:
		// The price settles where the peak is just good enough.
		if a.state.peak <= a.goodEnough {
			a.price = min(a.price*priceStep, 0.1)
		} else {
			a.price = max(a.price/priceStep, cold*size/10)
		}
		a.current = a.price / pruningPrice
	case a.priced:
		a.price = changePrice * a.current
	default:
		a.price = 0
	}
}

func (a *annealer) move() {
	c := a.propose()
	if a.chance(revertShare) && a.price > 0 || c.link == model.None && a.goodEnough > 0 {
		c = a.revert(a.inService)
	}
	if c.link == model.None {
		return
	}
	added := a.added(c, a.inService)
	before := a.energy()
	ceiling := before + a.current*a.random.ExpFloat64() - a.price*float64(added)
	crowded := a.crowdedBy(c)
	if crowded != nil {
		ceiling = before - a.current/100
	}
	if !(a.try(c, ceiling) <= ceiling) {
		a.reject()
		return
	}
	a.accept()
	if crowded != nil {
		a.makeRoom(crowded, before+a.current*a.random.ExpFloat64())
	}
	a.note()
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

func (a *annealer) mayRevert(base []int32, link int32) bool {
	return !a.pinned[link] && differs(a.weights, base, link) && (!a.symmetric() || base[2*link] == base[2*link+1])
}

// makeRoom follows a change that was one too many. It reverts the link that is missed least, or
// else takes the change back.
func (a *annealer) makeRoom(base []int32, ceiling float64) {
	best, newcomer := a.undone, a.undone.link
	links := slices.DeleteFunc(changedLinks(a.weights, base), func(link int32) bool {
		return link == newcomer || !a.mayRevert(base, link)
	})
	a.random.Shuffle(len(links), func(i, j int) { links[i], links[j] = links[j], links[i] })
	for _, link := range links[:min(len(links), swapCandidates)] {
		c := settingOf(base, link)
		if energy := a.try(c, ceiling); energy <= ceiling {
			best, ceiling = c, energy
		}
		a.reject()
	}
	a.force(best)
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
			a.offer(weights, a.record.peak, a.record.peak > a.failures[0].limit*(1+model.Slack))
		}
	} else if s := a.surveyOf(weights); s != nil {
		seen := a.activateWorst(s)
		if a.pending && len(s.tied) == 0 {
			a.offer(weights, s.peak, s.overloaded)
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
