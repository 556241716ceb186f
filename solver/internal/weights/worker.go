package weights

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/netplanner/netplanner/solver/internal/routing"
)

// phase is a part of a search, with its share of the time and of the work limit.
type phase struct {
	*Search
	ctx          context.Context
	began, until time.Time
	// firstStep and lastStep are 0 without a work limit.
	firstStep, lastStep int64
	// done, if set, ends the phase early.
	done func() bool
}

// spent is the share of the phase that has passed, or 0 if it has no limit.
func (p *phase) spent() (share float64) {
	if p.lastStep > 0 {
		share = float64(p.workDone.Load()-p.firstStep*stepWork) / float64(max(p.lastStep-p.firstStep, 1)*stepWork)
	}
	if !p.until.IsZero() {
		share = max(share, float64(time.Since(p.began))/float64(max(p.until.Sub(p.began), 1)))
	}
	return share
}

// worker is one thread of a search.
type worker struct {
	*mover
	search *Search
	phase  *phase
	// scratch serves surveys, and is made on first use.
	scratch *routing.Incremental
	// mostActive limits the state's scenarios.
	mostActive int
	// freshFailures counts the fresh starts that were made while no weights were valid.
	freshFailures int

	// reported is the work that the search knows of. spent and over are as of then.
	reported int64
	spent    float64
	over     bool
}

func (s *Search) newWorker(number int) *worker {
	seed := rand.NewPCG(uint64(s.options.Seed), uint64(s.options.Part)<<16|uint64(number))
	affordable := s.options.MemoryLimit / 2 / int64(s.options.Threads) / routing.IncrementalBytes(s.graph)
	return &worker{
		mover: &mover{state: newState(s.Network), random: rand.New(seed)}, search: s,
		mostActive: int(min(max(affordable-1, 2), mostActive)),
	}
}

func (w *worker) enter(p *phase) {
	w.phase = p
	w.tick()
}

func (w *worker) work() int64 {
	if w.scratch == nil {
		return w.state.work()
	}
	return w.state.work() + w.scratch.Work
}

// proceed reports whether the phase goes on.
func (w *worker) proceed() bool {
	if !w.over && w.work()-w.reported >= tickWork {
		w.tick()
	}
	return !w.over
}

// spend is proceed after work that the state has not counted.
func (w *worker) spend(work int64) bool {
	w.extraWork += work
	return w.proceed()
}

func (w *worker) tick() {
	work := w.work()
	w.search.workDone.Add(work - w.reported)
	w.reported, w.spent = work, w.phase.spent()
	w.over = w.spent >= 1 || w.phase.ctx.Err() != nil || w.phase.done != nil && w.phase.done()
}

// surveyOf returns nil if the search is cancelled first. The end of a phase does not stop it, so
// that no record is lost.
func (w *worker) surveyOf(weights []int32) *survey {
	return w.survey(w.routes(), weights, func() bool { return w.phase.ctx.Err() == nil })
}

func (w *worker) routes() *routing.Incremental {
	if w.scratch == nil {
		w.scratch = routing.NewIncremental(w.graph, w.exits)
	}
	return w.scratch
}

// load gives the state its first scenarios, if it has none, and some weights.
func (w *worker) load(weights []int32) {
	if len(w.active) > 0 {
		w.state.load(weights)
		return
	}
	w.state.load(weights)
	first := w.search.first
	intact := 0
	for index := 0; index < w.scenarios(); index += len(w.failures) {
		if first.peaks[index] > first.peaks[intact] {
			intact = index
		}
	}
	w.activate(intact, w.mostActive)
	w.activateWorst(first)
	for index := 0; w.scenarios() <= min(fewScenarios, w.mostActive) && index < w.scenarios(); index++ {
		w.activate(index, w.mostActive)
	}
}

// activateWorst adds the scenario with the highest peak and one with ties, where the state has
// overlooked them. It reports whether it had overlooked nothing.
func (w *worker) activateWorst(s *survey) (seen bool) {
	seenPeak := 0.0
	for _, a := range w.active {
		seenPeak = max(seenPeak, s.peaks[a.index])
	}
	seen = s.peak <= seenPeak*(1+rounding)
	if !seen {
		w.activate(slices.Index(s.peaks, s.peak), w.mostActive)
	}
	if len(s.tied) > 0 {
		w.activate(s.tied[w.random.IntN(len(s.tied))], w.mostActive)
	}
	return seen && len(s.tied) == 0
}
