package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/model"
)

// delayPaths asks for a path within its delay limit between two clients that attach straight to hubs.
// Say that the point's links allow none. Any quick enough path then has a first edge that the point
// does not build, and reaches that edge over the point's links:
//
//	Σ built(edge that can be such a first one) + (1 − attached(u)) + (1 − attached(v)) ≥ 1.
//
// An exit stands for whichever of its hubs is quickest.
type delayPaths struct {
	collector
	// overBuilt and overAll hold the least delays between hubs, over the point's links and over all edges.
	overBuilt, overAll [][]float64
	allOf              *Relaxation
}

// terminal is one end of a limited pair: a choice that leads straight to a hub, or an exit.
type terminal struct {
	hubs    []int
	choice  int
	delayMs float64
}

func (s *delayPaths) Separate(p *Point) []*program.Row {
	s.begin(p, minViolation)
	if s.in.MaxDelayMs == 0 && len(s.in.DelayLimits) == 0 || s.hubs > mostHubsForDelays {
		return nil
	}
	if s.allOf != s.Relaxation {
		s.allOf = s.Relaxation
		s.overAll = s.leastDelays(s.overAll, func(int) bool { return true })
	}
	s.overBuilt = s.leastDelays(s.overBuilt, s.builds)
	for _, limit := range s.in.DelayLimits {
		s.separate(s.terminalOf(limit.From), s.terminalOf(limit.To), limit.MaxMs)
	}
	if s.in.MaxDelayMs > 0 {
		s.separateFarthest()
	}
	return s.found
}

// separateFarthest pairs the clients with the slowest uplink at each hub.
func (s *delayPaths) separateFarthest() {
	farthest := make([]terminal, s.hubs)
	for u := range s.clients {
		end := s.terminalOf(model.Endpoint{Index: u})
		if len(end.hubs) == 0 || s.taken[end.choice] < 1-minViolation {
			continue
		}
		if known := &farthest[end.hubs[0]]; known.hubs == nil || end.delayMs > known.delayMs {
			*known = end
		}
	}
	for i, h := range s.active {
		for _, g := range s.active[:i] {
			s.separate(farthest[h], farthest[g], s.in.MaxDelayMs)
		}
	}
}

func (s *delayPaths) builds(edge int) bool { return s.built[edge] > leastLinkForDelays }

func (s *delayPaths) terminalOf(end model.Endpoint) terminal {
	if end.IsExit {
		return terminal{hubs: s.exits[end.Index], choice: model.None}
	}
	i := s.likeliest[end.Index]
	if ch := &s.choices[i]; ch.parent < s.hubs {
		return terminal{[]int{ch.parent}, i, ch.delayMs}
	}
	return terminal{}
}

// leastDelays is Floyd and Warshall's algorithm over some of the edges.
func (s *delayPaths) leastDelays(delays [][]float64, usable func(edge int) bool) [][]float64 {
	delays = table(delays, s.hubs, s.hubs)
	for h, row := range delays {
		for g := range row {
			row[g] = math.Inf(1)
		}
		row[h] = 0
	}
	for i, e := range s.edges {
		if usable(i) {
			delays[e.a][e.b], delays[e.b][e.a] = e.DelayMs, e.DelayMs
		}
	}
	for via, onward := range delays {
		for _, row := range delays {
			for g := range row {
				row[g] = min(row[g], row[via]+onward[g])
			}
		}
	}
	s.Effort += s.hubs * s.hubs * s.hubs / 500
	return delays
}

func (t *terminal) delayTo(hub int, delays [][]float64) float64 {
	least := math.Inf(1)
	for _, h := range t.hubs {
		least = min(least, delays[h][hub])
	}
	return t.delayMs + least
}

func (s *delayPaths) separate(from, to terminal, limit float64) {
	// Twice the tolerance leaves room for sums taken in another order.
	limit *= 1 + 2*model.Slack
	quickEnough := func(hub int) bool { return from.delayTo(hub, s.overBuilt)+to.delayMs <= limit }
	if len(from.hubs) == 0 || len(to.hubs) == 0 || len(s.found) >= len(s.active) || slices.ContainsFunc(to.hubs, quickEnough) {
		return
	}
	for i, e := range s.edges {
		forward := from.delayTo(e.a, s.overBuilt) + to.delayTo(e.b, s.overAll)
		backward := from.delayTo(e.b, s.overBuilt) + to.delayTo(e.a, s.overAll)
		if !s.builds(i) && min(forward, backward)+e.DelayMs <= limit {
			e.addBuilt(&s.sum, 1)
		}
	}
	s.addDetached(from)
	s.addDetached(to)
	s.Effort += len(s.Cost) / 200
	s.offer(s.sum.AtLeast(1, s.state))
}

// addDetached adds a term that is 1 unless the client attaches to the same hub, by any option.
func (s *delayPaths) addDetached(end terminal) {
	if end.choice == model.None {
		return
	}
	own := &s.choices[end.choice]
	s.sum.AddConstant(1)
	for i := s.clients[own.client].first; i < s.clients[own.client].end; i++ {
		if s.choices[i].parent == own.parent {
			s.addChoice(&s.sum, i, -1)
		}
	}
}
