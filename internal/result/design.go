package result

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// resolver turns a result's names into a problem's indices.
type resolver struct {
	locations, routers, linkTypes map[string]int
	design                        *solver.Design
	placed                        []bool
	faults                        []error
}

func indexByName[T any](items []T, name func(T) string) map[string]int {
	index := make(map[string]int, len(items))
	for i, item := range items {
		index[name(item)] = i
	}
	return index
}

// resolve leaves model.None for each name that the problem lacks, and notes the fault.
func (r *Result) resolve(p *solver.Problem) *resolver {
	x := &resolver{
		locations: indexByName(p.Locations, func(l model.Location) string { return l.Name }),
		routers:   indexByName(p.Routers, func(r model.Router) string { return r.Name }),
		linkTypes: indexByName(p.LinkTypes, func(t model.LinkType) string { return t.Name }),
		design:    &solver.Design{Sites: slices.Repeat([]model.Site{unattached}, len(p.Locations))},
		placed:    make([]bool, len(p.Locations)),
	}
	for _, n := range r.Backbone.Nodes {
		x.place(n.Name, model.Site{Level: model.Backbone, Router: x.find(x.routers, "router", n.Router), Parent: model.None})
	}
	for _, s := range r.Aggregation {
		x.place(s.Name, x.attached(s, model.Aggregation, x.find(x.routers, "router", s.Router)))
	}
	for _, s := range r.Access {
		x.place(s.Name, x.attached(s, model.Access, model.None))
	}
	for _, l := range r.Backbone.Links {
		x.design.Links = append(x.design.Links, model.BackboneLink{
			A: x.find(x.locations, "location", l.From), B: x.find(x.locations, "location", l.To),
			Circuits: x.circuits(l.Circuits), Weight: l.OSPFWeight, ReverseWeight: l.ReverseOSPFWeight,
		})
	}
	for u, placed := range x.placed {
		if !placed {
			x.faultf("the design leaves out %q", p.Locations[u].Name)
		}
	}
	return x
}

var unattached = model.Site{Level: model.Access, Router: model.None, Parent: model.None}

func (x *resolver) faultf(format string, args ...any) {
	const shown = 10
	if len(x.faults) < shown {
		x.faults = append(x.faults, fmt.Errorf(format, args...))
	}
}

func (x *resolver) find(index map[string]int, noun, name string) int {
	if i, ok := index[name]; ok {
		return i
	}
	x.faultf("the design has the %s %.70q, which is not in the plan", noun, name)
	return model.None
}

func (x *resolver) circuits(c Circuits) model.Circuits {
	return model.Circuits{Type: x.find(x.linkTypes, "link type", c.Type), Count: c.Count}
}

func (x *resolver) attached(s Site, level model.Level, router int) model.Site {
	site := model.Site{Level: level, Router: router, Parent: x.find(x.locations, "location", s.Parent), Uplink: x.circuits(s.Circuits)}
	if s.Backup != nil {
		// At count 0, a backup to the first location would pass for none.
		if s.Backup.Count < 1 {
			x.faultf("the backup of %.70q has no circuits", s.Name)
		}
		site.Backup = model.Backup{Parent: x.find(x.locations, "location", s.Backup.Parent), Circuits: x.circuits(s.Backup.Circuits)}
	}
	return site
}

func (x *resolver) place(name string, site model.Site) {
	switch u := x.find(x.locations, "location", name); {
	case u == model.None:
	case x.placed[u]:
		x.faultf("the design has %q twice", name)
	default:
		x.design.Sites[u], x.placed[u] = site, true
	}
}

// Design returns the design in the problem's indices. It fails unless every location appears once
// and every name is the problem's. Whether the design is valid is for solver.Verify to say.
func (r *Result) Design(p *solver.Problem) (*solver.Design, error) {
	x := r.resolve(p)
	if len(x.faults) > 0 {
		return nil, errors.Join(x.faults...)
	}
	return x.design, nil
}

