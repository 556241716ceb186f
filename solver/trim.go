package solver

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// trimmed returns a design whose bundles have no more circuits than their loads need, given its
// failure analysis. The search sizes very large bundles in steps, and so overshoots.
func trimmed(in *instance.Instance, d *Design, e *model.Evaluation) *Design {
	owned := map[[2]int]model.Circuits{}
	for _, l := range in.Installed.Links {
		owned[[2]int{l.A, l.B}], owned[[2]int{l.B, l.A}] = l.Circuits, l.Circuits
	}
	afterFailure := in.ScenarioOf(instance.BackboneLink)
	trim := func(a, b int, c *model.Circuits, use model.LinkUse, usable float64) {
		capacity := max(use.Forward, use.Backward) / usable
		if afterFailure != nil {
			capacity = max(capacity, use.WorstLoad/afterFailure.Usable)
		}
		// An installed bundle may be cheaper whole than with fewer circuits.
		if *c != owned[[2]int{a, b}] {
			c.Count = min(c.Count, max(1, int(math.Ceil(capacity/in.LinkTypes[c.Type].Capacity))))
		}
	}
	d = d.Clone()
	for i := range d.Links {
		l := &d.Links[i]
		trim(l.A, l.B, &l.Circuits, e.Links[i], in.Usable(1))
	}
	for u := range d.Sites {
		site := &d.Sites[u]
		if site.Level != model.Aggregation {
			continue
		}
		trim(u, site.Parent, &site.Uplink, e.Uplinks[u], in.Usable(1))
		if site.HasBackup() {
			trim(u, site.Backup.Parent, &site.Backup.Circuits, e.Backups[u], in.UsableAfterFailure(1))
		}
	}
	return d
}
