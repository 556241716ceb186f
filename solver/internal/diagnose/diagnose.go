// Package diagnose says, in the planner's words, why a problem has no valid design.
package diagnose

import (
	"context"
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// causesPerReason keeps a diagnosis short enough for a condition's message.
const causesPerReason = 3

// inquiry collects the causes found in one instance.
type inquiry struct {
	*instance.Instance
	ctx context.Context
	// tops holds, for each location, the backbone nodes that it could be or hang below, ascending.
	tops   [][]int
	causes []model.Cause
	found  map[string]int
	// eased holds the uplinks that the stranded locations would have in easier problems.
	eased map[easing]map[int][2][]instance.Uplink
}

// Obvious returns the causes that counting and graph searches prove, with no LP engine. Each alone
// rules out every design. Finding none proves nothing. Of a link's sizes it reads only those that
// are exact in any instance: the smallest that an Access location needs, and the largest.
func Obvious(in *instance.Instance) []model.Cause { return ObviousContext(context.Background(), in) }

// ObviousContext is Obvious, but skips the checks that are left when the context ends.
func ObviousContext(ctx context.Context, in *instance.Instance) []model.Cause {
	q := &inquiry{Instance: in, ctx: ctx, found: map[string]int{}, eased: map[easing]map[int][2][]instance.Uplink{}}
	// A stage runs only if those before it found nothing, or it would restate their causes.
	for _, stage := range [][]func(){
		{q.strandedSites, q.nodeCounts},
		{q.findTops, q.requiredLinks, q.coverage, q.ports, q.routerCapacity, q.connectivity, q.singlePointsOfFailure},
		{q.crowdedParents, q.singleNodeCuts, q.fixedWeights, q.delays},
		{q.sweptCuts},
		{q.unsplitPairs},
	} {
		for _, check := range stage {
			if ctx.Err() == nil {
				check()
			}
		}
		if len(q.causes) > 0 {
			break
		}
	}
	for i, cause := range slices.Backward(q.causes) {
		if more := q.found[cause.Reason] - causesPerReason; more > 0 {
			q.causes[i].Message += fmt.Sprintf(" (and %d more like it)", more)
			delete(q.found, cause.Reason)
		}
	}
	return q.causes
}

func (q *inquiry) add(reason, format string, args ...any) {
	if q.found[reason]++; q.found[reason] <= causesPerReason {
		q.causes = append(q.causes, model.Cause{Reason: reason, Message: fmt.Sprintf(format, args...)})
	}
}

func (q *inquiry) name(u int) string { return words.Name(q.Locations[u].Name) }

func (q *inquiry) names(locations []int) string {
	names := make([]string, len(locations))
	for i, u := range locations {
		names[i] = q.name(u)
	}
	return words.List(names)
}

func (q *inquiry) endName(end model.Endpoint) string { return EndName(q.Problem, end) }

// EndName names a location or an exit.
func EndName(p *model.Problem, end model.Endpoint) string {
	if end.IsExit {
		return "the exit " + words.Name(p.Exits[end.Index].Name)
	}
	return words.Name(p.Locations[end.Index].Name)
}

// inMatrix names a matrix where there are several.
func (q *inquiry) inMatrix(m *instance.Matrix) string {
	if len(q.Matrices) == 1 || m.Name == "" {
		return ""
	}
	return " (in the traffic of " + words.Name(m.Name) + ")"
}

// topsOf returns the backbone nodes at which an end's traffic could enter the intact backbone.
func (q *inquiry) topsOf(end model.Endpoint) []int {
	if end.IsExit {
		return q.Exits[end.Index].Locations
	}
	return q.tops[end.Index]
}

func (q *inquiry) findTops() {
	q.tops = make([][]int, len(q.Sites))
	for u, site := range q.Sites {
		var tops []int
		if site.Levels.Has(model.Backbone) {
			tops = append(tops, u)
		}
		for _, uplinks := range site.Uplinks {
			for _, l := range uplinks {
				tops = q.appendTops(tops, l)
			}
		}
		slices.Sort(tops)
		q.tops[u] = slices.Clone(slices.Compact(tops))
	}
}

func (q *inquiry) appendTops(tops []int, l instance.Uplink) []int {
	if l.ParentLevel == model.Backbone {
		return append(tops, l.Parent)
	}
	for _, above := range q.Sites[l.Parent].Uplinks[model.Aggregation] {
		tops = append(tops, above.Parent)
	}
	return tops
}

// bestRouter combines the highest limits of all models that a location may get on the given levels.
func (q *inquiry) bestRouter(u int, levels ...model.Level) (best instance.RouterChoice) {
	for _, level := range levels {
		if !q.Sites[u].Levels.Has(level) {
			continue
		}
		for _, r := range q.Sites[u].Routers[level] {
			best.Capacity = max(best.Capacity, r.Capacity)
			best.MaxChildren = max(best.MaxChildren, r.MaxChildren)
			best.MaxBackboneLinks = max(best.MaxBackboneLinks, r.MaxBackboneLinks)
		}
	}
	return best
}

// exceeds leaves a margin, so that rounding never passes for a proof.
func exceeds(need, limit float64) bool { return need > limit*(1+10*model.Slack) }
