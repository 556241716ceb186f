package weights

import (
	"cmp"
	"math"
	"slices"
)

// candidate is a set of weights that keeps the rules on ties and delays. It is never written.
type candidate struct {
	weights             []int32
	peak                float64
	changes, departures int
	// arcs counts the changed directions, each of which is a line in some router.
	arcs       int
	overloaded bool
}

// front holds the candidates that no other beats in both changes and peak, by rising changes.
type front []*candidate

// rounding is the share by which peaks must differ to count as different.
const rounding = 1e-9

// add reports whether it took the candidate.
func (f *front) add(c *candidate) bool {
	beats := func(a, b *candidate) bool {
		if a.changes == b.changes && compareRounded(a.peak, b.peak) == 0 && a.arcs > b.arcs {
			return false
		}
		return a.changes <= b.changes && a.peak <= b.peak*(1+rounding) && (b.overloaded || !a.overloaded)
	}
	if slices.ContainsFunc(*f, func(kept *candidate) bool { return beats(kept, c) }) {
		return false
	}
	*f = append(slices.DeleteFunc(*f, func(kept *candidate) bool { return beats(c, kept) }), c)
	slices.SortStableFunc(*f, func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(a.changes, b.changes), cmp.Compare(a.peak, b.peak))
	})
	return true
}

// lowest returns the candidate with the lowest peak within a number of changes, or nil.
func (f front) lowest(changes int) (best *candidate) {
	for _, c := range f {
		if c.changes <= changes && (best == nil || c.peak < best.peak) {
			best = c
		}
	}
	return best
}

// fewest returns the candidate with the fewest changes up to a peak, or nil. It takes an overloaded
// one only if all of those are.
func (f front) fewest(peak float64) (best *candidate) {
	for _, c := range f {
		if c.peak <= peak && (best == nil || best.overloaded && !c.overloaded) {
			best = c
		}
	}
	return best
}

func (c *candidate) peakOrInf() float64 {
	if c == nil {
		return math.Inf(1)
	}
	return c.peak
}
