package diagnose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// nodeCounts holds the limits on each level against the locations that can and must take it.
func (q *inquiry) nodeCounts() {
	need := fmt.Sprintf("backbone.minNodes is %d", q.MinHubs)
	if q.MinHubs > q.Backbone.Min {
		need = fmt.Sprintf("a %s backbone needs %s", q.Survivability, words.Count(q.MinHubs, "node"))
	}
	if q.MinHubs > q.Backbone.Max {
		q.add("NodeLimits", "%s, but backbone.maxNodes is %d", need, q.Backbone.Max)
	} else if q.MinHubs > len(q.Hubs) {
		q.add("NodeLimits", "%s, but %s", need, q.able(q.Hubs, model.Backbone))
	}
	if limits := q.Aggregation; limits.Min > limits.Max {
		q.add("NodeLimits", "aggregation.minNodes is %d, but aggregation.maxNodes is %d", limits.Min, limits.Max)
	} else if limits.Min > len(q.Aggregators) {
		q.add("NodeLimits", "aggregation.minNodes is %d, but %s", limits.Min, q.able(q.Aggregators, model.Aggregation))
	}
	if bound := q.confinedTo(model.Backbone); len(bound) > q.Backbone.Max {
		q.add("NodeLimits", "%d locations can only be Backbone (%s), but backbone.maxNodes is %d", len(bound), q.names(bound), q.Backbone.Max)
	}
	if bound := q.confinedTo(model.Aggregation); len(bound) > q.Aggregation.Max {
		q.add("NodeLimits", "%d locations can only be Aggregation (%s), but aggregation.maxNodes is %d", len(bound), q.names(bound), q.Aggregation.Max)
	}
}

func (q *inquiry) able(locations []int, level model.Level) string {
	text := fmt.Sprintf("no location can be %s", level)
	if len(locations) > 0 {
		text = fmt.Sprintf("only %s (%s) can be %s", words.Count(len(locations), "location"), q.names(locations), level)
	}
	var unfit []int
	for u, location := range q.Locations {
		if location.Levels.Has(level) && len(q.Sites[u].Routers[level]) == 0 {
			unfit = append(unfit, u)
		}
	}
	if len(unfit) > 0 {
		text += fmt.Sprintf(": no router model for that level fits at %s", q.names(unfit))
	}
	return text
}

func (q *inquiry) confinedTo(level model.Level) []int {
	var found []int
	for u, site := range q.Sites {
		if site.Levels == model.LevelsOf(level) {
			found = append(found, u)
		}
	}
	return found
}

// coverage looks for more locations than maxNodes of which no two can share a backbone node.
func (q *inquiry) coverage() {
	order := make([]int, len(q.Sites))
	for u := range order {
		order[u] = u
	}
	slices.SortStableFunc(order, func(u, v int) int { return len(q.tops[u]) - len(q.tops[v]) })
	var apart []int
	taken := make([]bool, len(q.Sites))
	for _, u := range order {
		if slices.ContainsFunc(q.tops[u], func(h int) bool { return taken[h] }) {
			continue
		}
		apart = append(apart, u)
		for _, h := range q.tops[u] {
			taken[h] = true
		}
	}
	if len(apart) > q.Backbone.Max {
		q.add("NodeLimits", "no two of the %d locations %s have a possible backbone node in common, but backbone.maxNodes is %d",
			len(apart), q.names(apart), q.Backbone.Max)
	}
}

// ports holds the locations outside the backbone against the ports of all routers that may be bought.
func (q *inquiry) ports() {
	ports := q.overRouters(func(u int, level model.Level) float64 { return float64(q.bestRouter(u, level).MaxChildren) })
	children, doubled := len(q.Sites)-q.MaxHubs, -q.MaxHubs
	for u, site := range q.Sites {
		if q.fewestUplinks(u) == 2 || site.OnlyBackbone() {
			doubled++
		}
	}
	switch {
	case float64(children) > ports:
		q.add("TooFewPorts", "at least %s must attach to a router, but %s can serve %.0f (maxChildren)",
			words.Count(children, "location"), q.mostRouters(), ports)
	case float64(children+doubled) > ports:
		q.add("TooFewPorts", "at least %s must attach to a router, %d of them twice (uplinks), but %s can serve %.0f (maxChildren)",
			words.Count(children, "location"), doubled, q.mostRouters(), ports)
	}
}

// routerCapacity holds the smallest uplinks of the Access-only locations against those routers.
func (q *inquiry) routerCapacity() {
	leaves, need := q.confinedTo(model.Access), 0.0
	for _, u := range leaves {
		smallest := smallestOption(q.Sites[u].Uplinks[model.Access])
		need += smallest + smallestOption(q.Sites[u].Backups[model.Access])
		if !q.someParentTakes(u, smallest) {
			q.add("RouterCapacity", "%s needs an uplink of at least %s, more than the capacity of any router at its possible parents",
				q.name(u), words.Rate(smallest))
		}
	}
	capacity := q.overRouters(func(u int, level model.Level) float64 { return q.bestRouter(u, level).Capacity })
	if q.found["RouterCapacity"] == 0 && exceeds(need, capacity) {
		q.add("RouterCapacity", "the uplinks of %s add up to at least %s, but %s can take %s (capacity)",
			words.Count(len(leaves), "Access location"), words.Rate(need), q.mostRouters(), words.Rate(capacity))
	}
}

// smallestOption is the least capacity among some access links, or 0 if there are none.
func smallestOption(uplinks []instance.Uplink) (smallest float64) {
	for i, l := range uplinks {
		if capacity := l.Options[len(l.Options)-1].Capacity; i == 0 || capacity < smallest {
			smallest = capacity
		}
	}
	return smallest
}

func (q *inquiry) someParentTakes(u int, capacity float64) bool {
	for _, l := range q.Sites[u].Uplinks[model.Access] {
		if !exceeds(capacity, q.bestRouter(l.Parent, l.ParentLevel).Capacity) {
			return true
		}
	}
	return false
}

// overRouters sums a limit over the most generous routers that maxNodes allows on each level.
func (q *inquiry) overRouters(limit func(u int, level model.Level) float64) (sum float64) {
	top := func(locations []int, level model.Level, count int) float64 {
		limits := make([]float64, len(locations))
		for i, u := range locations {
			limits[i] = limit(u, level)
		}
		return sumOfLargest(limits, count)
	}
	return top(q.Hubs, model.Backbone, q.MaxHubs) + top(q.Aggregators, model.Aggregation, q.Aggregation.Max)
}

// sumOfLargest leaves the values in descending order.
func sumOfLargest(values []float64, count int) (sum float64) {
	slices.SortFunc(values, func(a, b float64) int { return cmp.Compare(b, a) })
	for _, v := range values[:min(count, len(values))] {
		sum += v
	}
	return sum
}

func (q *inquiry) mostRouters() string {
	text := words.Count(q.MaxHubs, "backbone router")
	if q.MaxHubs == q.Backbone.Max {
		text += " (backbone.maxNodes)"
	}
	if n := min(len(q.Aggregators), q.Aggregation.Max); n > 0 {
		text += " and " + words.Count(n, "aggregation router")
	}
	return text
}
