package diagnose

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

const (
	// heaviestSites is how many of the largest senders and receivers have their gravity pairs tried.
	heaviestSites = 30
	// pairSteps bounds the search for a pair that is too large.
	pairSteps = 20_000_000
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
	joined, steps := newComponents(len(q.Sites)), 0
	for _, d := range q.pairsAbove(q.widest(edges[len(edges)-1]) * usable) {
		for len(edges) > 0 && !exceeds(d.rate, q.widest(edges[0])*usable) {
			joined.join(q.Edges[edges[0]].A, q.Edges[edges[0]].B)
			edges = edges[1:]
		}
		from, to := q.topsOf(d.from), q.topsOf(d.to)
		steps += len(from) + len(to)
		if steps > pairSteps || len(edges) == 0 {
			return
		}
		if !joined.meet(from, to) {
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

// components is a union-find structure.
type components struct {
	leader []int
	marked []bool
}

func newComponents(n int) *components {
	c := &components{leader: make([]int, n), marked: make([]bool, n)}
	for u := range c.leader {
		c.leader[u] = u
	}
	return c
}

func (c *components) find(u int) int {
	for c.leader[u] != u {
		c.leader[u] = c.leader[c.leader[u]]
		u = c.leader[u]
	}
	return u
}

func (c *components) join(u, v int) { c.leader[c.find(u)] = c.find(v) }

// meet reports whether two sets have members in one component.
func (c *components) meet(some, others []int) bool {
	for _, u := range some {
		c.marked[c.find(u)] = true
	}
	met := slices.ContainsFunc(others, func(v int) bool { return c.marked[c.find(v)] })
	for _, u := range some {
		c.marked[c.find(u)] = false
	}
	return met
}
