//go:build cgo

package tableau

import "math"

// breakpoint is a column whose reduced cost the step takes towards 0.
type breakpoint struct {
	column int32
	// rate is how fast, and ratio the length of step that gets it there.
	rate, ratio float64
}

// chooseEntering is the ratio test for row p, with long steps and Harris's tolerance. It returns the
// column to enter, or -1, and those that go to their other bounds.
func (s *simplex) chooseEntering(p int, excess float64) (entering int, flipped []breakpoint) {
	all, limit := s.findBreakpoints(p, excess)
	// The step passes them in groups, which gather at the front. best holds the largest pivot of each.
	type group struct{ first, best int }
	var room [16]group
	groups, passed, left, largest := room[:0], 0, math.Abs(excess), 0.0
	for passed < len(all) && left > primalTolerance {
		g, next := group{passed, passed}, math.Inf(1)
		for k := passed; k < len(all); k++ {
			b := all[k]
			if b.ratio > limit {
				if loose := b.ratio + dualTolerance/b.rate; loose < next {
					next = loose
				}
				continue
			}
			all[k], all[passed] = all[passed], b
			if b.rate > all[g.best].rate {
				g.best = passed
			}
			v := s.nonbasic[b.column]
			left -= b.rate * (s.upper[v] - s.lower[v])
			passed++
		}
		if passed == g.first {
			return -1, nil
		}
		groups, limit, largest = append(groups, g), next, max(largest, all[g.best].rate)
	}
	if left > primalTolerance {
		return -1, nil
	}
	last := len(groups) - 1
	for all[groups[last].best].rate < soundPivot*min(largest, 1) {
		last--
	}
	return int(all[groups[last].best].column), all[:groups[last].first]
}

// findBreakpoints also returns the longest step that leaves every reduced cost within the tolerance.
func (s *simplex) findBreakpoints(p int, excess float64) (all []breakpoint, limit float64) {
	all, limit = s.breakpoints[:0], math.Inf(1)
	sign, direction, reduced := math.Copysign(1, -excess), s.direction[:s.columns], s.reduced[:s.columns]
	for j, entry := range s.row(p)[:s.columns] {
		if rate := sign * entry * direction[j]; rate > leastPivot {
			slack, inverse := reduced[j]*direction[j], 1/rate
			all = append(all, breakpoint{int32(j), rate, slack * inverse})
			if loose := (slack + dualTolerance) * inverse; loose < limit {
				limit = loose
			}
		}
	}
	s.breakpoints = all
	return all, max(limit, 0)
}
