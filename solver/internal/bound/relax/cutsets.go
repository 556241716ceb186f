package relax

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/hull"
	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/model"
)

// suspect is a cut whose links would fall short if no client could move.
type suspect struct {
	*cut
	shortfall float64
}

// cutsets asks that the whole links across a cut, together with the relief that moving clients
// brings, carry its traffic:
//
//	Σ price(link)·built(link) + Σ weight(client)·moved(client) ≥ least.
//
// Package hull picks prices and least so that this holds for every whole choice of links.
type cutsets struct {
	collector
	random      *rand.Rand
	finder      hull.Finder
	relief      relief
	clientSides []side
}

func (s *cutsets) Separate(p *Point) []*program.Row {
	s.begin(p, minCutsetViolation)
	if s.in.TotalTraffic == 0 || len(s.active) < 2 || len(s.capacities) == 0 {
		return nil
	}
	var suspects []suspect
	var crossing []int
	examine := func(c *cut) {
		crossing = s.crossingLinks(c, crossing[:0])
		if shortfall := s.shortfall(c, crossing); shortfall > s.minViolation {
			kept := *c
			kept.sides = s.spread(slices.Clone(c.sides))
			suspects = append(suspects, suspect{&kept, shortfall})
		}
	}
	s.candidateCuts(func(sides []side) {
		examine(&cut{sides: sides, risk: model.None})
		if s.in.Survivability == model.Protected {
			s.failureCuts(sides, slices.Clone(crossing), examine)
		}
	})
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(b.shortfall, a.shortfall) })
	most := leastCutsets + cutsetsPerTenHubs*len(s.active)/10
	for _, c := range suspects[:min(len(suspects), triesPerCutset*most)] {
		s.cutCapacity(c.cut)
		if len(s.found) >= most || s.interrupted() {
			break
		}
	}
	return s.found
}

// failureCuts visits the cut after each failure that takes more than one of its links.
func (s *cutsets) failureCuts(sides []side, crossing []int, visit func(*cut)) {
	for risk := range s.in.SharedRisks {
		if slices.ContainsFunc(crossing, func(i int) bool { return s.struck(risk, s.edges[i]) }) {
			visit(&cut{sides: sides, risk: risk})
		}
	}
	if !s.Decided {
		return
	}
	lost := make([]int, s.hubs)
	for _, i := range crossing {
		lost[s.edges[i].a]++
		lost[s.edges[i].b]++
	}
	for h, was := range sides {
		sides[h] = failed
		if lost[h] > 1 && slices.Contains(sides, was) {
			visit(&cut{sides: sides, hubDown: true, risk: model.None})
		}
		sides[h] = was
	}
}

func (s *cutsets) crossingLinks(c *cut, crossing []int) []int {
	for _, i := range s.support {
		if s.crosses(c, s.edges[i]) {
			crossing = append(crossing, i)
		}
	}
	return crossing
}

// demand describes a cut to package hull, with the point's links across it scaled up as if both
// sides were wholly present.
func (s *cutsets) demand(c *cut, crossing []int, present float64) (hull.Cut, hull.Counts) {
	classes := s.classesFor(crossing)
	demand := hull.Cut{Capacities: classes, MinLinks: s.minLinks(c), Usable: s.in.Usable(1)}
	switch {
	case c.hubDown:
		demand.Usable = s.in.UsableAfterFailure(1)
	case c.risk != model.None:
		// A risk with none of its links built leaves the intact network and its limit.
		demand.Usable = max(demand.Usable, s.in.UsableAfterFailure(1))
	case s.in.Survivability == model.Protected:
		demand.UsableWithoutLargest = s.in.UsableAfterFailure(1)
	}
	var links hull.Counts
	for _, i := range crossing {
		e := &s.edges[i]
		for k := range e.Options {
			if value := s.x[e.first+k]; value > tolerance {
				for class, count := range classes.count(&e.Options[k]) {
					links[class] += count * value / present
				}
			}
		}
	}
	return demand, links
}

// shortfall cheaply estimates how far the point violates the cut's inequality, in links. Cuts with
// fewer links rank a little higher, since their rows are sparser.
func (s *cutsets) shortfall(c *cut, crossing []int) float64 {
	var hubs [3]float64
	out, in := 0.0, 0.0
	for _, h := range s.active {
		hubs[c.sides[h]] += s.open[h]
		if c.sides[h] != inside {
			continue
		}
		for _, g := range s.active {
			if c.sides[g] == outside {
				out, in = out+s.traffic[h][g], in+s.traffic[g][h]
			}
		}
	}
	s.Effort += 1 + len(s.active)*len(s.active)/2000
	present := min(hubs[inside], 1) + min(hubs[outside], 1) - 1
	if present < minPresenceToScreen {
		return 0
	}
	demand, links := s.demand(c, crossing, present)
	demand.Traffic = hull.Curve{{Y: max(out, in) / present}}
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

func (s *cutsets) cutCapacity(c *cut) {
	sides := [2]presence{s.presenceOf(c, outside), s.presenceOf(c, inside)}
	present := sides[inside].share + sides[outside].share - 1
	if present < minPresenceToCut {
		return
	}
	demand, links := s.demand(c, s.crossingLinks(c, nil), present)
	demand.Traffic = s.cutRelief(c, sides)
	s.Effort += 10 + (len(s.choices)+len(s.in.Traffic.Pairs))/60 + len(s.Cost)/200
	facet, ok := s.finder.Find(demand, links)
	if !ok || facet.Least <= 0 {
		return
	}
	for i := range s.edges {
		if e := &s.edges[i]; s.crosses(c, *e) {
			for k := range e.Options {
				if !s.state.IsZero(e.first + k) {
					s.sum.Add(e.first+k, classes(demand.Capacities).price(&e.Options[k], &facet))
				}
			}
		}
	}
	// An empty side has no links across, and all that counted as its own has moved.
	var whenEmpty [2]float64
	if !facet.Rigid {
		whenEmpty = s.relief.addWeights(&s.collector, facet.MostRelief)
		for i := range whenEmpty {
			whenEmpty[i] = max(whenEmpty[i], min(demand.Traffic.FirstAtMost(0), facet.MostRelief))
		}
	}
	for i, p := range sides {
		if whenEmpty[i] < facet.Least {
			s.liftByWitness(c, p, facet.Least-whenEmpty[i])
		} else if p.hubs < 1-tolerance {
			s.liftByOpenings(c, p, whenEmpty[i]-facet.Least)
		}
	}
	row := s.sum.AtLeast(facet.Least, s.state)
	row.Origin = c
	s.offer(row)
}
