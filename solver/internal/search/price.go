package search

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// price is what a part of the network adds to the value.
type price struct {
	cost float64
	// penalty pays for the faults: overloads, exceeded router limits and breaches.
	penalty float64
	// spare is the most that a lower load could save on a backbone link.
	spare float64
	// changes and reweights count hardware and weights that differ from a previous design.
	changes   int
	faults    int32
	reweights int32
	// retuned counts the installed links that have other weights.
	retuned int32
}

// exchange replaces one part of a sum.
func (p *price) exchange(part *price, with price) {
	p.cost += with.cost - part.cost
	p.penalty += with.penalty - part.penalty
	p.spare += with.spare - part.spare
	p.faults += with.faults - part.faults
	p.changes += with.changes - part.changes
	p.reweights += with.reweights - part.reweights
	p.retuned += with.retuned - part.retuned
	*part = with
}

// breaches measures the broken rules that belong to no single router or link.
type breaches struct {
	// excessDelay sums the shares by which delay limits are exceeded.
	excessDelay float64
	// exposed counts the locations that one failure cuts off despite two uplinks.
	exposed     int
	breachPrice price
}

func (n *network) priceBreaches() {
	retuned := 0
	if n.MaxWeightChanges != nil {
		retuned = max(0, int(n.retuned)-*n.MaxWeightChanges)
	}
	if n.excessDelay == 0 && n.exposed == 0 && retuned == 0 {
		if n.breachPrice.faults > 0 {
			n.exchange(&n.breachPrice, price{})
		}
		return
	}
	p := &n.penalties
	n.exchange(&n.breachPrice, price{
		faults: 1, penalty: p.fault + p.delay*n.excessDelay + p.exposure*float64(n.exposed) + p.weightChange*float64(retuned),
	})
}

// firmness multiplies the penalties at a location. They are never mild where no move can follow them up.
func (n *network) firmness(u int) float64 {
	if n.frozen[u] {
		return n.penalties.frozen
	}
	return 1
}

// anyCircuits stands for the circuits of a link that a previous design did not have.
var anyCircuits = model.Circuits{}

const fitWork = 12

// sizes are the options of one link, by capacity.
type sizes struct {
	options []instance.Option
	// least is the least cost, and rate the least cost of one bit per second.
	least, rate float64
	// rising is set if they are known to rise in cost too.
	rising bool
	// kept are the circuits of the previous design.
	kept model.Circuits
}

// fit returns the option with the least cost and penalty for a load, and of equal ones the smallest.
// An overload's penalty grows faster on a small link, where the same excess is harder to move away.
// It never grows more slowly than the link's own price, or large bundles would always be left short.
func (n *network) fit(b *bundle, s *sizes, overload, firmness float64) bundle {
	first, end := 0, len(s.options)
	if b.forced != 0 {
		first, end = b.forced-1, b.forced
	}
	roomy := min(max(b.option, first), end)
	for roomy < end && s.options[roomy].Capacity < b.need {
		roomy++
	}
	for roomy > first && s.options[roomy-1].Capacity >= b.need {
		roomy--
	}
	bonus := 0.0
	if s.kept != anyCircuits {
		bonus = n.penalties.change
	} else if s.rising {
		end = min(end, roomy+1)
	}
	best, least, bestPenalty := first, math.Inf(1), 0.0
	for i := roomy; i < end; i++ {
		if worth := s.worth(i, 0, bonus); worth < least {
			best, least = i, worth
		}
	}
	for i := roomy - 1; i >= first; i-- {
		capacity := s.options[i].Capacity
		excess := b.need - capacity
		penalty := overload * firmness * excess / math.Sqrt(capacity)
		if own := n.penalties.ownRate * firmness * excess * s.rate; own > penalty {
			penalty = own
		}
		penalty += n.penalties.fault
		if s.least+penalty-bonus > least {
			break
		}
		if worth := s.worth(i, penalty, bonus); worth <= least {
			best, least, bestPenalty = i, worth, penalty
		}
	}
	o := &s.options[best]
	fitted := bundle{b.need, o.Capacity, best, b.forced, price{cost: o.Cost, penalty: bestPenalty, faults: int32(count(b.need > o.Capacity))}}
	if n.revision != nil {
		fitted.price.changes = changesOf(s.kept != anyCircuits, o.Circuits == s.kept)
	}
	n.spend(fitWork + best)
	return fitted
}

