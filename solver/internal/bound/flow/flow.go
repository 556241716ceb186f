// Package flow finds the inequalities that routing all traffic at once forces on the links.
//
// Give each commodity a potential at each node. Along any path, the differences add up to at least
// the potential of its end less that of its start. A link carries no more of a commodity than there
// is, and no more in all than its capacity, so it can contribute at most the value of a knapsack:
//
//	Σ traffic·(potential at end − potential at start) ≤ Σ knapsack(link, option)·built(link, option).
//
// This holds for any potentials. It is the projection of the strong multicommodity flow model, in
// which a tenth of a link carries at most a tenth of each commodity; cuts alone miss that. Where no
// commodity can split, the knapsack takes each whole, and the inequality is stronger than any flow model.
package flow

import "slices"

// Network is a fractional network and the traffic that it should carry.
type Network struct {
	// Sizes holds each commodity's traffic. If not Directed, that is the mean of both directions.
	Sizes    []float32
	Directed bool
	// OneSource says that the commodities are parts of one Directed flow, which therefore uses each link
	// in one direction only. Their potentials are never negative.
	OneSource bool
	// Unsplit says that each commodity takes a single path.
	Unsplit bool
	// Grounds are the potentials that stay 0.
	Grounds []Ground
	// Needs holds the least capacity that a link must have to carry any of a commodity.
	Needs []float64
	// Sinks and Potentials are indexed by node, then commodity. Sinks holds the share of a commodity
	// that ends at a node less the share that starts there.
	Sinks, Potentials [][]float32
	Links             []Link
	// Scale is a typical difference of potentials: a link's cost for each bit per second.
	Scale float64

	sortedNeeds []float64
	// packed says that the commodities are few, and that a link carries each whole or not at all.
	packed bool
}

// Ground is a node and a range of commodities.
type Ground struct{ Node, First, End int }

// constrain keeps the potentials within what Grounds and OneSource allow.
func (n *Network) constrain() {
	for _, g := range n.Grounds {
		clear(n.Potentials[g.Node][g.First:g.End])
	}
	if !n.OneSource {
		return
	}
	for _, potentials := range n.Potentials {
		for k := range potentials {
			potentials[k] = max(potentials[k], 0)
		}
	}
}

// Prepare must be called once the commodities are set.
func (n *Network) Prepare() {
	n.sortedNeeds = append(n.sortedNeeds[:0], n.Needs...)
	slices.Sort(n.sortedNeeds)
	n.sortedNeeds = slices.Compact(n.sortedNeeds)
	n.packed = n.Unsplit && len(n.Sizes) <= mostPacked
}

// Link joins two nodes.
type Link struct {
	A, B int
	// Options ascend by capacity.
	Options []Option
}

// Option is one way to build a link. It is taken to be built to the share
//
//	Built + (knapsack − Price)·Give,
//
// between 0 and 1, which is how the linear program might answer the inequality. Allowing for that
// answer gives inequalities that the program cannot slip around.
type Option struct {
	Capacity, Built, Price, Give float64
}

func (o *Option) answer(knapsack float64) float64 { return o.Built + (knapsack-o.Price)*o.Give }

// Ascent improves potentials. The zero value is ready.
type Ascent struct {
	knapsack           Knapsack
	gradient, velocity [][]float32
	degree             []float64
	built              []float64
	// rest counts the iterations for which each link, being unused, is passed over.
	rest []int
	// Visits counts the pairs of link and commodity looked at.
	Visits int
	// calls counts those of Improve.
	calls int
}

func cleared(rows [][]float32, n, width int) [][]float32 {
	for len(rows) < n {
		rows = append(rows, nil)
	}
	for i := range rows[:n] {
		rows[i] = append(rows[i][:0], make([]float32, width)...)
	}
	return rows
}

// firstSteps are taken in turn: long ones find other inequalities, and short ones sharpen the last.
var firstSteps = []float64{0.01, 0.03, 0.0033}

// Improve moves the potentials towards the most violated inequality, by gradient steps with momentum
// that start at a share of Scale and shrink.
func (a *Ascent) Improve(n *Network, iterations int, interrupted func() bool) {
	const momentum = 0.8
	a.calls++
	step := firstSteps[a.calls%len(firstSteps)]
	nodes := len(n.Potentials)
	a.gradient, a.velocity = cleared(a.gradient, nodes, len(n.Sizes)), cleared(a.velocity, nodes, len(n.Sizes))
	a.rest = append(a.rest[:0], make([]int, len(n.Links))...)
	n.constrain()
	for i := 0; i < iterations && !interrupted(); i++ {
		a.degree = append(a.degree[:0], make([]float64, nodes)...)
		for node, sinks := range n.Sinks {
			copy(a.gradient[node], sinks)
		}
		for l := range n.Links {
			a.rest[l]--
			if a.rest[l] < 0 {
				a.route(n, l)
			}
		}
		shrunk := step * n.Scale * (1 - float64(i)/float64(iterations))
		for node, potentials := range n.Potentials {
			rate, gradient, velocity := float32(shrunk/max(a.degree[node], 0.2)), a.gradient[node], a.velocity[node]
			for k := range potentials {
				push := rate * gradient[k]
				velocity[k] = momentum*velocity[k] + push
				potentials[k] += momentum*velocity[k] + push
			}
		}
		n.constrain()
	}
}

// route lets a link carry its most valuable commodities, and takes that flow off the gradient.
func (a *Ascent) route(n *Network, index int) {
	l := &n.Links[index]
	a.knapsack.Reset(n, l.A, l.B, coarse)
	carry := a.carrySplit
	if n.packed {
		carry = a.carryWhole
	}
	total, nearest := carry(l, len(n.Sizes))
	if total == 0 {
		a.rest[index] = 2 + int(-nearest*20)
	}
	a.degree[l.A] += total
	a.degree[l.B] += total
}

// carrySplit returns the share to which the link is built, and the largest answer of an option.
func (a *Ascent) carrySplit(l *Link, commodities int) (total, nearest float64) {
	nearest = -1
	for first, end := 0, 0; first < len(l.Options); first = end {
		// Options that admit the same commodities share one pass over them.
		before := total
		a.built = a.built[:0]
		for ; end < len(l.Options) && (end == first || a.knapsack.holds(l.Options[end].Capacity)); end++ {
			built := l.Options[end].answer(a.knapsack.Value(l.Options[end].Capacity))
			nearest = max(nearest, built)
			built = min(max(built, 0), 1)
			a.built, total = append(a.built, built), total+built
		}
		a.Visits += commodities + 100
		if total > before {
			a.knapsack.carry(l.Options[first:end], a.built, a.gradient[l.A], a.gradient[l.B])
			a.Visits += commodities
		}
	}
	return total, nearest
}

// carryWhole is carrySplit for a packed network.
func (a *Ascent) carryWhole(l *Link, commodities int) (total, nearest float64) {
	whole := &a.knapsack.whole
	whole.work, nearest = 0, -1
	for _, o := range l.Options {
		unused := 0.0
		if o.Give > 0 {
			unused = o.Price - o.Built/o.Give
		}
		built := o.answer(whole.value(o.Capacity, unused))
		if nearest = max(nearest, built); built > 0 {
			whole.carry(min(built, 1), a.gradient[l.A], a.gradient[l.B])
			total += min(built, 1)
		}
	}
	a.Visits += commodities*(4+len(l.Options)) + 20*whole.work
	return total, nearest
}
