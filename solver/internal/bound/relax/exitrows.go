package relax

import (
	"cmp"
	"math"
	"slices"
)

// insider is a client with traffic that must enter a cut if the client is inside.
type insider struct {
	client int
	rate   float64
	// share is how far the point has it inside. If rehomed, that counts its backup too.
	share   float64
	rehomed bool
	// grip is what leaving would add to its uplink's price, for each bit per second.
	grip float64
}

// findInsiders lists all clients with traffic that would have to enter, or only those with two uplinks.
func (s *exitCutsets) findInsiders(c *cut, onlyDualHomed bool) []insider {
	enters := make([]bool, len(s.exits))
	for exit := range enters {
		enters[exit] = s.exitSide(c, exit) == outside
	}
	s.inside = s.inside[:0]
	for u := range s.clients {
		client, found := &s.clients[u], insider{client: u}
		dualHomed := client.endBackup > client.firstBackup
		if onlyDualHomed && !dualHomed {
			continue
		}
		for _, d := range s.matrix.Sites[u].ExitDemands {
			if enters[d.Exit] {
				found.rate += s.loads.rate(&d)
			}
		}
		for i := client.first; i < client.end; i++ {
			if s.taken[i] > 0 && s.leadsTo(&s.choices[i], c, inside) {
				found.share += s.taken[i]
			}
		}
		if dualHomed && c.hubDown() {
			if gained := s.rehomedInside(u, c); gained > tolerance {
				found.share, found.rehomed = found.share+gained, true
			}
		}
		if found.rate > 0 {
			s.inside = append(s.inside, found)
		}
	}
	s.Effort += (len(s.choices) + len(s.Cost)) / 150
	return s.inside
}

// rehomedInside is the point's value of the term of addRehomed.
func (s *exitCutsets) rehomedInside(u int, c *cut) float64 {
	share := s.rehoming(u, c.hub)
	for i := s.clients[u].firstBackup; i < s.clients[u].endBackup && share > 0; i++ {
		if b := &s.backups[i]; s.strays(b, c, inside) {
			share -= s.x[b.column]
		}
	}
	return share
}

// addRehomed adds value times a term that is 1 if the client's backup takes it inside, and else at most 0.
func (s *exitCutsets) addRehomed(u int, c *cut, value float64) {
	for i := s.clients[u].first; i < s.clients[u].end; i++ {
		if s.rehomes(&s.choices[i], c.hub) {
			s.addChoice(&s.sum, i, value)
		}
	}
	for _, b := range s.backupsOf(u) {
		if s.strays(&b, c, inside) {
			s.sum.Add(b.column, -value)
		}
	}
}

func (s *exitCutsets) addAttached(u int, c *cut, value float64) {
	for i := s.clients[u].first; i < s.clients[u].end; i++ {
		if s.leadsTo(&s.choices[i], c, inside) {
			s.addChoice(&s.sum, i, value)
		}
	}
}

func (s *exitCutsets) addCrossing(c *cut, coefficient func(capacity float64) float64) {
	for i := range s.edges {
		e := &s.edges[i]
		if !s.crosses(c, e) {
			continue
		}
		for k := range e.Options {
			if !s.state.IsZero(e.first + k) {
				s.sum.Add(e.first+k, coefficient(e.Options[k].Capacity))
			}
		}
	}
}

func (s *exitCutsets) offerLinear(c *cut) {
	usable, summed := s.usable(c.failure), s.matrixAt == s.loads.matrix
	s.addCrossing(c, func(capacity float64) float64 { return min(usable*capacity, s.matrix.Total*(1+1e-12)) })
	for exit := 0; exit < len(s.exits) && summed; exit++ {
		for h, where := range c.sides {
			if where == inside && s.exitSide(c, exit) == outside {
				s.sum.Add(s.loadColumn(exit, h), -s.loads.total[exit])
			}
		}
	}
	for _, client := range s.findInsiders(c, summed) {
		if !summed {
			s.addAttached(client.client, c, -client.rate)
		}
		if client.rehomed {
			s.addRehomed(client.client, c, -client.rate)
		}
	}
	row := s.sum.AtLeast(0, s.state)
	row.Origin = exitCutOrigin{}
	s.offer(row)
}

// offerRounded rounds the traffic of the clients that are mostly inside. Each that leaves gives relief.
func (s *exitCutsets) offerRounded(c exitSuspect) {
	usable, need := s.usableFor(c.cut, c.spare), 0.0
	clients := slices.DeleteFunc(s.findInsiders(c.cut, false), func(client insider) bool { return client.share < 0.5 })
	if math.IsInf(c.divisor, 1) {
		clients = s.core(c, clients)
	}
	for _, client := range clients {
		need += client.rate / usable
	}
	if need == 0 {
		return
	}
	r, ok := newRounding(need, c.divisor, c.spare)
	if !ok {
		return
	}
	s.addCrossing(c.cut, r.link)
	for _, client := range clients {
		relief := r.relief(client.rate / usable)
		s.sum.AddConstant(relief)
		s.addAttached(client.client, c.cut, -relief)
		if client.rehomed {
			s.addRehomed(client.client, c.cut, -relief)
		}
	}
	row := s.sum.AtLeast(r.least(), s.state)
	row.Origin = c.cut
	s.offer(row)
}

// core returns the fewest clients, of those dearest to move, whose row keeps much of the violation. That
// row is sparser, and the program cannot slip around it by moving cheap clients.
func (s *exitCutsets) core(c exitSuspect, clients []insider) []insider {
	for i := range clients {
		clients[i].grip = s.surchargeToLeave(clients[i].client, c.cut) / clients[i].rate
	}
	slices.SortStableFunc(clients, func(a, b insider) int { return cmp.Compare(b.grip, a.grip) })
	s.findCrossing(c.cut)
	usable, need, gone := s.usableFor(c.cut, c.spare), 0.0, 0.0
	lacks := make([]float64, len(clients))
	for i, client := range clients {
		need += client.rate / usable
		gone += client.rate / usable * (1 - client.share)
		r, _ := newRounding(need, need, c.spare)
		lacks[i] = r.least() - r.relief(gone)
		for _, o := range s.crossing {
			lacks[i] -= r.link(o.capacity) * o.built
		}
	}
	s.Effort += len(clients) * len(s.crossing) / 100
	if len(lacks) == 0 || slices.Max(lacks) <= 0 {
		return nil
	}
	enough := coreViolation * slices.Max(lacks)
	return clients[:1+slices.IndexFunc(lacks, func(lack float64) bool { return lack >= enough })]
}

// surchargeToLeave is what a client's cheapest uplink out of a cut costs above its cheapest into it. It
// is +Inf for a hub.
func (s *exitCutsets) surchargeToLeave(u int, c *cut) float64 {
	if s.choices[s.likeliest[u]].option == nil {
		return math.Inf(1)
	}
	leaving, staying := math.MaxFloat64, math.MaxFloat64
	for i := s.clients[u].first; i < s.clients[u].end; i++ {
		switch ch := &s.choices[i]; {
		case ch.option == nil || !s.possible(i):
		case s.leadsTo(ch, c, inside):
			staying = min(staying, ch.option.Cost)
		default:
			leaving = min(leaving, ch.option.Cost)
		}
	}
	return leaving - staying
}
