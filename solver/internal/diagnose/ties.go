package diagnose

import (
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// pathSteps bounds the shortest-path searches of one check.
const pathSteps = 20_000_000

// WeightedLink is a possible backbone link between two locations.
type WeightedLink struct {
	A, B int
	// Weight and ReverseWeight are 0 unless they are fixed.
	Weight, ReverseWeight int
	// Certain links are in every design.
	Certain bool
}

// FixedTie finds two equally short paths over certain links with fixed weights, which no other path
// can undercut even if every free weight is 1. That rules out unique paths.
func FixedTie(p *model.Problem, links []WeightedLink) []model.Cause {
	if p.Routing == model.ECMP {
		return nil
	}
	var (
		ends          [][2]int
		fixed, lowest []int32
		targets       []int
	)
	for _, l := range links {
		ends = append(ends, [2]int{l.A, l.B})
		lowest = append(lowest, int32(max(l.Weight, 1)), int32(max(l.ReverseWeight, 1)))
		if l.Certain && l.Weight > 0 {
			fixed = append(fixed, int32(l.Weight), int32(l.ReverseWeight))
			targets = append(targets, l.A, l.B)
		} else {
			fixed = append(fixed, routing.Down, routing.Down)
		}
	}
	if len(targets) == 0 {
		return nil
	}
	slices.Sort(targets)
	targets = slices.Compact(targets)
	g := routing.NewAdjacency(len(p.Locations), ends)
	certain, possible := routing.NewPathTree(g), routing.NewPathTree(g)
	for _, t := range targets[:min(len(targets), 1+pathSteps/(4*len(links)+len(p.Locations)))] {
		certain.Grow(fixed, int32(t))
		possible.Grow(lowest, int32(t))
		for _, u := range certain.Order {
			via := slices.DeleteFunc(slices.Clone(g.Out[u]), func(n routing.Neighbor) bool {
				return fixed[n.Arc]+certain.Distance[n.Node] != certain.Distance[u]
			})
			if len(via) < 2 || possible.Distance[u] < certain.Distance[u] {
				continue
			}
			name := func(v int32) string { return words.Name(p.Locations[v].Name) }
			return []model.Cause{{Reason: "TiedWeights", Message: fmt.Sprintf(
				"the weights that may not change make two paths from %s to %s tie at weight %d, by way of %s and of %s; "+
					"set backbone.routing to ECMP, which allows ties, or free one of these weights",
				name(u), name(int32(t)), certain.Distance[u], name(via[0].Node), name(via[1].Node))}}
		}
	}
	return nil
}

// fixedWeights reports pins that tie, or that change more installed weights than allowed.
func (q *inquiry) fixedWeights() {
	frozen := q.MaxWeightChanges != nil && *q.MaxWeightChanges == 0
	hubOnly := model.LevelsOf(model.Backbone)
	links := make([]WeightedLink, len(q.Edges))
	var changed []string
	for i, e := range q.Edges {
		l := WeightedLink{A: e.A, B: e.B, Weight: e.PinnedWeight, ReverseWeight: e.PinnedReverseWeight}
		l.Certain = e.Required && q.Sites[e.A].Levels == hubOnly && q.Sites[e.B].Levels == hubOnly
		repinned := l.Weight > 0 && (l.Weight != e.InstalledWeight || l.ReverseWeight != e.InstalledReverseWeight)
		lopsided := q.Weights == model.Symmetric && e.InstalledWeight != e.InstalledReverseWeight
		if l.Certain && e.InstalledWeight > 0 && (repinned || lopsided) {
			changed = append(changed, q.name(e.A)+" - "+q.name(e.B))
		}
		if frozen && l.Weight == 0 {
			l.Weight, l.ReverseWeight = e.InstalledWeight, e.InstalledReverseWeight
		}
		links[i] = l
	}
	for _, cause := range append(ForcedChanges(q.Problem, changed), FixedTie(q.Problem, links)...) {
		q.add(cause.Reason, "%s", cause.Message)
	}
}

// ForcedChanges holds the names of the links whose installed weights cannot stay against the limit.
func ForcedChanges(p *model.Problem, links []string) []model.Cause {
	if p.MaxWeightChanges == nil || len(links) <= *p.MaxWeightChanges {
		return nil
	}
	return []model.Cause{{Reason: "WeightChanges", Message: fmt.Sprintf(
		"the installed weights of %s (%s) differ from their pins, or between the directions while backbone.weights is Symmetric, "+
			"but maxWeightChanges is %d", words.Count(len(links), "link"), words.List(links), *p.MaxWeightChanges)}}
}
