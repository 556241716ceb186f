package instance

import (
	"cmp"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// addRouters prices the routers and drops the levels that no router or limit allows.
func (in *Instance) addRouters() {
	installed := map[int]*model.InstalledRouter{}
	for i, r := range in.Installed.Routers {
		installed[r.Location] = &in.Installed.Routers[i]
		in.BaseCost += in.removal(r.RemoveCost)
	}
	for u, location := range in.Locations {
		site := &in.Sites[u]
		site.Levels = location.Levels
		for _, level := range []model.Level{model.Aggregation, model.Backbone} {
			if location.Levels.Has(level) && (level == model.Backbone || in.Aggregation.Max > 0) {
				site.Routers[level] = in.routerChoices(location, level, installed[u])
			}
			if len(site.Routers[level]) == 0 {
				site.Levels &^= model.LevelsOf(level)
			}
		}
	}
	for _, pin := range in.PinnedParents {
		in.Sites[pin.Location].Levels &^= model.LevelsOf(model.Backbone)
	}
}

func (in *Instance) routerChoices(at model.Location, level model.Level, have *model.InstalledRouter) []RouterChoice {
	var choices []RouterChoice
	for i, r := range in.Routers {
		kept := have != nil && have.Router == i
		if !r.Levels.Has(level) || !kept && at.Routers != nil && !slices.Contains(at.Routers, i) {
			continue
		}
		cost := r.Cost + at.SiteCost
		if kept {
			cost = have.KeepCost - in.removal(have.RemoveCost)
		} else if have != nil {
			cost = r.Cost + have.ChangeCost - in.removal(have.RemoveCost)
		}
		choices = append(choices, RouterChoice{i, cost, r.Capacity, r.MaxChildren, r.MaxBackboneLinks})
	}
	slices.SortStableFunc(choices, func(a, b RouterChoice) int { return cmp.Compare(a.Cost, b.Cost) })
	return choices
}
