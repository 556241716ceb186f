package weights

import (
	"math"
	"slices"
)

const (
	// orderPower weighs the high peaks of a way against the others.
	orderPower = 8
	// orderPatience is how often, on average, each change is moved in vain before the order stands.
	orderPatience = 20
	// culpritShare moves a change that lowers one of the highest peaks, and the rest any change.
	culpritShare, culpritNoise = 0.7, 0.15
)

// improveOrder moves one change at a time to its best place, until the work reaches the limit.
func (w *worker) improveOrder(steps []Step, target []int32, limit float64) []Step {
	if len(steps) < 2 || !w.proceed() {
		return steps
	}
	w.load(w.inService)
	best := steps
	for idle := 0; idle < orderPatience*len(steps) && float64(w.work()) < limit; idle++ {
		from := w.random.IntN(len(steps))
		if w.chance(culpritShare) {
			from = w.culprit(steps, target)
		}
		steps = w.insert(settingOf(target, int32(steps[from].Link)), slices.Delete(slices.Clone(steps), from, from+1), target)
		if steps == nil {
			break
		}
		if safer(steps, best) {
			best, idle = steps, 0
		}
	}
	return best
}

// culprit draws one of the highest peaks, and returns a step that lowers it much if it moves to its
// other side. The state starts and ends at the weights in service.
func (w *worker) culprit(steps []Step, target []int32) (index int) {
	worst, highest := 0, 0.0
	for k, step := range steps[:len(steps)-1] {
		if peak := step.Peak * (1 + culpritNoise*w.random.Float64()); peak > highest {
			worst, highest = k, peak
		}
	}
	w.walk(steps[:worst+1], target)
	lowest := math.Inf(1)
	for k := 0; k < len(steps) && w.proceed(); k++ {
		otherSide := target
		if k <= worst {
			otherSide = w.inService
		}
		_, sum := w.probe(settingOf(otherSide, int32(steps[k].Link)))
		if score := w.congestion(sum) + culpritNoise*w.random.Float64(); score < lowest {
			index, lowest = k, score
		}
	}
	w.walk(steps[:worst+1], w.inService)
	return index
}

// walk gives the links of some steps other weights, unless the phase ends.
func (w *worker) walk(steps []Step, weights []int32) {
	for i := 0; i < len(steps) && w.proceed(); i++ {
		w.force(settingOf(weights, int32(steps[i].Link)))
	}
}

// insert returns the other steps with a change in its best place among them, or nil if the phase
// ends. The state starts and ends at the weights in service.
func (w *worker) insert(c setting, others []Step, target []int32) []Step {
	// with[k] is the peak after k of the others and the change. Their own peaks are without it.
	with := make([]float64, len(others)+1)
	with[0], _ = w.probe(c)
	for k, step := range others {
		if !w.proceed() {
			return nil
		}
		w.force(settingOf(target, int32(step.Link)))
		others[k].Peak = w.peak
		with[k+1], _ = w.probe(c)
	}
	w.walk(others, w.inService)
	if !w.proceed() {
		return nil
	}
	scale := max(slices.Max(with), math.SmallestNonzeroFloat64)
	// The noise picks among equal places at random.
	weigh := func(peak float64) float64 { return math.Pow(peak/scale, orderPower) * (1 + 1e-3*w.random.Float64()) }
	place, cost, least := 0, 0.0, 0.0
	for k, step := range others {
		cost += weigh(step.Peak) - weigh(with[k])
		if cost < least {
			place, least = k+1, cost
		}
	}
	steps := slices.Insert(others, place, Step{Link: int(c.link)})
	for k := place; k < len(steps); k++ {
		steps[k].Peak = with[k]
	}
	return steps
}
