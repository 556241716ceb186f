package weightspace

import (
	"math"
	"math/bits"
	"slices"
)

// path is a simple path, as its arcs.
type path struct {
	arcs []int
	to   int
}

func (p *Problem) tail(arc int) int {
	if arc%2 == 0 {
		return p.Links[arc/2].From
	}
	return p.Links[arc/2].To
}

// simplePaths lists the paths of a state by both their ends, and counts them.
func (p *Problem) simplePaths(state *State) (paths [][][]path, count int) {
	paths = make([][][]path, p.Nodes)
	var extend func(from, at int, arcs []int, visited uint)
	extend = func(from, at int, arcs []int, visited uint) {
		paths[from][at] = append(paths[from][at], path{slices.Clone(arcs), at})
		count++
		for arc := range 2 * len(p.Links) {
			next := p.tail(arc ^ 1)
			if p.tail(arc) == at && visited>>next&1 == 0 && (state.Down == nil || !state.Down[arc/2]) {
				extend(from, next, append(arcs, arc), visited|1<<next)
			}
		}
	}
	for from := range paths {
		paths[from] = make([][]path, p.Nodes)
		if from != state.DownNode {
			extend(from, from, nil, 1<<from)
		}
	}
	return paths, count
}

// selection is a set of rival paths, with the shortest of them under some weights.
type selection struct{ rivals, shortest []path }

func selectShortest(rivals []path, weights []int) selection {
	found, least := selection{rivals: rivals}, math.MaxInt
	for _, rival := range rivals {
		length := 0
		for _, arc := range rival.arcs {
			length += weights[arc]
		}
		if length < least {
			least, found.shortest = length, found.shortest[:0]
		}
		if length == least {
			found.shortest = append(found.shortest, rival)
		}
	}
	return found
}

// ends returns the nodes at which the shortest paths end.
func (s selection) ends() []int {
	var ends []int
	for _, p := range s.shortest {
		if !slices.Contains(ends, p.to) {
			ends = append(ends, p.to)
		}
	}
	return ends
}

// eachShare visits the arcs of some paths between two nodes, once for each path, with that path's share
// when every node splits equally among its next hops.
func (p *Problem) eachShare(paths []path, visit func(arc int, share float64)) {
	var nextHops [mostNodes]uint32
	for _, way := range paths {
		for _, arc := range way.arcs {
			nextHops[p.tail(arc)] |= 1 << arc
		}
	}
	for _, way := range paths {
		share := 1.0
		for _, arc := range way.arcs {
			share /= float64(bits.OnesCount32(nextHops[p.tail(arc)]))
		}
		for _, arc := range way.arcs {
			visit(arc, share)
		}
	}
}
