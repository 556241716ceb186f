package relax

import (
	"math"
	"slices"
)

// ObjectiveStep returns a number of which the program's objective is a multiple at every design, and
// so is each of the extra costs. It is 0 if there is none. It reads the coefficients themselves, so a
// cost that the program does not know cannot make it wrong.
func (r *Relaxation) ObjectiveStep(extra ...float64) float64 {
	// Sums of costs below this are exact.
	const largest = 1 << 40
	costs := slices.Concat(extra, []float64{r.Offset}, r.Cost[:r.IntegerColumns])
	continuous := slices.Clone(r.Cost[r.IntegerColumns:])
	for _, pool := range r.pools {
		continuous[pool.column-r.IntegerColumns] = 0
		for _, u := range pool.clients {
			for i := r.clients[u].first; i < r.clients[u].end; i++ {
				costs = append(costs, r.surcharge(i))
			}
		}
	}
	if slices.ContainsFunc(continuous, func(cost float64) bool { return cost != 0 }) {
		return 0
	}
	step := 0.0
	for _, cost := range costs {
		cost = math.Abs(cost)
		if cost != math.Trunc(cost) || cost >= largest {
			return 0
		}
		for cost > 0 {
			step, cost = cost, math.Mod(step, cost)
		}
	}
	return step
}
