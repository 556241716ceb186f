package weights

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
)

const (
	// packedDemands is how many of a cut's largest demands are packed, in packingSteps at most.
	packedDemands, packingSteps = 10, 4000
	// mostSplitArcs limits the arcs among whose subsets a demand chooses.
	mostSplitArcs = 5
	// mostThresholds limits the capacities at which the backbone is cut into parts.
	mostThresholds = 12
)

// packing is a relaxation that knows how routers divide traffic. Under unique paths each demand
// crosses a cut on one arc. Under ECMP a node's own traffic for one destination leaves it in equal
// shares on some of its arcs. Smaller demands and transit traffic only add to the loads, so the best
// packing of the largest demands is a bound.
type packing struct {
	// demands descend. choices lists the sets of arcs that a demand may take, as bit masks.
	demands, capacity, load []float64
	choices                 []uint64
	best                    float64
	steps                   int
}

// bound packs ever more demands, while that can be done to the end and can pass known.
func (p *packing) bound(known float64) (bound float64) {
	all := p.demands
	if p.greedy() <= known {
		return 0
	}
	for count := 1; count <= len(all); count++ {
		p.demands, p.best = all[:count], math.Inf(1)
		p.place(0, 0)
		if p.steps > packingSteps {
			break
		}
		bound = p.best
	}
	return bound * (1 - roundingMargin)
}

// greedy is the peak of one packing.
func (p *packing) greedy() (peak float64) {
	for _, demand := range p.demands {
		choice := slices.MinFunc(p.choices, func(a, b uint64) int { return cmp.Compare(p.peakWith(demand, a), p.peakWith(demand, b)) })
		peak = max(peak, p.peakWith(demand, choice))
		p.add(demand, choice)
	}
	clear(p.load)
	return peak
}

func (p *packing) place(next int, peak float64) {
	if next == len(p.demands) {
		p.best = peak
		return
	}
	saved := slices.Clone(p.load)
	for _, choice := range p.choices {
		p.steps++
		if with := max(peak, p.peakWith(p.demands[next], choice)); with < p.best && p.steps <= packingSteps {
			p.add(p.demands[next], choice)
			p.place(next+1, with)
			copy(p.load, saved)
		}
	}
}

func (p *packing) peakWith(demand float64, choice uint64) (peak float64) {
	share := demand / float64(bits.OnesCount64(choice))
	for ; choice != 0; choice &= choice - 1 {
		arc := bits.TrailingZeros64(choice)
		peak = max(peak, (p.load[arc]+share)/p.capacity[arc])
	}
	return peak
}

func (p *packing) add(demand float64, choice uint64) {
	share := demand / float64(bits.OnesCount64(choice))
	for ; choice != 0; choice &= choice - 1 {
		p.load[bits.TrailingZeros64(choice)] += share
	}
}

// pack returns the bound of packing the demands that enter a set of nodes, or 0, and that cut.
// Under ECMP there must be one node outside.
func (f *flowProblem) pack(inside []bool, known float64) (float64, *cut) {
	c, p := &cut{inside: inside}, &packing{}
	for _, arc := range f.arcsInto(inside) {
		p.capacity = append(p.capacity, f.capacity[arc])
		c.room += f.capacity[arc]
	}
	p.demands, c.traffic = f.largestInto(inside)
	if len(p.demands) == 0 || len(p.capacity) == 0 || f.allowsTies() && len(p.capacity) > mostSplitArcs {
		return 0, nil
	}
	if f.allowsTies() {
		for choice := uint64(1)<<len(p.capacity) - 1; choice > 0; choice-- {
			p.choices = append(p.choices, choice)
		}
	} else {
		// The demands need no more arcs than there are of them, and the widest serve best.
		slices.SortFunc(p.capacity, descending)
		p.capacity = p.capacity[:min(len(p.capacity), len(p.demands))]
		for arc := range p.capacity {
			p.choices = append(p.choices, 1<<arc)
		}
	}
	p.load = make([]float64, len(p.capacity))
	return p.bound(known), c
}

func descending(a, b float64) int { return cmp.Compare(b, a) }

// largestInto returns the largest demands that enter a set of nodes as one, and the sum of all.
func (f *flowProblem) largestInto(inside []bool) (largest []float64, traffic float64) {
	add := func(amount int64) {
		demand := float64(amount)
		traffic += demand
		if amount > 0 && (len(largest) < packedDemands || demand > largest[packedDemands-1]) {
			at, _ := slices.BinarySearchFunc(largest, demand, descending)
			largest = slices.Insert(largest, at, demand)
			largest = largest[:min(len(largest), packedDemands)]
		}
	}
	var sources, targets []int32
	for u := range int32(f.nodes()) {
		switch {
		case !f.inOperation(u):
		case inside[u]:
			targets = append(targets, u)
		default:
			sources = append(sources, u)
		}
	}
	for _, t := range targets {
		for _, u := range sources {
			add(f.demand.Pairs[int(t)*f.nodes()+int(u)])
		}
	}
	f.eachExitFlowInto(inside, slices.Concat(sources, targets), func(amount int64) {
		// Equally near gateways may share this traffic in other ratios.
		if f.allowsTies() {
			traffic += float64(amount)
		} else {
			add(amount)
		}
	})
	return largest, traffic
}

// packedSides calls visit with the sets of nodes whose cuts are worth packing, until it returns false.
// They lie beyond each node or, under unique paths, on either side of each part that wide links join.
func (f *flowProblem) packedSides(visit func(inside []bool) bool) {
	thresholds := []float64{math.Inf(1)}
	if !f.allowsTies() {
		capacities := slices.Compact(slices.SortedFunc(slices.Values(f.capacity), descending))
		for i := 0; i < len(capacities)-1; i += 1 + len(capacities)/mostThresholds {
			thresholds = append(thresholds, capacities[i])
		}
	}
	for i, threshold := range thresholds {
		parts := routing.NewComponents(f.nodes())
		sizes := make([]int, f.nodes())
		for link := range f.links() {
			if f.up[2*link] && f.capacity[2*link] >= threshold {
				parts.Join(int(f.graph.Head[2*link]), int(f.graph.Head[2*link+1]))
			}
		}
		for u := range sizes {
			sizes[parts.Find(u)]++
		}
		for part, size := range sizes {
			if size == 0 || size == 1 && i > 0 {
				continue
			}
			within, beyond := make([]bool, f.nodes()), make([]bool, f.nodes())
			for u := range within {
				within[u] = parts.Find(u) == part
				beyond[u] = !within[u]
			}
			if !visit(beyond) || !f.allowsTies() && !visit(within) {
				return
			}
		}
	}
}
