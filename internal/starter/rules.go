package starter

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/rate"
)

// chooseRules asks for what a carrier builds today, as far as the backbone candidates allow it.
func chooseRules(spec *v1alpha1.NetworkPlanSpec, candidates int) (notes []string) {
	const fibrePerKm = 1.3
	spec.CandidateLinks.RouteFactor = fibrePerKm
	spec.MaxUtilizationPercent = new(100 * headroom)
	spec.Backbone.Routing = v1alpha1.ECMP
	if candidates < 3 {
		spec.Backbone.Survivability = v1alpha1.Connected
		return []string{"survivability is Connected, with one uplink a site, since fewer than three sites may be Backbone"}
	}
	spec.Backbone.Survivability = v1alpha1.Protected
	spec.Access.Uplinks = 2
	if slices.ContainsFunc(spec.Locations, func(l v1alpha1.Location) bool { return may(l, v1alpha1.LevelAggregation) }) {
		spec.Aggregation.Uplinks = 2
	}
	return nil
}

// addExit lets the Internet make up for totals that do not balance, at the two busiest candidates.
func addExit(spec *v1alpha1.NetworkPlanSpec, candidates []int) (notes []string) {
	sent, received := plan.Totals(spec.Locations)
	if !plan.Unbalanced(sent, received) || len(candidates) == 0 {
		return nil
	}
	exit := v1alpha1.Exit{Name: "internet", SharePercent: 90}
	if min(sent, received) == 0 {
		exit.SharePercent = 100
	}
	for slices.ContainsFunc(spec.Locations, func(l v1alpha1.Location) bool { return l.Name == exit.Name || slices.Contains(l.Aliases, exit.Name) }) {
		exit.Name += "-exit"
	}
	busiest := slices.SortedStableFunc(slices.Values(candidates), func(u, v int) int {
		return cmp.Compare(traffic(spec.Locations[v]), traffic(spec.Locations[u]))
	})
	for _, u := range busiest[:min(len(busiest), 2)] {
		spec.Locations[u].Levels = []v1alpha1.Level{v1alpha1.LevelBackbone}
		exit.Locations = append(exit.Locations, spec.Locations[u].Name)
	}
	spec.Exits = []v1alpha1.Exit{exit}
	return []string{fmt.Sprintf("the sites send %s and receive %s in all, so %g%% of their traffic is assumed to be with the Internet, "+
		"at the busiest backbone sites %q; correct spec.exits", rate.Human(sent), rate.Human(received), exit.SharePercent, exit.Locations)}
}
