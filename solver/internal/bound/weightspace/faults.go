package weightspace

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// routed is one state under some weights.
type routed struct {
	*search
	*State
	// pairs is indexed by two nodes, and exits by exit and node.
	pairs, exits [][]selection
	// smallest is the conflict with the fewest conditions so far, or nil.
	smallest *conflict
}

// smallestConflict returns why the weights are not valid, or nil if they are. Ties come last, since
// most of them have nothing to do with why no weights are valid.
func (s *search) smallestConflict(weights []int) *conflict {
	var fault, tie *conflict
	for i := range s.States {
		r := s.route(i, weights)
		if r == nil {
			return &conflict{link: model.None}
		}
		r.smallest = fault
		if i == 0 {
			r.checkDelays()
		}
		for m := range r.Demands {
			r.checkLoads(&r.Demands[m])
		}
		fault, r.smallest = r.smallest, tie
		if fault == nil && s.Routing == model.UniquePaths {
			r.checkTies()
		}
		tie = r.smallest
	}
	return cmp.Or(fault, tie)
}

// route returns nil if the state is not connected.
func (s *search) route(state int, weights []int) *routed {
	r := &routed{search: s, State: &s.States[state], pairs: make([][]selection, s.Nodes), exits: make([][]selection, len(s.Exits))}
	for from, paths := range s.paths[state] {
		r.pairs[from] = make([]selection, s.Nodes)
		for to, rivals := range paths {
			if len(rivals) == 0 && from != r.DownNode && to != r.DownNode {
				return nil
			}
			r.pairs[from][to] = selectShortest(rivals, weights)
		}
	}
	for exit, nodes := range s.Exits {
		for _, paths := range s.paths[state] {
			var rivals []path
			for _, to := range nodes {
				rivals = append(rivals, paths[to]...)
			}
			r.exits[exit] = append(r.exits[exit], selectShortest(rivals, weights))
		}
	}
	return r
}

func (r *routed) note(c *conflict) {
	if r.smallest == nil || len(c.conditions) < len(r.smallest.conditions) {
		r.smallest = c
	}
}

func (r *routed) checkTies() {
	check := func(chosen selection) {
		if len(chosen.shortest) > 1 {
			c := &conflict{link: model.None}
			r.compare(c, chosen.shortest[1], chosen.shortest[0], 0)
			r.keepShortest(c, chosen.shortest[0], chosen.rivals)
			r.note(c)
		}
	}
	for from := range r.Nodes {
		for _, chosen := range r.pairs[from] {
			check(chosen)
		}
		for exit := range r.exits {
			if slices.ContainsFunc(r.Demands, func(d Demand) bool { return d.ExitIn[exit][from]+d.ExitOut[exit][from] > 0 }) {
				check(r.exits[exit][from])
			}
		}
	}
}

func (r *routed) checkDelays() {
	for _, limit := range r.Delays {
		from, to := limit.From.Index, limit.To.Index
		switch {
		case limit.To.IsExit:
			r.checkDelay(r.exits[to][from], limit.MaxMs, nil, path{})
		case limit.From.IsExit:
			nearest := r.exits[from][to]
			for _, way := range nearest.shortest {
				r.checkDelay(r.pairs[way.to][to], limit.MaxMs, nearest.rivals, way)
			}
		default:
			r.checkDelay(r.pairs[from][to], limit.MaxMs, nil, path{})
		}
	}
}

// checkDelay notes the slow paths of a selection, which counts as long as toExit beats its rivals.
func (r *routed) checkDelay(chosen selection, limit float64, exitRivals []path, toExit path) {
	for _, way := range chosen.shortest {
		delay := 0.0
		for _, arc := range way.arcs {
			delay += r.Links[arc/2].DelayMs
		}
		if delay > limit {
			c := &conflict{link: model.None}
			r.keepShortest(c, way, chosen.rivals)
			r.keepShortest(c, toExit, exitRivals)
			r.note(c)
		}
	}
}

// stream is the traffic on an arc that follows from one selection of paths, and perhaps one of exits.
type stream struct {
	rate         float64
	paths, exits *selection
}

func (r *routed) checkLoads(d *Demand) {
	streams := make([][]stream, 2*len(r.Links))
	carry := func(rate float64, from, to int, exits *selection) {
		if rate == 0 {
			return
		}
		paths := &r.pairs[from][to]
		r.eachShare(r.inUse(*paths).shortest, func(arc int, share float64) {
			streams[arc] = append(streams[arc], stream{rate * share, paths, exits})
		})
	}
	for from := range r.Nodes {
		for to, rate := range d.Traffic[from] {
			carry(rate, from, to, nil)
		}
		for exit := range r.exits {
			nearest := &r.exits[exit][from]
			ends := r.inUse(*nearest).ends()
			for _, end := range ends {
				carry(d.ExitOut[exit][from]/float64(len(ends)), from, end, nearest)
				carry(d.ExitIn[exit][from]/float64(len(ends)), end, from, nearest)
			}
		}
	}
	for arc := range streams {
		r.checkArc(arc/2, streams[arc])
	}
}

func (r *routed) inUse(chosen selection) selection {
	if r.Routing == model.UniquePaths {
		chosen.shortest = chosen.shortest[:min(len(chosen.shortest), 1)]
	}
	return chosen
}

// checkArc blames an overload on the fewest streams that cause it.
func (r *routed) checkArc(link int, streams []stream) {
	// Sums taken in another order must not turn a full link into an overloaded one.
	const rounding = 1 - 1e-12
	slices.SortStableFunc(streams, func(a, b stream) int { return cmp.Compare(b.rate, a.rate) })
	needed := 0.0
	for i := range streams {
		needed += streams[i].rate / r.Usable * rounding
		if needed <= r.Links[link].Capacity {
			continue
		}
		c := &conflict{link: link, needed: needed}
		for _, blamed := range streams[:i+1] {
			r.keepSelection(c, *blamed.paths)
			if blamed.exits != nil {
				r.keepSelection(c, *blamed.exits)
			}
		}
		r.note(c)
		return
	}
}
