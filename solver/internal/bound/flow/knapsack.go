package flow

import (
	"math"
	"sort"
)

// Precision is the base-2 logarithm of the number of bins in an octave.
type Precision uint

// The precisions for the ascent and for an inequality.
const (
	coarse Precision = 3
	Fine   Precision = 6
)

// The bins span from Scale/2^octavesBelow up to Scale·2^octavesAbove.
const octavesBelow, octavesAbove = 7, 6

type bin struct{ size, value float64 }

// Knapsack holds the commodities on one link, in bins by their difference of potentials.
type Knapsack struct {
	network *Network
	a, b    int
	// The bins hold the commodities that capacities from admitsFrom up to admitsBelow admit.
	admitsFrom, admitsBelow float64
	// bins holds one run for each direction, or one for both. After fill each bin sums itself and all
	// above it.
	bins       []bin
	run        int
	lowest     uint32
	shift      Precision
	difference []float32
	binOf      []uint16
	shares     []float32
}

// Reset turns to the link between two nodes.
func (s *Knapsack) Reset(n *Network, a, b int, precision Precision) {
	s.network, s.a, s.b, s.admitsFrom, s.admitsBelow = n, a, b, 0, 0
	s.run, s.shift = (octavesBelow+octavesAbove)<<precision, 23-precision
	s.lowest = math.Float32bits(float32(n.Scale/(1<<octavesBelow))) >> s.shift
}

func (s *Knapsack) holds(capacity float64) bool {
	return s.admitsFrom <= capacity && capacity < s.admitsBelow
}

// fill sorts the commodities that a capacity admits into the bins.
func (s *Knapsack) fill(capacity float64) {
	n := s.network
	s.admitsFrom, s.admitsBelow = capacity, math.Inf(1)
	if next := sort.Search(len(n.sortedNeeds), func(i int) bool { return n.sortedNeeds[i] > capacity }); next < len(n.sortedNeeds) {
		s.admitsBelow = n.sortedNeeds[next]
	}
	backward := int32(0)
	if n.Directed {
		backward = int32(s.run)
	}
	s.bins = append(s.bins[:0], make([]bin, s.run+int(backward))...)
	if cap(s.difference) < len(n.Sizes) {
		s.difference, s.binOf = make([]float32, len(n.Sizes)), make([]uint16, len(n.Sizes))
	}
	s.difference, s.binOf = s.difference[:len(n.Sizes)], s.binOf[:len(n.Sizes)]
	from, to := n.Potentials[s.a][:len(n.Sizes)], n.Potentials[s.b][:len(n.Sizes)]
	needs := n.Needs[:len(n.Sizes)]
	bins, differences, binOf, shift, lowest, top := s.bins, s.difference, s.binOf, s.shift&31, int32(s.lowest), int32(s.run-1)
	for k, size := range n.Sizes {
		difference := to[k] - from[k]
		if needs[k] > capacity {
			difference = 0
		}
		bits := math.Float32bits(difference)
		magnitude := bits &^ (1 << 31)
		at := min(max(int32(magnitude>>shift)-lowest, 0), top) + int32(bits)>>31&backward
		differences[k], binOf[k] = difference, uint16(at)
		bins[at].size += float64(size)
		bins[at].value += float64(size * math.Float32frombits(magnitude))
	}
	for start := 0; start < len(bins); start += s.run {
		var sum bin
		for i := start + s.run - 1; i >= start; i-- {
			sum = bin{sum.size + bins[i].size, sum.value + bins[i].value}
			bins[i] = sum
		}
	}
}

// floor is the least difference in a bin.
func (s *Knapsack) floor(at int) float64 {
	if at == 0 {
		return 0
	}
	return float64(math.Float32frombits((s.lowest + uint32(at)) << s.shift))
}

// critical returns the bin in which the capacity runs out, or 0.
func critical(run []bin, capacity float64) int {
	low, high := 0, len(run)
	for high-low > 1 {
		if middle := (low + high) / 2; run[middle].size > capacity {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// Value returns at least the most that traffic within the capacity, in each direction, is worth.
func (s *Knapsack) Value(capacity float64) float64 {
	if !s.holds(capacity) {
		s.fill(capacity)
	}
	forward := s.runValue(0, capacity)
	switch {
	case s.network.OneSource:
		return max(forward, s.runValue(s.run, capacity))
	case s.network.Directed:
		return forward + s.runValue(s.run, capacity)
	default:
		return forward
	}
}

// runValue is Value for one run of bins. For any level, that is at most capacity·level plus what the
// commodities are worth above the level.
func (s *Knapsack) runValue(start int, capacity float64) float64 {
	run := s.bins[start : start+s.run]
	at := critical(run, capacity)
	value := run[at].value + s.floor(at)*(capacity-run[at].size)
	if at+1 < len(run) {
		value = min(value, run[at+1].value+s.floor(at+1)*(capacity-run[at+1].size))
	}
	return value
}

// takesRun reports whether a link of a capacity carries the direction of a run.
func (s *Knapsack) takesRun(start int, capacity float64) bool {
	return !s.network.OneSource || s.runValue(0, capacity) >= s.runValue(s.run, capacity) == (start == 0)
}

// carry subtracts from the gradients the flow of the options, each built to its share.
func (s *Knapsack) carry(options []Option, built []float64, from, to []float32) {
	s.shares = append(s.shares[:0], make([]float32, len(s.bins))...)
	shares := s.shares
	for start := 0; start < len(s.bins); start += s.run {
		run := s.bins[start : start+s.run]
		// Each option adds its share in two steps, which are summed upwards below.
		for i, o := range options {
			if built[i] == 0 || !s.takesRun(start, o.Capacity) {
				continue
			}
			at, above := critical(run, o.Capacity), 0.0
			if at+1 < len(run) {
				above = run[at+1].size
			}
			part := min((o.Capacity-above)/max(run[at].size-above, 1e-9), 1)
			shares[start+at] += float32(built[i] * part)
			if at+1 < len(run) {
				shares[start+at+1] += float32(built[i] * (1 - part))
			}
		}
		sum := float32(0)
		for i, step := range shares[start : start+s.run] {
			sum += step
			shares[start+i] = sum
		}
		// Next to no difference moves no flow, which keeps the potentials from shaking.
		shares[start] = 0
	}
	from, to, binOf := from[:len(s.difference)], to[:len(s.difference)], s.binOf[:len(s.difference)]
	for k, difference := range s.difference {
		flow := math.Float32frombits(math.Float32bits(shares[binOf[k]]) | math.Float32bits(difference)&(1<<31))
		from[k] += flow
		to[k] -= flow
	}
}
