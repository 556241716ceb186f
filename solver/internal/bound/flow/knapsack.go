package flow

import (
	"math"
	"math/bits"
	"slices"
)

// Precision is the base-2 logarithm of the number of bins in an octave.
type Precision uint

// The precisions for the ascent and for an inequality.
const (
	coarse Precision = 3
	Fine   Precision = 6
)

// The bins span from Scale/2^octavesBelow up to Scale·2^octavesAbove. There are fewer than binsPerRun.
const (
	octavesBelow, octavesAbove = 7, 6
	binsPerRun                 = 1024
	allBins                    = 2 * binsPerRun
)

// bin sums the sizes and the values of some commodities.
type bin struct{ size, value float64 }

// level is a bin that is not empty, summed with all above it.
type level struct {
	bin
	at int
}

// Knapsack holds the commodities on one link, in bins by their difference of potentials.
type Knapsack struct {
	network *Network
	a, b    int
	// The levels hold the commodities that capacities from admitsFrom up to admitsBelow admit.
	admitsFrom, admitsBelow float64
	// runs holds the levels of each direction, or of both in the first, from the highest down.
	runs        [2][]level
	lowest, top int32
	shift       Precision
	difference  []float32
	binOf       []uint16
	// bins is empty between calls.
	bins   [allBins]bin
	shares [allBins]float32
	// whole answers in place of the bins where the network is packed.
	whole packing
}

// Reset turns to the link between two nodes.
func (s *Knapsack) Reset(n *Network, a, b int, precision Precision) {
	s.network, s.a, s.b, s.admitsFrom, s.admitsBelow = n, a, b, 0, 0
	s.top, s.shift = (octavesBelow+octavesAbove)<<precision-1, 23-precision
	s.lowest = int32(math.Float32bits(float32(n.Scale/(1<<octavesBelow))) >> s.shift)
	if n.packed {
		s.whole.reset(n, a, b)
	}
}

func (s *Knapsack) holds(capacity float64) bool {
	return s.admitsFrom <= capacity && capacity < s.admitsBelow
}

// fill sorts the commodities that a capacity admits into the bins.
func (s *Knapsack) fill(capacity float64) {
	n := s.network
	s.admitsFrom, s.admitsBelow = capacity, math.Inf(1)
	if len(n.sortedNeeds) > 0 && capacity < n.sortedNeeds[len(n.sortedNeeds)-1] {
		s.admitsBelow = n.sortedNeeds[slices.IndexFunc(n.sortedNeeds, func(need float64) bool { return need > capacity })]
	}
	backward := int32(0)
	if n.Directed {
		backward = binsPerRun
	}
	if cap(s.difference) < len(n.Sizes) {
		s.difference, s.binOf = make([]float32, len(n.Sizes)), make([]uint16, len(n.Sizes))
	}
	s.difference, s.binOf = s.difference[:len(n.Sizes)], s.binOf[:len(n.Sizes)]
	from, to, needs := n.Potentials[s.a][:len(n.Sizes)], n.Potentials[s.b][:len(n.Sizes)], n.Needs[:len(n.Sizes)]
	differences, binOf, shift, lowest, top := s.difference, s.binOf, s.shift&31, s.lowest, s.top
	for k, size := range n.Sizes {
		difference := to[k] - from[k]
		if needs[k] > capacity {
			difference = 0
		}
		pattern := math.Float32bits(difference)
		magnitude := pattern &^ (1 << 31)
		at := (min(max(int32(magnitude>>shift)-lowest, 0), top) + int32(pattern)>>31&backward) & (allBins - 1)
		differences[k], binOf[k] = difference, uint16(at)
		s.bins[at].size += float64(size)
		s.bins[at].value += float64(size * math.Float32frombits(magnitude))
	}
	s.sumBins()
}

