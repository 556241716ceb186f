package relax

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/routes"
)

// arcLoads keeps the traffic of the pairs whose paths are decided within the links that they use.
type arcLoads struct {
	collector
	relief relief
}

func (s *arcLoads) Separate(p *Point) []*program.Row {
	s.begin(p, p.ruleViolation())
	for arc := range p.Routing.Arcs {
		e := &s.edges[p.Routing.Edges[arc.Link]]
		load := s.useBusiestMatrix(arc)
		smallest := 0
		for smallest < len(e.Options)-1 && s.x[e.first+smallest] <= tolerance {
			smallest++
		}
		if load <= arc.Usable*e.Options[smallest].Capacity {
			continue
		}
		l := s.loadOf(arc)
		s.linearLoad(l, e, arc.Usable)
		s.relievedLoad(l, e, arc.Usable)
		s.Effort += 20 + (len(s.choices)+len(s.in.Traffic.Pairs))/20
	}
	return s.found
}

// useBusiestMatrix turns to the matrix that loads an arc most, and returns that load.
func (s *arcLoads) useBusiestMatrix(arc *routes.Arc) float64 {
	most := -1.0
	for m := range s.in.Matrices {
		d, load := s.demandIn(m), 0.0
		for _, pair := range arc.Pairs {
			load += d.traffic[pair[0]][pair[1]]
		}
		if load > most {
			s.demand, most = d, load
		}
	}
	return most
}

// load is the traffic on an arc with each client at its likeliest hub.
type load struct {
	// uses is 1 for the ordered pairs of hubs that are routed over the arc.
	uses [][]float64
	// sent and received hold, for each hub, the gravity shares to which it sends and from which it
	// receives over the arc.
	sent, received []float64
	traffic        float64
}

func (s *arcLoads) loadOf(arc *routes.Arc) *load {
	l := &load{uses: make([][]float64, s.hubs), sent: make([]float64, s.hubs), received: make([]float64, s.hubs)}
	for h := range l.uses {
		l.uses[h] = make([]float64, s.hubs)
	}
	for _, pair := range arc.Pairs {
		l.uses[pair[0]][pair[1]] = 1
	}
	send, receive := make([]float64, s.hubs), make([]float64, s.hubs)
	for u := range s.clients {
		c, h := &s.clients[u], s.hubAt(u)
		send[h] += c.send
		receive[h] += c.receive
		for _, peer := range s.matrix.Sites[u].Peers {
			l.traffic += peer.Out * l.uses[h][s.hubAt(peer.Location)]
		}
	}
	for _, pair := range arc.Pairs {
		l.sent[pair[0]] += receive[pair[1]]
		l.received[pair[1]] += send[pair[0]]
		l.traffic += s.gravity * send[pair[0]] * receive[pair[1]]
	}
	return l
}

// change is at most what moving a client to a hub adds to the load, apart from the product of the
// gravity shares that move. Listed traffic with a peer that may move too counts as lost.
func (s *arcLoads) change(l *load, u, to int) float64 {
	c, from := &s.clients[u], s.hubAt(u)
	change := s.gravity * (c.send*(l.sent[to]-l.sent[from]) + c.receive*(l.received[to]-l.received[from]))
	for _, peer := range s.matrix.Sites[u].Peers {
		h := s.hubAt(peer.Location)
		change -= peer.Out*l.uses[from][h] + peer.In*l.uses[h][from]
		if !s.canMove[peer.Location] {
			change += peer.Out*l.uses[to][h] + peer.In*l.uses[h][to]
		}
	}
	return change
}

// collectMoves lists each client's move from its likeliest hub.
func (s *arcLoads) collectMoves() *relief {
	s.relief.reset()
	for _, u := range s.mobile {
		collect(&s.relief, s.Point, u, s.hubOf, s.hubAt(u)).mass = s.clients[u].mass()
	}
	return &s.relief
}

// swing is how much the share of one client's traffic on the arc can differ between two destinations
// when it moves between two hubs: 0, 1 or 2. It bounds how that move interacts with another.
func (l *load) swing(from, to int) float64 {
	least, most := 0.0, 0.0
	for h := range l.uses {
		difference := l.uses[to][h] - l.uses[from][h]
		least, most = min(least, difference), max(most, difference)
	}
	return most - least
}

// linearLoad states load + Σ change·moved ≤ capacity. Each change is lowered by its interaction with
// all the receiving share that the budget can move.
func (s *arcLoads) linearLoad(l *load, e *edge, usable float64) {
	r := s.collectMoves()
	for _, m := range r.moves {
		r.knapsack.Add(s.clients[m.client].receive, m.excess)
	}
	movable := r.knapsack.Most(s.budget)
	for _, m := range r.moves {
		for _, i := range r.choices[m.first:m.end] {
			interaction := s.gravity * s.clients[m.client].send * movable * l.swing(s.hubAt(m.client), s.hubFor(i))
			s.addChoice(&s.sum, i, s.change(l, m.client, s.hubFor(i))-interaction)
		}
	}
	r.reset()
	s.relief.addCarriers(s.Point, 2, func(counted, actual int) bool { return counted != actual })
	for _, m := range r.moves {
		s.addChoice(&s.sum, r.choices[m.first], -m.saving)
	}
	for k, o := range e.Options {
		s.sum.Add(e.first+k, -usable*o.Capacity)
	}
	s.offer(s.sum.AtMost(-l.traffic*(1-1e-12), s.state))
}

// relievedLoad states Σ weight·moved ≥ the relief that the chosen option needs. Unlike linearLoad it
// ignores the moves that add load, but its error shrinks with the square of the overload.
func (s *arcLoads) relievedLoad(l *load, e *edge, usable float64) {
	r := s.collectMoves()
	swing := 0.0
	for k := range r.moves {
		m := &r.moves[k]
		for _, i := range r.choices[m.first:m.end] {
			m.saving = max(m.saving, -s.change(l, m.client, s.hubFor(i)))
			swing = max(swing, l.swing(s.hubAt(m.client), s.hubFor(i)))
		}
	}
	s.relief.addCarriers(s.Point, 2, func(counted, actual int) bool { return counted != actual })
	saving, mass := r.affordable(s.budget)
	for k := range r.moves {
		m := &r.moves[k]
		m.weight = m.saving + s.gravity*m.mass*swing*min(mass[0], mostInteractingMass)
	}
	traffic := r.curve(l.traffic, saving, mass, func(moved, _ float64) float64 { return s.gravity * swing * moved * moved })
	most := 0.0
	for k, o := range e.Options {
		if math.IsInf(traffic.FirstAtMost(usable*o.Capacity), 1) {
			s.sum.Add(e.first+k, 1)
		}
	}
	s.offer(s.sum.AtMost(0, s.state))
	for k, o := range e.Options {
		if need := traffic.FirstAtMost(usable * o.Capacity); !math.IsInf(need, 1) && !s.state.IsZero(e.first+k) {
			s.sum.Add(e.first+k, -need)
			most = max(most, need)
		}
	}
	s.relief.addWeights(&s.collector, most)
	s.offer(s.sum.AtLeast(0, s.state))
}
