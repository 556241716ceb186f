package verify

import (
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// wellFormed reports whether every index is in range and every location hangs below a backbone node.
func (a *audit) wellFormed() bool {
	if len(a.d.Sites) != len(a.p.Locations) {
		a.fault(model.Malformed, "the design has %s, the plan has %d", words.Count(len(a.d.Sites), "location"), len(a.p.Locations))
		return false
	}
	for u, site := range a.d.Sites {
		if defect := a.siteDefect(site); defect != "" {
			a.fault(model.Malformed, "%s %s", a.name(u), defect)
		}
	}
	seen := make(map[pair]bool, len(a.d.Links))
	for i, l := range a.d.Links {
		switch {
		case !within(l.A, a.d.Sites) || !within(l.B, a.d.Sites):
			a.fault(model.Malformed, "backbone link number %d ends at an unknown location", i+1)
		case l.A == l.B || a.d.Sites[l.A].Level != model.Backbone || a.d.Sites[l.B].Level != model.Backbone:
			a.fault(model.Malformed, "%s does not join two backbone nodes", a.linkName(l.A, l.B))
		case !a.realCircuits(l.Circuits):
			a.fault(model.Malformed, "%s has no circuits of a known type", a.linkName(l.A, l.B))
		case seen[pairOf(l.A, l.B)]:
			a.fault(model.Malformed, "%s appears twice", a.linkName(l.A, l.B))
		}
		seen[pairOf(l.A, l.B)] = true
	}
	return a.result.Valid()
}

func (a *audit) siteDefect(site model.Site) string {
	switch {
	case site.Level > model.Backbone:
		return "has an unknown level"
	case site.Level == model.Access && site.Router != model.None:
		return "has a router at the Access level"
	case site.Level != model.Access && !within(site.Router, a.p.Routers):
		return "has no router of a known model"
	case site.Level == model.Backbone && (site.Parent != model.None || site.HasBackup()):
		return "has a parent although it is in the backbone"
	case site.Level == model.Backbone:
		return ""
	case !within(site.Parent, a.d.Sites):
		return "has no parent"
	case a.d.Sites[site.Parent].Level <= site.Level:
		return "attaches to " + a.name(site.Parent) + ", which is not on a higher level"
	case !a.realCircuits(site.Uplink):
		return "has no uplink circuits of a known type"
	case !site.HasBackup():
		return ""
	case !within(site.Backup.Parent, a.d.Sites):
		return "has a backup with no parent"
	case site.Backup.Parent == site.Parent:
		return "has both its uplinks to " + a.name(site.Parent)
	case a.d.Sites[site.Backup.Parent].Level <= site.Level:
		return "has a backup to " + a.name(site.Backup.Parent) + ", which is not on a higher level"
	case !a.realCircuits(site.Backup.Circuits):
		return "has no backup circuits of a known type"
	}
	return ""
}

func (a *audit) realCircuits(c model.Circuits) bool {
	return within(c.Type, a.p.LinkTypes) && c.Count >= 1
}

func within[T any](i int, list []T) bool { return i >= 0 && i < len(list) }

func (a *audit) checkLevels() {
	var count [3]int
	for u, site := range a.d.Sites {
		count[site.Level]++
		if !a.p.Locations[u].Levels.Has(site.Level) {
			a.fault(model.NotAllowed, "%s may not be on the %s level", a.name(u), site.Level)
		}
		switch asked := a.p.UplinkCount(u, site.Level); {
		case asked == 2 && !site.HasBackup():
			a.fault(model.NotAllowed, "%s has one uplink, and the plan says uplinks: 2", a.name(u))
		case asked == 1 && site.HasBackup():
			a.fault(model.NotAllowed, "%s has a backup, and the plan does not say uplinks: 2", a.name(u))
		}
	}
	a.checkCount("backbone node", count[model.Backbone], a.p.Backbone)
	a.checkCount("aggregation node", count[model.Aggregation], a.p.Aggregation)
	if a.p.Survivability != model.Connected && count[model.Backbone] < 3 {
		a.fault(model.NotAllowed, "a %s backbone needs 3 nodes or more, this one has %d", a.p.Survivability, count[model.Backbone])
	}
	for _, pin := range a.p.PinnedParents {
		if a.d.Sites[pin.Location].Parent != pin.Parent {
			a.fault(model.NotAllowed, "%s is pinned to the parent %s but does not attach there", a.name(pin.Location), a.name(pin.Parent))
		}
	}
}

func (a *audit) checkCount(noun string, count int, limits model.NodeLimits) {
	if count < limits.Min {
		a.fault(model.NotAllowed, "the design has %s, minNodes is %d", words.Count(count, noun), limits.Min)
	}
	if count > limits.Max {
		a.fault(model.NotAllowed, "the design has %s, maxNodes is %d", words.Count(count, noun), limits.Max)
	}
}
