package diagnose

import (
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// cut splits the possible backbone nodes in two. Its traffic runs between ends that are on opposite
// sides in every design, and so crosses its links, on one path or on many.
type cut struct {
	side          []int
	matrix        *instance.Matrix
	out, in       float64
	links         int
	total, widest float64
}

// sizingScenarios are those in which all traffic is still there, and enters the backbone where it
// did. Other failures may drop traffic or move it across a cut, and prove nothing.
func (q *inquiry) sizingScenarios() []instance.Scenario {
	end := slices.IndexFunc(q.Scenarios, func(s instance.Scenario) bool {
		return s.Failure.Kind != instance.Intact && s.Failure.Kind != instance.BackboneLink
	})
	if end < 0 {
		return q.Scenarios
	}
	return q.Scenarios[:end]
}

// tooNarrow reports a cut whose traffic does not fit in some scenario, if it is one.
func (q *inquiry) tooNarrow(c cut) bool {
	traffic, verb := c.out, "leave"
	if c.in > c.out {
		traffic, verb = c.in, "enter"
	}
	for _, scenario := range q.sizingScenarios() {
		capacity, state := c.total, ""
		if scenario.Failure.Kind == instance.BackboneLink {
			capacity, state = c.total-c.widest, " once the largest has failed"
		}
		limit := capacity * scenario.Usable
		// The margin on the whole matrix covers what running sums lose to rounding.
		if exceeds(traffic-1e-12*q.TotalTraffic, limit+1e-12*c.total) {
			q.add("CutTooNarrow", "at least %s must %s %s over the backbone%s, but with the largest link types the %s across that cut may carry %s%s",
				words.Rate(traffic), verb, q.names(slices.Sorted(slices.Values(c.side))), q.inMatrix(c.matrix),
				words.Count(c.links, "possible link"), words.Rate(limit), state)
			return true
		}
	}
	return false
}

func (q *inquiry) widest(edge int) float64 {
	options := q.Edges[edge].Options
	return options[len(options)-1].Capacity
}

// singleNodeCuts tries each node alone, where its router limits the links too.
func (q *inquiry) singleNodeCuts() {
	bound := make([][]int, len(q.Sites))
	for u, tops := range q.tops {
		if len(tops) == 1 {
			bound[tops[0]] = append(bound[tops[0]], u)
		}
	}
	for _, h := range q.Hubs {
		if len(bound[h]) == 0 || q.ctx.Err() != nil {
			continue
		}
		router, c := q.bestRouter(h, model.Backbone), cut{side: []int{h}}
		far := q.gravityAwayFrom(h)
		for i := range q.Matrices {
			if out, in := q.trafficAround(&q.Matrices[i], h, bound[h], far); c.matrix == nil || max(out, in) > max(c.out, c.in) {
				c.matrix, c.out, c.in = &q.Matrices[i], out, in
			}
		}
		var capacities []float64
		for _, e := range q.Sites[h].Edges {
			capacities = append(capacities, q.widest(e))
		}
		c.links = min(len(capacities), router.MaxBackboneLinks, q.MaxHubs-1)
		c.total, c.widest = sumOfLargest(capacities, c.links), sumOfLargest(capacities, min(1, c.links))
		if traffic := max(c.out, c.in); !q.tooNarrow(c) && exceeds(traffic, router.Capacity*q.MaxUtilization) {
			q.add("RouterCapacity", "at least %s must pass between %s and the rest of the backbone, but the largest router there takes links of %s in all%s",
				words.Rate(traffic), q.name(h), words.Rate(router.Capacity), q.atUtilization())
		}
	}
}

func (q *inquiry) atUtilization() string {
	if q.MaxUtilization == 1 {
		return ""
	}
	return fmt.Sprintf(", which may be %s full", words.Percent(q.MaxUtilization))
}

// trafficAround is the traffic between the locations bound to a node and the ends that cannot reach it.
func (q *inquiry) trafficAround(m *instance.Matrix, h int, bound []int, far gravity) (out, in float64) {
	for _, u := range bound {
		out, in = out+m.Send[u]*far.receive, in+m.Receive[u]*far.send
		for _, peer := range m.Sites[u].Peers {
			if !q.reaches(peer.Location, h) {
				out, in = out+peer.Out, in+peer.In
			}
		}
		for _, d := range m.Sites[u].ExitDemands {
			if !slices.Contains(q.Exits[d.Exit].Locations, h) {
				out, in = out+d.Out, in+d.In
			}
		}
	}
	return out, in
}

// gravity sums the gravity factors of some locations.
type gravity struct{ send, receive float64 }

// gravityAwayFrom sums over the locations that cannot reach a node.
func (q *inquiry) gravityAwayFrom(h int) (far gravity) {
	for v := range q.Sites {
		if !q.reaches(v, h) {
			far.send += q.Traffic.Send[v]
			far.receive += q.Traffic.Receive[v]
		}
	}
	return far
}

func (q *inquiry) reaches(u, h int) bool {
	_, found := slices.BinarySearch(q.tops[u], h)
	return found
}
