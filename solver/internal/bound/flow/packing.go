package flow

import (
	"math"
	"math/bits"
)

// A packing serves up to mostPacked commodities, none of which can be split.
// Its search visits up to mostPackingSteps sets.
const (
	mostPacked       = 64
	mostPackingSteps = 300
)

// item is a commodity that gains by crossing a link in one direction.
type item struct {
	commodity        int
	size, need, rate float64
}

// packing holds the commodities on one link, each of which it carries whole or not at all.
type packing struct {
	network *Network
	a, b    int
	// runs holds the items of each direction, or of both in the first, by falling rate.
	runs [2][]item

	// chosen has a bit for each commodity, and work counts the steps of all searches.
	chosen uint64
	work   int

	// These belong to the search at hand, which ends once the best is enough.
	capacity, best, enough float64
	bestSet                uint64
	steps                  int
}

func (s *packing) reset(n *Network, a, b int) {
	s.network, s.a, s.b, s.runs[0], s.runs[1] = n, a, b, s.runs[0][:0], s.runs[1][:0]
	for k, size := range n.Sizes {
		difference, run := float64(n.Potentials[b][k]-n.Potentials[a][k]), 0
		if difference == 0 {
			continue
		}
		if difference < 0 && n.Directed {
			run = 1
		}
		next := item{k, float64(size), n.Needs[k], math.Abs(difference)}
		s.runs[run] = append(s.runs[run], next)
		items := s.runs[run]
		at := len(items) - 1
		for ; at > 0 && items[at-1].rate < next.rate; at-- {
			items[at] = items[at-1]
		}
		items[at] = next
	}
}

// value returns at least the most that whole commodities within the capacity are worth, and leaves the
// best that it has found in chosen. It does not search if even split ones are worth no more than floor.
func (s *packing) value(capacity, floor float64) float64 {
	// Sizes have been rounded up.
	room := capacity * (1 + 4e-6)
	if capacity < s.network.sortedNeeds[0] {
		s.chosen = 0
		return 0
	}
	var split [2]float64
	for run, items := range s.runs {
		split[run] = ifSplit(items, room, capacity)
	}
	if s.chosen = 0; split[0]+split[1] <= floor {
		return split[0] + split[1]
	}
	total := 0.0
	for run, items := range s.runs {
		s.capacity, s.best, s.bestSet, s.steps = capacity, 0, 0, 0
		s.enough = split[run] * (1 - 1e-12)
		if s.search(items, 0, room, 0); s.steps > mostPackingSteps {
			s.best = split[run]
		}
		total, s.chosen = total+s.best, s.chosen|s.bestSet
		s.work += s.steps
	}
	return total
}

// search extends a set by some of the items.
func (s *packing) search(items []item, set uint64, room, value float64) {
	if value > s.best {
		s.best, s.bestSet = value, set
	}
	tried := false
	for i := 0; i < len(items) && s.steps <= mostPackingSteps && s.best < s.enough; i++ {
		it := &items[i]
		if it.size > room || it.need > s.capacity {
			continue
		}
		if tried && value+ifSplit(items[i:], room, s.capacity) <= s.best {
			return
		}
		s.steps++
		tried = true
		s.search(items[i+1:], set|1<<it.commodity, room-it.size, value+it.size*it.rate)
	}
}

// ifSplit is what the items that fit a link's room would be worth there if they could be split.
func ifSplit(items []item, room, capacity float64) (value float64) {
	left := room
	for i := range items {
		switch it := &items[i]; {
		case it.size > room || it.need > capacity:
		case it.size >= left:
			return value + left*it.rate
		default:
			left, value = left-it.size, value+it.size*it.rate
		}
	}
	return value
}

// carry subtracts from the gradients the flow of the chosen commodities on a share of a link.
func (s *packing) carry(built float64, from, to []float32) {
	n := s.network
	for rest := s.chosen; rest != 0; rest &= rest - 1 {
		k := bits.TrailingZeros64(rest)
		// Next to no difference moves no flow, as in Knapsack.
		if difference := float64(n.Potentials[s.b][k] - n.Potentials[s.a][k]); math.Abs(difference) >= n.Scale/(1<<octavesBelow) {
			flow := float32(math.Copysign(built, difference))
			from[k] += flow
			to[k] -= flow
		}
	}
}
