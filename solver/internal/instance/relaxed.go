package instance

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// The sizes of one link type on one link are as many as optionBudget leaves, within these limits.
const (
	optionBudget           = 200_000
	fewestSteps, mostSteps = 32, 256
)

// pricing is how far an instance departs from its problem.
type pricing struct {
	removalCap float64
	// optimistic prices each step of a bundle as the smallest size that it stands for.
	optimistic bool
	// stretch is the largest ratio of a step to that smallest size. It is 0 while every size is offered.
	stretch float64
}

// Stepped reports whether some sizes of a bundle are not offered.
func (in *Instance) Stepped() bool { return in.stretch > 0 }

// Relaxed returns an instance in which every design of the problem has a counterpart that costs no
// more. Unless bundles come in steps, that is the instance itself. Otherwise each step has the price
// of the smallest size above the step before it, and routers have room for the difference.
func (in *Instance) Relaxed() *Instance {
	if !in.Stepped() || in.optimistic {
		return in
	}
	roomier := *in.Problem
	roomier.Routers = slices.Clone(in.Routers)
	for i := range roomier.Routers {
		roomier.Routers[i].Capacity *= in.stretch
	}
	return build(&roomier, pricing{removalCap: in.removalCap, optimistic: true})
}

func (c *catalogue) appendSteps(options []Option, b bundles, enough float64) []Option {
	previous := 0
	for _, count := range b.sizes(enough, c.steps) {
		o := b.option(count)
		if smallest := previous + 1; smallest < count && count != b.owned {
			c.stretch = max(c.stretch, float64(count)/float64(smallest))
			if c.optimistic {
				o.Cost = b.option(smallest).Cost
			}
		}
		options, previous = append(options, o), count
	}
	return options
}

func (c *catalogue) stepsPerType() int {
	hubs, aggregators := len(c.located[model.Backbone]), len(c.located[model.Aggregation])
	links := hubs*hubs/2 + aggregators*min(c.Nearest, hubs) + len(c.Links) + len(c.Installed.Links)
	return min(max(optionBudget/max(links*len(c.LinkTypes), 1), fewestSteps), mostSteps)
}
