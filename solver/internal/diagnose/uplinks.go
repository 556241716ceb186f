package diagnose

import (
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// whyNoBackup explains a location that has a possible parent at a level, but needs two uplinks there.
// It returns no words if the first uplink is already the obstacle.
func (q *inquiry) whyNoBackup(u int, level model.Level) (reason, text string) {
	if q.UplinkCount(u, level) < 2 {
		return "", ""
	}
	primaries := q.parentsIf(u, level, easing{oneUplink: true})
	if len(primaries) == 0 {
		return "", ""
	}
	if len(q.parentsIf(u, level, easing{noTraffic: true})) == 0 {
		return "NoSecondParent", fmt.Sprintf("needs 2 uplinks, but %s is its only possible parent; "+
			"list a link to another, raise candidateLinks.nearest (%d), or give it uplinks: 1", q.names(primaries), q.Nearest)
	}
	return "BackupTooSmall", fmt.Sprintf("needs 2 uplinks, and its backup must carry %s at %s full at most (failureUtilizationPercent), "+
		"but no link on offer to a second parent is that large", words.Rate(q.Sites[u].Peak), words.Percent(q.FailureUtilization))
}

// fewestUplinks is how many uplinks a location has at least if it is not in the backbone, or 0 if it
// always is.
func (q *inquiry) fewestUplinks(u int) (count int) {
	for _, level := range []model.Level{model.Access, model.Aggregation} {
		if uplinks := q.UplinkCount(u, level); q.Sites[u].Levels.Has(level) && (count == 0 || uplinks < count) {
			count = uplinks
		}
	}
	return count
}

// singlePointsOfFailure reports the locations with two uplinks that one failure cuts off in any design.
func (q *inquiry) singlePointsOfFailure() {
	if !q.HasBackups {
		return
	}
	risks := map[[2]int][]int{}
	for i, risk := range q.SharedRisks {
		for _, ends := range risk.Links {
			risks[ends] = append(risks[ends], i)
			risks[[2]int{ends[1], ends[0]}] = append(risks[[2]int{ends[1], ends[0]}], i)
		}
	}
	for u, site := range q.Sites {
		if site.Levels.Has(model.Backbone) || q.fewestUplinks(u) < 2 {
			continue
		}
		if q.MaxHubs < 2 {
			q.add("SinglePointOfFailure", "%s has 2 uplinks so that it survives the loss of any router, but the backbone can have only 1 node", q.name(u))
		} else if len(q.tops[u]) == 1 && q.onlyBelow(u, q.tops[u][0]) {
			q.add("SinglePointOfFailure", "%s has 2 uplinks, but every way from it to the backbone ends at %s, whose failure would cut it off",
				q.name(u), q.name(q.tops[u][0]))
		} else if risk := q.riskToAllUplinks(u, risks); risk != model.None {
			q.add("SinglePointOfFailure", "%s has 2 uplinks, but all that it could have are in the shared risk %s, which would cut it off",
				q.name(u), words.Name(q.SharedRisks[risk].Name))
		}
	}
}

// waysUp lists a location's possible uplinks and backups at all levels.
func (q *inquiry) waysUp(u int) []instance.Uplink {
	s := &q.Sites[u]
	return slices.Concat(s.Uplinks[model.Access], s.Uplinks[model.Aggregation], s.Backups[model.Access], s.Backups[model.Aggregation])
}

// onlyBelow reports whether all uplinks and backups from a location lead to one backbone node.
func (q *inquiry) onlyBelow(u, top int) bool {
	elsewhere := func(l instance.Uplink) bool { return l.Parent != top }
	return !slices.ContainsFunc(q.waysUp(u), func(l instance.Uplink) bool {
		if l.ParentLevel == model.Backbone {
			return elsewhere(l)
		}
		parent := &q.Sites[l.Parent]
		return slices.ContainsFunc(parent.Uplinks[model.Aggregation], elsewhere) || slices.ContainsFunc(parent.Backups[model.Aggregation], elsewhere)
	})
}

// riskToAllUplinks returns a shared risk that holds each possible uplink of a location, or model.None.
// risks lists those of each link, ascending.
func (q *inquiry) riskToAllUplinks(u int, risks map[[2]int][]int) int {
	ways := q.waysUp(u)
	for _, risk := range risks[[2]int{u, ways[0].Parent}] {
		escapes := func(l instance.Uplink) bool {
			_, atRisk := slices.BinarySearch(risks[[2]int{u, l.Parent}], risk)
			return !atRisk
		}
		if !slices.ContainsFunc(ways, escapes) {
			return risk
		}
	}
	return model.None
}
