package weights

import (
	"math"
	"slices"
)

// fresh returns weights that owe nothing to those in service: by a power of the capacity or, where
// delay is limited, at times by delay.
func (w *worker) fresh() []int32 {
	scale, spread := float64(smallScale), 0.0
	if !w.allowsTies() {
		scale, spread = largeScale, noise
	}
	// At the scale of the weights in service, single links can return to those.
	scale = max(scale, float64(slices.Sorted(slices.Values(w.inService))[w.arcs()/2]))
	weights := make([]int32, w.arcs())
	if w.delays != nil && (w.search.lowest() == nil || w.chance(0.5)) {
		slowest := max(slices.Max(w.delays.arcMs), math.SmallestNonzeroFloat64)
		for arc, ms := range w.delays.arcMs {
			weights[arc] = clampWeight(scale * (slowestRatio*(ms/slowest) + spread/marginDivisor*w.random.Float64()))
		}
		return w.legalized(weights)
	}
	typical := slices.Sorted(slices.Values(w.capacity))[w.arcs()/2]
	power := leastPower + (greatestPower-leastPower)*w.random.Float64()
	for arc, capacity := range w.capacity {
		weights[arc] = clampWeight(scale * min(math.Pow(typical/capacity, power), widestRatio) * (1 + spread*w.random.Float64()))
	}
	return w.legalized(weights)
}
