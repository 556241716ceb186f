package verify

import (
	"math"

	"github.com/netplanner/netplanner/solver/model"
)

// detour is the next hops that one lane's outage gives a node whose distance stays.
type detour struct {
	lane int
	hops []hop
	// earlier is one more than the index of the node's previous detour, or 0.
	earlier int32
}

// surpluses are differences from the intact flows, on their way to a destination. Neighbouring
// failures send theirs much the same way, so several travel together, each in a lane of its own: a
// row of surplus or load has the matrices of the first lane, then those of the second, and so on.
type surpluses struct {
	matrices int
	// surplus is by rank, and load by arc.
	surplus, load table
	// waiting holds the nodes with a surplus that are, in its lane, as far away as in the intact network.
	waiting rankSet
	// lastDetour is by rank, and counts as detour.earlier does.
	lastDetour []int32
	detoured   []int32
	detours    []detour
	detourHops []hop
	// trace is what rounding may leave of surpluses that cancel.
	trace float64
}

func newSurpluses(nodes, lanes, matrices int) surpluses {
	return surpluses{matrices: matrices, surplus: newTable(nodes, lanes*matrices), waiting: newRankSet(nodes), lastDetour: make([]int32, nodes)}
}

// in returns one lane of a table's row.
func (s *surpluses) in(t table, row int32, lane int) []float64 {
	from := int(row)*t.width + lane*s.matrices
	return t.values[from : from+s.matrices]
}

func (s *surpluses) addDetour(rank int32, lane int, hops []hop) {
	from := len(s.detourHops)
	s.detourHops = append(s.detourHops, hops...)
	s.detours = append(s.detours, detour{lane, s.detourHops[from:], s.lastDetour[rank]})
	s.lastDetour[rank] = int32(len(s.detours))
	s.detoured = append(s.detoured, rank)
}

// deliver carries all that waits towards the destination, farthest node first, so that surpluses meet.
// Each travels until it cancels or arrives.
func (s *surpluses) deliver(t *tree) {
	for rank := s.waiting.takeHighest(); rank != model.None; rank = s.waiting.takeHighest() {
		for i := s.lastDetour[rank]; i > 0; i = s.detours[i-1].earlier {
			s.takeDetour(int32(rank), &s.detours[i-1])
		}
		rates := s.surplus.row(rank)
		if s.matters(rates) {
			s.spread(rates, t.hopsOfRank(int32(rank)))
		}
		clear(rates)
	}
	for _, rank := range s.detoured {
		s.lastDetour[rank] = 0
	}
	s.detoured, s.detours, s.detourHops, s.trace = s.detoured[:0], s.detours[:0], s.detourHops[:0], 0
}

func (s *surpluses) matters(rates []float64) bool {
	sum := 0.0
	for _, rate := range rates {
		sum += math.Abs(rate)
	}
	return !(sum <= s.trace)
}

func (s *surpluses) spread(rates []float64, hops []hop) {
	share := 1 / float64(len(hops))
	for _, h := range hops {
		load, surplus := s.load.row(int(h.arc))[:len(rates)], s.surplus.row(int(h.rank))[:len(rates)]
		for k, rate := range rates {
			load[k] += rate * share
			surplus[k] += rate * share
		}
		s.waiting.add(h.rank)
	}
}

func (s *surpluses) takeDetour(rank int32, d *detour) {
	rates, share := s.in(s.surplus, rank, d.lane), 1/float64(len(d.hops))
	for _, h := range d.hops {
		addScaled(s.in(s.load, h.arc, d.lane), rates, share)
		addScaled(s.in(s.surplus, h.rank, d.lane), rates, share)
		s.waiting.add(h.rank)
	}
	clear(rates)
}
