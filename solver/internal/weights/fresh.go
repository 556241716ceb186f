package weights

import (
	"math"
	"slices"
)

// fresh returns weights that owe nothing to those in service but their scale. At that scale single
// links can keep their weights, and a half-changed network still routes sensibly. Unique paths may
// need a larger one, to leave few enough ties for a run to repair.
func (w *worker) fresh() []int32 {
	shape := w.freshShape()
	scale := max(leastScale, float64(slices.Sorted(slices.Values(w.inService))[w.arcs()/2]))
	if w.allowsTies() {
		return w.scaled(shape, scale, 0)
	}
	// Each run that has found no valid weights makes the next more careful.
	if w.search.lowest() == nil {
		w.freshFailures++
	}
	repairable := tiesPerLink * w.links() >> (2 * min(w.freshFailures, 16))
	if len(w.failures) > 1 {
		repairable /= 4
	}
	for ; ; scale *= 2 {
		weights := w.scaled(shape, scale, noise)
		if scale >= greatestScale || !w.proceed() {
			return weights
		}
		w.routes().Reset(weights, &w.demands[0])
		if w.routes().Ties <= repairable {
			return weights
		}
	}
}

// freshShape returns weights relative to a typical one: by a power of the capacity or, where delay
// is limited, at times by delay.
func (w *worker) freshShape() []float64 {
	shape := make([]float64, w.arcs())
	if w.delays != nil && (w.search.lowest() == nil || w.chance(0.5)) {
		slowest := max(slices.Max(w.delays.arcMs), math.SmallestNonzeroFloat64)
		for arc, ms := range w.delays.arcMs {
			shape[arc] = slowestRatio * (ms / slowest)
		}
		return shape
	}
	typical := slices.Sorted(slices.Values(w.capacity))[w.arcs()/2]
	power := leastPower + (greatestPower-leastPower)*w.random.Float64()
	for arc, capacity := range w.capacity {
		shape[arc] = min(math.Pow(typical/capacity, power), widestRatio)
	}
	return shape
}

func (w *worker) scaled(shape []float64, scale, spread float64) []int32 {
	if w.delays != nil {
		// Much noise would undo weights that follow the delay.
		spread /= 10
	}
	weights := make([]int32, len(shape))
	for arc, relative := range shape {
		weights[arc] = clampWeight(scale * (relative + spread*max(relative, 0.1)*(w.random.Float64()-0.5)))
	}
	return w.legalized(weights)
}
