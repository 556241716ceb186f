package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/hull"
	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/zerohalf"
	"github.com/netplanner/netplanner/solver/internal/instance"
)

// parityCuts adds up cutset rows with whole prices, halves the sum and rounds it up: a {0, ½} cut. Three
// cuts that divide the hubs in three count each link twice, for example, so an odd need rises by one.
// It applies once no client can move, since only then are the rows whole.
type parityCuts struct {
	collector
	sampler cutSampler
	finder  hull.Finder
	system  zerohalf.System
	rows    []wholeCutset
	// between is the traffic between the hubs, free of the point's rounding errors.
	between [][]float64
	// columns are those of the point's links. firstColumn follows the edges into them.
	columns, firstColumn []int
}

// parityOrigin marks the rows of parityCuts.
type parityOrigin struct{}

// wholeCutset is a cutset row with whole prices.
type wholeCutset struct {
	*cut
	classes classes
	facet   hull.Facet
}

func (w *wholeCutset) price(o *instance.Option) int {
	return int(math.Ceil(w.classes.price(o, &w.facet)))
}

func (s *parityCuts) Separate(p *Point) []*program.Row {
	s.begin(p, minCutsetViolation)
	if !s.Decided || len(s.mobile) > 0 || s.freeAggregators > 0 || s.hubs < 3 || s.in.TotalTraffic == 0 || len(s.capacities) == 0 {
		return nil
	}
	s.readLinks()
	s.rows, s.between = s.rows[:0], s.matrix.Between(s.hubsOfClients(), s.hubs)
	var crossing []int
	s.sampler.candidateCuts(p, func(sides []side) {
		crossing = s.crossingLinks(intactCut(sides), crossing[:0])
		s.addIfTight(intactCut(sides), crossing)
	})
	s.Effort += s.matrixEffort() + len(s.rows)*len(s.columns)/200
	for _, rows := range s.system.Separate(mostCutsetsInSum) {
		if len(s.found) < s.cutsetsPerRound() {
			s.offerHalf(rows)
		}
	}
	return s.found
}

func (s *parityCuts) readLinks() {
	s.columns, s.firstColumn = s.columns[:0], resized(s.firstColumn, len(s.edges)+1)
	var values []float64
	for i, e := range s.edges {
		for k := 0; k < len(e.Options) && s.built[i] > tolerance; k++ {
			if x := s.x[e.first+k]; x > tolerance {
				s.columns, values = append(s.columns, e.first+k), append(values, x)
			}
		}
		s.firstColumn[i+1] = len(s.columns)
	}
	s.system.Reset(values)
}

func (s *parityCuts) trafficAcross(c *cut) float64 {
	const rounding = 1 + 1e-12
	var out, in float64
	for h, rates := range s.between {
		for g := 0; g < len(rates) && c.sides[h] == inside; g++ {
			if c.sides[g] == outside {
				out, in = out+rates[g], in+s.between[g][h]
			}
		}
	}
	return max(out, in) / rounding
}

// addIfTight keeps the nearest row of a cut, if its prices are whole and the point has little to spare.
func (s *parityCuts) addIfTight(c *cut, crossing []int) {
	demand, links := s.requirement(c, crossing, 1)
	demand.Traffic = hull.Curve{{Y: s.trafficAcross(c)}}
	facet, ok := s.finder.FindWhole(demand, links)
	s.Effort += 4 + s.hubs*s.hubs/2000
	if !ok || facet.Prices.Dot(&links) > facet.Least+mostSlackInSum {
		return
	}
	row := wholeCutset{intactCut(slices.Clone(c.sides)), demand.Capacities, facet}
	var terms []zerohalf.Term
	for _, i := range crossing {
		e := &s.edges[i]
		for at := s.firstColumn[i]; at < s.firstColumn[i+1]; at++ {
			terms = append(terms, zerohalf.Term{Column: at, Value: row.price(&e.Options[s.columns[at]-e.first])})
		}
	}
	s.system.Add(terms, int(facet.Least))
	s.rows = append(s.rows, row)
}

func (s *parityCuts) offerHalf(rows []int) {
	least := 0
	for _, r := range rows {
		least += int(s.rows[r].facet.Least)
	}
	var across []int
	for i := range s.edges {
		e := &s.edges[i]
		across = slices.DeleteFunc(append(across[:0], rows...), func(r int) bool { return !s.crosses(s.rows[r].cut, e) })
		for k := 0; k < len(e.Options) && len(across) > 0; k++ {
			price := 0
			for _, r := range across {
				price += s.rows[r].price(&e.Options[k])
			}
			// An odd price is rounded down if the option is mostly built, by adding "built ≤ 1" to the sum.
			if price%2 == 1 && s.x[e.first+k] > 0.5 {
				price, least = price-1, least-1
			}
			s.sum.Add(e.first+k, float64((price+1)/2))
		}
	}
	s.Effort += len(rows) * len(s.Cost) / 300
	row := s.sum.AtLeast(math.Ceil(float64(least)/2), s.state)
	row.Origin = parityOrigin{}
	s.offer(row)
}
