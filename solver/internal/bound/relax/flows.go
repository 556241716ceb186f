package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/flow"
	"github.com/netplanner/netplanner/solver/internal/bound/program"
)

// flowOrigin marks the rows of flowRows.
type flowOrigin struct{}

func isFlowRow(row *program.Row) bool { return row.Origin == flowOrigin{} }

// flowRows finds the metric inequalities of package flow, for all traffic in the intact network.
type flowRows struct {
	flowProblem
	turn int
}

// flowProblem builds the inequality of package flow for some traffic in one state of the backbone.
type flowProblem struct {
	collector
	failure  failure
	regions  regions
	relief   relief
	knapsack flow.Knapsack
	// remembered holds the last potentials of each commodity, by location.
	remembered map[commodityKey]map[int]float32
}

func (s *flowRows) Separate(p *Point) []*program.Row {
	s.begin(p, minViolation)
	if n := len(s.active); s.in.TotalTraffic == 0 || n < fewestHubsForFlows || n*n*n > mostPotentials || s.interrupted() {
		return nil
	}
	s.turn++
	s.useMatrix(s.binding[s.turn%len(s.binding)])
	s.failure = noFailure
	s.findRegions()
	s.addAllCommodities()
	s.separate(s.lp.ReducedWithout(isFlowRow))
	return s.found
}

// separate offers the row for the commodities at hand, and reports whether it is violated. prices are
// the columns' reduced costs without the rows that it is to replace.
func (s *flowProblem) separate(prices []float64) bool {
	g := &s.regions
	s.findSinks()
	s.findLinks(prices)
	if g.Scale <= 0 || len(g.Sizes) == 0 {
		return false
	}
	g.Prepare()
	s.recallPotentials()
	g.ascent.Visits = 0
	g.ascent.Improve(&g.Network, ascentIterations, s.interrupted)
	s.Effort += g.ascent.Visits / 600
	if s.interrupted() {
		return false
	}
	s.rememberPotentials()
	s.addKnapsacks()
	s.subtractDistances()
	row := s.sum.AtLeast(0, s.state)
	row.Origin = g.origin
	return s.offer(row)
}

func (s *flowProblem) addKnapsacks() {
	// Single precision has rounded the differences.
	const rounding = 1 + 1e-6
	g := &s.regions
	between := map[[2]int][]int{}
	usable := s.usable(s.failure)
	for i, e := range s.edges {
		if s.takes(s.failure, &e) {
			continue
		}
		ends := [2]int{min(g.node[e.a], g.node[e.b]), max(g.node[e.a], g.node[e.b])}
		between[ends] = append(between[ends], i)
	}
	knapsack := &s.knapsack
	for b := range s.active {
		for a := range b {
			edges := between[[2]int{a, b}]
			if len(edges) == 0 {
				continue
			}
			knapsack.Reset(&g.Network, a, b, flow.Fine)
			s.Effort += 1 + len(g.Sizes)/500
			for _, i := range edges {
				for k, o := range s.edges[i].Options {
					if column := s.edges[i].first + k; !s.state.IsZero(column) {
						s.sum.Add(column, knapsack.Value(usable*o.Capacity)*rounding)
					}
				}
			}
		}
	}
}

func (s *flowProblem) findLinks(prices []float64) {
	g := &s.regions
	cost, capacity, count := 0.0, 0.0, 0.0
	for _, i := range s.support {
		for k, o := range s.edges[i].Options {
			cost += math.Abs(o.Cost) * s.x[s.edges[i].first+k]
		}
		capacity, count = capacity+min(s.capacity[i], s.in.TotalTraffic*s.built[i]), count+s.built[i]
	}
	g.Scale, g.Links = cost/max(capacity, 1), g.Links[:0]
	usable := s.usable(s.failure)
	for _, e := range s.edges {
		if s.takes(s.failure, &e) {
			continue
		}
		link := flow.Link{A: g.node[e.a], B: g.node[e.b]}
		for k := 0; k < len(e.Options) && min(s.open[e.a], s.open[e.b]) > tolerance; k++ {
			if column, o := e.first+k, &e.Options[k]; !s.state.IsZero(column) {
				worth := max(o.Cost, cost/count/10)
				option := flow.Option{Capacity: usable * o.Capacity, Built: s.x[column], Price: prices[column]}
				if s.state.Free(column) {
					option.Give = linkGive / worth
				}
				link.Options = append(link.Options, option)
			}
		}
		if len(link.Options) > 0 {
			link.Options = s.likelyOptions(e, link.Options)
			g.Links = append(g.Links, link)
		}
	}
}

// likelyOptions keeps, of an edge's options that are not ruled out, those that the program uses or is
// nearest to using. The ascent is slow with many, and the row covers all in any case.
func (s *flowProblem) likelyOptions(e edge, options []flow.Option) []flow.Option {
	if len(options) <= mostOptionsInAscent {
		return options
	}
	var distances []float64
	for k := range e.Options {
		if column := e.first + k; !s.state.IsZero(column) {
			distances = append(distances, s.lp.Reduced[column]*options[len(distances)].Give-s.x[column])
		}
	}
	furthest, kept := slices.Sorted(slices.Values(distances))[mostOptionsInAscent-1], options[:0]
	for k, o := range options {
		if distances[k] <= furthest || o.Built > 0 {
			kept = append(kept, o)
		}
	}
	return kept
}
