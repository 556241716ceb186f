package search

import "github.com/netplanner/netplanner/solver/internal/routing"

// pressure multiplies the penalty of the links that stay overloaded, as in guided local search. A mild
// penalty bets that small moves will remove an overload. Where they cannot, the anneal would otherwise
// settle on a backbone that needs one more large circuit in the end.
type pressure struct {
	// extra follows the edges, and raised holds those where it is not 0.
	extra  []float64
	raised routing.Set
}

func newPressure(c *catalog) pressure {
	return pressure{make([]float64, len(c.edges)), routing.NewSet(len(c.edges))}
}

// adaptPressure raises it on the overloaded links and lets it fade on the others.
func (n *network) adaptPressure() {
	p := &n.pressure
	for _, e := range p.raised.Members {
		p.extra[e] *= pressureFade
	}
	for _, e := range n.backbone.Links.Members {
		if n.links.items[e].price.faults > 0 {
			p.extra[e] = min(pressureGrowth*(1+p.extra[e])-1, maxPressure)
			p.raised.Put(e, true)
		}
	}
	n.setPenalties(n.penalties)
}

func (n *network) dropPressure() {
	p := &n.pressure
	if len(p.raised.Members) == 0 {
		return
	}
	for _, e := range p.raised.Members {
		p.extra[e] = 0
	}
	p.raised.Clear()
	n.setPenalties(n.penalties)
}
