package relax

import "math"

// rounding is a mixed-integer rounding of "Σ capacities + Σ relief ≥ need" (Raack, Koster, Orlowski and
// Wessäly 2007). Its function is subadditive and rises, so the rounded terms reach the rounded need r.
//
// If the links must do so after losing any one of them, then Σ g ≥ r + max g for their rounded
// capacities g, and so Σ g/(r + g) ≥ 1. Relief s lowers the right side by no more than s/r.
type rounding struct {
	divisor float64
	// need is the rounded need, and remainder what it takes of its last divisor.
	need, remainder float64
	// spare says that any one link may be lost.
	spare bool
}

// newRounding reports false if the need is too near a multiple of the divisor for a stable row.
func newRounding(need, divisor float64, spare bool) (rounding, bool) {
	const margin, leastRemainder = 1 - 1e-10, 1e-3
	divisor = min(divisor, need)
	share := need * margin / divisor
	r := rounding{divisor, math.Ceil(share), share - math.Floor(share), spare}
	return r, r.remainder >= leastRemainder
}

func (r *rounding) round(amount float64) float64 {
	const margin = 1 + 1e-11
	share := amount * margin / r.divisor
	whole := math.Floor(share)
	return min(whole+min((share-whole)/r.remainder, 1), r.need)
}

// least is the row's right side, link a link's coefficient and relief that of traffic that goes away.
func (r *rounding) least() float64 {
	if r.spare {
		return r.need + 1
	}
	return r.need
}

func (r *rounding) link(capacity float64) float64 {
	g := r.round(capacity)
	if r.spare {
		return g * (r.need + 1) / (r.need + g)
	}
	return g
}

func (r *rounding) relief(amount float64) float64 { return r.round(amount) * r.least() / r.need }
