package diagnose

import (
	"fmt"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// strandedSites reports the locations that can take none of their levels.
func (q *inquiry) strandedSites() {
	var stranded []int
	for u, site := range q.Sites {
		if site.Levels == 0 {
			stranded = append(stranded, u)
		}
	}
	// Without a possible backbone node every location is stranded, and nodeCounts says why.
	if len(stranded) == 0 || len(q.Hubs) == 0 {
		return
	}
	for _, u := range stranded {
		reason, obstacles := "NoRouterFits", []string(nil)
		for level := model.Backbone; level >= model.Aggregation; level-- {
			if q.Locations[u].Levels.Has(level) {
				obstacles = append(obstacles, q.whyNoNode(u, level, &reason))
			}
		}
		if q.Locations[u].Levels.Has(model.Access) {
			obstacles = append(obstacles, q.whyNoAccess(u, &reason))
		}
		if len(obstacles) == 0 {
			reason, obstacles = "NoLevel", []string{"may take no level"}
		}
		slices.Reverse(obstacles)
		q.add(reason, "%s %s", q.name(u), strings.Join(obstacles, ", and it "))
	}
}

// easing makes a problem easier for its stranded locations, to tell their obstacles apart.
type easing struct{ noTraffic, oneUplink bool }

// parentsIf returns the possible parents of a stranded location in an easier problem.
func (q *inquiry) parentsIf(u int, level model.Level, e easing) []int {
	if q.eased[e] == nil {
		q.eased[e] = q.uplinksIf(e)
	}
	var parents []int
	for _, l := range q.eased[e][u][level] {
		if q.Sites[l.Parent].Levels.Has(l.ParentLevel) && !slices.Contains(parents, l.Parent) {
			parents = append(parents, l.Parent)
		}
	}
	return parents
}

func (q *inquiry) uplinksIf(e easing) map[int][2][]instance.Uplink {
	p, n := *q.Problem, len(q.Sites)
	if e.noTraffic {
		p.Traffic, p.FurtherTraffic = model.Traffic{Send: make([]float64, n), Receive: make([]float64, n)}, nil
	}
	p.Locations = slices.Clone(p.Locations)
	for u, site := range q.Sites {
		if site.Levels != 0 {
			p.Locations[u].Levels &^= model.LevelsOf(model.Access)
		} else if e.oneUplink {
			p.Locations[u].Uplinks = 1
		}
	}
	uplinks := map[int][2][]instance.Uplink{}
	for u, site := range instance.New(&p).Sites {
		if q.Sites[u].Levels == 0 {
			uplinks[u] = site.Uplinks
		}
	}
	return uplinks
}

func (q *inquiry) whyNoNode(u int, level model.Level, reason *string) string {
	switch {
	case level == model.Aggregation && q.Aggregation.Max == 0:
		*reason = "NodeLimits"
		return "cannot be Aggregation as aggregation.maxNodes is 0"
	case len(q.Sites[u].Routers[level]) == 0:
		return fmt.Sprintf("has no router model for the %s level", level)
	case level == model.Backbone:
		*reason = "NoParentInReach"
		return "cannot be Backbone as its parent is pinned"
	}
	if why, text := q.whyNoBackup(u, level); text != "" {
		*reason = why
		return "cannot be Aggregation as it " + text
	}
	*reason = "NoParentInReach"
	return "cannot be Aggregation as it " + q.whyNoParent(u, model.Aggregation)
}

func (q *inquiry) whyNoAccess(u int, reason *string) string {
	if why, text := q.whyNoBackup(u, model.Access); text != "" {
		*reason = why
		return text
	}
	*reason = "TrafficExceedsLinks"
	if most, bundle := q.largestAccessLink(u); most > 0 && q.Sites[u].Peak > q.Usable(most) {
		return fmt.Sprintf("%s, but the largest access link (%s) may carry %s", q.peakTraffic(u), bundle, words.Rate(most*q.MaxUtilization))
	}
	if parents := q.parentsIf(u, model.Access, easing{noTraffic: true, oneUplink: true}); len(parents) > 0 {
		return fmt.Sprintf("%s, more than any link on offer to its possible parents (%s) may carry", q.peakTraffic(u), q.names(parents))
	}
	*reason = "NoParentInReach"
	return q.whyNoParent(u, model.Access)
}

// peakTraffic says what a location sends or receives at most.
func (q *inquiry) peakTraffic(u int) string {
	peak := q.Sites[u].Peak
	m := &q.Matrices[slices.IndexFunc(q.Matrices, func(m instance.Matrix) bool { return m.Sites[u].Load() == peak })]
	if t := &m.Sites[u]; t.Out+t.ExitOut < peak {
		return "receives " + words.Rate(peak) + q.inMatrix(m)
	}
	return "sends " + words.Rate(peak) + q.inMatrix(m)
}

func (q *inquiry) largestAccessLink(u int) (most float64, bundle string) {
	consider := func(t model.LinkType, count int) {
		if capacity := t.Capacity * float64(count); t.Levels.Has(model.Access) && capacity > most {
			most, bundle = capacity, fmt.Sprintf("%d x %s", count, words.Name(t.Name))
		}
	}
	for _, t := range q.LinkTypes {
		consider(t, t.MaxParallel)
	}
	for _, l := range q.Installed.Links {
		if l.A == u || l.B == u {
			consider(q.LinkTypes[l.Type], l.Count)
		}
	}
	return most, bundle
}

func (q *inquiry) whyNoParent(u int, level model.Level) string {
	if i := slices.IndexFunc(q.PinnedParents, func(pin model.PinnedParent) bool { return pin.Location == u }); i >= 0 {
		parent := q.PinnedParents[i].Parent
		if q.Sites[parent].Levels>>(level+1) == 0 {
			return fmt.Sprintf("is pinned to the parent %s, which cannot be on a higher level", q.name(parent))
		}
		return fmt.Sprintf("is pinned to the parent %s, but no candidate link with a type on offer joins them", q.name(parent))
	}
	reach := q.longestReach(level)
	switch {
	case reach < 0:
		return fmt.Sprintf("has no parent in reach: no link type serves the %s level", level)
	case q.ListedOnly:
		return "has no parent in reach: with listedOnly it needs a listed link, with a type on offer, to a possible parent"
	case !q.Locations[u].HasCoordinates:
		return "has no parent in reach: it has neither coordinates nor a usable listed link to a possible parent"
	}
	if parent, km := q.nearestParent(u, level); parent != model.None && km > reach {
		return fmt.Sprintf("has no parent in reach: the nearest, %s, is %.0f km away, and no link type is offered beyond %g km", q.name(parent), km, reach)
	}
	return fmt.Sprintf("has no parent in reach: each candidate link (candidateLinks.nearest is %d) is forbidden, "+
		"has no type on offer, or ends where no router fits", q.Nearest)
}

// longestReach is the longest distance at which a link type of the level is offered, or -1.
func (q *inquiry) longestReach(level model.Level) float64 {
	longest := -1.0
	for _, t := range q.LinkTypes {
		reach := t.MaxKm
		if len(t.Bands) > 0 {
			reach = min(reach, t.Bands[len(t.Bands)-1].UpToKm)
		}
		if t.Levels.Has(level) {
			longest = max(longest, reach)
		}
	}
	return longest
}

func (q *inquiry) nearestParent(u int, level model.Level) (parent int, km float64) {
	parent = model.None
	if q.found["NoParentInReach"] >= causesPerReason {
		return parent, 0 // the message will not be shown
	}
	for v, site := range q.Sites {
		if v == u || site.Levels>>(level+1) == 0 || !q.Locations[v].HasCoordinates {
			continue
		}
		if away := verify.Km(&q.Locations[u], &q.Locations[v]); parent == model.None || away < km {
			parent, km = v, away
		}
	}
	return parent, km
}
