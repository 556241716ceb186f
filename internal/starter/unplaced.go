package starter

import (
	"fmt"
	"math"
	"slices"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/plan"
)

// assumeLengths gives the listed links of sites without coordinates a length, since at 0 km they would
// be the cheapest of all, and such a site the hub. It is as long as the network is wide.
func assumeLengths(spec *v1alpha1.NetworkPlanSpec, skip func(v1alpha1.Link) bool) (notes []string) {
	unplaced := map[string]bool{}
	for _, site := range spec.Locations {
		unplaced[site.Name] = !plan.IsPlaced(site)
	}
	km := math.Ceil(width(spec.Locations) * spec.CandidateLinks.RouteFactor)
	affected := map[string]bool{}
	for i, link := range spec.Links {
		if (unplaced[link.From] || unplaced[link.To]) && link.Km == nil && !skip(link) {
			spec.Links[i].Km = new(km)
			affected[link.From], affected[link.To] = true, true
		}
	}
	var names []string
	for _, site := range spec.Locations {
		if unplaced[site.Name] && affected[site.Name] {
			names = append(names, fmt.Sprintf("%q", site.Name))
		}
	}
	if len(names) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("sites without coordinates got listed links of an assumed %g km; add coordinates, or correct km under spec.links: %s",
		km, inventory.Some(names))}
}

// width estimates the largest distance between two sites, by going to the farthest site twice.
func width(sites []v1alpha1.Location) float64 {
	const leastKm = 100
	placed := slices.DeleteFunc(slices.Clone(sites), func(l v1alpha1.Location) bool { return !plan.IsPlaced(l) })
	km, from := float64(leastKm), 0
	for range 2 {
		start := from
		farthest := 0.0
		for i, site := range placed {
			if away := plan.KmBetween(placed[start], site); away > farthest {
				farthest, from = away, i
			}
		}
		km = max(km, farthest)
	}
	return km
}
