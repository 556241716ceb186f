package relax

import (
	"math"

	"github.com/netplanner/netplanner/solver/model"
)

// distances prices the clients' traffic by the potentials.
type distances struct {
	*flowProblem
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
	value := 0.0
	for i := range g.streams {
		if k := g.streams[i].commodity[own]; k != model.None {
			value -= g.streams[i].arriving(&d.matrix.Sites[u]) * float64(g.Potentials[node][k])
		}
	}
	if len(g.commodity) == 0 {
		return value
	}
	value += c.send*d.sending[own][node] - c.receive*d.receiving[own][node]
	for _, peer := range d.matrix.Sites[u].Peers {
		value += peer.Out*g.potential(own, g.of[peer.Location], node) - peer.In*g.potential(g.of[peer.Location], own, node)
	}
	return value
}

// subtractDistances subtracts the potential that all traffic must climb, as a sum over the choices.
func (s *flowProblem) subtractDistances() {
	g, n := &s.regions, len(s.active)
	d := &distances{s, table[float64](nil, n, n), table[float64](nil, n, n)}
	for own := range g.commodity {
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
	s.Effort += (len(s.choices) + len(g.commodity)*n*n) / 100
	if len(g.commodity) > 0 {
		s.Effort += len(s.matrix.Pairs) / 10
	}
	if s.failure.hubDown() {
		for _, u := range s.dualHomed {
			d.subtractRehomed(u)
		}
	}
	d.allowForCarriers()
}

// subtractRehomed subtracts the climb of a client whose primary is at the failed hub. For any level,
// that is at least the level, less what its backup's climb falls short of it.
func (d *distances) subtractRehomed(u int) {
	climb := func(parent int) float64 {
		if parent >= d.hubs {
			return 0
		}
		return -d.at(u, d.regions.node[parent])
	}
	others := func(b *choice) bool { return b.parent != d.failure.hub && !d.state.IsZero(b.column) }
	level := math.Inf(1)
	if hub := d.standbyHub(u); hub != model.None && d.rehoming(u, d.failure.hub) > 0.5 {
		level = climb(hub)
	} else {
		for _, b := range d.backupsOf(u) {
			if others(&b) {
				level = min(level, climb(b.parent))
			}
		}
	}
	if level == 0 || math.IsInf(level, 1) {
		return
	}
	for i := d.clients[u].first; i < d.clients[u].end; i++ {
		if d.rehomes(&d.choices[i], d.failure.hub) && d.possible(i) {
			d.addChoice(&d.sum, i, -level)
		}
	}
	for _, b := range d.backupsOf(u) {
		if short := level - climb(b.parent); others(&b) && short > 0 {
			d.sum.Add(b.column, short)
		}
	}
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

func (s *flowProblem) recallPotentials() {
	g := &s.regions
	g.Potentials = table(g.Potentials, len(s.active), len(g.Sizes))
	for k, key := range g.keys {
		known := s.remembered[key]
		for node := range s.active {
			g.Potentials[node][k] = known[s.locationOf(node)]
		}
	}
}

func (s *flowProblem) rememberPotentials() {
	g := &s.regions
	if s.remembered == nil || len(s.remembered) > mostRemembered+len(g.keys) {
		s.remembered = map[commodityKey]map[int]float32{}
	}
	for k, key := range g.keys {
		known := s.remembered[key]
		if known == nil {
			known = map[int]float32{}
			s.remembered[key] = known
		}
		for h, node := range g.node {
			known[s.parents[h].location] = g.Potentials[node][k]
		}
	}
}
