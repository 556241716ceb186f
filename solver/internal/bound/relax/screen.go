package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/hull"
	"github.com/netplanner/netplanner/solver/internal/instance"
)

// suspect is a cut whose links would fall short if no client could move.
type suspect struct {
	*cut
	matrix    int
	shortfall float64
}

// suspects returns the candidate cuts that fall short, the worst first.
func (s *cutsets) suspects() []suspect {
	var suspects []suspect
	var crossing []int
	s.pickMatrices()
	examine := func(c *cut) {
		crossing = s.crossingLinks(c, crossing[:0])
		matrix, traffic := s.busiest(c, s.screened)
		if shortfall := s.shortfall(c, crossing, traffic); shortfall > s.minViolation {
			kept := &cut{s.spread(slices.Clone(c.sides), c.hub), c.failure}
			suspects = append(suspects, suspect{kept, matrix, shortfall})
		}
	}
	s.sampler.candidateCuts(s.Point, func(sides []side) {
		examine(intactCut(sides))
		if len(s.in.Scenarios) > 1 {
			s.failureCuts(sides, slices.Clone(crossing), examine)
		}
	})
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(b.shortfall, a.shortfall) })
	return suspects
}

// pickMatrices chooses this round's matrices. Cuts are screened in those that bind and a few others, and
// suspects are compared in as many as the effort allows. Both go on in turn from round to round.
func (s *cutsets) pickMatrices() {
	s.screened = append(s.screened[:0], s.binding...)
	s.compared = append(s.compared[:0], s.binding...)
	all := len(s.in.Matrices)
	for i := range min(all, max(newMatrices, effortForMatrices/s.matrixEffort())) {
		if m := (s.nextMatrix + i) % all; !slices.Contains(s.binding, m) {
			s.compared = append(s.compared, m)
			if i < newMatrices {
				s.screened = append(s.screened, m)
			}
		}
	}
	s.nextMatrix = (s.nextMatrix + newMatrices) % all
}

// failureCuts visits the cut after each failure that its intact row does not cover.
func (s *cutsets) failureCuts(sides []side, crossing []int, visit func(*cut)) {
	for _, risk := range s.backboneRisks {
		f := riskFailure(risk)
		if slices.ContainsFunc(crossing, func(i int) bool { return s.takes(f, &s.edges[i]) }) && s.usable(f) > 0 {
			visit(&cut{sides, f})
		}
	}
	// With exits or backups, the traffic of a failed hub moves instead of vanishing.
	moves := len(s.exits) > 0 || len(s.dualHomed) > 0
	if moves && len(crossing) > 0 && s.withstands(instance.BackboneLink) {
		largest := slices.MaxFunc(crossing, func(e, f int) int { return cmp.Compare(s.capacity[e], s.capacity[f]) })
		visit(&cut{sides, edgeFailure(largest)})
	}
	if !s.Decided && !moves || !s.withstands(instance.BackboneNode) {
		return
	}
	lost := make([]int, s.hubs)
	for _, i := range crossing {
		lost[s.edges[i].a]++
		lost[s.edges[i].b]++
	}
	supplying := failed
	if len(s.exits) == 1 {
		supplying = s.exitSide(intactCut(sides), 0)
	}
	for _, h := range s.active {
		was := sides[h]
		sides[h] = failed
		sheds := moves && (supplying == failed || supplying == was)
		if (lost[h] > 1 || sheds && lost[h] > 0) && slices.Contains(sides, was) {
			visit(&cut{sides, hubFailure(h)})
		}
		sides[h] = was
	}
}

// busiest returns the matrix, of those given, that sends most across a cut, and that traffic.
func (s *cutsets) busiest(c *cut, matrices []int) (matrix int, traffic float64) {
	traffic = -1
	for _, m := range matrices {
		if across := s.expectedAcross(c, s.demandIn(m)); across > traffic {
			matrix, traffic = m, across
		}
		s.Effort += 1 + len(s.active)*len(s.active)/2000
	}
	return matrix, traffic
}

// expectedAcross estimates the traffic that crosses a cut in the busier direction.
func (s *cutsets) expectedAcross(c *cut, d *demand) float64 {
	// leaving is indexed by side. rehomed holds the shares of the failed hub's traffic on each side.
	var leaving, rehomed [3]float64
	for _, h := range s.active {
		if c.sides[h] != inside {
			continue
		}
		for _, g := range s.active {
			if c.sides[g] == outside {
				leaving[inside] += d.traffic[h][g]
				leaving[outside] += d.traffic[g][h]
			}
		}
	}
	if c.hubDown() && d.rehomed != nil {
		for _, h := range s.active {
			rehomed[c.sides[h]] += d.rehomed[c.hub][h]
		}
		for _, h := range s.active {
			if own := c.sides[h]; own != failed {
				leaving[own] += rehomed[own^inside] * d.traffic[h][c.hub]
				leaving[own^inside] += rehomed[own^inside] * d.traffic[c.hub][h]
			}
		}
	}
	for exit := range s.exits {
		near := s.exitSide(c, exit)
		if near == failed {
			continue
		}
		far := near ^ inside
		for _, h := range s.active {
			share := 0.0
			if c.sides[h] == far {
				share = 1
			} else if h == c.hub {
				share = rehomed[far]
			}
			leaving[near] += share * d.exitIn[exit][h]
			leaving[far] += share * d.exitOut[exit][h]
		}
	}
	return max(leaving[inside], leaving[outside])
}

// shortfall cheaply estimates how far the point violates the cut's inequality, in links. Cuts with
// fewer links rank a little higher, since their rows are sparser.
func (s *cutsets) shortfall(c *cut, crossing []int, traffic float64) float64 {
	var hubs [3]float64
	for _, h := range s.active {
		hubs[c.sides[h]] += s.open[h]
	}
	present := min(hubs[inside], 1) + min(hubs[outside], 1) - 1
	if present < minPresenceToScreen {
		return 0
	}
	demand, links := s.requirement(c, crossing, present)
	demand.Traffic = hull.Curve{{Y: traffic / present}}
	if demand.MetBy(links) {
		return 0
	}
	s.Effort += 3
	facet, ok := s.finder.Find(demand, links)
	if !ok || facet.Least <= 0 {
		return 0
	}
	return present * (facet.Least - facet.Prices.Dot(&links)) / min(facet.Least, slices.Max(facet.Prices[:])) /
		math.Pow(float64(len(crossing)+1), sparsityPreference)
}
