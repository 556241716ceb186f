package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
)

// screenSet notes the roundings that a set seems to violate, in the intact network and in the worst
// failure of a hub.
func (s *exitCutsets) screenSet(sides []side) {
	intact := intactCut(sides)
	s.findCrossing(intact)
	var ends []int
	for _, o := range s.crossing {
		ends = append(ends, o.edge.a, o.edge.b)
	}
	s.Effort += 1 + (len(s.support)+10*len(s.crossing))/100
	worst := s.screen(intact, false)
	if s.withstands(instance.BackboneLink) {
		s.note(s.screen(intact, true))
	}
	s.note(worst)
	worst = exitSuspect{}
	for _, h := range s.active {
		if sides[h] == inside || !slices.Contains(ends, h) || s.usable(hubFailure(h)) == 0 {
			continue
		}
		sides[h] = failed
		if found := s.screen(&cut{sides, hubFailure(h)}, false); found.score > worst.score {
			worst = found
		}
		sides[h] = outside
	}
	s.note(worst)
}

func (s *exitCutsets) note(found exitSuspect) {
	if found.score == 0 {
		return
	}
	sides := slices.Clone(found.sides)
	if found.hubDown() {
		sides[found.hub] = failed
	}
	found.cut = &cut{s.spread(sides, found.hub), found.failure}
	s.short = append(s.short, found)
}

func (s *exitCutsets) usableFor(c *cut, spare bool) float64 {
	if spare {
		return s.scenarioShare(instance.Failure{Kind: instance.BackboneLink})
	}
	return s.usable(c.failure)
}

// screen returns the rounding that the point would violate most if no client could move. The missing
// share of the links scores by the root of their capacity, as prices roughly do.
func (s *exitCutsets) screen(c *cut, spare bool) (worst exitSuspect) {
	need := s.expectedInside(c) / s.usableFor(c, spare)
	s.Effort += len(s.crossing) * len(s.capacities) / 60
	for i := -1; i < len(s.capacities) && need > 0; i++ {
		divisor := math.Inf(1)
		if i >= 0 {
			divisor = s.capacities[i]
		}
		r, ok := newRounding(need, divisor, spare)
		if !ok || i >= 0 && (divisor >= need || r.need > mostRoundedLinks) {
			continue
		}
		lack := r.least()
		for _, o := range s.crossing {
			if o.edge.a != c.hub && o.edge.b != c.hub {
				lack -= r.link(o.capacity) * o.built
			}
		}
		score := lack / r.need * math.Sqrt(r.divisor*r.remainder/math.Sqrt(float64(len(s.crossing)+1)))
		if c.hubDown() && !s.parents[c.hub].sure {
			score *= optionalHubScore
		}
		if lack > s.minViolation && score > worst.score {
			worst = exitSuspect{c, divisor, spare, score}
		}
	}
	return worst
}

func (s *exitCutsets) findCrossing(c *cut) {
	s.crossing = s.crossing[:0]
	for _, i := range s.support {
		e := &s.edges[i]
		if !s.crosses(c, e) {
			continue
		}
		for k := range e.Options {
			if built := s.x[e.first+k]; built > tolerance {
				s.crossing = append(s.crossing, builtOption{e, e.Options[k].Capacity, built})
			}
		}
	}
}
