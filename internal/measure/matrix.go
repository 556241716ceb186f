package measure

import "cmp"

// Matrix is one measured rate for each pair of locations, and under Each one for every sampled time.
type Matrix struct {
	// Names are the plan's locations, and then its exits.
	Names []string
	// Pairs are sorted by From and then To, and have a positive rate. Under Each it is their peak.
	Pairs []Pair
	// Snapshots are in order of time. Only Each has any.
	Snapshots []Snapshot
	// Summary is not part of the binary form, which thus changes only with the traffic.
	Summary Summary
}

// Snapshot is the traffic at one time.
type Snapshot struct {
	// Name is the time, or the number of a matrix that has none.
	Name string
	// Pairs are sorted as those of a Matrix.
	Pairs []Pair
}

// Pair is the traffic between two indices into Names, in bits per second and before growth.
type Pair struct {
	From, To int32
	Rate     float64
}

func comparePairs(a, b Pair) int { return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To)) }

// Total is the sum of the rates of Pairs. A nil matrix has none.
func (m *Matrix) Total() float64 {
	if m == nil {
		return 0
	}
	return total(m.Pairs)
}

func total(pairs []Pair) float64 {
	sum := 0.0
	for _, p := range pairs {
		sum += p.Rate
	}
	return sum
}
