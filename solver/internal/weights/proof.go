package weights

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
)

const (
	// lastLevel is the greatest effort. Each level doubles the passes and the groups of the first.
	lastLevel                = 4
	firstPasses, firstGroups = 10, 10
	// firstScenarios is how many scenarios the first level looks at. Each level takes four times more.
	firstScenarios = 4
	// settledGap is the share by which a scenario must promise to raise the bound.
	settledGap = 1e-5
)

// proof raises the bound: the highest, over all scenarios, of what split flows can reach.
type proof struct {
	*Search
	// turn is held by the thread that works on the proof.
	turn sync.Mutex
	// ceiling is, by scenario, a utilisation that its bound cannot pass, and effort the next level.
	ceiling []float64
	effort  []int
	level   int
	// started is set once the first level has ended, and finished after the last.
	started, finished atomic.Bool
}

func newProof(s *Search) *proof {
	return &proof{Search: s, ceiling: slices.Clone(s.first.peaks), effort: make([]int, s.scenarios())}
}

func (p *proof) begun() bool { return p.started.Load() }
func (p *proof) ended() bool { return p.finished.Load() }

// advance takes the most promising scenarios one level further, unless another thread is at it.
func (p *proof) advance(w *worker) {
	if p.ended() || !p.turn.TryLock() {
		return
	}
	defer p.turn.Unlock()
	defer p.started.Store(true)
	p.lowerCeilings(w)
	quota := firstScenarios << (2 * min(p.level, 10))
	for _, index := range p.open() {
		for quota > 0 && p.effort[index] <= min(p.level, lastLevel) && p.promises(index) && w.proceed() {
			p.examine(w, index)
			quota--
		}
	}
	p.level++
	p.finished.Store(len(p.open()) == 0)
}

// lowerCeilings uses that the best weights are one way to route each scenario.
func (p *proof) lowerCeilings(w *worker) {
	best := p.lowest()
	if p.level == 0 || best == nil {
		return
	}
	if s := w.surveyOf(best.weights); s != nil {
		for index, peak := range s.peaks {
			p.ceiling[index] = min(p.ceiling[index], peak)
		}
	}
}

// open lists the scenarios that may yet tell something, the highest ceiling first.
func (p *proof) open() []int {
	var open []int
	for index := range p.ceiling {
		if p.effort[index] <= lastLevel && p.promises(index) {
			open = append(open, index)
		}
	}
	slices.SortStableFunc(open, func(a, b int) int { return cmp.Compare(p.ceiling[b], p.ceiling[a]) })
	return open
}

func (p *proof) promises(index int) bool { return p.ceiling[index] > p.known(index) }

// known is the utilisation up to which a scenario's bound tells nothing new.
func (p *proof) known(index int) float64 {
	bound := p.Bound() * (1 + min(settledGap, p.options.TargetGap))
	if p.Shortfall() == nil {
		return min(bound, p.failures[p.scenarioAt(index).failure].limit)
	}
	return bound
}

func (p *proof) examine(w *worker, index int) {
	level, f := p.effort[index], p.newFlowProblem(p.scenarioAt(index))
	p.effort[index]++
	if level == 0 {
		p.boundBySplitting(w, f)
	}
	b := f.balance(firstPasses<<level, p.known(index), w.spend)
	if b == nil {
		return
	}
	p.ceiling[index] = min(p.ceiling[index], b.peak)
	if !p.promises(index) {
		return
	}
	p.try(w, f, b.lengths)
	if groups := firstGroups << level; w.proceed() {
		lengths := b.exactLengths(groups, w.spend)
		if lengths == nil {
			return
		}
		p.try(w, f, lengths)
		if groups >= f.nodes() {
			p.effort[index] = lastLevel + 1
		}
	}
}

// try certifies some lengths, and the narrowest cut that they point to.
func (p *proof) try(w *worker, f *flowProblem, lengths []float64) {
	p.prove(f, f.certify(lengths), f.describeLengths(lengths))
	if !w.spend(f.treeWork() * int64(f.nodes())) {
		if p.Shortfall() == nil || w.phase.ctx.Err() != nil {
			return
		}
	}
	if c := f.narrowestCut(lengths); c != nil {
		p.prove(f, f.certify(f.lengthsOf(c)), f.describeCut(c))
	}
	w.spend(2 * f.treeWork() * int64(f.nodes()))
}

func (p *proof) boundBySplitting(w *worker, f *flowProblem) {}
