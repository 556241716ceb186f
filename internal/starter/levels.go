package starter

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
)

func may(l v1alpha1.Location, level v1alpha1.Level) bool { return slices.Contains(l.Levels, level) }

// allow adds a level to those that a site has, or has by default.
func allow(l *v1alpha1.Location, level v1alpha1.Level) {
	if len(l.Levels) == 0 {
		l.Levels = []v1alpha1.Level{v1alpha1.LevelAccess}
	}
	if !may(*l, level) {
		l.Levels = append([]v1alpha1.Level{level}, l.Levels...)
	}
}

// chooseLevels picks Backbone candidates unless the user has, and returns them all.
func chooseLevels(sites []v1alpha1.Location) (candidates []int, notes []string) {
	isCandidate := func(l v1alpha1.Location) bool { return may(l, v1alpha1.LevelBackbone) && l.Parent == "" }
	if !slices.ContainsFunc(sites, isCandidate) {
		chosen := busyAndApart(sites, min(30, max(5, int(math.Sqrt(float64(len(sites)))))))
		for _, u := range chosen {
			allow(&sites[u], v1alpha1.LevelBackbone)
		}
		notes = append(notes, fmt.Sprintf("no site may be Backbone, so the plan allows it for %d, chosen by traffic and spread; edit their levels", len(chosen)))
	}
	parents := map[string]bool{}
	for _, site := range sites {
		parents[site.Parent] = true
	}
	for u := range sites {
		switch site := &sites[u]; {
		case !parents[site.Name]:
		case site.Parent != "":
			allow(site, v1alpha1.LevelAggregation)
		case !may(*site, v1alpha1.LevelAggregation):
			allow(site, v1alpha1.LevelBackbone)
		}
		if isCandidate(sites[u]) {
			candidates = append(candidates, u)
		}
	}
	return candidates, notes
}

// busyAndApart picks sites one by one, each time the one with the most traffic times distance from
// those picked. A site with a pinned parent cannot be in the backbone, and one without coordinates is
// picked only if none has any.
func busyAndApart(sites []v1alpha1.Location, count int) []int {
	const aroundTheEarthKm = 40000
	var open, chosen []int
	weight, away := make([]float64, len(sites)), make([]float64, len(sites))
	for u, site := range sites {
		weight[u], away[u] = 1+traffic(site), aroundTheEarthKm
		if site.Parent == "" {
			open = append(open, u)
		}
	}
	if placed := slices.DeleteFunc(slices.Clone(open), func(u int) bool { return !plan.IsPlaced(sites[u]) }); len(placed) > 0 {
		open = placed
	}
	for len(chosen) < count && len(open) > 0 {
		next := slices.MaxFunc(open, func(u, v int) int { return cmp.Compare(weight[u]*away[u], weight[v]*away[v]) })
		chosen, open = append(chosen, next), slices.DeleteFunc(open, func(u int) bool { return u == next })
		for _, u := range open {
			away[u] = min(away[u], kmApart(sites[u], sites[next]))
		}
	}
	return chosen
}

// kmApart is a small distance if it is unknown.
func kmApart(a, b v1alpha1.Location) float64 {
	if !plan.IsPlaced(a) || !plan.IsPlaced(b) {
		return 1
	}
	return plan.KmBetween(a, b)
}

// neededLinks lists the candidate links that coordinates may not generate: to a pinned parent, and
// between a site and a possible backbone site if either has no coordinates.
func neededLinks(sites []v1alpha1.Location, candidates []int) []v1alpha1.Link {
	var links []v1alpha1.Link
	listed := map[[2]string]bool{}
	add := func(from, to string) {
		if pair := [2]string{min(from, to), max(from, to)}; from != to && !listed[pair] {
			listed[pair], links = true, append(links, v1alpha1.Link{From: from, To: to})
		}
	}
	// Coordinates give a site all the links that it needs if they lead to two candidates.
	placed := slices.DeleteFunc(slices.Clone(candidates), func(v int) bool { return !plan.IsPlaced(sites[v]) })
	enoughPlaced := len(placed) >= min(len(candidates), 2)
	for _, site := range sites {
		if site.Parent != "" {
			add(site.Name, site.Parent)
		}
		if plan.IsPlaced(site) && enoughPlaced {
			continue
		}
		reach := len(candidates)
		if !may(site, v1alpha1.LevelBackbone) {
			reach = min(reach, 3)
		}
		for _, v := range candidates[:reach] {
			add(site.Name, sites[v].Name)
		}
	}
	return links
}
