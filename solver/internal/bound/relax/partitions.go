package relax

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/model"
)

// partitions asks that p groups of hubs, each with a backbone node, be joined by p − 1 links. For a
// biconnected backbone this holds without any one hub, and without any shared risk that it must withstand.
type partitions struct {
	collector
}

func (s *partitions) Separate(p *Point) []*program.Row {
	s.begin(p, minViolation)
	order := slices.Clone(s.support)
	slices.SortStableFunc(order, func(e, f int) int { return cmp.Compare(s.built[f], s.built[e]) })
	if s.in.Survivability == model.Connected {
		s.partition(order, noFailure)
		return s.found
	}
	for _, down := range s.active {
		if !s.interrupted() && len(s.found)*len(s.edges) < mostPartitionTerms {
			s.partition(order, hubFailure(down))
		}
	}
	for _, risk := range s.risks {
		s.partition(order, riskFailure(risk))
	}
	return s.found
}

// partition merges groups along the most built links first, and offers the worst stage.
func (s *partitions) partition(order []int, f failure) {
	up := func(e edge) bool { return !s.takes(f, &e) }
	// A group goes by the name of its most open hub.
	group, lack := slices.Clone(s.standIn), -1.0
	var left []int
	for _, h := range s.active {
		if h != f.hub {
			lack += s.open[h]
		}
	}
	for _, e := range order {
		if up(s.edges[e]) {
			left, lack = append(left, e), lack-s.built[e]
		}
	}
	var worst []int
	for worstLack := minPartitionLack; ; {
		if lack > worstLack {
			worst, worstLack = append(worst[:0], group...), lack
		}
		if len(left) == 0 {
			break
		}
		kept, merged := group[s.edges[left[0]].a], group[s.edges[left[0]].b]
		if s.open[merged] > s.open[kept] {
			kept, merged = merged, kept
		}
		lack -= s.open[merged]
		for h := range group {
			if group[h] == merged {
				group[h] = kept
			}
		}
		left = slices.DeleteFunc(left, func(e int) bool {
			within := group[s.edges[e].a] == group[s.edges[e].b]
			if within {
				lack += s.built[e]
			}
			return within
		})
	}
	s.Effort += len(order) * len(s.active) / 200
	if worst == nil {
		return
	}
	for _, e := range s.edges {
		if up(e) && worst[e.a] != worst[e.b] {
			e.addBuilt(&s.sum, 1)
		}
	}
	for _, h := range s.active {
		if h != f.hub && worst[h] == h {
			s.sum.Add(s.parents[h].open, -1)
		}
	}
	s.offer(s.sum.AtLeast(-1, s.state))
}
