package enumerate

import (
	"math/bits"
	"slices"
)

// ofPair returns the leading paths that belong to one pair.
func ofPair(paths []path) []path {
	end := 1
	for end < len(paths) && paths[end].pair == paths[0].pair {
		end++
	}
	return paths[:end]
}

// arcsOf returns the arcs that all of the paths use, and those that some do.
func arcsOf(paths []path) (all, some uint64) {
	all = ^uint64(0)
	for i := range paths {
		all, some = all&paths[i].arcs, some|paths[i].arcs
	}
	return all, some
}

// decide gives a pair a path, and leaves the state those of the open paths that agree with it. It
// reports false if a pair has none left. open may be the state's own.
func (s *Search) decide(st *state, chosen path, open []path) bool {
	s.decided = append(s.decided, chosen)
	st.decided.carry(chosen.arcs, &s.pairs[chosen.pair])
	s.Work += len(open)
	kept := slices.Grow(st.open[:0], len(open))
	for len(open) > 0 {
		paths, before := ofPair(open), len(kept)
		if open = open[len(paths):]; paths[0].pair == chosen.pair {
			continue
		}
		for i := range paths {
			if agrees(&chosen, &paths[i]) {
				kept = append(kept, paths[i])
			}
		}
		if len(kept) == before {
			return false
		}
	}
	st.open = kept
	return true
}

// propagate works out all that follows from the open paths and the sizes, and reports false if that
// leaves no routing.
func (s *Search) propagate(st *state) bool {
	for s.decideOnlyPaths(st) && s.boundLoads(st) {
		before := len(st.open)
		if !s.dropOverloading(st) {
			break
		}
		if len(st.open) == before {
			return true
		}
	}
	return false
}

func (s *Search) decideOnlyPaths(st *state) bool {
	for at := 0; at < len(st.open); {
		paths, before := ofPair(st.open[at:]), len(st.open)
		switch {
		case len(paths) > 1:
			at += len(paths)
		case !s.decide(st, paths[0], st.open):
			return false
		case len(st.open) < before-1:
			at = 0
		}
	}
	return true
}

// boundLoads sums what each arc must and can carry, and drops the sizes that are too small.
func (s *Search) boundLoads(st *state) bool {
	st.least, st.most = st.decided, st.decided
	for rest := st.open; len(rest) > 0; {
		paths := ofPair(rest)
		rest = rest[len(paths):]
		all, some := arcsOf(paths)
		st.least.carry(all, &s.pairs[paths[0].pair])
		st.most.carry(some, &s.pairs[paths[0].pair])
	}
	s.Work += 4*len(st.open) + 100
	for i, l := range s.links {
		for load := max(st.least[2*i], st.least[2*i+1]); l.Sizes[st.first[i]].Capacity < load; st.first[i]++ {
			if st.first[i] == st.last[i] {
				return false
			}
		}
	}
	return true
}

// dropOverloading drops the paths for which the largest sizes have no room.
func (s *Search) dropOverloading(st *state) bool {
	kept := st.open[:0]
	for rest := st.open; len(rest) > 0; {
		paths, before := ofPair(rest), len(kept)
		rest = rest[len(paths):]
		own, full := &s.pairs[paths[0].pair], uint64(0)
		all, some := arcsOf(paths)
		for arcs := some &^ all; arcs != 0; arcs &= arcs - 1 {
			arc := bits.TrailingZeros64(arcs) & 63
			if largest := s.links[arc/2].Sizes[st.last[arc/2]].Capacity; st.least[arc]+own.there > largest || st.least[arc^1]+own.back > largest {
				full |= 1 << arc
			}
		}
		for i := range paths {
			if paths[i].arcs&full == 0 {
				kept = append(kept, paths[i])
			}
		}
		if len(kept) == before {
			return false
		}
	}
	st.open = kept
	return true
}