func (s *sizes) worth(i int, penalty, bonus float64) float64 {
	if o := &s.options[i]; o.Circuits == s.kept {
		return o.Cost + penalty - bonus
	}
	return s.options[i].Cost + penalty
}

// setBundle exchanges the circuits between two locations.
func (n *network) setBundle(b *bundle, with bundle, u, v int) {
	if more := with.capacity - b.capacity; more != 0 {
		n.nodes.edit(u).attached += more
		n.nodes.edit(v).attached += more
	}
	n.exchange(&b.price, with.price)
	*b = with
}

func (n *network) priceLink(e int, need float64) {
	given, l, previous := &n.edges[e], n.links.edit(e), n.revision.link(e)
	l.need = need
	firmness := 1 + n.pressure.extra[e]
	if n.frozen[given.A] && n.frozen[given.B] {
		firmness *= n.penalties.frozen
	}
	fitted := n.fit(&l.bundle, &sizes{given.Options, given.least, given.rate, given.rising, previous.Circuits}, n.penalties.overload, firmness)
	fitted.price.spare = fitted.price.cost + fitted.price.penalty - given.least
	if given.InstalledWeight != 0 && (l.weight != given.InstalledWeight || l.reverse != given.InstalledReverseWeight) {
		fitted.price.cost += given.WeightChangeCost
		fitted.price.retuned = 1
	}
	if weight, reverse := previous.Weights(); weight != 0 && (weight != l.weight || reverse != l.reverse) {
		fitted.price.reweights = 1
	}
	n.setBundle(&l.bundle, fitted, given.A, given.B)
}

// priceUplinks sizes an aggregator's uplinks. The backup must take the primary's intact load.
func (n *network) priceUplinks(u int) {
	load := n.intactLoad(u)
	for r := range n.rolesOf(u, model.Aggregation) {
		c := n.chosen(u, r)
		if c == nil {
			continue
		}
		up := n.uplinks.edit(uplinkAt(u, r))
		up.need = larger(load/n.usable[r], up.diverted)
		offered := &sizes{options: c.options, least: c.cost, kept: n.revision.uplink(u, r, int(c.parent))}
		fitted := n.fit(&up.bundle, offered, n.penalties.uplinkOverload, n.firmness(u))
		if n.revision != nil {
			fitted.price.changes = count(fitted.price.changes >= 0)
		}
		n.setBundle(&up.bundle, fitted, u, int(c.parent))
	}
}

// priceRouter picks the model with the least cost and penalty.
func (n *network) priceRouter(u int) {
	level, g, degree := n.level(u), n.nodes.edit(u), 0
	if level == model.Backbone {
		degree = len(n.backbone.Out[n.hubAt[u]])
	}
	best, least, children := price{}, math.Inf(1), int(g.children)
	for i := range n.Sites[u].Routers[level] {
		r := &n.Sites[u].Routers[level][i]
		p := price{cost: r.Cost, changes: n.revision.routerChanges(u, level, r.Router)}
		if children > r.MaxChildren || degree > r.MaxBackboneLinks || g.attached > r.Capacity*(1+1e-13) {
			p.faults = 1
			p.penalty = n.penalties.fault + n.penalties.child[level]*float64(max(0, children-r.MaxChildren)) +
				n.penalties.port*float64(max(0, degree-r.MaxBackboneLinks)) + n.penalties.capacity*max(0, g.attached-r.Capacity)
			p.penalty *= n.firmness(u)
		}
		if worth := p.cost + p.penalty + n.penalties.change*float64(p.changes); worth < least {
			best, least, g.router = p, worth, r.Router
		}
	}
	n.exchange(&g.price, best)
	n.spend(15)
}

// priceNodes prices the uplinks and routers that the move has touched, and the breaches.
func (n *network) priceNodes() {
	for _, u := range n.nodes.changed {
		if n.level(u) == model.Aggregation {
			n.priceUplinks(u)
		}
	}
	for _, u := range n.nodes.changed {
		n.priceRouter(u)
	}
	n.priceBreaches()
}
