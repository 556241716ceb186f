package weights

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"
)

const (
	// The work that goes into choosing an order is a share of one thread's search, within these steps.
	orderShare                       = 0.1
	fewestOrderSteps, mostOrderSteps = 25, 250
	// widerLook is how many times more changes are tried while each would raise the peak.
	widerLook     = 4
	orderAttempts = 5
)

// Step gives one link its new weights.
type Step struct {
	Link int
	// Peak is the highest utilisation over all scenarios afterwards. It is NaN if time ran out.
	Peak float64
}

// Order lists the changes from the weights in service to others so that the peak stays low on the
// way. Paths that tie in between share their traffic equally. Call it after Run. It aims to be done
// by a time, unless that is zero, and gives up when the context ends.
func (s *Search) Order(ctx context.Context, target []int32, by time.Time) []Step {
	links := changedLinks(s.inService, target)
	if len(links) == 0 {
		return nil
	}
	budget := s.orderBudget(by)
	w := s.workers[0]
	w.enter(&phase{Search: s, ctx: ctx})
	w.setExponent(firstSquarings)
	best := stepsOf(links)
	// Each attempt knows the scenarios that those before it have overlooked.
	began := w.work()
	for attempt, seen := 0, false; attempt < orderAttempts && !seen && w.proceed(); attempt++ {
		share := 1.0
		if s.scenarios() > 1 {
			share = 1.0 / 3
		}
		steps := w.bestOrder(links, target, share*budget)
		seen = s.scenarios() == 1 || w.surveySteps(steps, target)
		if attempt == 0 || safer(steps, best) {
			best = steps
		}
		seen = seen || float64(w.work()-began) > budget*(1-share)
	}
	return best
}

// Unordered lists the changes from the weights in service to others, without their peaks.
func (n *Network) Unordered(target []int32) []Step { return stepsOf(changedLinks(n.inService, target)) }

func (s *Search) orderBudget(by time.Time) float64 {
	perThread := float64(s.workDone.Load()) / float64(len(s.workers))
	budget := min(max(orderShare*perThread, fewestOrderSteps*stepWork), mostOrderSteps*stepWork)
	if by.IsZero() {
		return budget
	}
	// A part of the time is left for the work that cannot be cut short.
	const usable = 0.7
	return min(budget, usable*perThread*float64(time.Until(by))/float64(max(s.elapsed, 1)))
}

// bestOrder tries every order of few changes. Else it improves on the better of a greedy way there
// and a greedy way back.
func (w *worker) bestOrder(links, target []int32, budget float64) []Step {
	if steps := w.exactOrder(links, target, budget); steps != nil {
		return steps
	}
	limit := float64(w.work()) + budget
	steps := w.greedyOrder(w.inService, target, budget/3)
	targetPeak := w.peakOf(target)
	if backward := reversed(w.greedyOrder(target, w.inService, budget/3), targetPeak); safer(backward, steps) {
		steps = backward
	}
	return w.improveOrder(steps, target, limit)
}

func stepsOf(links []int32) []Step {
	steps := make([]Step, len(links))
	for i, link := range links {
		steps[i] = Step{int(link), math.NaN()}
	}
	return steps
}

func (w *worker) peakOf(weights []int32) float64 {
	if !w.proceed() {
		return math.NaN()
	}
	w.load(weights)
	return w.peak
}

// greedyOrder goes from one set of weights to another, each time by the best of some of the changes
// that are left. Its peaks are those of the active scenarios.
func (w *worker) greedyOrder(from, to []int32, budget float64) []Step {
	left, limit := changedLinks(from, to), float64(w.work())+budget
	if !w.proceed() {
		return stepsOf(left)
	}
	w.load(from)
	var steps []Step
	for next := 0; len(left) > 0 && w.proceed(); {
		began, allowance := w.work(), (limit-float64(w.work()))/float64(len(left))
		best, bestPeak, bestSum := 0, math.Inf(1), math.Inf(1)
		for range left {
			next = (next + 1) % len(left)
			peak, sum := w.probe(settingOf(to, left[next]))
			if cmp.Or(compareRounded(peak, bestPeak), cmp.Compare(sum, bestSum)) < 0 {
				best, bestPeak, bestSum = next, peak, sum
			}
			spent := float64(w.work() - began)
			if spent > allowance && (bestPeak <= w.peak || spent > widerLook*allowance) || !w.proceed() {
				break
			}
		}
		w.force(settingOf(to, left[best]))
		steps = append(steps, Step{int(left[best]), w.peak})
		left = slices.Delete(left, best, best+1)
	}
	return append(steps, stepsOf(left)...)
}

// reversed turns the way back from the target, whose peak is given, into the way there.
func reversed(back []Step, targetPeak float64) []Step {
	steps := slices.Clone(back)
	for i := range steps {
		steps[i].Peak = targetPeak
		targetPeak = back[i].Peak
	}
	slices.Reverse(steps)
	return steps
}

// safer compares the highest peaks on two ways, and then their sums. An unknown peak loses.
func safer(a, b []Step) bool {
	measure := func(steps []Step) (highest, sum float64) {
		for _, step := range steps {
			if math.IsNaN(step.Peak) {
				return math.MaxFloat64, 0
			}
			highest, sum = max(highest, step.Peak), sum+step.Peak
		}
		return highest, sum
	}
	highestA, sumA := measure(a)
	highestB, sumB := measure(b)
	return cmp.Or(compareRounded(highestA, highestB), cmp.Compare(sumA, sumB)) < 0
}

// surveySteps sets the peaks to those over all scenarios, and reports whether they were so already.
func (w *worker) surveySteps(steps []Step, target []int32) (seen bool) {
	seen = true
	weights := slices.Clone(w.inService)
	for i, step := range steps {
		settingOf(target, int32(step.Link)).writeTo(weights)
		steps[i].Peak = math.NaN()
		if w.phase.ctx.Err() != nil {
			continue
		}
		if s := w.surveyOf(weights); s != nil {
			steps[i].Peak = s.peak
			if compareRounded(s.peak, step.Peak) != 0 {
				seen = false
				w.activate(slices.Index(s.peaks, s.peak), w.mostActive)
			}
		}
	}
	return seen
}
