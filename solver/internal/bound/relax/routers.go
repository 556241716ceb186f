package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

func (a *assembly) chooseRouter(p *parent) {
	if len(p.routers) > 1 {
		for _, router := range p.routers {
			a.sum.Add(router, 1)
		}
		a.sum.Add(p.open, -1)
		a.rows = append(a.rows, a.sum.Equal(0))
	}
}

// limitRouter keeps children, backbone links and attached capacity within the router's limits.
func (a *assembly) limitRouter(p *parent) {
	one := func(*instance.Option) float64 { return 1 }
	capacity := func(o *instance.Option) float64 { return o.Capacity }
	a.limit(p, ports{choices: p.children, backups: p.standbys}, one, func(r instance.RouterChoice) float64 { return float64(r.MaxChildren) })
	a.limit(p, ports{edges: p.edges}, one, func(r instance.RouterChoice) float64 { return float64(r.MaxBackboneLinks) })
	all := ports{slices.Concat(p.children, a.uplinksOf(p)), slices.Concat(p.standbys, a.ownBackups(p)), p.edges}
	a.limit(p, all, capacity, func(r instance.RouterChoice) float64 { return r.Capacity * (1 + 1e-11) })
}

// ports are the choices, backups and edges that count towards one limit of a router.
type ports struct{ choices, backups, edges []int }

func (a *assembly) limit(p *parent, used ports, use func(*instance.Option) float64, allowed func(instance.RouterChoice) float64) {
	choices := slices.DeleteFunc(slices.Clone(used.choices), func(i int) bool { return a.choices[i].option == nil })
	most := 0.0
	for _, i := range choices {
		most += use(a.choices[i].option)
	}
	for _, i := range used.backups {
		most += use(a.backups[i].option)
	}
	for _, e := range used.edges {
		most += use(&a.edges[e].Options[len(a.edges[e].Options)-1])
	}
	routers := a.in.Sites[p.location].Routers[p.level]
	if !slices.ContainsFunc(routers, func(r instance.RouterChoice) bool { return allowed(r) < most }) {
		return
	}
	for _, i := range choices {
		a.addChoice(&a.sum, i, use(a.choices[i].option))
	}
	for _, i := range used.backups {
		a.sum.Add(a.backups[i].column, use(a.backups[i].option))
	}
	for _, e := range used.edges {
		for i := range a.edges[e].Options {
			a.sum.Add(a.edges[e].first+i, use(&a.edges[e].Options[i]))
		}
	}
	for i, router := range routers {
		a.sum.Add(p.routers[i], -min(allowed(router), most))
	}
	a.lazy = append(a.lazy, a.sum.AtMost(0, nil))
}

// roomForAllChildren stands in for the routers' limits on pooled sites: every location is a hub or
// some router's child.
func (a *assembly) roomForAllChildren() {
	if len(a.pools) == 0 {
		return
	}
	sites, roomiest := float64(len(a.in.Sites)), 0.0
	for _, p := range a.parents {
		for i, router := range a.in.Sites[p.location].Routers[p.level] {
			room := min(float64(router.MaxChildren), sites)
			if p.level == model.Backbone {
				room++
			}
			roomiest = max(roomiest, room)
			a.sum.Add(p.routers[i], room)
		}
	}
	a.keepAtLeast(sites)
	for _, p := range a.parents {
		a.sum.Add(p.open, 1)
	}
	a.keepAtLeast(math.Ceil(sites / max(roomiest, 1)))
}
