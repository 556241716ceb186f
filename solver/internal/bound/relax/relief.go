package relax

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/bound/hull"
	"github.com/netplanner/netplanner/solver/model"
)

// move is a client's leaving of its reference place, by any of some choices.
type move struct {
	client int
	// aggregator is the parent that moves its group, if that is what the move is.
	aggregator int
	// choices[first:end] of the relief are the ways to make it.
	first, end int
	// backups are the columns of further ways.
	backups []int
	// saving bounds the traffic that it takes off on its own, and mass is its share of the gravity.
	saving, mass float64
	// kind sorts the mass into one of two heaps.
	kind int
	// excess is what it uses of the budget, and weight what it counts for in the inequality.
	excess, weight float64
	// empties is the side that cannot be empty unless the move is made, or failed.
	empties side
}

// relief bounds how far moving clients can lower the traffic on a cut or a link, as a function of the
// summed weight of the moves. The bound is valid for any weights.
type relief struct {
	moves   []move
	choices []int

	knapsack hull.Knapsack
	saved    hull.Curve
	moved    [2]hull.Curve
	traffic  hull.Curve
}

func (r *relief) reset() { r.moves, r.choices = r.moves[:0], r.choices[:0] }

// collect starts a move from the client's possible choices whose hubs are not on its own side, if
// there are any. sideOf follows the hubs.
func collect[Side comparable](r *relief, s *Point, u int, sideOf []Side, own Side) *move {
	first, excess := len(r.choices), math.Inf(1)
	for i := s.clients[u].first; i < s.clients[u].end; i++ {
		if sideOf[s.choiceHub[i]] != own && s.possible(i) {
			r.choices = append(r.choices, i)
			if s.excess[i] < excess {
				excess = s.excess[i]
			}
		}
	}
	if len(r.choices) == first {
		return nil
	}
	r.moves = append(r.moves, move{client: u, first: first, end: len(r.choices), excess: excess, empties: failed})
	return &r.moves[len(r.moves)-1]
}

// affordable returns the most saving, and the most mass of each kind, that the budget buys.
func (r *relief) affordable(budget float64) (saving float64, mass [2]float64) {
	for i := range r.moves {
		r.knapsack.Add(r.moves[i].saving, r.moves[i].excess)
	}
	saving = r.knapsack.Most(budget)
	for kind := range mass {
		for i := range r.moves {
			if m := &r.moves[i]; m.kind == kind {
				r.knapsack.Add(m.mass, m.excess)
			}
		}
		mass[kind] = r.knapsack.Most(budget)
	}
	return saving, mass
}

// curve returns the least traffic that is left for each summed weight. together bounds what moves
// save beyond their own savings; it must be convex and rise with the masses.
func (r *relief) curve(traffic, saving float64, mass [2]float64, together func(first, second float64) float64) hull.Curve {
	const rounding = 1 + 1e-12
	for i := range r.moves {
		r.knapsack.Add(r.moves[i].saving, r.moves[i].weight)
	}
	r.saved = r.knapsack.Curve(saving, r.saved)
	for kind := range mass {
		for i := range r.moves {
			if m := &r.moves[i]; m.kind == kind {
				r.knapsack.Add(m.mass, m.weight)
			}
		}
		r.moved[kind] = r.knapsack.Curve(mass[kind], r.moved[kind])
	}
	r.traffic = hull.Falling(func(weight float64) float64 {
		return traffic/rounding - (r.saved.At(weight)+together(r.moved[0].At(weight), r.moved[1].At(weight)))*rounding
	}, r.traffic, r.saved, r.moved[0], r.moved[1])
	return r.traffic
}

// addWeights adds the weights of the moves, none of which need count for more than most. It returns
// what they add up to at least when either side is empty.
func (r *relief) addWeights(s *collector, most float64) (whenEmpty [2]float64) {
	for _, m := range r.moves {
		m.weight = min(m.weight, most)
		if m.weight == 0 {
			continue
		}
		if m.empties != failed {
			whenEmpty[m.empties] += m.weight
		}
		if m.end > m.first {
			s.addAnyOf(m.client, r.choices[m.first:m.end], m.weight)
		}
		for _, column := range m.backups {
			s.sum.Add(column, m.weight)
		}
	}
	return whenEmpty
}

// addAnyOf adds value times the taking of any of a client's choices, which ascend. Where it is
// shorter, it writes that as the taking of none of the other possible ones.
func (s *collector) addAnyOf(u int, choices []int, value float64) {
	c := &s.clients[u]
	if c.implied && choices[0] != c.first || !c.implied && 2*len(choices) <= c.end-c.first {
		for _, i := range choices {
			s.sum.Add(s.choices[i].column, value)
		}
		return
	}
	s.sum.AddConstant(value)
	for i := c.first; i < c.end; i++ {
		if len(choices) > 0 && choices[0] == i {
			choices = choices[1:]
		} else if s.possible(i) {
			s.sum.Add(s.choices[i].column, -value)
		}
	}
}

// addCarriers adds a move for each uplink by which an aggregator would take its group away from the
// hub with which it counts. That changes no more traffic than the uplink carries and the aggregator's
// own location has, in each of as many directions.
func (r *relief) addCarriers(s *Point, directions float64, differs func(counted, actual int) bool) {
	for a := s.hubs; a < len(s.parents); a++ {
		u := s.parents[a].location
		for i := s.clients[u].first; i < s.clients[u].end && s.parents[a].hub == model.None; i++ {
			ch := &s.choices[i]
			if ch.level != model.Aggregation || !s.possible(i) || !differs(s.hubOf[a], ch.parent) {
				continue
			}
			// It has no excess, since the client's own move has claimed that.
			r.choices = append(r.choices, i)
			r.moves = append(r.moves, move{
				client: u, aggregator: a, first: len(r.choices) - 1, end: len(r.choices), empties: failed,
				saving: directions * (s.in.Usable(ch.option.Capacity) + s.in.Sites[u].Peak),
			})
		}
	}
}
