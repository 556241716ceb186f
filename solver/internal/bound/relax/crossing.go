package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/hull"
	"github.com/netplanner/netplanner/solver/model"
)

// reference is an attachment of the clients to the sides of a cut, close to the point's.
type reference struct {
	sides         []side
	send, receive [3]float64
	// exits holds each exit's side; see exitSide.
	exits []side
	// rehomed are the clients, ascending, that count on their side through a backup.
	rehomed []int
	// source is the side from which more traffic crosses, and traffic is that amount.
	source  side
	traffic float64
}

func (s *cutsets) referenceFor(c *cut, present [2]presence) reference {
	s.clientSides = resized(s.clientSides, len(s.clients))
	ref := reference{sides: s.clientSides}
	for u := range ref.sides {
		ref.sides[u] = c.sides[s.hubAt(u)]
	}
	// A side that is only partly present keeps the clients that it has to that extent.
	for next := 0; next < len(s.divided); {
		u := s.choices[s.divided[next]].client
		var share [3]float64
		for ; next < len(s.divided) && s.choices[s.divided[next]].client == u; next++ {
			share[c.sides[s.hubFor(s.divided[next])]] += s.taken[s.divided[next]]
		}
		if share[inside] > 0 && share[outside] > 0 && share[failed] < 0.5 {
			ref.sides[u] = outside
			if share[inside]*present[outside].share > share[outside]*present[inside].share {
				ref.sides[u] = inside
			}
		}
	}
	s.rehome(c, &ref)
	for exit := range s.exits {
		ref.exits = append(ref.exits, s.exitSide(c, exit))
	}
	for u, where := range ref.sides {
		ref.send[where] += s.clients[u].send
		ref.receive[where] += s.clients[u].receive
	}
	out, in := s.gravity*ref.send[inside]*ref.receive[outside], s.gravity*ref.receive[inside]*ref.send[outside]
	for u, where := range ref.sides {
		for _, own := range s.matrix.Sites[u].ExitDemands {
			if where == inside && ref.exits[own.Exit] == outside {
				out, in = out+own.Out, in+own.In
			} else if where == outside && ref.exits[own.Exit] == inside {
				out, in = out+own.In, in+own.Out
			}
		}
		if where != inside {
			continue
		}
		for _, peer := range s.matrix.Sites[u].Peers {
			if ref.sides[peer.Location] == outside {
				out, in = out+peer.Out, in+peer.In
			}
		}
	}
	ref.traffic = in
	if out > in {
		ref.source, ref.traffic = inside, out
	}
	return ref
}

// crossingOf returns a client's traffic across the cut, and what it is sure to have across the cut from
// the other side: its gravity and exit traffic, and that with peers that cannot move.
func (s *cutsets) crossingOf(u int, ref *reference) (now, after float64) {
	c, own := &s.clients[u], ref.sides[u]
	other := own ^ inside
	now, after = s.gravity*c.send*ref.receive[other], s.gravity*c.receive*ref.send[own]
	if own != ref.source {
		now, after = s.gravity*c.receive*ref.send[other], s.gravity*c.send*ref.receive[own]
	}
	for _, peer := range s.matrix.Sites[u].Peers {
		sent, received := peer.Out, peer.In
		if own != ref.source {
			sent, received = peer.In, peer.Out
		}
		if side := ref.sides[peer.Location]; side == other {
			now += sent
		} else if side == own && !s.canMove[peer.Location] {
			after += received
		}
	}
	for _, d := range s.matrix.Sites[u].ExitDemands {
		sent, received := d.Out, d.In
		if own != ref.source {
			sent, received = d.In, d.Out
		}
		switch ref.exits[d.Exit] {
		case other:
			now += sent
		case own:
			after += received
		}
	}
	return now, after
}

// cutRelief bounds the traffic across a cut as clients leave their reference sides.
//
// A client that changes sides saves what it had across the cut, less what it then has. Since gravity
// traffic is a product, moves with the net mass m together save at most gravity·m² more. A client
// that joins the lighter side adds traffic, in proportion to the imbalance; crediting that against
// the square lets such moves go without weight.
func (s *cutsets) cutRelief(c *cut, present [2]presence) hull.Curve {
	const leaving, joining = 0, 1
	ref := s.referenceFor(c, present)
	light, imbalance := inside, 1-ref.send[inside]-ref.receive[inside]
	if imbalance < 0 {
		light, imbalance = outside, -imbalance
	}
	// Holding some credit back keeps a joiner with uneven traffic from seeming to save any.
	credit := imbalance - min(imbalance/2, mostCreditHeldBack)
	r := &s.relief
	r.reset()
	for _, u := range s.mobile {
		own := ref.sides[u]
		if _, rehomed := slices.BinarySearch(ref.rehomed, u); own == failed || rehomed {
			continue
		}
		m := collect(&s.relief, s.Point, u, c.sides, own)
		if m == nil {
			continue
		}
		now, after := s.crossingOf(u, &ref)
		m.saving = now
		if !c.hubDown() {
			m.saving, m.mass = now-after, s.clients[u].mass()
			if own != light {
				m.kind, m.saving = joining, m.saving+s.gravity*credit*m.mass
			}
			m.saving = max(m.saving, 0)
		}
		if !s.canStayByAggregator(u, c, own) {
			m.empties = own
		}
	}
	for _, u := range ref.rehomed {
		s.addRehomedMove(u, c, &ref)
	}
	s.relief.addCarriers(s.Point, 1, func(counted, actual int) bool { return c.sides[counted] != c.sides[actual] })
	saving, mass := r.affordable(s.budget)
	// A move weighs what it saves, and part of what it could add to the square.
	perMass := [2]float64{mass[leaving] / 4, max(mass[joining]-credit, 0) / 2}
	for i := range r.moves {
		m := &r.moves[i]
		m.weight = m.saving + s.gravity*m.mass*perMass[m.kind]
	}
	return r.curve(ref.traffic, saving, mass, func(left, joined float64) float64 {
		return s.gravity * max(left*left, joined*(joined-credit))
	})
}

func (s *cutsets) canStayByAggregator(u int, c *cut, own side) bool {
	return s.freeAggregators > 0 && slices.ContainsFunc(s.choices[s.clients[u].first:s.clients[u].end], func(ch choice) bool {
		return s.parents[ch.parent].hub == model.None && c.sides[s.hubOf[ch.parent]] == own
	})
}
