package measure

import (
	"cmp"
	"math"
	"slices"
)

// point is a pair's traffic in one cell of the grid.
type point struct {
	cell int
	// moment is that of the pair's first sample in the cell, and samples is their number.
	moment  int64
	samples int
	// parts is the sum of the series, and total that of any that a file gives as their total.
	parts, total float64
	// largest is the value of the measurement being added, over its copies.
	largest float64
}

func (p point) rate() float64 { return max(p.parts, p.total) }

// timeline adds up the series of one pair at a time, and reuses its memory.
type timeline struct {
	grid       grid
	quantities []quantity
	interval   int64
	summary    *Summary

	points        []point
	touched       []int
	moments, gaps []int64
}

// of returns a point for each cell in which the pair has a sample. They are valid until the next call.
func (t *timeline) of(samples []sample) []point {
	t.findPoints(samples)
	concurrent := !t.takeTurns(samples)
	for copies := range runs(samples, sameMeasurement) {
		t.touched = t.touched[:0]
		for series := range runs(copies, sameSeries) {
			t.place(series, concurrent)
		}
		for _, i := range t.touched {
			p := &t.points[i]
			if copies[0].series&totalBit == 0 {
				p.parts += p.largest
			} else {
				p.total += p.largest
			}
			p.largest = 0
		}
		t.summary.Series++
		t.summary.Copies += btoi(copies[0].series != copies[len(copies)-1].series)
	}
	t.summary.Totals += btoi(slices.ContainsFunc(t.points, func(p point) bool { return p.parts > 0 && p.total > 0 }))
	if concurrent {
		t.summary.Twins += countTwins(samples)
	}
	return t.points
}

func (t *timeline) findPoints(samples []sample) {
	t.moments, t.points = t.moments[:0], t.points[:0]
	for _, s := range samples {
		t.moments = append(t.moments, s.moment)
	}
	slices.Sort(t.moments)
	for _, moment := range t.moments {
		cell := t.grid.cellOf(moment)
		if last := len(t.points) - 1; last >= 0 && t.points[last].cell == cell {
			t.points[last].samples++
		} else {
			t.points = append(t.points, point{cell: cell, moment: moment, samples: 1})
		}
	}
}

// takeTurns recognises one series that a changing label cuts into several: together they have no more
// samples than the most frequent of them would have alone.
func (t *timeline) takeTurns(samples []sample) bool {
	if sameSeries(samples[0], samples[len(samples)-1]) {
		return true
	}
	if len(t.points) < len(samples) {
		return false
	}
	finest := day
	for series := range runs(samples, sameSeries) {
		if step := t.stepOf(series); step > 0 {
			finest = min(finest, step)
		}
	}
	for i := 1; i < len(t.points); i++ {
		if t.points[i].moment-t.points[i-1].moment < reach(finest) {
			return false
		}
	}
	return true
}

func (t *timeline) stepOf(series []sample) int64 {
	t.gaps = appendGaps(t.gaps[:0], series)
	return median(t.gaps)
}

// reach is how long a sample stands: until the next is due, give or take a poll's jitter.
func reach(step int64) int64 { return step - min(step/20, second) }

// place puts a series on the points. Where only other series have a sample, its nearest stands in if
// that is less than its own step away, or if it missed just that one poll. Past its ends and across a
// missed poll that holds only where no other series has taken its place. A sparse series is idle there.
func (t *timeline) place(series []sample, concurrent bool) {
	// A series that comes more rarely is an event, such as a nightly backup.
	const longestStep = hour
	step, sparse := t.stepOf(series), t.quantities[series[0].quantity].sparse
	if sparse && t.interval > 0 {
		step = min(step, t.interval)
	}
	holds := concurrent && step > 0 && step <= longestStep
	for k, s := range series {
		at := t.indexOf(s.moment)
		t.raise(at, s.value)
		if !holds {
			continue
		}
		end, gap := len(t.points), int64(math.MaxInt64)
		if k+1 < len(series) {
			end, gap = t.indexOf(series[k+1].moment), series[k+1].moment-s.moment
		}
		switch {
		case gap <= step*3/2:
			t.hold(s, at, end, gap, false)
		case sparse:
		case gap <= step*5/2:
			t.hold(s, at, end, gap, true)
		default:
			t.hold(s, at, end, reach(step), true)
		}
		if k == 0 && !sparse {
			t.hold(s, at, -1, reach(step), true)
		}
	}
}

// hold repeats a sample on the points from its own towards the end, within the given time of it.
func (t *timeline) hold(s sample, at, end int, within int64, onlyIfLacking bool) {
	const mostPoints = 400
	direction := cmp.Compare(end, at)
	for i := at + direction; i != end && (i-at)*direction <= mostPoints; i += direction {
		p := t.points[i]
		if (p.moment-s.moment)*int64(direction) >= within || onlyIfLacking && p.samples >= t.points[at].samples {
			return
		}
		t.summary.Held++
		t.raise(i, s.value)
	}
}

func (t *timeline) indexOf(moment int64) int {
	i, found := slices.BinarySearchFunc(t.points, moment, func(p point, moment int64) int { return cmp.Compare(p.moment, moment) })
	if !found {
		i--
	}
	return i
}

func (t *timeline) raise(i int, value float64) {
	t.points[i].largest = max(t.points[i].largest, value)
	t.touched = append(t.touched, i)
}

// countTwins counts the series whose values, which vary, are exactly those of another of the pair.
func countTwins(samples []sample) int {
	const fewestSamples = 3
	twins, seen := 0, map[uint64]bool{}
	for copies := range runs(samples, sameMeasurement) {
		if len(copies) < fewestSamples || !slices.ContainsFunc(copies, func(s sample) bool { return s.value != copies[0].value }) {
			continue
		}
		var values uint64
		for _, s := range copies {
			values = mix(values + math.Float64bits(s.value))
		}
		twins += btoi(seen[values])
		seen[values] = true
	}
	return twins
}
