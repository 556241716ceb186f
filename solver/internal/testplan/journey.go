package testplan

import (
	"math/bits"
	"slices"
)

// choice is a bit set of a journey's paths, or of an exit's locations: those that are shortest.
type choice uint32

func (c choice) size() int { return bits.OnesCount32(uint32(c)) }

func (c choice) first() int { return bits.TrailingZeros32(uint32(c)) }

func (c choice) has(i int) bool { return c>>i&1 == 1 }

// parts lists the subsets of a choice: its single members, and then the larger ones if ties may be.
func (c choice) parts(ties bool) []choice {
	var parts []choice
	for rest := c; rest != 0; rest &= rest - 1 {
		parts = append(parts, 1<<rest.first())
	}
	for part := c; ties && part != 0; part = (part - 1) & c {
		if part.size() > 1 {
			parts = append(parts, part)
		}
	}
	return parts
}

// journey is a pair of nodes with all its paths. With symmetric weights it serves both directions.
type journey struct {
	from, to int
	paths    []*path
	// trips is by state.
	trips  []int
	splits [2]map[choice]*split
}

// split is how one unit of traffic spreads over the arcs, and the delay of its slowest path.
type split struct {
	arcs   []int
	shares []float64
	ms     float64
}

// split returns the spread from one end of a journey, if the chosen paths are the shortest.
func (g *graph) split(j *journey, from int, chosen choice) *split {
	back := 0
	if from != j.from {
		back = 1
	}
	if known := j.splits[back][chosen]; known != nil {
		return known
	}
	var ways [][]int
	for i, p := range j.paths {
		if !chosen.has(i) {
			continue
		}
		way := slices.Clone(p.arcs)
		for k := range way {
			way[k] ^= back
		}
		if back == 1 {
			slices.Reverse(way)
		}
		ways = append(ways, way)
	}
	s := &split{}
	g.spread(s, ways, 1, 0)
	if j.splits[back] == nil {
		j.splits[back] = map[choice]*split{}
	}
	j.splits[back][chosen] = s
	return s
}

// spread shares traffic equally among the first arcs of some ways from one node, and follows each.
func (g *graph) spread(s *split, ways [][]int, share, ms float64) {
	if len(ways[0]) == 0 {
		s.ms = max(s.ms, ms)
		return
	}
	var hops []int
	rests := map[int][][]int{}
	for _, way := range ways {
		if rests[way[0]] == nil {
			hops = append(hops, way[0])
		}
		rests[way[0]] = append(rests[way[0]], way[1:])
	}
	share /= float64(len(hops))
	for _, arc := range hops {
		s.arcs, s.shares = append(s.arcs, arc), append(s.shares, share)
		g.spread(s, rests[arc], share, ms+g.delays[arc/2])
	}
}
