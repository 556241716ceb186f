package search

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// focus is the part of the network in which moves start.
type focus struct {
	hubs, aggregators []int
	// sites are the locations that may have an uplink. In weighted they recur by their traffic.
	sites, weighted []int
	openHubs        int
}

func (w *walker) focusOnAll() { w.focusOnHubs(0, math.MaxInt) }

// focusOnRegion picks a region of random size.
func (w *walker) focusOnRegion(centre int) { w.focusOnHubs(centre, int(w.draw(regionHubs))) }

// focusOnHubs confines the moves to the region around a hub that holds so many backbone nodes.
func (w *walker) focusOnHubs(centre, openHubs int) {
	w.focus.hubs, w.focus.openHubs = w.region(centre, openHubs), min(openHubs, w.hubs)
	inside := make([]bool, len(w.Hubs)+1)
	inside[len(w.Hubs)] = true
	for _, h := range w.focus.hubs {
		inside[h] = true
	}
	for u, s := range w.sites.items {
		w.frozen[u] = !inside[s.hub] && (w.hubAt[u] == none || !inside[w.hubAt[u]])
	}
	w.listSites()
}

// focusOnAggregators confines the moves to the possible aggregators near one, and to their children.
func (w *walker) focusOnAggregators(centre int) {
	w.focus.hubs, w.focus.openHubs = w.region(0, 1), 1
	near := make([]bool, len(w.Sites))
	near[centre] = true
	for _, c := range w.choices[primary][model.Access][centre] {
		near[c.parent] = near[c.parent] || c.above == model.Aggregation
	}
	for u, s := range w.sites.items {
		w.frozen[u] = !near[u] && (s.parent[primary] == none || !near[s.parent[primary]])
	}
	for _, c := range w.clients[model.Aggregation][centre] {
		w.frozen[c.location] = false
	}
	w.listSites()
}

// listSites fills the focus with the locations that are not frozen.
func (w *walker) listSites() {
	f, total := &w.focus, 0.0
	f.aggregators, f.sites, f.weighted = f.aggregators[:0], f.sites[:0], f.weighted[:0]
	for u := range w.Sites {
		if w.frozen[u] || w.Sites[u].OnlyBackbone() {
			continue
		}
		f.sites, total = append(f.sites, u), total+math.Sqrt(w.traffic(u))
		if w.Sites[u].Levels.Has(model.Aggregation) {
			f.aggregators = append(f.aggregators, u)
		}
	}
	for _, u := range f.sites {
		copies := 1
		if total > 0 {
			copies += int(3 * math.Sqrt(w.traffic(u)) * float64(len(f.sites)) / total)
		}
		for range copies {
			f.weighted = append(f.weighted, u)
		}
	}
	w.spend(10 * len(w.Sites))
}

// region lists the hubs by their distance from a centre, until it has so many open ones.
func (w *walker) region(centre, openHubs int) []int {
	const far = math.MaxFloat64 / 2
	var region []int
	away := slices.Repeat([]float64{far}, len(w.Hubs))
	away[centre] = 0
	for found := 0; len(region) < len(away) && (found < openHubs || openHubs >= w.hubs); {
		h := slices.Index(away, slices.Min(away))
		for _, to := range w.near[h] {
			if away[to.hub] <= far {
				away[to.hub] = min(away[to.hub], away[h]+math.Abs(w.edges[to.edge].least))
			}
		}
		region, away[h], found = append(region, h), math.Inf(1), found+count(w.open.Has(h))
		w.spend(3 * len(away))
	}
	return region
}

// size is a number of moves in proportion to what is in focus.
func (w *walker) size(perHub float64) int {
	parts := float64(w.focus.openHubs) + float64(len(w.focus.aggregators))/aggregatorsPerHub + 1
	return int(perHub * parts * min(1, float64(len(w.Sites))/fullLengthSites))
}
