package weights

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// Shortfall proves that under any weights one of some links is overloaded in one scenario.
type Shortfall struct {
	// Utilization is the least that the fullest of them can have, and Limit what it may have.
	Utilization, Limit float64
	Failure            model.Failure
	Matrix             int
	// Links index the design's links.
	Links []int
	// Side lists the locations on the smaller side, if the links are one cut. Traffic must enter
	// them, or with Outward leave them, over Capacity.
	Side              []int
	Outward           bool
	Traffic, Capacity float64
	// Unsplit is set if the capacity would do, but routers cannot divide the traffic finely enough.
	Unsplit bool
}

// moreTelling prefers a single cut, which a planner can act on, and then the greater overload.
func (s *Shortfall) moreTelling(than *Shortfall) bool {
	if than == nil {
		return true
	}
	if (s.Side == nil) != (than.Side == nil) {
		return s.Side != nil
	}
	return s.Utilization/s.Limit > than.Utilization/than.Limit*(1+optimalGap)
}

// prove records a bound on one scenario, and describes it if it is past the limit.
func (s *Search) prove(f *flowProblem, bound float64, describe func(*Shortfall)) {
	s.raiseBound(bound)
	if !(bound > f.failure.limit*(1+2*model.Slack)) {
		return
	}
	shortfall := &Shortfall{Utilization: bound, Limit: f.failure.limit, Failure: f.failure.Failure, Matrix: f.matrix}
	describe(shortfall)
	s.mu.Lock()
	defer s.mu.Unlock()
	if shortfall.moreTelling(s.shortfall) {
		s.shortfall = shortfall
	}
}

// describeLengths names the links that have a length, those that count most first.
func (f *flowProblem) describeLengths(lengths []float64) func(*Shortfall) {
	return func(s *Shortfall) {
		whole := f.whole(lengths)
		weight := func(link int) float64 { return float64(whole[2*link]+whole[2*link+1]) * f.capacity[2*link] }
		for link := range f.links() {
			if f.up[2*link] && weight(link) > 0 {
				s.Links = append(s.Links, link)
			}
		}
		slices.SortStableFunc(s.Links, func(a, b int) int { return compareRounded(weight(b), weight(a)) })
	}
}

func (f *flowProblem) describeCut(c *cut) func(*Shortfall) {
	return func(s *Shortfall) {
		var outside []int
		for u, location := range f.locations {
			if c.inside[u] {
				s.Side = append(s.Side, location)
			} else if f.inOperation(int32(u)) {
				outside = append(outside, location)
			}
		}
		if len(outside) < len(s.Side) {
			s.Side, s.Outward = outside, true
		}
		for _, arc := range f.arcsInto(c.inside) {
			s.Links = append(s.Links, int(arc/2))
		}
		s.Traffic, s.Capacity = c.traffic*f.unit, c.room*f.unit
	}
}
