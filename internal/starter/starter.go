// Package starter makes a first NetworkPlan, which solves as it is, from a list of sites.
package starter

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
)

// Spec completes the sites with levels, example hardware, the rules of today's networks, and the links
// and exit that they need. The notes tell what was chosen for the user.
func Spec(sites []v1alpha1.Location) (v1alpha1.NetworkPlanSpec, []string) {
	spec, candidates, notes := baseSpec(sites)
	return spec, slices.Concat(addExit(&spec, candidates), assumeLengths(&spec, func(v1alpha1.Link) bool { return false }), notes)
}

// baseSpec is the part of Spec that also suits sites that have a network. It returns the backbone candidates.
func baseSpec(sites []v1alpha1.Location) (spec v1alpha1.NetworkPlanSpec, candidates []int, notes []string) {
	spec.Locations = slices.Clone(sites)
	candidates, notes = chooseLevels(spec.Locations)
	spec.Links = neededLinks(spec.Locations, candidates)
	spec.Hardware = v1alpha1.Hardware{Routers: routers(spec.Locations), LinkTypes: linkTypes(spec.Locations)}
	notes = append(notes, chooseRules(&spec, len(candidates))...)
	spec.Solver = v1alpha1.Solver{TimeLimit: "30s", TargetGapPercent: new(1.0)}
	if !slices.ContainsFunc(sites, func(l v1alpha1.Location) bool { return traffic(l) > 0 }) {
		notes = append(notes, "the sites have no traffic; add the columns out and in, or solve with --traffic")
	}
	return spec, candidates, append(notes, "the hardware and its prices are examples; put in your own")
}

// headroom is the share of a link that the plan may fill.
const headroom = 0.8

// traffic is the larger of a site's totals.
func traffic(l v1alpha1.Location) float64 {
	// A total that is absent does not parse, and counts as 0.
	out, _ := rate.Parse(string(l.Traffic.Out))
	in, _ := rate.Parse(string(l.Traffic.In))
	return max(out, in)
}

// routers adds the models that sites name to the examples.
func routers(sites []v1alpha1.Location) []v1alpha1.Router {
	models := []v1alpha1.Router{{Name: "core", Cost: 60000}}
	if slices.ContainsFunc(sites, func(l v1alpha1.Location) bool { return may(l, v1alpha1.LevelAggregation) }) {
		models = append(models, v1alpha1.Router{Name: "edge", Levels: []v1alpha1.Level{v1alpha1.LevelAggregation}, Cost: 15000})
	}
	for _, site := range sites {
		for _, name := range site.Routers {
			i := slices.IndexFunc(models, func(r v1alpha1.Router) bool { return r.Name == name })
			if i < 0 {
				i, models = len(models), append(models, v1alpha1.Router{Name: name, Cost: 60000})
			}
			models[i].Levels = []v1alpha1.Level{v1alpha1.LevelBackbone, v1alpha1.LevelAggregation}
		}
	}
	return models
}

// linkTypes lets the largest type bundle enough circuits for all traffic, so that any site fits.
func linkTypes(sites []v1alpha1.Location) []v1alpha1.LinkType {
	total := 0.0
	for _, site := range sites {
		total += traffic(site)
	}
	circuit := func(capacity string, fixed, perKm, parallel float64) v1alpha1.LinkType {
		return v1alpha1.LinkType{
			Name: capacity + "-ethernet", Capacity: v1alpha1.Rate(capacity), FixedCost: fixed, MaxParallel: int32(parallel),
			DistanceCost: []v1alpha1.DistanceBand{{UpToKm: new(50.0), PerKm: perKm}, {PerKm: perKm / 2}},
		}
	}
	return []v1alpha1.LinkType{
		circuit("1G", 4000, 40, 4),
		circuit("10G", 10000, 80, 4),
		circuit("100G", 30000, 160, 4),
		circuit("400G", 75000, 320, min(10000, max(4, math.Ceil(total/headroom/400e9)))),
	}
}
