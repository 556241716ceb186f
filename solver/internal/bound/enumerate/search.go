package enumerate

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
)

// Routing is a path for each pair with traffic, and the cheapest sizes that carry them.
type Routing struct {
	Routes []Route
	// Sizes follows the links.
	Sizes []int
	Cost  float64
}

// Branch is the routings of a network that have some paths in common. It is immutable.
type Branch struct {
	// Route is the last of those paths. Bound holds for the routings that beat the target.
	Route Route
	Bound float64

	network *Network
	earlier *Branch
	path    path
	prices  []float64
}

// Root returns the branch of all routings.
func (n *Network) Root() *Branch {
	b := &Branch{Bound: math.Inf(-1), network: n}
	for _, l := range n.links {
		first, last := l.Sizes[0], l.Sizes[len(l.Sizes)-1]
		rate := max(last.Cost-first.Cost, 0) / last.Capacity / 2
		b.prices = append(b.prices, rate, rate)
	}
	return b
}

// Search works on branches. The zero value is ready, and each goroutine needs its own.
type Search struct {
	// Target is the finite cost below which routings are wanted.
	Target float64
	// Found is given each such routing. It may lower Target, or end the search by returning false.
	Found func(Routing) bool
	// Work grows by about one for each two nanoseconds.
	Work int

	*Network
	states  []*state
	decided []path
	// A dive ends at workLimit. It is tried on branches with at most divePaths open paths, which adapts.
	workLimit int
	divePaths float64
	refused   bool
}

// state is a node of the search.
type state struct {
	// open holds the paths that are left for the undecided pairs.
	open []path
	// decided is the load of the other pairs. least and most bound the whole load.
	decided, least, most arcValues
	prices               arcValues
	// The sizes that are left for each link are those from first to last.
	first, last [MostLinks]int32
}

// Explore shows Found the routings of a branch, or returns smaller branches that hold those it has not
// shown. It reports false if Found has ended it.
func (s *Search) Explore(b *Branch) (left []*Branch, ok bool) {
	s.Network, s.decided, s.refused = b.network, s.decided[:0], false
	st, steps := s.restore(b), branchSteps
	if b.earlier == nil {
		steps = rootSteps
	}
	if st == nil {
		return nil, true
	}
	bound, paths := s.tighten(st, steps)
	if paths == nil {
		return nil, !s.refused
	}
	if s.divePaths = cmp.Or(s.divePaths, firstDivePaths); float64(len(st.open)) <= s.divePaths {
		began := s.Work
		s.workLimit = began + diveWork
		paths = paths[s.dive(0, paths):]
		if len(paths) > 0 {
			s.divePaths /= divePathsCut
		} else if float64(len(st.open)) > s.divePaths/2 {
			s.divePaths *= divePathsGrowth
		}
	}
	return s.divide(b, st, bound, paths), !s.refused
}

// restore returns the state of a branch, or nil if it has no routing.
func (s *Search) restore(b *Branch) *state {
	st, open := s.stateAt(0), s.paths
	*st = state{open: st.open[:0]}
	copy(st.prices[:], b.prices)
	for i, l := range s.links {
		st.last[i] = int32(len(l.Sizes) - 1)
	}
	if b.earlier == nil {
		st.open = append(st.open, open...)
	}
	for ; b.earlier != nil; b, open = b.earlier, st.open {
		if !s.decide(st, b.path, open) {
			return nil
		}
	}
	return st
}

func (s *Search) divide(b *Branch, st *state, bound float64, paths []path) []*Branch {
	var left []*Branch
	prices := slices.Clone(st.prices[:2*len(s.links)])
	for i := range paths {
		left = append(left, &Branch{s.route(&paths[i]), bound + paths[i].surcharge, s.Network, b, paths[i], prices})
	}
	return left
}

func (s *Search) stateAt(depth int) *state {
	if depth == len(s.states) {
		s.states = append(s.states, &state{})
	}
	return s.states[depth]
}

// tighten returns the state's bound and the paths of the pair to decide next, cheapest first. They are
// nil if the state is settled.
func (s *Search) tighten(st *state, steps int) (bound float64, paths []path) {
	if !s.propagate(st) {
		return 0, nil
	}
	if len(st.open) > 0 {
		if bound = s.ascend(st, steps); bound >= s.Target || s.dropDear(st, s.Target-bound) && !s.propagate(st) {
			return 0, nil
		}
	}
	if len(st.open) == 0 {
		s.report(st)
		return 0, nil
	}
	paths = s.pairToDecide(st)
	slices.SortFunc(paths, func(p, q path) int { return cmp.Compare(p.surcharge, q.surcharge) })
	return bound, paths
}

// dive searches depth first below each of the paths, and returns how many it has finished.
func (s *Search) dive(depth int, paths []path) int {
	parent, child, decided := s.states[depth], s.stateAt(depth+1), len(s.decided)
	for i := range paths {
		if s.Work > s.workLimit || s.refused {
			return i
		}
		open := child.open
		*child = *parent
		child.open = open
		var next []path
		if s.decide(child, paths[i], parent.open) {
			_, next = s.tighten(child, diveSteps)
		}
		finished := next == nil || s.dive(depth+1, next) == len(next)
		if s.decided = s.decided[:decided]; !finished {
			return i
		}
	}
	return len(paths)
}

// pairToDecide prefers much traffic, few alternatives, and long paths, which also decide their parts.
func (s *Search) pairToDecide(st *state) (best []path) {
	most := -1.0
	for rest := st.open; len(rest) > 0; {
		paths := ofPair(rest)
		rest = rest[len(paths):]
		own, hops := &s.pairs[paths[0].pair], MostLinks
		for i := range paths {
			hops = min(hops, bits.OnesCount64(paths[i].arcs))
		}
		if score := (own.there + own.back) * float64(hops*hops) / float64(len(paths)); score > most {
			best, most = paths, score
		}
	}
	return best
}

// report shows Found the routing of a state with no open pair, if it beats the target.
func (s *Search) report(st *state) {
	var cheapest [MostLinks]int
	cost := 0.0
	for i, l := range s.links {
		cheapest[i] = int(st.first[i])
		for k := st.first[i]; k <= st.last[i]; k++ {
			if l.Sizes[k].Cost < l.Sizes[cheapest[i]].Cost {
				cheapest[i] = int(k)
			}
		}
		cost += l.Sizes[cheapest[i]].Cost
	}
	if cost >= s.Target {
		return
	}
	r := Routing{Sizes: slices.Clone(cheapest[:len(s.links)]), Cost: cost}
	for i := range s.decided {
		r.Routes = append(r.Routes, s.route(&s.decided[i]))
	}
	s.refused = !s.Found(r)
}
