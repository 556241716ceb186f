package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// largeDemands asks, where traffic takes single paths, for a path of links that each hold a demand. If u
// surely leads to one side of a cut and v to the other, such a link must cross it:
//
//	Σ built(link that holds the demand) ≥ inside(u) + outside(v) − 1.
//
// Where any link may fail, a second one must hold it after the failure of the first.
type largeDemands struct {
	collector
	// largest holds the listed demands of an instance that do not fit every circuit, the largest first.
	largest []model.Demand
	of      *instance.Instance
}

func (s *largeDemands) Separate(p *Point) []*program.Row {
	s.begin(p, minCutsetViolation)
	if s.in.Routing != model.UniquePaths || len(s.capacities) == 0 {
		return nil
	}
	if s.of != s.in {
		s.findLargest()
	}
	intact, afterFailure := s.usable(noFailure), s.scenarioShare(instance.Failure{Kind: instance.BackboneLink})
	for _, d := range s.largest {
		s.separate(d, intact, 1)
		if afterFailure > 0 {
			s.separate(d, max(intact, afterFailure), 2)
		}
	}
	return s.found
}

func (s *largeDemands) findLargest() {
	s.of, s.largest = s.in, nil
	smallest := math.Inf(1)
	for _, t := range s.in.LinkTypes {
		if t.Levels.Has(model.Backbone) {
			smallest = min(smallest, s.in.Usable(t.Capacity))
		}
	}
	rates := map[[2]int]float64{}
	for _, matrix := range s.in.Matrices {
		for _, d := range matrix.Pairs {
			if ends := [2]int{min(d.From, d.To), max(d.From, d.To)}; d.Rate > smallest {
				rates[ends] = max(rates[ends], d.Rate)
			}
		}
	}
	for ends, rate := range rates {
		s.largest = append(s.largest, model.Demand{From: ends[0], To: ends[1], Rate: rate})
	}
	slices.SortFunc(s.largest, func(a, b model.Demand) int { return cmp.Or(cmp.Compare(b.Rate, a.Rate), a.From-b.From, a.To-b.To) })
	s.largest = s.largest[:min(len(s.largest), mostLargeDemands)]
}

func (s *largeDemands) separate(d model.Demand, usable, links float64) {
	from, to := s.parents[s.choices[s.likeliest[d.From]].parent].hub, s.parents[s.choices[s.likeliest[d.To]].parent].hub
	if from == to || from == model.None || to == model.None || s.interrupted() {
		return
	}
	holds := func(o *instance.Option) bool { return o.Capacity*usable*(1+1e-12) >= d.Rate }
	g := newFlowGraph(s.hubs)
	for _, i := range s.support {
		e, built := &s.edges[i], 0.0
		for k := range e.Options {
			if holds(&e.Options[k]) {
				built += s.x[e.first+k]
			}
		}
		g.add(e.a, e.b, built)
	}
	s.Effort += 2 + len(s.support)/10
	c := intactCut(make([]side, s.hubs))
	if g.cutBelow(from, to, links, c.sides) <= s.minViolation {
		return
	}
	s.spread(c.sides, model.None)
	for i := range s.edges {
		e := &s.edges[i]
		for k := 0; k < len(e.Options) && s.crosses(c, e); k++ {
			if holds(&e.Options[k]) {
				s.sum.Add(e.first+k, 1)
			}
		}
	}
	s.liftByWitness(c, presence{side: inside, witness: d.From}, links)
	s.liftByWitness(c, presence{side: outside, witness: d.To}, links)
	s.offer(s.sum.AtLeast(links, s.state))
}
