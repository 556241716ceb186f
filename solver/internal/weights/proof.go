package weights

import (
	"cmp"
	"math"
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
	// proofShare of all work goes to the proof at most, but for the level under way.
	proofShare = 0.15
	// simplexWork is what one program may take at the first level. Each level doubles it.
	simplexWork = 5 * stepWork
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
	work    int64
	// surveyed are the last weights that have lowered the ceilings.
	surveyed *candidate
	// started is set once the first level has ended, and finished after the last.
	started, finished atomic.Bool
}

func newProof(s *Search) *proof {
	return &proof{Search: s, ceiling: slices.Clone(s.first.peaks), effort: make([]int, s.scenarios())}
}

func (p *proof) begun() bool { return p.started.Load() }
func (p *proof) ended() bool { return p.finished.Load() }

// advance goes a level further, unless another thread is at it or the proof has had its share.
func (p *proof) advance(w *worker) {
	if p.ended() || !p.turn.TryLock() {
		return
	}
	defer p.turn.Unlock()
	if float64(p.work) > proofShare*float64(p.workDone.Load()) && p.Fixed() == nil {
		return
	}
	p.nextLevel(w)
	// On a large network the next turn may never come.
	if p.level == 1 && w.spent < proofShare/2 && w.proceed() {
		p.nextLevel(w)
	}
}

// nextLevel works on the most promising scenarios.
func (p *proof) nextLevel(w *worker) {
	began := w.work()
	p.lowerCeilings(w)
	quota := firstScenarios << (2 * min(p.level, 10))
	for _, index := range p.open() {
		for quota > 0 && p.effort[index] <= min(p.level, lastLevel) && p.promises(index) && w.proceed() {
			p.examine(w, index)
			quota--
		}
	}
	p.level++
	p.work += w.work() - began
	p.started.Store(true)
	p.finished.Store(len(p.open()) == 0)
}

// lowerCeilings uses that the best weights are one way to route each scenario.
func (p *proof) lowerCeilings(w *worker) {
	best := p.lowest()
	if p.level == 0 || best == nil || best == p.surveyed {
		return
	}
	p.surveyed = best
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
	splitPeak := p.trySplitFlows(w, f, level, p.known(index))
	if level == 0 {
		f.packedSides(func(inside []bool) bool { return p.tryPacking(w, f, inside) })
	}
	p.ceiling[index] = min(p.ceiling[index], splitPeak)
}

// trySplitFlows returns a utilisation past which split flows can prove nothing more.
func (p *proof) trySplitFlows(w *worker, f *flowProblem, level int, known float64) (ceiling float64) {
	b := f.balance(firstPasses<<level, known, w.spend)
	if b == nil {
		return math.Inf(1)
	}
	if b.peak <= known {
		return b.peak
	}
	p.try(w, f, b.lengths)
	groups := firstGroups << level
	program := b.contracted(groups)
	if program == nil || !w.spend(int64(f.nodes()*f.nodes())) {
		return b.peak
	}
	limit := w.work() + simplexWork<<level
	lengths, _ := program.solve(func(work int64) bool { return w.spend(work) && w.work() < limit })
	if lengths == nil {
		return b.peak
	}
	p.try(w, f, lengths)
	if groups >= f.nodes() {
		return 0
	}
	return b.peak
}

// try certifies some lengths, and the narrowest cut that they point to.
func (p *proof) try(w *worker, f *flowProblem, lengths []float64) {
	p.prove(f, f.certify(lengths), f.describeLengths(lengths))
	// The cut is wanted even once the bound has ended the phase.
	if w.phase.ctx.Err() != nil {
		return
	}
	if c := f.narrowestCut(lengths); c != nil {
		p.prove(f, f.certify(f.lengthsOf(c)), f.describeCut(c))
		if !f.allowsTies() {
			p.tryPacking(w, f, c.inside)
		}
	}
	w.spend(3 * f.treeWork() * int64(f.nodes()))
}

// tryPacking raises the bound by how routers divide traffic, and reports whether to go on.
func (p *proof) tryPacking(w *worker, f *flowProblem, inside []bool) bool {
	if bound, c := f.pack(inside, min(p.Bound(), f.failure.limit)); bound > 0 {
		p.prove(f, bound, func(s *Shortfall) {
			f.describeCut(c)(s)
			s.Unsplit = c.utilization() < bound
		})
	}
	return w.spend(int64(2*f.arcs() + 8*f.nodes()))
}
