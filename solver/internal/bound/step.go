package bound

import "math"

// objectiveStep is a number of which the objective is a multiple at every design, or 0. The objective
// is what the tree bounds. It never exceeds a design's cost, but need not equal it.
type objectiveStep float64

// stepMargin is the share of a step by which a bound must pass a multiple to be rounded up from it.
const stepMargin = 1e-3

func (s objectiveStep) roundUp(bound float64) float64 {
	if s == 0 {
		return bound
	}
	return max(bound, float64(s)*math.Ceil(bound/float64(s)-stepMargin))
}

// cutoff returns the bound from which no design can cost less than best.
func (s objectiveStep) cutoff(best float64) float64 {
	// Costs that differ by less than this share count as equal.
	const precision = 1e-9
	if math.IsInf(best, 1) {
		return best
	}
	equal := best - best*precision
	if s == 0 {
		return equal
	}
	below := math.Ceil(equal/float64(s)) - 1
	return min(equal, (below+stepMargin)*float64(s))
}
