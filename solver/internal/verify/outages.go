package verify

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// uplink is a location's primary or backup link.
type uplink struct{ location, parent int }

// outage is one failure, with all that it takes down and what comes of that.
type outage struct {
	model.Failure
	// number is its place in the list.
	number int
	// router is a location or None. links are those of the backbone, a failed node's included.
	router int
	links  []int
	// guarded are the uplinks on which a location with two uplinks relies. The loss of any other
	// uplink relieves no link: it shows as lost traffic only.
	uplinks, guarded []uplink
	// binding is set if the rules speak of this failure. The others only lose traffic.
	binding bool
	findings
}

// outages lists the failures that the rules or the analysis ask for: backbone links and nodes,
// then what lies below them, then shared risks.
func (a *audit) outages(n *network) []outage {
	var list []outage
	for i := range a.d.Links {
		list = append(list, outage{Failure: model.Failure{Kind: model.LinkFailure, Index: i}, router: model.None, links: []int{i}, binding: true})
	}
	for node, u := range n.locations {
		o := outage{Failure: model.Failure{Kind: model.NodeFailure, Index: u}, router: u, binding: true}
		for _, arc := range n.arcs[node] {
			o.links = append(o.links, arc.link())
		}
		list = append(list, o)
	}
	relied := n.reliedOn()
	list = append(list, a.outagesBelow(n, relied)...)
	list = append(list, a.riskOutages(relied)...)
	if !a.options.Analyze {
		list = slices.DeleteFunc(list, func(o outage) bool {
			return !o.binding || o.Kind == model.LinkFailure && a.p.Survivability != model.Protected
		})
	}
	for i := range list {
		list[i].number = i
	}
	return list
}

// reliedOn marks the locations with two uplinks, and their parents.
func (n *network) reliedOn() []bool {
	relied := make([]bool, len(n.d.Sites))
	for u, site := range n.d.Sites {
		if site.HasBackup() {
			relied[u], relied[site.Parent], relied[site.Backup.Parent] = true, true, true
		}
	}
	return relied
}

func (a *audit) outagesBelow(n *network, relied []bool) []outage {
	var list []outage
	for u, site := range a.d.Sites {
		if site.Level == model.Backbone || !relied[u] && !a.options.Analyze {
			continue
		}
		if site.Level == model.Aggregation {
			feeds := slices.ContainsFunc(n.children[u], func(child int) bool { return a.d.Sites[child].HasBackup() })
			list = append(list, outage{Failure: model.Failure{Kind: model.NodeFailure, Index: u}, router: u, binding: feeds})
		}
		primary := []uplink{{u, site.Parent}}
		list = append(list, outage{
			Failure: model.Failure{Kind: model.UplinkFailure, Index: u}, router: model.None, uplinks: primary, guarded: primary, binding: relied[u],
		})
		if site.HasBackup() {
			list = append(list, outage{Failure: model.Failure{Kind: model.BackupFailure, Index: u}, router: model.None})
		}
	}
	return list
}

// riskOutages leaves out the risks none of whose links is built.
func (a *audit) riskOutages(relied []bool) []outage {
	if len(a.p.SharedRisks) == 0 {
		return nil
	}
	index := make(map[pair]int, len(a.d.Links))
	for i, l := range a.d.Links {
		index[pairOf(l.A, l.B)] = i
	}
	var list []outage
	for i, risk := range a.p.SharedRisks {
		o := outage{Failure: model.Failure{Kind: model.RiskFailure, Index: i}, router: model.None}
		for _, ends := range risk.Links {
			if link, built := index[pairOf(ends[0], ends[1])]; built && !slices.Contains(o.links, link) {
				o.links = append(o.links, link)
			}
			for _, up := range []uplink{{ends[0], ends[1]}, {ends[1], ends[0]}} {
				if !a.isBuilt(up) {
					continue
				}
				o.uplinks = append(o.uplinks, up)
				if relied[up.location] {
					o.guarded = append(o.guarded, up)
				}
			}
		}
		o.binding = len(o.links)+len(o.guarded) > 0
		if len(o.links)+len(o.uplinks) > 0 {
			list = append(list, o)
		}
	}
	return list
}

func (a *audit) isBuilt(up uplink) bool {
	site := a.d.Sites[up.location]
	return site.Parent == up.parent || site.HasBackup() && site.Backup.Parent == up.parent
}

func (a *audit) after(f model.Failure) string {
	switch f.Kind {
	case model.LinkFailure:
		return "after " + a.linkName(a.d.Links[f.Index].A, a.d.Links[f.Index].B) + " fails"
	case model.NodeFailure:
		return "after node " + a.name(f.Index) + " fails"
	case model.UplinkFailure:
		return "after up" + a.linkName(f.Index, a.d.Sites[f.Index].Parent) + " fails"
	case model.BackupFailure:
		return "after up" + a.linkName(f.Index, a.d.Sites[f.Index].Backup.Parent) + " fails"
	default:
		return "after the shared risk " + words.Name(a.p.SharedRisks[f.Index].Name) + " fails"
	}
}
