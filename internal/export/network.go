// Package export writes a design for other tools: spreadsheets, maps and routers.
package export

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// Network is a design with its problem and the verifier's account of it.
type Network struct {
	Problem    *model.Problem
	Design     *model.Design
	Evaluation *model.Evaluation
}

// Link is a built link on any level. An uplink leads from A to its parent B, and has no weight.
type Link struct {
	model.BackboneLink
	model.LinkUse
	Level model.Level
	// IsBackup marks a second uplink. Its load is the one that it takes over.
	IsBackup bool
}

// role is empty in the backbone.
func (l Link) role() string {
	switch {
	case l.Level == model.Backbone:
		return ""
	case l.IsBackup:
		return "Backup"
	}
	return "Primary"
}

// Links lists the backbone links in the design's order, then the uplinks from the top down, each
// primary before its backup.
func (n Network) Links() []Link {
	var links []Link
	for i, l := range n.Design.Links {
		links = append(links, Link{l, n.Evaluation.Links[i], model.Backbone, false})
	}
	for _, level := range []model.Level{model.Aggregation, model.Access} {
		for u, site := range n.Design.Sites {
			if site.Level != level {
				continue
			}
			links = append(links, Link{model.BackboneLink{A: u, B: site.Parent, Circuits: site.Uplink}, n.Evaluation.Uplinks[u], level, false})
			if site.HasBackup() {
				links = append(links, Link{model.BackboneLink{A: u, B: site.Backup.Parent, Circuits: site.Backup.Circuits}, n.Evaluation.Backups[u], level, true})
			}
		}
	}
	return links
}

// HasBackups reports whether any location has a second uplink.
func (n Network) HasBackups() bool { return slices.ContainsFunc(n.Design.Sites, model.Site.HasBackup) }

// exitsAt names the exits that a location reaches.
func (n Network) exitsAt(location int) []string {
	var names []string
	for _, exit := range n.Problem.Exits {
		if slices.Contains(exit.Locations, location) {
			names = append(names, exit.Name)
		}
	}
	return names
}

// Name returns the name of a location.
func (n Network) Name(location int) string { return n.Problem.Locations[location].Name }

// FailureName tells what fails, and is empty for the intact network.
func (n Network) FailureName(f model.Failure) string {
	switch f.Kind {
	case model.LinkFailure:
		l := n.Design.Links[f.Index]
		return "link " + n.Name(l.A) + " - " + n.Name(l.B)
	case model.NodeFailure:
		return "node " + n.Name(f.Index)
	case model.RiskFailure:
		return "shared risk " + n.Problem.SharedRisks[f.Index].Name
	case model.UplinkFailure:
		return "uplink " + n.Name(f.Index) + " - " + n.Name(n.Design.Sites[f.Index].Parent)
	case model.BackupFailure:
		return "uplink " + n.Name(f.Index) + " - " + n.Name(n.Design.Sites[f.Index].Backup.Parent)
	default:
		return ""
	}
}
