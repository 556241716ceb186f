package relax

import "math"

// When a hub fails, a client with two uplinks is on one side of a cut if its primary leads there, or if
// its primary is at the failed hub and its backup leads straight there. So it has left that side only
// if its primary leads elsewhere, or its backup does.

// rehome lets clients count on the side of their backups, where the point supports that.
func (s *cutsets) rehome(c *cut, ref *reference) {
	if !c.hubDown() {
		return
	}
	for _, u := range s.dualHomed {
		rehoming := s.rehoming(u, c.hub)
		if rehoming <= tolerance {
			continue
		}
		var primary, strays [3]float64
		for i := s.clients[u].first; i < s.clients[u].end; i++ {
			primary[c.sides[s.hubFor(i)]] += s.taken[i]
		}
		for _, b := range s.backupsOf(u) {
			for _, own := range []side{outside, inside} {
				if s.strays(&b, c, own) {
					strays[own] += s.x[b.column]
				}
			}
		}
		own := outside
		if primary[inside]-strays[inside] > primary[outside]-strays[outside] {
			own = inside
		}
		if gained := rehoming - strays[own]; gained > tolerance && primary[own]+gained >= 0.5 {
			ref.sides[u] = own
			ref.rehomed = append(ref.rehomed, u)
		}
	}
}

// strays reports whether a backup can take its client off a side. One to the failed hub cannot, since
// the primary is then elsewhere.
func (p *Point) strays(b *choice, c *cut, own side) bool {
	return b.parent != c.hub && (b.parent >= p.hubs || c.sides[b.parent] != own)
}

func (s *cutsets) addRehomedMove(u int, c *cut, ref *reference) {
	r, own := &s.relief, ref.sides[u]
	m := move{client: u, first: len(r.choices), excess: math.Inf(1), empties: failed}
	for i := s.clients[u].first; i < s.clients[u].end; i++ {
		if c.sides[s.hubFor(i)] != own && s.possible(i) && !s.rehomes(&s.choices[i], c.hub) {
			r.choices = append(r.choices, i)
			m.excess = min(m.excess, s.excess[i])
		}
	}
	for _, b := range s.backupsOf(u) {
		if s.state.IsZero(b.column) || !s.strays(&b, c, own) {
			continue
		}
		m.backups = append(m.backups, b.column)
		if s.state.IsOne(b.column) {
			m.excess = 0
		}
		m.excess = min(m.excess, max(s.lp.Reduced[b.column], 0))
	}
	m.end = len(r.choices)
	m.saving, _ = s.crossingOf(u, ref)
	r.moves = append(r.moves, m)
}
