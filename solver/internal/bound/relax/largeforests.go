package relax

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

// largeForests asks, where traffic takes single paths, that the links which can hold some rate connect
// all hubs with at least that much traffic between them. For any groups of hubs, such links between the
// groups are therefore no fewer than the edges of a forest that those demands span on the groups.
type largeForests struct {
	collector
	// demands join hubs, by falling rate.
	demands []model.Demand
	// between holds the large links that the point builds between groups.
	between [][]float64
}

func (s *largeForests) Separate(p *Point) []*program.Row {
	s.begin(p, minCutsetViolation)
	if s.in.Routing != model.UniquePaths || !s.Decided || s.hubs > mostHubsForForests || len(s.capacities) == 0 || s.freeAggregators > 0 {
		return nil
	}
	s.findSpanningDemands()
	for i := 1; i < len(s.demands); i++ {
		if i+1 == len(s.demands) || s.separates(s.demands[i+1].Rate, s.demands[i].Rate) {
			s.separate(s.demands[:i+1])
		}
	}
	return s.found
}

// findSpanningDemands keeps a maximum spanning forest of the traffic that no client can take elsewhere,
// as far as it does not fit the smallest circuit.
func (s *largeForests) findSpanningDemands() {
	hubOf := s.hubsOfClients()
	for _, u := range s.mobile {
		hubOf[u] = s.hubs
	}
	traffic, smallest := s.matrix.Between(hubOf, s.hubs+1), s.usable(noFailure)*s.capacities[len(s.capacities)-1]
	s.Effort += s.matrixEffort()
	s.demands = s.demands[:0]
	for a := range s.hubs {
		for b := range a {
			if rate := max(traffic[a][b], traffic[b][a]) * (1 - 1e-12); rate > smallest {
				s.demands = append(s.demands, model.Demand{From: a, To: b, Rate: rate})
			}
		}
	}
	slices.SortStableFunc(s.demands, func(a, b model.Demand) int { return cmp.Compare(b.Rate, a.Rate) })
	forest := routing.NewComponents(s.hubs)
	s.demands = slices.DeleteFunc(s.demands, func(d model.Demand) bool { return !forest.Join(d.From, d.To) })
}

// separates reports whether the point builds a link that holds the lower rate but not the higher.
func (s *largeForests) separates(lower, higher float64) bool {
	usable := s.usable(noFailure)
	for _, i := range s.support {
		for k, o := range s.edges[i].Options {
			if room := usable * o.Capacity; room >= lower && room < higher && s.x[s.edges[i].first+k] > tolerance {
				return true
			}
		}
	}
	return false
}

// separate merges the groups with the most large links between them, and offers the worst stage.
func (s *largeForests) separate(demands []model.Demand) {
	least := demands[len(demands)-1].Rate / s.usable(noFailure)
	s.between = table(s.between, s.hubs, s.hubs)
	crossing := 0.0
	for _, i := range s.support {
		e := &s.edges[i]
		for k, o := range e.Options {
			if x := s.x[e.first+k]; o.Capacity >= least {
				s.between[e.a][e.b] += x
				s.between[e.b][e.a] += x
				crossing += x
			}
		}
	}
	group := make([]int, s.hubs)
	for h := range group {
		group[h] = h
	}
	var worst []int
	for worstLack, merged := minPartitionLack, 1.0; merged > 0; crossing -= merged {
		if lack := s.rank(demands, group) - crossing; lack > worstLack {
			worst, worstLack = append(worst[:0], group...), lack
		}
		merged = s.mergeClosest(group)
	}
	s.Effort += 2 + s.hubs*s.hubs*s.hubs/1000
	if worst == nil {
		return
	}
	for _, e := range s.edges {
		for k := 0; k < len(e.Options) && worst[e.a] != worst[e.b]; k++ {
			if e.Options[k].Capacity >= least {
				s.sum.Add(e.first+k, 1)
			}
		}
	}
	s.offer(s.sum.AtLeast(s.rank(demands, worst), s.state))
}

// rank counts the edges of a forest that the demands span on the groups.
func (s *largeForests) rank(demands []model.Demand, group []int) (edges float64) {
	forest := routing.NewComponents(s.hubs)
	for _, d := range demands {
		if forest.Join(group[d.From], group[d.To]) {
			edges++
		}
	}
	return edges
}

// mergeClosest returns the links between the two groups that it has merged, or 0.
func (s *largeForests) mergeClosest(group []int) (most float64) {
	kept, merged := 0, 0
	for a, links := range s.between {
		for b, built := range links[:a] {
			if built > most && built > tolerance {
				kept, merged, most = a, b, built
			}
		}
	}
	for h := 0; h < s.hubs && most > 0; h++ {
		if group[h] == merged {
			group[h] = kept
		}
		sum := s.between[kept][h] + s.between[merged][h]
		s.between[kept][h], s.between[h][kept] = sum, sum
	}
	for h := 0; h < s.hubs && most > 0; h++ {
		s.between[merged][h], s.between[h][merged] = 0, 0
	}
	return most
}
