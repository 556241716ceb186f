package relax

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
)

// isolate divides a state by a set of things, each a group of columns of which one at most is 1. It
// returns the state that has just the chosen things, and disjoint states that cover all other sets.
func isolate(s *program.State, chosen [][]int, unchosen []int) (exactly *program.State, others []*program.State) {
	s = s.Clone()
	for _, columns := range chosen {
		if slices.ContainsFunc(columns, s.IsOne) {
			continue
		}
		without := s.Clone()
		for _, column := range columns {
			without.Fix(column, false)
		}
		others = append(others, without)
		require(s, slices.DeleteFunc(columns, s.IsZero), 1, 1)
	}
	unchosen = slices.DeleteFunc(unchosen, s.IsZero)
	if len(unchosen) > 0 {
		more := s.Clone()
		require(more, unchosen, 1, 1)
		others = append(others, more)
	}
	for _, column := range unchosen {
		s.Fix(column, false)
	}
	return s, others
}

// IsolateBackbone returns the locations of the point's hubs, which must be whole, and states that
// cover every other backbone.
func (p *Point) IsolateBackbone() (locations []int, others []*program.State) {
	var open, closed []int
	traffic := make([]float64, p.hubs)
	for h, parent := range p.parents[:p.hubs] {
		if p.open[h] < 0.5 {
			closed = append(closed, parent.open)
			continue
		}
		open, locations = append(open, h), append(locations, parent.location)
		for _, rate := range p.traffic[h] {
			traffic[h] += rate
		}
		traffic[h] += p.exitLoad(h)
	}
	// The first states are the largest, so they lose the hubs that will be missed most.
	slices.SortStableFunc(open, func(h, g int) int { return cmp.Compare(traffic[g], traffic[h]) })
	var chosen [][]int
	for _, h := range open {
		chosen = append(chosen, []int{p.parents[h].open})
	}
	_, others = isolate(p.state, chosen, closed)
	return locations, others
}

// IsolateTopology returns the state that builds just the point's links, which must be whole, with
// any options, and states that cover every other set of links.
func (p *Point) IsolateTopology() (exactly *program.State, others []*program.State) {
	order := make([]int, len(p.edges))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(e, f int) int { return cmp.Compare(p.capacity[f], p.capacity[e]) })
	var chosen [][]int
	var unchosen []int
	for _, i := range order {
		var columns []int
		for k := range p.edges[i].Options {
			columns = append(columns, p.edges[i].first+k)
		}
		if p.built[i] > 0.5 {
			chosen = append(chosen, columns)
		} else {
			unchosen = append(unchosen, columns...)
		}
	}
	return isolate(p.state, chosen, unchosen)
}
