package weights

import (
	"math"
	"math/bits"
)

// mostExactChanges is the most changes all of whose subsets are routed.
const mostExactChanges = 12

// exactOrder returns the order with the lowest peak on the way and, among those, the lowest sum of
// peaks. It returns nil if the changes are too many for the budget.
func (w *worker) exactOrder(links, target []int32, budget float64) []Step {
	if len(links) > mostExactChanges {
		return nil
	}
	peaks := w.subsetPeaks(links, target, budget)
	if peaks == nil {
		return nil
	}
	// highest is, by subset, the lowest peak that some order of its changes keeps to.
	highest := make([]float64, len(peaks))
	for set := 1; set < len(peaks); set++ {
		highest[set] = max(peaks[set], highest[set^1<<bestLast(set, highest)])
	}
	limit, sums := highest[len(peaks)-1]*(1+rounding), make([]float64, len(peaks))
	for set := 1; set < len(peaks); set++ {
		sums[set] = peaks[set] + sums[set^1<<bestLast(set, sums)]
		if peaks[set] > limit {
			sums[set] = math.Inf(1)
		}
	}
	steps := make([]Step, len(links))
	for set := len(peaks) - 1; set > 0; {
		last := bestLast(set, sums)
		steps[bits.OnesCount(uint(set))-1] = Step{int(links[last]), peaks[set]}
		set ^= 1 << last
	}
	return steps
}

// bestLast returns the member of a set without which it has the lowest value.
func bestLast(set int, values []float64) int {
	best := bits.TrailingZeros(uint(set))
	for member := best; set>>member > 0; member++ {
		if set>>member&1 == 1 && values[set^1<<member] < values[set^1<<best] {
			best = member
		}
	}
	return best
}

// subsetPeaks routes every subset of the changes, in the order of a Gray code so that each takes one.
func (w *worker) subsetPeaks(links, target []int32, budget float64) []float64 {
	w.load(w.inService)
	peaks, limit := make([]float64, 1<<len(links)), float64(w.work())+budget
	for i, set := 1, 0; i < len(peaks); i++ {
		member, weights := bits.TrailingZeros(uint(i)), w.inService
		set ^= 1 << member
		if set>>member&1 == 1 {
			weights = target
		}
		w.force(settingOf(weights, links[member]))
		peaks[set] = w.peak
		if float64(w.work()) > limit || !w.proceed() {
			return nil
		}
	}
	return peaks
}
