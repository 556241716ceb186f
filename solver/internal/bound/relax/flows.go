package relax

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/bound/flow"
	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/model"
)

// flowOrigin marks the rows of flowRows.
type flowOrigin struct{}

func isFlowRow(row *program.Row) bool { return row.Origin == flowOrigin{} }

// flowRows finds the metric inequalities of package flow.
type flowRows struct {
	collector
	regions regions
	relief  relief
}

func (s *flowRows) Separate(p *Point) []*program.Row {
	s.begin(p, minViolation)
	if n := len(s.active); s.in.TotalTraffic == 0 || n < fewestHubsForFlows || n*n*n > mostPotentials || s.interrupted() {
		return nil
	}
	g := &s.regions
	s.findRegions()
	s.findSinks()
	s.findLinks(s.lp.ReducedWithout(isFlowRow))
	if g.Scale <= 0 || len(g.pairs) == 0 {
		return nil
	}
	g.Prepare()
	s.recallPotentials()
	g.ascent.Visits = 0
	g.ascent.Improve(&g.Network, ascentIterations, s.interrupted)
	s.Effort += g.ascent.Visits / 600
	if s.interrupted() {
		return nil
	}
	s.rememberPotentials()
	s.addKnapsacks()
	s.subtractDistances()
	row := s.sum.AtLeast(0, s.state)
	row.Origin = flowOrigin{}
	s.offer(row)
	return s.found
}

func (s *flowRows) addKnapsacks() {
	// Single precision has rounded the differences.
	const rounding = 1 + 1e-6
	g := &s.regions
	between := map[[2]int][]int{}
	for i, e := range s.edges {
		ends := [2]int{min(g.node[e.a], g.node[e.b]), max(g.node[e.a], g.node[e.b])}
		between[ends] = append(between[ends], i)
	}
	var knapsack flow.Knapsack
	for b := range s.active {
		for a := range b {
			edges := between[[2]int{a, b}]
			if len(edges) == 0 {
				continue
			}
			knapsack.Reset(&g.Network, a, b, flow.Fine)
			s.Effort += 1 + len(g.pairs)/500
			for _, i := range edges {
				for k, o := range s.edges[i].Options {
					if column := s.edges[i].first + k; !s.state.IsZero(column) {
						s.sum.Add(column, knapsack.Value(s.in.Usable(o.Capacity))*rounding)
					}
				}
			}
		}
	}
}

// distances prices the clients' traffic by the potentials.
type distances struct {
	*flowRows
	// sending and receiving hold, by region and node, the price of a whole share of the gravity.
	sending, receiving [][]float64
}

func (g *regions) potential(from, to, node int) float64 {
	if k := g.commodity[from][to]; k != model.None {
		return g.sense(from, to) * float64(g.Potentials[node][k])
	}
	return 0
}

// at is the potential at which a client's traffic starts, less that at which it ends, at a node.
func (d *distances) at(u, node int) float64 {
	g := &d.regions
	c, own := &d.clients[u], g.of[u]
	value := c.send*d.sending[own][node] - c.receive*d.receiving[own][node]
	for _, peer := range c.peers {
		value += peer.Out*g.potential(own, g.of[peer.Location], node) - peer.In*g.potential(g.of[peer.Location], own, node)
	}
	return value
}

// subtractDistances subtracts the potential that all traffic must climb, as a sum over the choices.
func (s *flowRows) subtractDistances() {
	g, n := &s.regions, len(s.active)
	d := &distances{s, table[float64](nil, n, n), table[float64](nil, n, n)}
	for own := range n {
		for node := range n {
			for other := range n {
				d.sending[own][node] += s.gravity * g.receive[other] * g.potential(own, other, node)
				d.receiving[own][node] += s.gravity * g.send[other] * g.potential(other, own, node)
			}
		}
	}
	for u, c := range s.clients {
		base := d.at(u, g.of[u])
		s.sum.AddConstant(base)
		for i := c.first; i < c.end; i++ {
			if node := g.node[s.hubFor(i)]; node != g.of[u] && s.possible(i) {
				s.addChoice(&s.sum, i, d.at(u, node)-base)
			}
		}
	}
	s.Effort += (len(s.choices) + 10*len(s.in.Traffic.Pairs) + n*n*n) / 100
	d.allowForCarriers()
}

// allowForCarriers credits each uplink that takes a group to another hub with the most that this can
// save: what its best children gain, and no more than its traffic times the widest difference.
func (d *distances) allowForCarriers() {
	g, r := &d.regions, &d.relief
	r.reset()
	r.addCarriers(d.Point, 2, func(counted, actual int) bool { return g.node[counted] != g.node[actual] })
	for _, m := range r.moves {
		uplink, p := r.choices[m.first], &d.parents[m.aggregator]
		counted, actual := g.node[d.hubOf[m.aggregator]], g.node[d.choices[uplink].parent]
		widest, last := 0.0, model.None
		for k, potential := range g.Potentials[counted] {
			widest = max(widest, math.Abs(float64(potential)-float64(g.Potentials[actual][k])))
		}
		for _, child := range p.children {
			if u := d.choices[child].client; u != last && d.possible(child) {
				last = u
				r.knapsack.Add(d.at(u, actual)-d.at(u, counted), d.clients[u].mass())
			}
		}
		d.addChoice(&d.sum, uplink, min(m.saving*widest*g.sense(0, 1), r.knapsack.Most(max(d.roomUnder(p, uplink), 0))))
	}
}
