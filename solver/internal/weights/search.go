package weights

import (
	"context"
	"math"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// Budgets are the numbers of changes for which a search finds out what they would buy.
var Budgets = [...]int{1, 2, 5, 10}

// Options steer a Search. Gaps and tolerances are shares.
type Options struct {
	Seed int64
	// Part sets apart the random choices of searches with one seed.
	Part    int
	Threads int
	// WorkLimit, if positive, is a number of steps. With one thread and no deadline a run then repeats.
	WorkLimit   int
	MemoryLimit int64
	TargetGap   float64
	// Tolerance, if set, is the utilisation that is given up for fewer changes.
	Tolerance *float64
	// Start, if set, has weights that are worth trying.
	Start *model.Design
}

// Search looks for weights and a bound. Best may be called while it runs.
type Search struct {
	*Network
	options Options
	// lastGain is the value of moves when the peak last fell noticeably.
	workDone, moves, lastGain atomic.Int64
	// first is the survey of the weights in service, made legal.
	first *survey
	proof *proof
	// elapsed is how long Run took.
	elapsed time.Duration
	workers []*worker

	mu sync.Mutex
	// found keeps maxWeightChanges, and unlimited need not.
	found, unlimited front
	bound            float64
	shortfall        *Shortfall
}

// NewSearch evaluates the weights in service. It fails only if the context ends.
func NewSearch(ctx context.Context, n *Network, options Options) (*Search, error) {
	s := &Search{Network: n, options: options}
	routes := routing.NewIncremental(n.graph, n.exits)
	starts := [][]int32{n.allowed, n.legalized(n.installed)}
	if options.Start != nil {
		starts = append(starts, n.legalized(n.weightsOf(options.Start)))
	}
	for _, weights := range slices.CompactFunc(starts, slices.Equal) {
		outcome := n.survey(routes, weights, func() bool { return ctx.Err() == nil })
		if outcome == nil && s.first == nil {
			return nil, ctx.Err()
		}
		if s.first == nil {
			s.first = outcome
		}
		if outcome != nil && len(outcome.tied) == 0 && n.fastEnough(routes) {
			s.offer(weights, outcome.peak, outcome.overloaded)
		}
	}
	s.proof = newProof(s)
	for i := range options.Threads {
		s.workers = append(s.workers, s.newWorker(i))
	}
	return s, nil
}

func (s *Search) offer(weights []int32, peak float64, overloaded bool) {
	c := &candidate{
		weights: append([]int32{}, weights...), peak: peak, overloaded: overloaded,
		changes: len(changedLinks(weights, s.inService)), departures: len(changedLinks(weights, s.installed)),
	}
	for arc, weight := range weights {
		if weight != s.inService[arc] {
			c.arcs++
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if c.changes <= slices.Max(Budgets[:]) {
		s.unlimited.add(c)
	}
	if c.departures > s.mostChanges {
		return
	}
	if peak < s.found.lowest(model.Unlimited).peakOrInf()*(1-1e-4) {
		s.lastGain.Store(s.moves.Load())
	}
	s.found.add(c)
}

func (s *Search) lowest() *candidate {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.found.lowest(model.Unlimited)
}

func (s *Search) lowestWithin(changes int) *candidate {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.unlimited.lowest(changes)
}

// Bound returns a utilisation that no valid weights can beat.
func (s *Search) Bound() float64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.bound
}

func (s *Search) raiseBound(bound float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if bound > s.bound {
		s.bound = bound
	}
}

// Optimal reports whether a bound proves that a utilisation is the least.
func Optimal(utilization, bound float64) bool { return utilization <= bound*(1+optimalGap) }

func (s *Search) target() float64 { return s.bound * (1 + max(s.options.TargetGap, optimalGap)) }

// onTarget reports whether the lowest peak is within the target gap.
func (s *Search) onTarget() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.found.lowest(model.Unlimited).peakOrInf() <= s.target()
}

// chosen returns the weights with the fewest changes among those that are about as good as the
// best, or nil, and the peak up to which weights are that good.
func (s *Search) chosen() (c *candidate, goodEnough float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	best := s.found.lowest(model.Unlimited)
	switch {
	case best == nil:
		return nil, math.Inf(1)
	case s.options.Tolerance != nil:
		goodEnough = best.peak / max(1-*s.options.Tolerance-rounding, rounding)
	case best.peak <= s.target():
		goodEnough = s.target()
	default:
		goodEnough = best.peak * (1 + aboutAsGood)
	}
	c = s.found.fewest(goodEnough)
	// Fewer changes are never worth an overload.
	for _, f := range s.failures[:min(2, len(s.failures))] {
		if best.peak <= f.limit {
			goodEnough = min(goodEnough, f.limit)
		}
	}
	return c, goodEnough
}

// Best returns the weights to publish, by arc, or nil. They must not be written.
func (s *Search) Best() []int32 {
	if c, _ := s.chosen(); c != nil {
		return c.weights
	}
	return nil
}

// Within returns the lowest utilisation found with a number of changes up to the last of Budgets,
// whatever maxWeightChanges says. It is +Inf if no such weights were valid.
func (s *Search) Within(changes int) float64 { return s.lowestWithin(changes).peakOrInf() }

// Shortfall returns the proof, if there is one, that no weights end an overload.
func (s *Search) Shortfall() *Shortfall {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.shortfall
}
