package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
)

// exitCutsets asks that the links around a set of hubs carry the traffic of the exits that have no hub
// in service within it, in the intact network and after each failure:
//
//	usable·Σ capacity(link)·built(link) ≥ Σ exit traffic(client)·inside(client).
//
// That is linear in the attachments, so minimum cuts find the violated ones. Roundings of these rows
// are tried on the sets of cutSampler too.
type exitCutsets struct {
	collector
	sampler cutSampler
	turn    int
	// matrixAt indexes the matrix at hand, and rates holds its traffic by exit and hub.
	matrixAt int
	rates    [][]float64
	// crossing holds the options that the point builds across the set at hand.
	crossing []builtOption
	short    []exitSuspect
	inside   []insider
}

type builtOption struct {
	edge            *edge
	capacity, built float64
}

// exitSuspect is a cut with the rounding that it seems to violate. A divisor of 0 means none.
type exitSuspect struct {
	*cut
	divisor float64
	spare   bool
	score   float64
}

// exitCutOrigin marks the rows of exitCutsets that are not rounded.
type exitCutOrigin struct{}

func (s *exitCutsets) Separate(p *Point) []*program.Row {
	s.begin(p, minExitCutViolation)
	if len(s.exits) == 0 || len(s.active) < 2 {
		return nil
	}
	s.pickMatrix()
	s.short = s.short[:0]
	linear := s.minimumCuts()
	for _, c := range linear[:min(len(linear), 1+len(s.active)/hubsPerLinearExitCut)] {
		if !s.interrupted() {
			s.offerLinear(c.cut)
		}
	}
	s.minViolation = minCutsetViolation
	s.sampler.exitSets(p, s.screenSet)
	sortByScore(s.short)
	most := len(s.active)
	enough := len(s.found) + most
	for _, c := range s.short[:min(len(s.short), triesPerCutset*most)] {
		if len(s.found) < enough && !s.interrupted() {
			s.offerRounded(c)
		}
	}
	if len(s.found) > 0 {
		s.binds(s.matrixAt)
	}
	return s.found
}

func sortByScore(suspects []exitSuspect) {
	slices.SortStableFunc(suspects, func(a, b exitSuspect) int { return cmp.Compare(b.score, a.score) })
}

// pickMatrix alternates between the matrix of the load columns and the others that bind.
func (s *exitCutsets) pickMatrix() {
	s.turn++
	s.matrixAt = s.loads.matrix
	if s.turn%2 == 0 {
		s.matrixAt = s.binding[s.turn/2%len(s.binding)]
	}
	s.useMatrix(s.matrixAt)
	s.rates = s.exitOut
	if s.loads.inbound {
		s.rates = s.exitIn
	}
}

// rateAt is the expected traffic of an exit with a hub, including what turns to it from a failed one.
func (s *exitCutsets) rateAt(exit, hub int, f failure) float64 {
	rate := s.rates[exit][hub]
	if f.hubDown() && s.rehomed != nil {
		rate += s.rates[exit][f.hub] * s.rehomed[f.hub][hub]
	}
	return rate
}

func (s *exitCutsets) expectedInside(c *cut) (traffic float64) {
	for exit := range s.exits {
		if s.exitSide(c, exit) != outside {
			continue
		}
		for _, h := range s.active {
			if c.sides[h] == inside {
				traffic += s.rateAt(exit, h, c.failure)
			}
		}
	}
	return traffic
}

// minimumCuts returns the cut that falls shortest for each exit in each state, the worst first.
func (s *exitCutsets) minimumCuts() []exitSuspect {
	var short []exitSuspect
	source, sink := s.hubs, s.hubs+1
	for _, f := range s.failures(len(s.active)) {
		for exit, hubs := range s.exits {
			if s.interrupted() {
				return nil
			}
			g, usable, total := newFlowGraph(s.hubs+2), s.usable(f), 0.0
			for _, i := range s.support {
				if e := &s.edges[i]; !s.takes(f, e) {
					g.add(e.a, e.b, s.capacity[i]*usable/s.in.TotalTraffic)
				}
			}
			for _, h := range s.active {
				if h != f.hub && slices.Contains(hubs, h) {
					g.add(source, h, math.Inf(1))
				} else if h != f.hub {
					share := s.rateAt(exit, h, f) / s.in.TotalTraffic
					g.add(h, sink, share)
					total += share
				}
			}
			sides := make([]side, s.hubs+2)
			s.Effort += 5 + len(s.active)*len(s.support)/50
			if lack := g.cutBelow(sink, source, total, sides); lack > tolerance {
				c := &cut{sides[:s.hubs], f}
				if f.hubDown() {
					c.sides[f.hub] = failed
				}
				s.spread(c.sides, f.hub)
				short = append(short, exitSuspect{cut: c, score: lack})
			}
		}
	}
	sortByScore(short)
	return short
}