// Previous returns what remains of the design in a problem that may have changed, for
// solver.Options.Previous. A location that is new, or has lost its parent, is an Access site with
// no parent. Hardware that the plan no longer has becomes the first that can serve, at count 1.
// A backup goes if it has lost its parent, and becomes the primary if that has.
// Every other index is in range. The design is nil if no backbone node remains.
func (r *Result) Previous(p *solver.Problem) *solver.Design {
	d := r.resolve(p).design
	for u := range d.Sites {
		if s := &d.Sites[u]; s.Level != model.Access && s.Router == model.None {
			s.Router = max(0, slices.IndexFunc(p.Routers, func(r model.Router) bool { return r.Levels.Has(s.Level) }))
		}
	}
	for _, level := range []model.Level{model.Aggregation, model.Access} {
		for u, s := range d.Sites {
			if s.Level == level {
				d.Sites[u] = reattached(p, d, s)
			}
		}
	}
	inBackbone := func(u int) bool { return u != model.None && d.Sites[u].Level == model.Backbone }
	seen := map[[2]int]bool{}
	d.Links = slices.DeleteFunc(d.Links, func(l model.BackboneLink) bool {
		pair := [2]int{min(l.A, l.B), max(l.A, l.B)}
		twice := seen[pair]
		seen[pair] = true
		return twice || l.A == l.B || !inBackbone(l.A) || !inBackbone(l.B)
	})
	for i, l := range d.Links {
		d.Links[i].Circuits, d.Links[i].Weight = available(p, l.Circuits, model.Backbone), min(max(l.Weight, 1), model.MaxWeight)
		d.Links[i].ReverseWeight = min(max(l.ReverseWeight, 0), model.MaxWeight)
	}
	if !slices.ContainsFunc(d.Sites, func(s model.Site) bool { return s.Level == model.Backbone }) {
		return nil
	}
	return d
}

// reattached keeps those uplinks of a site that still lead to a higher level.
func reattached(p *solver.Problem, d *solver.Design, s model.Site) model.Site {
	leadsUp := func(parent int) bool { return parent != model.None && d.Sites[parent].Level > s.Level }
	backup, usable := s.Backup, s.HasBackup() && s.Backup.Parent != s.Parent && leadsUp(s.Backup.Parent)
	s.Backup = model.Backup{}
	switch {
	case leadsUp(s.Parent) && usable:
		s.Backup = model.Backup{Parent: backup.Parent, Circuits: available(p, backup.Circuits, s.Level)}
	case usable:
		s.Parent, s.Uplink = backup.Parent, backup.Circuits
	case !leadsUp(s.Parent):
		return unattached
	}
	s.Uplink = available(p, s.Uplink, s.Level)
	return s
}

func available(p *solver.Problem, c model.Circuits, level model.Level) model.Circuits {
	if c.Type != model.None && c.Count >= 1 {
		return c
	}
	return model.Circuits{Type: max(0, slices.IndexFunc(p.LinkTypes, func(t model.LinkType) bool { return t.Levels.Has(level) })), Count: 1}
}

const cent = 0.01

// sameCost allows for a stated cost that is rounded.
func sameCost(stated, actual float64) bool { return math.Abs(stated-actual) <= 1e-6*actual+cent }

// FalseClaims compares the result's figures with the cost that its design really has.
func (r *Result) FalseClaims(cost float64) []Fault {
	const gapDigits = 1e-3
	var faults []Fault
	add := func(format string, args ...any) {
		faults = append(faults, Fault{Kind: "WrongFigure", Message: fmt.Sprintf(format, args...)})
	}
	if !sameCost(r.Cost.Total, cost) {
		add("the result states a cost of %.2f, but the design costs %.2f", r.Cost.Total, cost)
	}
	if r.LowerBound > r.Cost.Total+cent {
		add("the lower bound of %.2f is above the cost of %.2f", r.LowerBound, r.Cost.Total)
	} else if gap := solver.GapPercent(r.Cost.Total, r.LowerBound); r.GapPercent != nil && r.Utilization == nil && r.LowerBound > 0 && math.Abs(gap-*r.GapPercent) > gapDigits {
		add("the result states a gap of %.4f%%, but its cost and bound give %.4f%%", *r.GapPercent, gap)
	}
	return faults
}
