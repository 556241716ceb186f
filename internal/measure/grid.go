package measure

import (
	"maps"
	"math"
	"slices"
)

// grid divides time into cells, each of which holds one round of polls: at most one sample of a series.
// It follows the samples and not the clock, so that neither drift nor jitter splits a round.
type grid struct {
	// starts has the first moment of each cell.
	starts []int64
	// step is the usual time between the samples of a series, or 0.
	step int64
}

// newGrid takes sorted samples.
func newGrid(samples []sample) grid {
	// repeat has, for each moment, the first at which one of its series has another sample.
	repeat := map[int64]int64{}
	var gaps []int64
	onWholeMinutes := true
	for series := range runs(samples, sameSeries) {
		gaps = appendGaps(gaps, series)
		for i, s := range series {
			next := int64(math.MaxInt64)
			if !s.timed() {
				next = s.moment + 1
			} else if i+1 < len(series) {
				next = series[i+1].moment
			}
			if earliest, seen := repeat[s.moment]; !seen || next < earliest {
				repeat[s.moment] = next
			}
			onWholeMinutes = onWholeMinutes && (!s.timed() || s.moment%minute == 0)
		}
	}
	g := grid{step: median(gaps)}
	width := g.cellWidth(onWholeMinutes)
	for moments := slices.Sorted(maps.Keys(repeat)); len(moments) > 0; {
		g.starts = append(g.starts, moments[0])
		n := 0
		for end := moments[0] + width; n < len(moments) && moments[n] < end; n++ {
			end = min(end, repeat[moments[n]])
		}
		moments = moments[betweenRounds(moments, n):]
	}
	return g
}

// cellWidth is how far apart the polls of one round may be. Times on whole minutes are more likely the
// names of different intervals.
func (g grid) cellWidth(onWholeMinutes bool) int64 {
	switch {
	case g.step == 0:
		return minute
	case onWholeMinutes:
		return min(g.step/2, 5*minute)
	}
	return min(g.step, 15*minute)
}

// betweenRounds moves the end of a cell of n moments back to a far wider gap, if it would split a round.
func betweenRounds(moments []int64, n int) int {
	const farWider = 3
	if n == len(moments) || n == 1 {
		return n
	}
	end, widest := n, farWider*(moments[n]-moments[n-1])
	for i := 1; i < n; i++ {
		if gap := moments[i] - moments[i-1]; gap > widest {
			end, widest = i, gap
		}
	}
	return end
}

func (g grid) cellOf(moment int64) int {
	i, found := slices.BinarySearch(g.starts, moment)
	if !found {
		i--
	}
	return i
}