// sumBins empties the bins into the levels.
func (s *Knapsack) sumBins() {
	var used [allBins / 64]uint64
	words := int(s.top)/64 + 1
	if len(s.binOf) < 2*int(s.top) {
		for _, at := range s.binOf {
			used[at/64%uint16(len(used))] |= 1 << (at % 64)
		}
	} else {
		for word := range words {
			used[word], used[binsPerRun/64+word] = math.MaxUint64, math.MaxUint64
		}
	}
	for run := range s.runs {
		levels, sum := s.runs[run][:0], bin{}
		for word := run*binsPerRun/64 + words - 1; word >= run*binsPerRun/64; word-- {
			for rest := used[word]; rest != 0; {
				bit := bits.Len64(rest) - 1
				rest &^= 1 << bit
				if own := &s.bins[(64*word+bit)&(allBins-1)]; own.size > 0 {
					sum, *own = bin{sum.size + own.size, sum.value + own.value}, bin{}
					levels = append(levels, level{sum, 64*word + bit})
				}
			}
		}
		s.runs[run] = levels
	}
}

// floor is the least difference in a bin of a run.
func (s *Knapsack) floor(at int) float64 {
	if at == 0 {
		return 0
	}
	return float64(math.Float32frombits(uint32(s.lowest+int32(at)) << s.shift))
}

// critical returns the level in which the capacity runs out, or their number, and the sums above it.
func critical(run []level, capacity float64) (index int, above bin) {
	high := len(run)
	if high > 0 && run[high-1].size <= capacity {
		index = high
	}
	for index < high {
		if middle := (index + high) / 2; run[middle].size > capacity {
			high = middle
		} else {
			index = middle + 1
		}
	}
	if index > 0 {
		above = run[index-1].bin
	}
	return index, above
}

// Value returns at least the most that traffic within the capacity, in each direction, is worth.
func (s *Knapsack) Value(capacity float64) float64 {
	if s.network.packed {
		return s.whole.value(capacity, 0)
	}
	if !s.holds(capacity) {
		s.fill(capacity)
	}
	if s.network.OneSource {
		return max(s.runValue(0, capacity), s.runValue(1, capacity))
	}
	return s.runValue(0, capacity) + s.runValue(1, capacity)
}

// runValue is Value for one run. For any difference, that is at most capacity·difference plus what the
// commodities are worth above it.
func (s *Knapsack) runValue(run int, capacity float64) float64 {
	index, above := critical(s.runs[run], capacity)
	if index == len(s.runs[run]) {
		return above.value
	}
	own := &s.runs[run][index]
	at := own.at % binsPerRun
	value := own.value + s.floor(at)*(capacity-own.size)
	if other := above.value + s.floor(at+1)*(capacity-above.size); other < value && at < int(s.top) {
		return other
	}
	return value
}

// takesRun reports whether a link of a capacity carries the direction of a run.
func (s *Knapsack) takesRun(run int, capacity float64) bool {
	return !s.network.OneSource || s.runValue(0, capacity) >= s.runValue(1, capacity) == (run == 0)
}

// carry subtracts from the gradients the flow of the options, each built to its share.
func (s *Knapsack) carry(options []Option, built []float64, from, to []float32) {
	for run, levels := range s.runs {
		for _, l := range levels {
			s.shares[l.at] = 0
		}
		// Each option adds its share in two steps, which are summed upwards below.
		for i, o := range options {
			if built[i] == 0 || !s.takesRun(run, o.Capacity) {
				continue
			}
			index, above := critical(levels, o.Capacity)
			part := 0.0
			if index < len(levels) {
				part = (o.Capacity - above.size) / (levels[index].size - above.size)
				s.shares[levels[index].at] += float32(built[i] * part)
			}
			if index > 0 {
				s.shares[levels[index-1].at] += float32(built[i] * (1 - part))
			}
		}
		sum := float32(0)
		for _, l := range slices.Backward(levels) {
			sum += s.shares[l.at]
			s.shares[l.at] = sum
		}
		// Next to no difference moves no flow, which keeps the potentials from shaking.
		s.shares[run*binsPerRun] = 0
	}
	from, to, binOf := from[:len(s.difference)], to[:len(s.difference)], s.binOf[:len(s.difference)]
	for k, difference := range s.difference {
		flow := math.Float32frombits(math.Float32bits(s.shares[binOf[k]&(allBins-1)]) | math.Float32bits(difference)&(1<<31))
		from[k] += flow
		to[k] -= flow
	}
}
