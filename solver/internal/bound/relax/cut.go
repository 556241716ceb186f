package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// side is where a hub lies in a cut.
type side uint8

const (
	outside side = iota
	inside
	// failed is the hub that is down, with its links and its traffic.
	failed
)

// cut divides the hubs, in the intact network or in one failure state.
type cut struct {
	sides []side
	// hubDown says that a side is failed; risk is a shared risk that has struck, or model.None.
	hubDown bool
	risk    int
}

func intactCut(sides []side) *cut { return &cut{sides: sides, risk: model.None} }

func (c *cut) intact() bool { return !c.hubDown && c.risk == model.None }

func (p *Point) crosses(c *cut, e edge) bool {
	return c.sides[e.a]+c.sides[e.b] == inside && !p.struck(c.risk, e)
}

func (p *Point) struck(risk int, e edge) bool {
	return risk != model.None && slices.ContainsFunc(p.in.SharedRisks[risk].Links, func(l [2]int) bool {
		return min(l[0], l[1]) == e.A && max(l[0], l[1]) == e.B
	})
}

// minLinks is how many links must cross a cut that has a hub on each side.
func (p *Point) minLinks(c *cut) int {
	if c.intact() && p.in.Survivability != model.Connected {
		return 2
	}
	return 1
}

// presence is the evidence that one side of a cut has a backbone node.
type presence struct {
	side side
	// witness is the client with the largest share attached straight to that side. A design in which
	// the side is empty has a share of 0, so the share is a lower estimate. It is model.None if the
	// side surely has a node.
	witness int
	share   float64
	// hubs sums the side's open hubs, which is an upper estimate.
	hubs float64
}

func (p *Point) presenceOf(c *cut, which side) presence {
	found := presence{side: which}
	for _, h := range p.active {
		if c.sides[h] == which {
			if p.state.IsOne(p.parents[h].open) {
				return presence{side: which, witness: model.None, share: 1, hubs: 1}
			}
			found.hubs += p.open[h]
		}
	}
	current, share := model.None, 0.0
	for _, i := range p.shares {
		if ch := &p.choices[i]; ch.parent < p.hubs && c.sides[ch.parent] == which && ch.column < p.firstShadow {
			if ch.client != current {
				current, share = ch.client, 0
			}
			share += p.taken[i]
			if share > found.share+tolerance {
				found.witness, found.share = current, share
			}
		}
	}
	return found
}

// liftByWitness adds value·(1 − presence) to the sum, for a value ≥ 0: at least value if the side is empty,
// and nothing negative otherwise.
func (s *collector) liftByWitness(c *cut, p presence, value float64) {
	if p.witness == model.None {
		return
	}
	s.sum.AddConstant(value)
	for i := s.clients[p.witness].first; i < s.clients[p.witness].end; i++ {
		if parent := s.choices[i].parent; parent < s.hubs && c.sides[parent] == p.side {
			s.addChoice(&s.sum, i, -value)
		}
	}
}

// liftByOpenings subtracts value·(1 − open hubs of the side) from the sum, for a value ≥ 0: value if the side
// is empty, and nothing positive otherwise.
func (s *collector) liftByOpenings(c *cut, p presence, value float64) {
	s.sum.AddConstant(-value)
	for h, where := range c.sides {
		if where == p.side {
			s.sum.Add(s.parents[h].open, value)
		}
	}
}

// spread gives the closed hubs the sides of their stand-ins.
func (p *Point) spread(sides []side) []side {
	for h, standIn := range p.standIn {
		sides[h] = sides[standIn]
	}
	return sides
}
