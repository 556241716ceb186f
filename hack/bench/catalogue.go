package main

import (
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/generate"
)

var groups = []string{"headline", "core", "features", "carriers", "long", "published", "sndlib", "weights"}

const geantDay = "traffic/geant-2005-05-05.csv.gz"

var catalogue = []plan{
	// These have no reference plan, so any clone measures the same.
	{name: "provider", group: "headline", limit: 30 * time.Second, standIn: func() (*v1alpha1.NetworkPlan, error) {
		return generate.Provider(generate.ProviderDefaults())
	}},
	{name: "provider759", group: "headline", limit: 2 * time.Minute, standIn: provider(759, 30, v1alpha1.ECMP)},
	{name: "national759", group: "headline", limit: time.Minute, standIn: national()},
	{name: "national759-heavy", group: "headline", limit: time.Minute, standIn: national(heavy)},
	{name: "small60", group: "core", limit: 30 * time.Second, bestKnown: 8295320, standIn: national(func(o *generate.Options) {
		o.Locations, o.Candidates, o.MaxNodes, o.Load, o.Pairs, o.RouterCost = 60, 8, 8, 1e9, 0.5, 200e3
	})},
	{name: "gwin759", group: "core", limit: time.Minute, bestKnown: 18778327, standIn: national()},
	{name: "gwin759-busy", group: "core", limit: time.Minute, bestKnown: 39377505, standIn: national(func(o *generate.Options) { o.Load, o.Pairs = 6e9, 0.5 })},
	{name: "gwin759-heavy", group: "core", limit: time.Minute, bestKnown: 55185215, standIn: national(heavy)},
	{name: "gwin759-wide", group: "core", limit: time.Minute, bestKnown: 49655677, standIn: national(heavy, func(o *generate.Options) { o.RouterCost = 250e3 })},

	{name: "gwin759-protected", group: "features", limit: 2 * time.Minute, bestKnown: 57853972, standIn: national(heavy, func(o *generate.Options) {
		o.Survivability = v1alpha1.Protected
	})},
	{name: "gwin759-three-level", group: "features", limit: 2 * time.Minute, bestKnown: 45336587, standIn: national(heavy, func(o *generate.Options) {
		o.Aggregation = 70
	})},

	{name: "isp60", group: "carriers", limit: 30 * time.Second, bestKnown: 1621340, standIn: provider(60, 10, v1alpha1.ECMP)},
	{name: "isp300-delay", group: "carriers", limit: time.Minute, bestKnown: 5190851, standIn: provider(300, 20, v1alpha1.UniquePaths)},
	{name: "isp759", group: "carriers", limit: 2 * time.Minute, bestKnown: 13091623, standIn: provider(759, 30, v1alpha1.ECMP)},
	{name: "north40", group: "carriers", limit: 30 * time.Second, bestKnown: 694940},
	{name: "north40-growth", group: "carriers", limit: 30 * time.Second, bestKnown: 835054},
	{name: "north40-brownfield", group: "carriers", limit: 30 * time.Second, bestKnown: 214689},
	{name: "geant22-each", group: "carriers", limit: time.Minute, bestKnown: 92665160, traffic: geantDay},

	{name: "gwin759-heavy", group: "long", limit: 15 * time.Minute, bestKnown: 55185215, standIn: national(heavy)},
	{name: "europe7590", group: "long", limit: 10 * time.Minute, standIn: national(func(o *generate.Options) {
		o.Locations, o.Candidates, o.MaxNodes, o.MaxChildren, o.Parallel, o.Load, o.Pairs = 7590, 100, 60, 600, 8, 60e9, 0.5
		o.RouterCapacity = "1T"
	})},

	// The optima that OR-Library and TSPLIB publish.
	{name: "cap71", group: "published", limit: time.Minute, bestKnown: 932615.75},
	{name: "cap131", group: "published", limit: time.Minute, bestKnown: 793439.5625},
	{name: "pmed1", group: "published", limit: time.Minute, bestKnown: 5819},
	{name: "pmedcap1", group: "published", limit: time.Minute, bestKnown: 713},
	{name: "gr24", group: "published", limit: time.Minute, bestKnown: 1272},
	{name: "eil51", group: "published", limit: time.Minute, bestKnown: 426},
}

func heavy(o *generate.Options) { o.Load, o.Pairs = 14e9, 0.5 }

func national(changes ...func(*generate.Options)) func() (*v1alpha1.NetworkPlan, error) {
	options := generate.Defaults()
	for _, change := range changes {
		change(&options)
	}
	return func() (*v1alpha1.NetworkPlan, error) { return generate.Plan(options) }
}

func provider(locations, candidates int, routing v1alpha1.Routing) func() (*v1alpha1.NetworkPlan, error) {
	const loadPerSite = 10e9
	o := generate.ProviderDefaults()
	o.Locations, o.Candidates, o.Exits, o.Load, o.Routing = locations, candidates, 3, loadPerSite*float64(locations), routing
	return func() (*v1alpha1.NetworkPlan, error) { return generate.Provider(o) }
}
