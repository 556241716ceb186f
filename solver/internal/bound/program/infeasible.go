package program

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

// explainInfeasible follows up the engine's word that the active columns admit no point. Either
// that is proven for all columns, or some are brought in for a retry, or neither succeeds.
func (w *Workspace) explainInfeasible(ray []float64, limits lp.Limits) (proven, retry bool) {
	proven, retry = w.followRay(ray)
	if proven || retry {
		return proven, retry
	}
	return w.followRay(w.leastViolationPrices(limits))
}

func (w *Workspace) followRay(ray []float64) (proven, retry bool) {
	const tolerance = 1e-9
	largest := 0.0
	for _, r := range ray {
		largest = max(largest, math.Abs(r))
	}
	if largest == 0 {
		return false, false
	}
	for _, sign := range []float64{-1, 1} {
		proof := w.certify(nil, ray, sign/largest)
		if proof > tolerance {
			return true, false
		}
		for j, c := range w.state.columns {
			if c&(fixed|active) == 0 {
				proof += max(w.gain(j), 0)
			}
		}
		if proof > tolerance {
			// Of the columns that would help, those that help most for their cost come first.
			for j := range w.Reduced {
				w.Reduced[j] /= 1 + math.Abs(w.program.Cost[j])/w.program.Unit
			}
			return false, w.activateMispriced(0)
		}
	}
	return false, false
}

// leastViolationPrices minimises the rows' summed violation, whose multipliers are a ray.
func (w *Workspace) leastViolationPrices(limits lp.Limits) []float64 {
	seen := w.view.model
	elastic := &lp.Model{Cost: make([]float64, len(seen.Cost)), Lower: slices.Clone(seen.Lower), Upper: slices.Clone(seen.Upper)}
	for _, r := range seen.Rows {
		r.Columns, r.Values = slices.Clone(r.Columns), slices.Clone(r.Values)
		r.Add(elastic.AddColumn(1, 0, math.Inf(1), false), 1)
		if !math.IsInf(r.Upper, 1) {
			r.Add(elastic.AddColumn(1, 0, math.Inf(1), false), -1)
		}
		elastic.Rows = append(elastic.Rows, r)
	}
	w.engine.Load(elastic)
	return w.run(lp.Limits{Deadline: limits.Deadline, Cancel: limits.Cancel}).Duals
}
