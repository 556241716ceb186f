package instance

import (
	"cmp"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// options prices the ways to link u, at the given level, to v. An Access location may fill the
// usable share of its link.
func (c *catalogue) options(u, v int, level, above model.Level, usable float64) []Option {
	enough := c.enough(u, level, usable)
	var options []Option
	for _, b := range c.bundles(u, v, level) {
		if level == model.Access {
			options = append(options, b.smallest(enough)...)
		} else {
			options = c.appendSteps(options, b, enough)
		}
	}
	// Of equal options, the installed one comes first and so stays.
	if have := c.installed[pairOf(u, v)]; have != nil {
		if i := slices.IndexFunc(options, func(o Option) bool { return o.Circuits == have.Circuits }); i > 0 {
			options = slices.Concat(options[i:i+1], options[:i], options[i+1:])
		}
	}
	slices.SortStableFunc(options, func(a, b Option) int {
		return cmp.Or(cmp.Compare(a.Cost, b.Cost), cmp.Compare(a.Capacity, b.Capacity))
	})
	// Spare capacity uses up a router's, so it is harmless only between unlimited routers.
	harmless := unlimited(c.Sites[u].Routers[level]) && unlimited(c.Sites[v].Routers[above])
	var kept []Option
	for _, o := range options {
		beaten := slices.ContainsFunc(kept, func(k Option) bool {
			return k.Capacity >= min(o.Capacity, enough) && (harmless || k.Capacity <= o.Capacity)
		})
		if !beaten {
			kept = append(kept, o)
		}
	}
	if level != model.Access {
		slices.SortFunc(kept, func(a, b Option) int { return cmp.Compare(a.Capacity, b.Capacity) })
	}
	return kept
}

// enough is a capacity that no load on a link from u can exceed.
func (c *catalogue) enough(u int, level model.Level, usable float64) float64 {
	if level == model.Access {
		return c.Sites[u].Peak / usable
	}
	if c.Survivability == model.Protected {
		usable = min(usable, c.UsableAfterFailure(1))
	}
	return c.TotalTraffic / usable
}

func unlimited(routers []RouterChoice) bool {
	return !slices.ContainsFunc(routers, func(r RouterChoice) bool { return !math.IsInf(r.Capacity, 1) })
}
