package verify

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// ports is what is plugged into one location.
type ports struct {
	capacity             float64
	children, neighbours int
}

// holds gives capacities next to no slack, since they are whole numbers in practice.
func holds(router *model.Router, capacity float64) bool { return capacity <= router.Capacity*(1+1e-12) }

func (p ports) fit(router *model.Router) bool {
	return holds(router, p.capacity) && p.children <= router.MaxChildren && p.neighbours <= router.MaxBackboneLinks
}

func (a *audit) installedRouters() map[int]*model.InstalledRouter {
	installed := make(map[int]*model.InstalledRouter, len(a.p.Installed.Routers))
	for i, r := range a.p.Installed.Routers {
		installed[r.Location] = &a.p.Installed.Routers[i]
	}
	return installed
}

func (a *audit) checkRouters() {
	for _, r := range a.p.Installed.Routers {
		if a.d.Sites[r.Location].Level == model.Access {
			a.result.Cost.Removals += r.RemoveCost
		}
	}
	installed := a.installedRouters()
	for u, used := range a.portsInUse() {
		if a.d.Sites[u].Level != model.Access {
			a.priceRouter(u, installed[u])
			a.checkPorts(u, used)
		}
	}
}

func (a *audit) portsInUse() []ports {
	used := make([]ports, len(a.d.Sites))
	for link := range a.builtLinks {
		used[link.lower].capacity += link.use.Capacity
		used[link.upper].capacity += link.use.Capacity
		if a.d.Sites[link.lower].Level == model.Backbone {
			used[link.lower].neighbours++
			used[link.upper].neighbours++
		} else {
			used[link.upper].children++
		}
	}
	return used
}

func (a *audit) priceRouter(u int, installed *model.InstalledRouter) {
	site := a.d.Sites[u]
	router := &a.p.Routers[site.Router]
	if !router.Levels.Has(site.Level) {
		a.fault(model.NotAllowed, "the router %s at %s does not serve the %s level", words.Name(router.Name), a.name(u), site.Level)
	}
	if !a.mayStandAt(u, site.Router, installed) {
		a.fault(model.NotAllowed, "the router %s is not among those that fit at %s", words.Name(router.Name), a.name(u))
	}
	if installed == nil {
		a.result.Cost.Sites += a.p.Locations[u].SiteCost
	}
	a.result.RouterCosts[u] = routerCost(router, site.Router, installed)
	a.result.Cost.Routers += a.result.RouterCosts[u]
}

func (a *audit) mayStandAt(u, router int, installed *model.InstalledRouter) bool {
	fitting := a.p.Locations[u].Routers
	return installed != nil && installed.Router == router || fitting == nil || slices.Contains(fitting, router)
}

func routerCost(router *model.Router, index int, installed *model.InstalledRouter) float64 {
	switch {
	case installed == nil:
		return router.Cost
	case installed.Router == index:
		return installed.KeepCost
	default:
		return installed.ChangeCost + router.Cost
	}
}

func (a *audit) checkPorts(u int, used ports) {
	router := &a.p.Routers[a.d.Sites[u].Router]
	if !holds(router, used.capacity) {
		a.fault(model.RouterLimit, "the links at %s add up to %s, and its router %s takes %s",
			a.name(u), words.Rate(used.capacity), words.Name(router.Name), words.Rate(router.Capacity))
	}
	if used.children > router.MaxChildren {
		a.fault(model.RouterLimit, "%s serves %s, and its router %s takes %d",
			a.name(u), words.Count(used.children, "location"), words.Name(router.Name), router.MaxChildren)
	}
	if used.neighbours > router.MaxBackboneLinks {
		a.fault(model.RouterLimit, "%s has %s, and its router %s takes %d",
			a.name(u), words.Count(used.neighbours, "backbone link"), words.Name(router.Name), router.MaxBackboneLinks)
	}
}
