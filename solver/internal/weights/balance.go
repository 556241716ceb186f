package weights

import (
	"math"
	"slices"
)

const (
	// mostBlocks limits the groups of destinations that move their traffic together.
	mostBlocks = 32
	// The sharpness of the potential rises between these over the passes.
	firstSharpness, sharpnessPerPass = 6.0, 2.5
	// lengthFloor, times an arc's length at the peak, is the least length. It keeps paths short.
	lengthFloor = 1e-5
)

// balancer approaches the best split flows by the block Frank-Wolfe method on the potential
// Σ exp(sharpness·utilisation/peak) (Shahrokhi and Matula, 1990). The potential's gradient gives
// arc lengths for a bound, and the utilisations show which links matter.
type balancer struct {
	*flowProblem
	// flows is by block and arc. The last block holds the traffic with exits.
	flows               [][]float64
	total, aim, lengths []float64
	// rate is the sharpness over the peak.
	rate, peak float64
}

// balance returns nil if spend says no first. It ends early once the peak is down to enough.
func (f *flowProblem) balance(passes int, enough float64, spend func(work int64) bool) *balancer {
	b := &balancer{flowProblem: f, total: make([]float64, f.arcs()), aim: make([]float64, f.arcs()), lengths: slices.Clone(f.perUnit)}
	blocks := min(f.nodes(), mostBlocks)
	work := f.treeWork()*int64(f.nodes()/blocks+1) + 20*int64(f.arcs())
	for block := range blocks + 1 {
		b.route(block, blocks)
		b.flows = append(b.flows, slices.Clone(b.aim))
		for arc, flow := range b.aim {
			b.total[arc] += flow
		}
		if !spend(work) {
			return nil
		}
	}
	for pass := range passes {
		for block := range b.flows {
			b.price(firstSharpness + sharpnessPerPass*float64(pass))
			if b.peak <= enough {
				return b
			}
			b.route(block, blocks)
			b.advance(b.flows[block], b.stepSize(b.flows[block]))
			if !spend(work) {
				return nil
			}
		}
	}
	b.price(firstSharpness + sharpnessPerPass*float64(passes))
	return b
}

// route sets aim to a block's flow on shortest paths.
func (b *balancer) route(block, blocks int) {
	clear(b.aim)
	whole := b.whole(b.lengths)
	if block == blocks {
		b.routeExits(whole, b.aim)
		return
	}
	for t := block; t < b.nodes(); t += blocks {
		b.routeTo(int32(t), whole, b.aim)
	}
}

func (b *balancer) utilization(arc int) float64 { return b.total[arc] * b.perUnit[arc] }

// price sets the peak, and the lengths to the gradient.
func (b *balancer) price(sharpness float64) {
	b.peak = 0
	for arc := range b.total {
		b.peak = max(b.peak, b.utilization(arc))
	}
	b.rate = sharpness / max(b.peak, 1e-300)
	for arc := range b.lengths {
		b.lengths[arc] = (math.Exp(b.rate*(b.utilization(arc)-b.peak)) + lengthFloor) * b.perUnit[arc]
	}
}

// stepSize finds by bisection how far towards aim the potential falls.
func (b *balancer) stepSize(flow []float64) float64 {
	type term struct{ level, slope float64 }
	var terms []term
	for arc, aim := range b.aim {
		t := term{b.rate * (b.utilization(arc) - b.peak), b.rate * (aim - flow[arc]) * b.perUnit[arc]}
		if t.slope != 0 && t.level+max(t.slope, 0) > -30 {
			terms = append(terms, t)
		}
	}
	falls := func(step float64) bool {
		slope := 0.0
		for _, t := range terms {
			slope += t.slope * (math.Exp(min(t.level+step*t.slope, 500)) + lengthFloor)
		}
		return slope <= 0
	}
	if falls(1) {
		return 1
	}
	low, high := 0.0, 1.0
	for i := 0; i < 20 && high-low > high/8; i++ {
		if middle := (low + high) / 2; falls(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

func (b *balancer) advance(flow []float64, step float64) {
	for arc, aim := range b.aim {
		change := step * (aim - flow[arc])
		flow[arc] += change
		b.total[arc] += change
	}
}
