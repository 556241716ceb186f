package measure

import (
	"cmp"
	"math"
	"slices"
)

// DriftPercent is the sum of every pair's change, up or down, as a share of the earlier total.
// Locations are matched by name. From no traffic to some is 100. Either matrix may be nil.
//
// Under Each that compares the peaks, which may also come to coincide. The drift is then at least
// what any new snapshot has above the earlier one that covers it best, as a share of the busiest.
func DriftPercent(before, after *Matrix) float64 {
	earlier := before.Total()
	if earlier == 0 || after == nil {
		if earlier == after.Total() {
			return 0
		}
		return 100
	}
	rename := renamer(after.Names, before.Names)
	peaks := rename(after.Pairs)
	drift := 100 * (excess(peaks, before.Pairs) + excess(before.Pairs, peaks)) / earlier
	if len(before.Snapshots) == 0 {
		return drift
	}
	return max(drift, uncoveredPercent(before.Snapshots, after.Snapshots, rename))
}

// renamer returns a function that turns pairs over some names into sorted pairs over others.
func renamer(from, to []string) func([]Pair) []Pair {
	if slices.Equal(from, to) {
		return func(pairs []Pair) []Pair { return pairs }
	}
	index := make(map[string]int32, len(to))
	for i, name := range slices.Backward(slices.Concat(to, from)) {
		index[name] = int32(i)
	}
	return func(pairs []Pair) []Pair {
		renamed := make([]Pair, len(pairs))
		for i, p := range pairs {
			renamed[i] = Pair{From: index[from[p.From]], To: index[from[p.To]], Rate: p.Rate}
		}
		slices.SortFunc(renamed, comparePairs)
		return renamed
	}
}

// excess sums what each pair has above its rate in the base. Both are sorted.
func excess(pairs, base []Pair) float64 {
	sum := 0.0
	for _, p := range pairs {
		for len(base) > 0 && comparePairs(base[0], p) < 0 {
			base = base[1:]
		}
		if len(base) > 0 && comparePairs(base[0], p) == 0 {
			p.Rate -= base[0].Rate
		}
		sum += max(p.Rate, 0)
	}
	return sum
}

func uncoveredPercent(before, after []Snapshot, rename func([]Pair) []Pair) float64 {
	// Past this many comparisons of pairs only the busiest snapshots are tried, which overstates the drift.
	const comparisons, fewestTried = 200_000_000, 8
	type cover struct {
		pairs []Pair
		total float64
	}
	covers, byTotal, size := make([]cover, len(before)), map[float64][]Pair{}, 1
	for i, s := range before {
		covers[i] = cover{s.Pairs, total(s.Pairs)}
		byTotal[covers[i].total] = s.Pairs
		size = max(size, len(s.Pairs))
	}
	slices.SortStableFunc(covers, func(a, b cover) int { return cmp.Compare(b.total, a.total) })
	covers = covers[:min(len(covers), max(fewestTried, comparisons/size/max(len(after), 1)))]
	worst := 0.0
	for _, s := range after {
		pairs := rename(s.Pairs)
		least := excess(pairs, byTotal[total(pairs)])
		for i := 0; i < len(covers) && least > worst; i++ {
			least = min(least, excess(pairs, covers[i].pairs))
		}
		worst = max(worst, least)
	}
	return 100 * worst / math.Max(covers[0].total, 1)
}
