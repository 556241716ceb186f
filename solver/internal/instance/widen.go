package instance

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// Widened returns an instance that also offers the circuits of a design, wherever the problem
// allows them. New leaves out options that never pay, but keeping one may still spare a change.
// The design has a site for each location and need not be valid.
func (in *Instance) Widened(d *model.Design) *Instance {
	scratch, wide := *in, *in
	scratch.Required = nil
	c := newCatalogue(&scratch)
	wide.Sites, wide.Edges = slices.Clone(in.Sites), slices.Clone(in.Edges)
	for u, s := range d.Sites {
		if s.Level >= model.Backbone {
			continue
		}
		wide.Sites[u].Uplinks[s.Level] = c.widenUplinks(in.Sites[u].Uplinks[s.Level], u, s.Level, s.Parent, s.Uplink, in.Usable(1))
		if s.HasBackup() {
			wide.Sites[u].Backups[s.Level] = c.widenUplinks(in.Sites[u].Backups[s.Level], u, s.Level, s.Backup.Parent, s.Backup.Circuits, in.UsableAfterFailure(1))
		}
	}
	for _, l := range d.Links {
		if e := in.EdgeBetween(l.A, l.B); e != model.None {
			wide.Edges[e].Options = c.widen(wide.Edges[e].Options, l.A, l.B, model.Backbone, l.Circuits)
		}
	}
	return &wide
}

func (c *catalogue) widenUplinks(uplinks []Uplink, u int, level model.Level, parent int, circuits model.Circuits, usable float64) []Uplink {
	if circuits.Type < 0 || circuits.Type >= len(c.LinkTypes) {
		return uplinks
	}
	if level == model.Access && c.LinkTypes[circuits.Type].Capacity*float64(circuits.Count) < c.enough(u, level, usable) {
		return uplinks
	}
	uplinks = slices.Clone(uplinks)
	for i, up := range uplinks {
		if up.Parent == parent {
			uplinks[i].Options = c.widen(up.Options, u, parent, level, circuits)
		}
	}
	return uplinks
}

func (c *catalogue) widen(options []Option, u, v int, level model.Level, circuits model.Circuits) []Option {
	all := c.bundles(u, v, level)
	i := slices.IndexFunc(all, func(b bundles) bool { return b.linkType == circuits.Type })
	if i < 0 || circuits.Count < 1 || circuits.Count > all[i].most || slices.ContainsFunc(options, func(o Option) bool { return o.Circuits == circuits }) {
		return options
	}
	options = append(slices.Clone(options), all[i].option(circuits.Count))
	if level != model.Access {
		slices.SortStableFunc(options, func(a, b Option) int { return cmp.Compare(a.Capacity, b.Capacity) })
	}
	return options
}
