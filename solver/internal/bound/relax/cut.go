package relax

import "github.com/netplanner/netplanner/solver/model"

// side is where a hub lies in a cut.
type side uint8

const (
	outside side = iota
	inside
	// failed is the hub that is down, with its links and all traffic that has no backup.
	failed
)

// cut divides the hubs, in the intact network or after a failure.
type cut struct {
	sides []side
	failure
}

func intactCut(sides []side) *cut { return &cut{sides, noFailure} }

func (p *Point) crosses(c *cut, e *edge) bool {
	return c.sides[e.a]+c.sides[e.b] == inside && !p.takes(c.failure, e)
}

// minLinks is how many links must cross a cut that has a hub on each side.
func (p *Point) minLinks(c *cut) int {
	if c.intact() && p.in.Survivability != model.Connected {
		return 2
	}
	return 1
}

// exitSide returns the side that has all of an exit's hubs in service, or failed if there is none. Only
// the traffic of the other side is sure to cross.
func (p *Point) exitSide(c *cut, exit int) side {
	found := failed
	for _, h := range p.exits[exit] {
		switch {
		case c.sides[h] == failed:
		case found == failed:
			found = c.sides[h]
		case found != c.sides[h]:
			return failed
		}
	}
	return found
}

// presence is the evidence that one side of a cut has a backbone node.
type presence struct {
	side side
	// witness is the client with the largest share that surely leads to that side. A design in which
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
		if ch := &p.choices[i]; p.leadsTo(ch, c, which) && ch.column < p.firstShadow {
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
		if s.leadsTo(&s.choices[i], c, p.side) {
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

// spread gives the closed hubs the sides of their stand-ins. Only failedHub itself is failed.
func (p *Point) spread(sides []side, failedHub int) []side {
	for h, standIn := range p.standIn {
		if standIn != failedHub {
			sides[h] = sides[standIn]
		} else if h != failedHub {
			sides[h] = outside
		}
	}
	return sides
}
