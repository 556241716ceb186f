package relax

import (
	"github.com/netplanner/netplanner/solver/internal/bound/hull"
	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/instance"
)

// cutsets asks that the whole links across a cut, together with the relief that moving clients
// brings, carry its traffic:
//
//	Σ price(link)·built(link) + Σ weight(client)·moved(client) ≥ least.
//
// Package hull picks prices and least so that this holds for every whole choice of links.
type cutsets struct {
	collector
	sampler     cutSampler
	finder      hull.Finder
	relief      relief
	clientSides []side
	// screened and compared are this round's matrices; see pickMatrices.
	screened, compared []int
	nextMatrix         int
}

func (s *cutsets) Separate(p *Point) []*program.Row {
	s.begin(p, minCutsetViolation)
	if s.in.TotalTraffic == 0 || len(s.active) < 2 || len(s.capacities) == 0 {
		return nil
	}
	suspects := s.suspects()
	most := s.cutsetsPerRound()
	for _, c := range suspects[:min(len(suspects), triesPerCutset*most)] {
		if len(s.compared) > len(s.screened) {
			c.matrix, _ = s.busiest(c.cut, s.compared)
		}
		s.useMatrix(c.matrix)
		if s.cutCapacity(c.cut) {
			s.binds(c.matrix)
		}
		if len(s.found) >= most || s.interrupted() {
			break
		}
	}
	return s.found
}

func (p *Point) cutsetsPerRound() int { return leastCutsets + cutsetsPerTenHubs*len(p.active)/10 }

func (p *Point) crossingLinks(c *cut, crossing []int) []int {
	for _, i := range p.support {
		if p.crosses(c, &p.edges[i]) {
			crossing = append(crossing, i)
		}
	}
	return crossing
}

// requirement describes a cut to package hull, with the point's links across it scaled up as if both
// sides were wholly present.
func (p *Point) requirement(c *cut, crossing []int, present float64) (hull.Cut, hull.Counts) {
	classes := p.classesFor(crossing)
	demand := hull.Cut{Capacities: classes, MinLinks: p.minLinks(c), Usable: p.usable(c.failure)}
	if c.intact() {
		demand.UsableWithoutLargest = p.scenarioShare(instance.Failure{Kind: instance.BackboneLink})
	}
	var links hull.Counts
	for _, i := range crossing {
		e := &p.edges[i]
		for k := range e.Options {
			if value := p.x[e.first+k]; value > tolerance {
				for class, count := range classes.count(&e.Options[k]) {
					links[class] += count * value / present
				}
			}
		}
	}
	return demand, links
}

// cutCapacity offers the row of one cut, and reports whether it is violated.
func (s *cutsets) cutCapacity(c *cut) bool {
	sides := [2]presence{s.presenceOf(c, outside), s.presenceOf(c, inside)}
	present := sides[inside].share + sides[outside].share - 1
	if present < minPresenceToCut {
		return false
	}
	demand, links := s.requirement(c, s.crossingLinks(c, nil), present)
	demand.Traffic = s.cutRelief(c, sides)
	s.Effort += 10 + (len(s.choices)+len(s.in.Traffic.Pairs))/60 + len(s.Cost)/200
	facet, ok := s.finder.Find(demand, links)
	if !ok || facet.Least <= 0 {
		return false
	}
	for i := range s.edges {
		if e := &s.edges[i]; s.crosses(c, e) {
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
	return s.offer(row)
}
