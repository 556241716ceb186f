package generate

import (
	"errors"
	"math"
	"math/rand/v2"

	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
)

// ProviderOptions shape the plan of an Internet provider of today. Start from ProviderDefaults.
type ProviderOptions struct {
	Name string
	Seed uint64
	// Candidates of the Locations may join the backbone. The first Exits of them reach the Internet.
	Locations, Candidates, Exits int
	// Load is what all sites together receive, in bits per second.
	Load float64
	// DualFrom is the traffic from which a site has two uplinks.
	DualFrom      float64
	Routing       v1alpha1.Routing
	Survivability v1alpha1.Survivability
	// MaxDelayMs is 0 for no limit.
	MaxDelayMs float64
}

// ProviderDefaults give a small national provider.
func ProviderDefaults() ProviderOptions {
	return ProviderOptions{
		Name: "provider", Seed: 1, Locations: 40, Candidates: 8, Exits: 2, Load: 600e9, DualFrom: 12e9,
		Routing: v1alpha1.ECMP, Survivability: v1alpha1.Protected, MaxDelayMs: 12,
	}
}

// Provider returns the same plan for the same options. Its prices and traffic are invented.
func Provider(o ProviderOptions) (*v1alpha1.NetworkPlan, error) {
	switch {
	case o.Candidates < 3 || o.Locations < max(o.Candidates, 8):
		return nil, errors.New("a plan needs 8 locations or more, among them 3 candidates or more")
	case o.Exits < 1 || o.Exits > o.Candidates || !(o.Load > 0):
		return nil, errors.New("the exits must be from 1 to the number of candidates, and the load positive")
	}
	rng := rand.New(rand.NewPCG(o.Seed, 2026))
	sites := placeSites(rng, o.Locations, o.Locations, len(towns))
	o.addTraffic(rng, sites)
	internet := v1alpha1.Exit{Name: "internet", SharePercent: 95}
	for i := range sites[:o.Candidates] {
		sites[i].Levels, sites[i].SiteCost = []v1alpha1.Level{backbone, access}, 15000
		if i < o.Exits {
			sites[i].Levels, sites[i].Uplinks = []v1alpha1.Level{backbone}, 0
			internet.Locations = append(internet.Locations, sites[i].Name)
		}
	}
	spec := v1alpha1.NetworkPlanSpec{
		Locations: sites, Hardware: ethernet(), Exits: []v1alpha1.Exit{internet},
		Costs:                 v1alpha1.CostUnits{Currency: "EUR", Period: "year"},
		CandidateLinks:        v1alpha1.CandidateLinks{Nearest: 5, RouteFactor: 1.3},
		MaxUtilizationPercent: ptr.To(75.0),
		Backbone:              v1alpha1.BackboneRules{Survivability: o.Survivability, Routing: o.Routing, FailureUtilizationPercent: ptr.To(95.0)},
		Solver:                v1alpha1.Solver{TimeLimit: "30s"},
	}
	if o.MaxDelayMs > 0 {
		spec.MaxDelayMs = &o.MaxDelayMs
	}
	return newPlan(o.Name, spec), nil
}

// addTraffic lets each site receive a heavy-tailed share of the load, and send a sixth to a tenth of that.
func (o ProviderOptions) addTraffic(rng *rand.Rand, sites []v1alpha1.Location) {
	const spread, candidateFactor = 0.7, 5
	shares, total := make([]float64, len(sites)), 0.0
	for i := range sites {
		shares[i] = math.Exp(min(rng.NormFloat64(), 1.5) * spread)
		if i < o.Candidates {
			shares[i] *= candidateFactor
		}
		total += shares[i]
	}
	megabits := func(bps float64) v1alpha1.Rate { return v1alpha1.Rate(rate.Format(1e6 * max(1, math.Round(bps/1e6)))) }
	for i := range sites {
		down := o.Load * shares[i] / total
		sites[i].Traffic = v1alpha1.LocationTraffic{Out: megabits(down / (6 + 4*rng.Float64())), In: megabits(down)}
		if down >= o.DualFrom {
			sites[i].Uplinks = 2
		}
	}
}

func ethernet() v1alpha1.Hardware {
	wave := func(name string, capacity v1alpha1.Rate, fixed, metro, longHaul float64, parallel int32) v1alpha1.LinkType {
		return v1alpha1.LinkType{
			Name: name, Capacity: capacity, FixedCost: fixed, MaxParallel: parallel,
			DistanceCost: []v1alpha1.DistanceBand{{UpToKm: ptr.To(50.0), PerKm: metro}, {PerKm: longHaul}},
		}
	}
	return v1alpha1.Hardware{
		Routers: []v1alpha1.Router{{Name: "compact", Cost: 30000, Capacity: "4T"}, {Name: "modular", Cost: 100000, Capacity: "48T"}},
		LinkTypes: []v1alpha1.LinkType{
			wave("10ge", "10G", 4000, 40, 22, 4), wave("100ge", "100G", 12000, 120, 70, 4), wave("400ge", "400G", 28000, 260, 160, 8),
		},
	}
}
