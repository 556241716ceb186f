// Package installed reads a problem's installed network as a design.
package installed

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/netplanner/netplanner/solver/model"
)

// Design returns the installed network of a well-formed problem. It may break any rule, but it is a
// hierarchy that reaches every location, unless there are faults. Each names its entry first, as in
// "installed.links[3]: ". The design is then filled as far as it goes, and a weight that is not
// given is 0. It is nil if no router is installed.
func Design(p *model.Problem) (d *model.Design, faults []error) {
	if len(p.Installed.Routers) == 0 {
		return nil, []error{errors.New("installed.routers: the plan states no installed network")}
	}
	d = &model.Design{Sites: make([]model.Site, len(p.Locations))}
	for i := range d.Sites {
		d.Sites[i] = model.Site{Router: model.None, Parent: model.None}
	}
	for _, r := range p.Installed.Routers {
		d.Sites[r.Location].Router, d.Sites[r.Location].Level = r.Router, levelOf(p, r)
	}
	pinned := map[[2]int]int{}
	for _, link := range p.Links {
		pinned[[2]int{link.A, link.B}] = link.PinnedWeight
		pinned[[2]int{link.B, link.A}] = cmp.Or(link.PinnedReverseWeight, link.PinnedWeight)
	}
	for i, link := range p.Installed.Links {
		if link.Weight == 0 {
			link.Weight, link.ReverseWeight = pinned[[2]int{link.A, link.B}], pinned[[2]int{link.B, link.A}]
		}
		if link.ReverseWeight == link.Weight {
			link.ReverseWeight = 0
		}
		if err := place(p, d, link); err != nil {
			faults = append(faults, fmt.Errorf("installed.links[%d]: %w", i, err))
		}
	}
	for i, site := range d.Sites {
		if site.Level != model.Backbone && site.Parent == model.None {
			faults = append(faults, fmt.Errorf("installed.links: no link attaches %q to a higher level", p.Locations[i].Name))
		}
	}
	return d, faults
}

func levelOf(p *model.Problem, r model.InstalledRouter) model.Level {
	if r.Level != model.Access {
		return r.Level
	}
	serves := p.Routers[r.Router].Levels
	if allowed := cmp.Or(serves&p.Locations[r.Location].Levels, serves); allowed.Has(model.Backbone) {
		return model.Backbone
	}
	return model.Aggregation
}

// place adds a link to the backbone, or makes it the next uplink of its lower end.
func place(p *model.Problem, d *model.Design, link model.InstalledLink) error {
	lower, upper := link.A, link.B
	if d.Sites[lower].Level > d.Sites[upper].Level {
		lower, upper = upper, lower
	}
	site, name := &d.Sites[lower], p.Locations[lower].Name
	switch {
	case site.Level == model.Backbone:
		d.Links = append(d.Links, model.BackboneLink{A: link.A, B: link.B, Circuits: link.Circuits, Weight: link.Weight, ReverseWeight: link.ReverseWeight})
		if link.Weight == 0 {
			return errors.New("a backbone link needs its ospfWeight to be evaluated")
		}
	case site.Level == d.Sites[upper].Level:
		return fmt.Errorf("joins %q and %q, which are both %s; only backbone links stay on one level", name, p.Locations[upper].Name, site.Level)
	case site.HasBackup():
		return fmt.Errorf("is a third uplink of %q, which is attached to %q and %q", name, p.Locations[site.Parent].Name, p.Locations[site.Backup.Parent].Name)
	case site.Parent != model.None:
		site.Backup = model.Backup{Parent: upper, Circuits: link.Circuits}
	default:
		site.Parent, site.Uplink = upper, link.Circuits
	}
	return nil
}
