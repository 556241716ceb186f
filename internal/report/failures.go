package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/netplanner/netplanner/solver/model"
)

// failure is a state that the reader can put the map in. Uplinks and Backups name their lower ends.
type failure struct {
	Name    string `json:"name"`
	Node    *int   `json:"node,omitempty"`
	Links   []int  `json:"links,omitempty"`
	Uplinks []int  `json:"uplinks,omitempty"`
	Backups []int  `json:"backups,omitempty"`

	impact       model.Impact
	group, label string
}

// listFailures starts with the intact network, and goes on from the failure that loses the most.
func (v *view) listFailures() {
	impacts := slices.SortedStableFunc(slices.Values(v.Evaluation.Impacts), func(a, b model.Impact) int {
		return cmp.Or(cmp.Compare(b.LostShare, a.LostShare), len(b.CutOff)-len(a.CutOff), cmp.Compare(b.Utilization, a.Utilization))
	})
	v.failures, v.failureIndex = []failure{{}}, map[model.Failure]int{}
	for _, impact := range impacts {
		v.failureIndex[impact.Failure] = len(v.failures)
		v.failures = append(v.failures, v.newFailure(impact))
	}
}

// The groups of the menu, in its order.
var failureGroups = []string{"Backbone routers", "Aggregation routers", "Backbone links", "Shared risks", "Uplinks", "Backup uplinks"}

func (v *view) newFailure(impact model.Impact) failure {
	i := impact.Index
	f := failure{Name: v.failureName(impact.Failure), impact: impact}
	switch impact.Kind {
	case model.NodeFailure:
		f.Node, f.group, f.label = &i, v.Design.Sites[i].Level.String()+" routers", v.Network.Name(i)
	case model.LinkFailure:
		f.Links, f.group, f.label = []int{i}, "Backbone links", v.linkName(v.Design.Links[i])
	case model.UplinkFailure:
		f.Uplinks, f.group, f.label = []int{i}, "Uplinks", v.pairName(i, v.Design.Sites[i].Parent)
	case model.BackupFailure:
		f.Backups, f.group, f.label = []int{i}, "Backup uplinks", v.pairName(i, v.Design.Sites[i].Backup.Parent)
	case model.RiskFailure:
		f.group, f.label = "Shared risks", v.Problem.SharedRisks[i].Name
		v.addMembers(&f, v.Problem.SharedRisks[i])
	}
	return f
}

// addMembers adds the links of a shared risk that are built, on any level.
func (v *view) addMembers(f *failure, risk model.SharedRisk) {
	for _, ends := range risk.Links {
		for side, u := range ends {
			site, other := v.Design.Sites[u], ends[1-side]
			if i := slices.IndexFunc(v.Design.Links, func(l model.BackboneLink) bool { return l.A == u && l.B == other }); i >= 0 {
				f.Links = append(f.Links, i)
			} else if site.Parent == other {
				f.Uplinks = append(f.Uplinks, u)
			} else if site.HasBackup() && site.Backup.Parent == other {
				f.Backups = append(f.Backups, u)
			}
		}
	}
}

func (v *view) failureName(f model.Failure) string {
	switch f.Kind {
	case model.NodeFailure:
		return "router " + v.Network.Name(f.Index)
	case model.LinkFailure:
		return "link " + v.linkName(v.Design.Links[f.Index])
	case model.UplinkFailure:
		return "uplink " + v.pairName(f.Index, v.Design.Sites[f.Index].Parent)
	case model.BackupFailure:
		return "backup " + v.pairName(f.Index, v.Design.Sites[f.Index].Backup.Parent)
	case model.RiskFailure:
		return "shared risk " + v.Problem.SharedRisks[f.Index].Name
	}
	return ""
}

// failureCell names a failure, and shows it on a click.
func (v *view) failureCell(f model.Failure) cell {
	return cell{Text: v.failureName(f), Failure: v.failureIndex[f]}
}

type optionGroup struct {
	Label   string
	Options []option
}

type option struct {
	Index int
	Label string
}

// FailureGroups is the menu of failures, by kind and then by name.
func (v *view) FailureGroups() []optionGroup {
	options := map[string][]option{}
	for i, f := range v.failures {
		options[f.group] = append(options[f.group], option{i, f.label})
	}
	var groups []optionGroup
	for _, label := range failureGroups {
		if list := options[label]; len(list) > 0 {
			slices.SortFunc(list, func(a, b option) int { return strings.Compare(strings.ToLower(a.Label), strings.ToLower(b.Label)) })
			groups = append(groups, optionGroup{label, list})
		}
	}
	return groups
}
