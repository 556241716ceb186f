package weights

import (
	"context"
	"iter"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/netplanner/netplanner/solver/model"
)

// Stop is why a search ended.
type Stop uint8

// The reasons to stop.
const (
	// OnTarget means that some weights are within the target gap. Best may prefer others.
	OnTarget Stop = iota
	// Exhausted means that the bound can rise no more, and the weights have long stopped improving.
	Exhausted
	OutOfWork
	OutOfTime
)

// task is a piece of work for one thread.
type task func(*worker)

// Run searches until the target gap, the work limit or the end of the context. It first lowers the
// utilisation, and then the number of changes.
func (s *Search) Run(ctx context.Context) Stop {
	first := &phase{Search: s, ctx: ctx, began: time.Now(), done: func() bool { return s.onTarget() && s.proof.begun() }}
	last := &phase{Search: s, ctx: ctx}
	defer func() { s.elapsed = time.Since(first.began) }()
	if deadline, ok := ctx.Deadline(); ok {
		first.until = first.began.Add(time.Duration(searchShare * float64(time.Until(deadline))))
		last.until = deadline.Add(-time.Duration(tidyShare * float64(time.Until(deadline))))
	}
	if limit := s.options.WorkLimit; limit > 0 {
		first.lastStep, last.lastStep = int64(math.Ceil(searchShare*float64(limit))), int64(limit)
	}
	first.run(s.lowering())
	stop := s.reason(first)
	if s.lowest() == nil && stop != Exhausted {
		// With nothing to prune, the rest of the limit goes to finding any weights.
		last.began, last.firstStep = time.Now(), first.lastStep
		last.run(s.lowering())
		return s.reason(last)
	}
	last.began, last.firstStep = time.Now(), s.workDone.Load()/stepWork
	if last.lastStep > 0 {
		last.lastStep = max(last.lastStep, last.firstStep+1)
	}
	last.run(s.pruning())
	s.tidy(ctx)
	if s.onTarget() {
		return OnTarget
	}
	return stop
}

func (s *Search) reason(p *phase) Stop {
	switch {
	case s.onTarget():
		return OnTarget
	case p.lastStep > 0 && s.workDone.Load() >= p.lastStep*stepWork:
		return OutOfWork
	case p.ctx.Err() != nil || p.spent() >= 1:
		return OutOfTime
	}
	return Exhausted
}

// run hands out the tasks in order until they or the phase end.
func (p *phase) run(tasks iter.Seq[task]) {
	next, stop := iter.Pull(tasks)
	defer stop()
	var (
		threads sync.WaitGroup
		turn    sync.Mutex
	)
	for _, w := range p.workers {
		threads.Go(func() {
			for w.enter(p); !w.over; w.tick() {
				turn.Lock()
				t, ok := next()
				turn.Unlock()
				if !ok {
					return
				}
				t(w)
			}
		})
	}
	threads.Wait()
}

// lowering lists rounds of runs, each round longer than the one before, and the steps of the proof.
func (s *Search) lowering() iter.Seq[task] {
	return func(yield func(task) bool) {
		fixed := s.Fixed() != nil
		if fixed && s.lowest() != nil {
			s.raiseBound(s.lowest().peak * (1 - rounding))
		}
		moves := max(firstMovesPerArc*s.arcs(), batchMoves)
		for round := 0; ; round++ {
			tasks := []task{s.proof.advance}
			if !fixed {
				tasks = append(tasks, s.fromScratch(moves), s.fromService(moves), s.fromBest(moves))
			}
			if round == 0 && len(s.free) > 0 {
				tasks = slices.Insert(tasks, min(2, len(tasks)), s.budgets(0.25))
			}
			for _, t := range tasks {
				if !yield(t) {
					return
				}
			}
			if s.proof.ended() && (fixed || s.stalled()) || fixed && round > lastLevel {
				return
			}
			moves = min(moves*growth, math.MaxInt32/growth)
		}
	}
}

// stalled reports whether the runs since the last gain were many for a network of this size, and
// far more than those before it.
func (s *Search) stalled() bool {
	const movesPerArcSquared, patience = 1000, 8
	return s.moves.Load() > movesPerArcSquared*int64(s.arcs()*s.arcs())+patience*s.lastGain.Load()
}

// pruning lists runs that look for fewer changes, until several in a row have found none.
func (s *Search) pruning() iter.Seq[task] {
	return func(yield func(task) bool) {
		const rounds, patience = 8, 2
		fewest, idle := model.Unlimited, 0
		for round := 0; round < rounds && idle < patience && len(s.free) > 0; round++ {
			c, _ := s.chosen()
			if c == nil {
				return
			}
			if c.changes < fewest {
				fewest, idle = c.changes, 0
			} else {
				idle++
			}
			moves := firstMovesPerArc * s.arcs() << round
			if !yield(s.prune(moves, false)) || round < 3 && !yield(s.budgets(float64(round+1))) || !yield(s.prune(moves, round%2 == 1)) {
				return
			}
		}
	}
}
