package diagnose

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

const (
	// heaviestSites is how many of the largest senders and receivers have their gravity pairs tried.
	heaviestSites = 30
	// pairSteps bounds the search for a pair that is too large.
	pairSteps = 5_000_000
)

// pairDemand is the traffic between two ends in one matrix.
type pairDemand struct {
	from, to model.Endpoint
	rate     float64
	matrix   *instance.Matrix
}

// unsplitPairs looks for a pair that must cross the backbone on one path, and is larger than the
// narrowest link of every path. It adds the links widest first, as Kruskal's algorithm does.
func (q *inquiry) unsplitPairs() {
	if q.Routing == model.ECMP || len(q.Edges) == 0 {
		return
	}
	usable := math.Inf(1)
	for _, s := range q.sizingScenarios() {
		usable = min(usable, s.Usable)
	}
	edges := make([]int, len(q.Edges))
	for e := range edges {
		edges[e] = e
	}
	slices.SortStableFunc(edges, func(a, b int) int { return cmp.Compare(q.widest(b), q.widest(a)) })
	joined, steps := routing.NewComponents(len(q.Sites)), 0
	for _, d := range q.pairsAbove(q.widest(edges[len(edges)-1]) * usable) {
		for len(edges) > 0 && !exceeds(d.rate, q.widest(edges[0])*usable) {
			joined.Join(q.Edges[edges[0]].A, q.Edges[edges[0]].B)
			edges = edges[1:]
		}
		from, to := q.topsOf(d.from), q.topsOf(d.to)
		steps += len(from) + len(to)
		if steps > pairSteps || len(edges) == 0 {
			return
		}
		if !meet(joined, from, to) {
			q.add("PairTooLarge", "the %s from %s to %s%s must take one path, but every path has a link that may carry %s at most; "+
				"allow larger links, or set backbone.routing to ECMP, which can split a pair",
				words.Rate(d.rate), q.endName(d.from), q.endName(d.to), q.inMatrix(d.matrix), words.Rate(q.widest(edges[0])*usable))
			return
		}
	}
}

// pairsAbove lists the pairs with more than a rate, the largest first.
func (q *inquiry) pairsAbove(least float64) []pairDemand {
	var pairs []pairDemand
	add := func(m *instance.Matrix, from, to model.Endpoint, rate float64) {
		if from != to && exceeds(rate, least) {
			pairs = append(pairs, pairDemand{from, to, rate, m})
		}
	}
	send, receive := q.Traffic.Send, q.Traffic.Receive
	receivers := largest(receive, heaviestSites)
	for _, u := range largest(send, heaviestSites) {
		for _, v := range receivers {
			add(&q.Matrices[0], model.Endpoint{Index: u}, model.Endpoint{Index: v}, send[u]*receive[v])
		}
	}
	for i := range q.Matrices {
		m := &q.Matrices[i]
		for _, d := range m.Pairs {
			add(m, model.Endpoint{Index: d.From}, model.Endpoint{Index: d.To}, d.Rate+send[d.From]*receive[d.To])
		}
		for _, d := range m.Exits {
			location, exit := model.Endpoint{Index: d.Location}, model.Endpoint{Index: d.Exit, IsExit: true}
			add(m, location, exit, d.Out)
			add(m, exit, location, d.In)
		}
	}
	slices.SortFunc(pairs, func(a, b pairDemand) int { return cmp.Compare(b.rate, a.rate) })
	return pairs
}

// largest returns the indices of the largest values.
func largest(values []float64, count int) []int {
	order := make([]int, len(values))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[b], values[a]) })
	return order[:min(count, len(order))]
}

// meet reports whether two sets of locations have members in one component.
func meet(joined routing.Components, some, others []int) bool {
	reached := map[int]bool{}
	for _, u := range some {
		reached[joined.Find(u)] = true
	}
	return slices.ContainsFunc(others, func(v int) bool { return reached[joined.Find(v)] })
}
