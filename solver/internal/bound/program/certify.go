package program

import (
	"math"
	"slices"
)

// certify returns the bound that row multipliers prove, and leaves the reduced costs in w.Reduced.
//
// For any multipliers of the right sign, cost·x ≥ Σ multiplier·limit + Σ reduced·x on every feasible
// x, and each column lies in [0, 1]. So the bound needs no trust in where the multipliers came from
// (Neumaier and Shcherbina 2004). With a nil cost, a positive bound proves infeasibility.
func (w *Workspace) certify(cost, multipliers []float64, scale float64) float64 {
	const rounding = 1e-13
	reduced := w.Reduced
	clear(reduced)
	copy(reduced, cost)
	bound, magnitude := 0.0, 0.0
	if cost != nil {
		magnitude = w.program.Cancelled
	}
	for i, r := range w.state.rows {
		multiplier, limit := multipliers[i]*scale, r.Lower
		if multiplier < 0 {
			limit = r.Upper
		}
		if multiplier == 0 || math.IsInf(limit, 0) {
			continue
		}
		bound += multiplier * limit
		magnitude += math.Abs(multiplier) * (math.Abs(limit) + float64(len(r.Values)))
		for k, c := range r.Columns {
			reduced[c] -= multiplier * r.Values[k]
		}
	}
	for j, c := range w.state.columns {
		if c&(fixed|atOne) == fixed|atOne || c&fixed == 0 && reduced[j] < 0 {
			bound += reduced[j]
			magnitude += math.Abs(reduced[j])
		}
	}
	bound -= rounding * magnitude
	if math.IsNaN(bound) || math.IsInf(bound, 0) {
		clear(reduced)
		return math.Inf(-1)
	}
	return bound
}

// FixByReducedCost fixes each whole-numbered column whose other value would cost more than budget
// above the last bound.
func (w *Workspace) FixByReducedCost(integerColumns int, budget float64) {
	for j, reduced := range w.Reduced[:integerColumns] {
		if math.Abs(reduced) > budget && w.state.Free(j) && w.state.columns[j]&basic == 0 {
			w.state.Fix(j, reduced < 0)
		}
	}
}

// ReducedWithout returns the last reduced costs as they would be if some rows had no multiplier. The
// state's rows must not have changed since.
func (w *Workspace) ReducedWithout(left func(*Row) bool) []float64 {
	w.prices = append(w.prices[:0], w.Reduced...)
	for i, r := range w.state.rows {
		if w.duals[i] == 0 || !left(r.Row) {
			continue
		}
		for k, c := range r.Columns {
			w.prices[c] += w.duals[i] * w.program.Unit * r.Values[k]
		}
	}
	return w.prices
}

// Multiplier returns what the last bound would gain by each unit that a row asked for more.
func (w *Workspace) Multiplier(row *Row) float64 {
	for i, r := range slices.Backward(w.state.rows) {
		if r.Row == row {
			return math.Abs(w.duals[i]) * w.program.Unit
		}
	}
	return 0
}
