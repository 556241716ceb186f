// Package generate makes seeded plans on German towns, with invented sites and traffic: a provider of
// today, or a look-alike of the 2004 G-WiN scenario with its published tariff, router price and counts.
package generate

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/rate"
)

// Options shape a plan. Start from Defaults.
type Options struct {
	Name string
	Seed uint64
	// Candidates of the Locations may join the backbone, and MaxNodes of them may do so at once.
	Locations, Candidates, MaxNodes int
	// Load is the traffic of all sites together, in bits per second, before each is cut to what an
	// access link carries.
	Load float64
	// Pairs is the number of listed demands per site.
	Pairs float64
	// External is the gateway's traffic as a share of the rest.
	External       float64
	RouterCost     float64
	RouterCapacity v1alpha1.Rate
	MaxChildren    int
	// Parallel is how many circuits of the largest type a link may bundle.
	Parallel int
	// Aggregation, if positive, offers that level at the candidates and at this many further sites.
	Aggregation   int
	Survivability v1alpha1.Survivability
}

// Defaults give the paper's scenario: 759 locations, 30 candidates and about 0.8 Gbit/s in all.
func Defaults() Options {
	return Options{
		Name: "national759", Seed: 1, Locations: 759, Candidates: 30, MaxNodes: 20,
		Load: 600e6, External: 0.3, RouterCost: 1e6, RouterCapacity: "160G", MaxChildren: 200, Parallel: 1,
		Survivability: v1alpha1.Biconnected,
	}
}

// Plan returns the same plan for the same options.
func Plan(o Options) (*v1alpha1.NetworkPlan, error) {
	switch {
	case o.Candidates < 3 || o.Locations < max(o.Candidates+o.Aggregation, 8) || o.Aggregation < 0:
		return nil, errors.New("a plan needs 8 locations or more, among them 3 candidates or more and the aggregation sites")
	case !(o.Load > 0) || o.Pairs < 0 || o.External < 0 || o.External > 0.7:
		return nil, errors.New("the load must be positive, pairs not negative, and the external share from 0 to 0.7")
	}
	rng := rand.New(rand.NewPCG(o.Seed, 759))
	sites := o.sites(rng)
	sent := o.addTraffic(rng, sites)
	return newPlan(o.Name, v1alpha1.NetworkPlanSpec{
		Locations: sites, Hardware: o.hardware(), Demands: o.demands(rng, sites, sent),
		Backbone: v1alpha1.BackboneRules{NodeLimits: v1alpha1.NodeLimits{MaxNodes: ptr.To(int32(o.MaxNodes))}, Survivability: o.Survivability},
		Solver:   v1alpha1.Solver{TimeLimit: "60s"},
	}), nil
}

func newPlan(name string, spec v1alpha1.NetworkPlanSpec) *v1alpha1.NetworkPlan {
	return &v1alpha1.NetworkPlan{
		TypeMeta:   metav1.TypeMeta{APIVersion: v1alpha1.GroupVersion.String(), Kind: v1alpha1.Kind},
		ObjectMeta: metav1.ObjectMeta{Name: name},
		Spec:       spec,
	}
}

// sites returns the gateway, the other candidates, the further aggregation sites, and the rest.
func (o Options) sites(rng *rand.Rand) []v1alpha1.Location {
	sites := placeSites(rng, o.Locations, o.Candidates+o.Aggregation, max(2*o.Candidates, o.Locations/12))
	for i := range sites[:o.Candidates+o.Aggregation] {
		if i < o.Candidates {
			sites[i].Levels = append(sites[i].Levels, backbone)
		}
		if gateway := i == 0; gateway {
			continue
		}
		if o.Aggregation > 0 {
			sites[i].Levels = append(sites[i].Levels, aggregation)
		}
		sites[i].Levels = append(sites[i].Levels, access)
	}
	return sites
}

// addTraffic gives sites heavy-tailed totals, larger at the candidates, and returns what each sends.
func (o Options) addTraffic(rng *rand.Rand, sites []v1alpha1.Location) []float64 {
	// busiestSite leaves room on the largest access link for balancing and listed demands.
	const spread, candidateFactor, busiestSite = 2.0, 25, 400e6
	sent, total := make([]float64, len(sites)), 0.0
	for i := 1; i < len(sites); i++ {
		sent[i] = math.Exp(min(rng.NormFloat64(), 2.5) * spread)
		if i < o.Candidates {
			sent[i] = candidateFactor * math.Sqrt(sent[i]) * spread
		}
		total += sent[i]
	}
	// No site may near half of all traffic, or no gravity matrix would meet the totals.
	largest := max(0.1, 2/float64(len(sites))) * o.Load
	all := 0.0
	for i := 1; i < len(sites); i++ {
		sent[i] = min(sent[i]*o.Load/total, largest, busiestSite*(0.6+0.4*rng.Float64()))
		all += sent[i]
		sites[i].Traffic = v1alpha1.LocationTraffic{Out: kilobits(sent[i]), In: kilobits(sent[i] * (0.8 + 0.4*rng.Float64()))}
	}
	sites[0].Traffic = v1alpha1.LocationTraffic{Out: kilobits(o.External * all), In: kilobits(o.External * all)}
	return sent
}

func kilobits(bps float64) v1alpha1.Rate {
	return v1alpha1.Rate(rate.Format(1e3 * max(1, math.Round(bps/1e3))))
}

// demands are heavy pairs among the busiest sites, which no gravity model explains.
func (o Options) demands(rng *rand.Rand, sites []v1alpha1.Location, sent []float64) []v1alpha1.Demand {
	const median, largest = 1e6, 10e6
	busiest := rng.Perm(len(sites))
	slices.SortStableFunc(busiest, func(a, b int) int { return cmp.Compare(sent[b], sent[a]) })
	busiest = busiest[:max(len(sites)/6, 2)]
	var demands []v1alpha1.Demand
	for len(demands) < int(o.Pairs*float64(len(sites))) {
		if from, to := busiest[rng.IntN(len(busiest))], busiest[rng.IntN(len(busiest))]; from != to {
			demands = append(demands, v1alpha1.Demand{
				From: sites[from].Name, To: sites[to].Name, Rate: kilobits(min(median*math.Exp(rng.NormFloat64()), largest)),
			})
		}
	}
	return demands
}
