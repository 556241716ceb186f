package diagnose

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/model"
)

const (
	// longestPath, in multiples of the slowest link, is the delay up to which paths are told apart.
	longestPath = 64
	// farthestSweeps is how often the search for the slowest pair goes on from the farthest location.
	farthestSweeps = 4
)

// fastestPaths are those over all candidate links at once. No design has faster ones.
type fastestPaths struct {
	*routing.PathTree
	graph *routing.Adjacency
	// lengths are delays rounded down to multiples of stepMs. In transit, the arcs into locations
	// without a router are down.
	lengths, transit []int32
	stepMs           float64
}

func (q *inquiry) newFastestPaths() *fastestPaths {
	var (
		ends   [][2]int
		delays []float64
	)
	for _, e := range q.Edges {
		ends, delays = append(ends, [2]int{e.A, e.B}), append(delays, e.DelayMs)
	}
	for u, site := range q.Sites {
		for _, l := range slices.Concat(site.Uplinks[model.Access], site.Uplinks[model.Aggregation]) {
			ends, delays = append(ends, [2]int{u, l.Parent}), append(delays, l.DelayMs)
		}
	}
	if len(delays) == 0 || slices.Max(delays) == 0 {
		return nil
	}
	f := &fastestPaths{graph: routing.NewAdjacency(len(q.Sites), ends), stepMs: slices.Max(delays) * longestPath / routing.Down}
	f.PathTree = routing.NewPathTree(f.graph)
	for arc, head := range f.graph.Head {
		length := int32(delays[arc/2] / f.stepMs)
		f.lengths = append(f.lengths, length)
		if q.Sites[head].Levels == model.LevelsOf(model.Access) {
			length = routing.Down
		}
		f.transit = append(f.transit, length)
	}
	return f
}

// measure finds the delays to the nearest of some locations.
func (f *fastestPaths) measure(locations []int) {
	lengths, targets := slices.Clone(f.transit), []int32(nil)
	for _, t := range locations {
		targets = append(targets, int32(t))
		for _, n := range f.graph.Out[t] {
			lengths[n.Arc^1] = f.lengths[n.Arc^1]
		}
	}
	f.Grow(lengths, targets...)
}

// delays reports the limits that not even the fastest path meets.
func (q *inquiry) delays() {
	if q.MaxDelayMs == 0 && len(q.DelayLimits) == 0 {
		return
	}
	f := q.newFastestPaths()
	if f == nil {
		return
	}
	check := func(limit model.DelayLimit, location int) {
		if ms := f.stepMs * float64(f.Distance[location]); exceeds(ms, limit.MaxMs) {
			q.add("DelayLimit", "the fastest path over candidate links from %s to %s takes %.4g ms, but maxDelayMs is %g",
				q.endName(limit.From), q.endName(limit.To), ms, limit.MaxMs)
		}
	}
	if q.MaxDelayMs > 0 {
		from, to := 0, 0
		for range farthestSweeps {
			to = from
			f.measure([]int{to})
			from = int(f.Order[len(f.Order)-1])
		}
		check(model.DelayLimit{From: model.Endpoint{Index: from}, To: model.Endpoint{Index: to}, MaxMs: q.MaxDelayMs}, from)
	}
	// Delays are the same both ways, so one search serves all limits of an exit or a destination.
	searches, measured := pathSteps/(len(f.lengths)+len(q.Sites)), model.Endpoint{Index: model.None}
	for _, limit := range slices.SortedStableFunc(slices.Values(q.DelayLimits), byAnchor) {
		anchor, other := anchorOf(limit)
		if anchor != measured {
			if searches < 0 || q.ctx.Err() != nil {
				return
			}
			searches--
			measured = anchor
			f.measure(q.locationsOf(anchor))
		}
		check(limit, other)
	}
}

// anchorOf returns a limit's exit, or else its destination, and the location at its other end.
func anchorOf(limit model.DelayLimit) (anchor model.Endpoint, other int) {
	if limit.From.IsExit {
		return limit.From, limit.To.Index
	}
	return limit.To, limit.From.Index
}

// byAnchor puts exits first, since they have the most limits.
func byAnchor(a, b model.DelayLimit) int {
	key := func(limit model.DelayLimit) int {
		anchor, _ := anchorOf(limit)
		if anchor.IsExit {
			return -1 - anchor.Index
		}
		return anchor.Index
	}
	return cmp.Compare(key(a), key(b))
}

func (q *inquiry) locationsOf(end model.Endpoint) []int {
	if end.IsExit {
		return q.Exits[end.Index].Locations
	}
	return []int{end.Index}
}
