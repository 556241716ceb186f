package weights

import (
	"context"
	"math"

	"github.com/netplanner/netplanner/solver/model"
)

func (s *Search) newRun(start []int32, moves int) annealing {
	return annealing{
		start: start, moves: moves, firstTemperature: hot, lastTemperature: cold, firstSquarings: firstSquarings,
		mostChanges: model.Unlimited, mostDepartures: s.mostChanges,
	}
}

// fromService changes the weights in service, and only where that pays.
func (s *Search) fromService(moves int) task {
	return func(w *worker) {
		run := s.newRun(s.withinLimit(s.allowed), moves)
		run.price = changePrice
		s.annealAfresh(w, run)
	}
}

func (s *Search) fromScratch(moves int) task {
	return func(w *worker) { s.annealAfresh(w, s.newRun(s.withinLimit(w.fresh()), moves)) }
}

// annealAfresh gives way to the best weights where too little of the phase is left to catch up.
func (s *Search) annealAfresh(w *worker, run annealing) {
	if w.spent > lateShare && s.lowest() != nil {
		s.fromBest(run.moves)(w)
		return
	}
	w.anneal(run)
}

// withinLimit returns some weights, or the installed ones if those break maxWeightChanges.
func (s *Search) withinLimit(weights []int32) []int32 {
	if len(changedLinks(weights, s.installed)) > s.mostChanges {
		return s.legalized(s.installed)
	}
	return weights
}

func (s *Search) fromBest(moves int) task {
	return func(w *worker) {
		best := s.lowest()
		if best == nil {
			s.fromScratch(moves)(w)
			return
		}
		run := s.newRun(best.weights, moves)
		run.firstTemperature, run.firstSquarings, run.price = warm, warmSquarings, changePrice
		w.anneal(run)
	}
}

// budgets searches within each of Budgets, from the best with fewer changes.
func (s *Search) budgets(effort float64) task {
	return func(w *worker) {
		const movesPerRootOfChanges = 1000
		for _, changes := range Budgets {
			start := s.allowed
			if best := s.lowestWithin(changes); best != nil {
				start = best.weights
			}
			if !w.proceed() || len(changedLinks(start, s.inService)) > changes {
				continue
			}
			run := s.newRun(start, int(effort*movesPerRootOfChanges*math.Sqrt(float64(changes))))
			run.firstSquarings, run.price = warmSquarings, changePrice
			run.mostChanges, run.mostDepartures = changes, model.Unlimited
			w.anneal(run)
		}
	}
}

// prune starts from the chosen weights, or afresh from those in service.
func (s *Search) prune(moves int, afresh bool) task {
	return func(w *worker) {
		c, goodEnough := s.chosen()
		if c.changes == 0 || s.Fixed() != nil {
			return
		}
		run := s.newRun(c.weights, moves)
		if afresh {
			run.start = s.withinLimit(s.allowed)
		}
		run.firstTemperature, run.lastTemperature, run.price = mild, mild, pruningPrice
		run.firstSquarings, run.goodEnough = lastSquarings-1, max(goodEnough, math.SmallestNonzeroFloat64)
		w.anneal(run)
	}
}

// tidy gives single directions of the chosen weights their old values, wherever that does no harm.
func (s *Search) tidy(ctx context.Context) {
	c, _ := s.chosen()
	w := s.workers[0]
	w.enter(&phase{Search: s, ctx: ctx})
	if c == nil || c.arcs == c.changes || s.symmetric() || !w.proceed() {
		return
	}
	w.load(c.weights)
	for arc := int32(0); int(arc) < s.arcs() && w.proceed(); arc++ {
		old, back := settingOf(w.weights, arc/2), w.shift(arc, s.inService[arc]-w.weights[arc])
		if back == none || w.added(back, s.installed) > 0 {
			continue
		}
		w.force(back)
		if !w.valid() || compareRounded(w.peak, c.peak) > 0 {
			w.force(old)
		}
	}
	if outcome := w.surveyOf(w.weights); outcome != nil && len(outcome.tied) == 0 && w.valid() {
		s.offer(w.weights, outcome.peak, outcome.overloaded)
	}
}
