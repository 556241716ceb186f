package testplan

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// workLimit is how many linear programs one search may solve.
const workLimit = 30_000

// Reference is the best design that the brute force finds.
type Reference struct {
	// Design is nil, and Value +Inf, if it finds none. Value is the cost, or under MinUtilization the
	// highest utilisation as a share.
	Design *model.Design
	Value  float64
	// Exact is set if the search covered all designs and all weights. If it ran out of work instead,
	// the optimum is Value or less: that still refutes a higher bound, a dearer design that is called
	// optimal, and a claim of infeasibility.
	Exact bool
}

// link is a pair that a design builds; a is the lower end of an uplink.
type link struct {
	a, b    int
	bundles []bundle
}

// enumeration walks through levels, then parents, then backbone graphs, then routings.
type enumeration struct {
	p *model.Problem
	// demands has each matrix by its ends, which are the locations and then the exits.
	demands [][][]float64
	sites   []model.Site
	// graphs are the survivable backbones on the present levels.
	graphs []*graph
	// uplinks are those of the locations attached so far, each primary before its backup.
	uplinks []link

	best Reference
	work int
}

// Optimum returns the design and value of Search.
func Optimum(p *model.Problem) (*model.Design, float64) {
	best := Search(p)
	return best.Design, best.Value
}

// Search tries every design. It takes time exponential in everything: five backbone nodes are about
// its limit, and four with ECMP or weights per direction.
func Search(p *model.Problem) Reference {
	e := &enumeration{p: p, sites: make([]model.Site, len(p.Locations)), best: Reference{Value: math.Inf(1), Exact: true}}
	for _, t := range p.Matrices() {
		e.demands = append(e.demands, byEnds(p, t))
	}
	e.chooseLevels(0)
	return e.best
}

func byEnds(p *model.Problem, t *model.Traffic) [][]float64 {
	n := len(p.Locations)
	demand := square(n + len(p.Exits))
	for u := range n {
		for v := range n {
			if u != v {
				demand[u][v] = t.Send[u] * t.Receive[v]
			}
		}
	}
	for _, d := range t.Pairs {
		demand[d.From][d.To] += d.Rate
	}
	for _, d := range t.Exits {
		demand[d.Location][n+d.Exit], demand[n+d.Exit][d.Location] = d.Out, d.In
	}
	return demand
}

func square(n int) [][]float64 {
	m := make([][]float64, n)
	for i := range m {
		m[i] = make([]float64, n)
	}
	return m
}

func (e *enumeration) tuning() bool { return e.p.Objective == model.MinUtilization }

// spend reports whether there is work left for one more linear program.
func (e *enumeration) spend() bool {
	e.work++
	e.best.Exact = e.best.Exact && e.work <= workLimit
	return e.work <= workLimit
}

func (e *enumeration) chooseLevels(u int) {
	if u < len(e.sites) {
		for level := model.Access; level <= model.Backbone; level++ {
			if e.p.Locations[u].Levels.Has(level) {
				e.sites[u] = model.Site{Level: level, Router: model.None, Parent: model.None}
				e.chooseLevels(u + 1)
			}
		}
		return
	}
	hubs, aggregators := e.at(model.Backbone), len(e.at(model.Aggregation))
	fewest := max(1, e.p.Backbone.Min)
	if e.p.Survivability != model.Connected {
		fewest = max(fewest, 3)
	}
	if len(hubs) >= fewest && len(hubs) <= e.p.Backbone.Max && aggregators >= e.p.Aggregation.Min && aggregators <= e.p.Aggregation.Max {
		if e.graphs = survivableGraphs(e.p, hubs); len(e.graphs) > 0 {
			e.chooseParents(0)
		}
	}
}

func (e *enumeration) at(level model.Level) []int {
	var found []int
	for u, site := range e.sites {
		if site.Level == level {
			found = append(found, u)
		}
	}
	return found
}

func (e *enumeration) chooseParents(u int) {
	switch {
	case u == len(e.sites):
		e.chooseBackbone()
		return
	case e.sites[u].Level == model.Backbone:
		e.chooseParents(u + 1)
		return
	}
	site, before, choices := &e.sites[u], len(e.uplinks), e.possibleUplinks(u)
	for _, primary := range choices {
		site.Parent = primary.b
		if e.p.UplinkCount(u, site.Level) == 1 {
			e.uplinks = append(e.uplinks[:before], primary)
			e.chooseParents(u + 1)
			continue
		}
		for _, backup := range choices {
			if backup.b == primary.b || e.tuning() && installedAt(e.p, u, backup.b) < installedAt(e.p, u, primary.b) {
				continue
			}
			site.Backup = model.Backup{Parent: backup.b, Circuits: backup.bundles[0].Circuits}
			e.uplinks = append(e.uplinks[:before], primary, backup)
			e.chooseParents(u + 1)
		}
	}
	e.uplinks = e.uplinks[:before]
}

func (e *enumeration) possibleUplinks(u int) (choices []link) {
	for v, parent := range e.sites {
		if parent.Level <= e.sites[u].Level {
			continue
		}
		if ways := bundles(e.p, u, v, e.sites[u].Level, parent.Level); len(ways) > 0 {
			choices = append(choices, link{u, v, ways})
		}
	}
	return choices
}

// budget is what the equipment of a better design may cost.
func (e *enumeration) budget() float64 {
	if e.tuning() {
		return math.Inf(1)
	}
	return e.best.Value
}

func (e *enumeration) chooseBackbone() {
	if slices.ContainsFunc(e.p.PinnedParents, func(pin model.PinnedParent) bool { return e.sites[pin.Location].Parent != pin.Parent }) {
		return
	}
	if e.work > workLimit || e.equip(e.uplinks, make([]float64, len(e.uplinks)), e.budget()-e.graphs[0].floor) == nil {
		return
	}
	below := e.newHierarchy()
	if below == nil {
		return
	}
	least := e.equip(e.uplinks, below.uplinkNeed, e.budget())
	for _, g := range e.graphs {
		if least == nil || least.cost+g.floor >= e.budget() {
			return
		}
		if links := slices.Concat(e.uplinks, g.links); e.hasRequired(links) {
			e.chooseRouting(g, links, below)
		}
	}
}

func builds(links []link, u, v int) bool {
	return slices.ContainsFunc(links, func(l link) bool { return joins(l.a, l.b, u, v) })
}

func (e *enumeration) hasRequired(links []link) bool {
	if e.tuning() && len(links) < len(e.p.Installed.Links) {
		return false
	}
	return !slices.ContainsFunc(e.p.Links, func(r model.Link) bool { return r.Required && !builds(links, r.A, r.B) })
}

// keep records a better design. Its links are the uplinks and then those of the backbone, and its
// weights are by arc.
func (e *enumeration) keep(links []link, hardware *equipment, weights []int, value float64) {
	d := &model.Design{Sites: slices.Clone(e.sites)}
	for u := range d.Sites {
		d.Sites[u].Router = hardware.routers[u]
	}
	for i, l := range links {
		switch circuits := hardware.bundles[i].Circuits; {
		case i >= len(e.uplinks):
			built := model.BackboneLink{A: l.a, B: l.b, Circuits: circuits, Weight: weights[2*len(d.Links)]}
			if reverse := weights[2*len(d.Links)+1]; reverse != built.Weight {
				built.ReverseWeight = reverse
			}
			d.Links = append(d.Links, built)
		case l.b == d.Sites[l.a].Parent:
			d.Sites[l.a].Uplink = circuits
		default:
			d.Sites[l.a].Backup.Circuits = circuits
		}
	}
	e.best.Design, e.best.Value = d, value
}
