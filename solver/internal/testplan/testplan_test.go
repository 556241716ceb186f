package testplan

import (
	"flag"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

const seeds = 400

var plans = flag.Int("plans", 240, "how many plans with features are tried")

func TestOptimaPassTheVerifierAndUseEveryFeature(t *testing.T) {
	seen := map[string]int{}
	for seed := range seeds {
		p := Random(seed)
		if err := p.Check(); err != nil || !reflect.DeepEqual(p, Random(seed)) {
			t.Fatalf("seed %d is invalid or does not repeat: %v", seed, err)
		}
		best := Search(p)
		d, cost := best.Design, best.Value
		if !best.Exact {
			t.Fatalf("seed %d runs out of work", seed)
		}
		if d == nil {
			seen["infeasible"]++
			continue
		}
		e := verify.Design(p, d)
		if !e.Valid() || math.Abs(e.Cost.Total-cost) > 1e-3 {
			t.Fatalf("seed %d: the optimum costs %f; the verifier finds %f and %v", seed, cost, e.Cost.Total, e.Faults)
		}
		for feature, used := range features(p, d, e) {
			seen[feature] += map[bool]int{true: 1}[used]
		}
	}
	t.Log(seen)
	for feature, count := range seen {
		if count < 3 {
			t.Errorf("only %d optima have: %s", count, feature)
		}
	}
	if n := seen["infeasible"]; n < seeds/8 || n > seeds/2 {
		t.Errorf("%d of %d plans are infeasible", n, seeds)
	}
}

func features(p *model.Problem, d *model.Design, e *model.Evaluation) map[string]bool {
	return map[string]bool{
		p.Survivability.String(): true,
		"aggregation with children": slices.ContainsFunc(d.Sites, func(s model.Site) bool {
			return s.Parent != model.None && d.Sites[s.Parent].Level == model.Aggregation
		}),
		"bundles":        slices.ContainsFunc(d.Links, func(l model.BackboneLink) bool { return l.Count > 1 }),
		"five links":     len(d.Links) >= 5,
		"removals":       e.Cost.Removals > 0,
		"weight changes": e.Cost.WeightChanges > 0,
		"pinned parent":  len(p.PinnedParents) > 0,
		"shared risk":    len(p.SharedRisks) > 0 && p.Survivability == model.Protected,
		"required link":  slices.ContainsFunc(p.Links, func(l model.Link) bool { return l.Required }),
	}
}

// mixed gives every fourth plan the other objective.
func mixed(seed int) Features {
	if seed%8 >= 6 {
		return FeaturesOf(seed/8*2+seed%2)&^HugeCosts | Utilization
	}
	return FeaturesOf(seed/8*6 + seed%8)
}

func valueOf(p *model.Problem, e *model.Evaluation) float64 {
	if p.Objective == model.MinUtilization {
		return e.Utilization
	}
	return e.Cost.Total
}

func below(a, b float64) bool { return a < b*(1-1e-9)-1e-9 }

// without turns each feature off, where that leaves a problem.
var without = map[Features]func(*model.Problem){
	ECMP:         func(p *model.Problem) { p.Routing = model.UniquePaths },
	PerDirection: func(p *model.Problem) { p.Weights = model.Symmetric },
	TwoUplinks: func(p *model.Problem) {
		for u := range p.Locations {
			p.Locations[u].Uplinks = 1
		}
	},
	Exits: func(p *model.Problem) {
		for _, t := range p.Matrices() {
			t.Exits = nil
		}
	},
	Delays:            func(p *model.Problem) { p.MaxDelayMs, p.DelayLimits = 0, nil },
	Each:              func(p *model.Problem) { p.FurtherTraffic = nil },
	WeightChangeLimit: func(p *model.Problem) { p.MaxWeightChanges = nil },
}

func TestOptimaWithFeaturesPassTheVerifierAndEachFeatureMatters(t *testing.T) {
	matters, infeasible, inexact := map[Features]int{}, 0, 0
	for seed := range *plans {
		p := With(seed, mixed(seed))
		if err := p.Check(); err != nil || !reflect.DeepEqual(p, With(seed, mixed(seed))) {
			t.Fatalf("seed %d is invalid or does not repeat: %v", seed, err)
		}
		best := Search(p)
		if !best.Exact {
			inexact++
		}
		if best.Design == nil {
			infeasible++
			continue
		}
		e := verify.Design(p, best.Design)
		if value := valueOf(p, e); !e.Valid() || below(value, best.Value) || below(best.Value, value) && best.Exact {
			t.Fatalf("seed %d (%v): the optimum is %f; the verifier finds %f and %v", seed, mixed(seed), best.Value, value, e.Faults)
		}
		for feature, turnOff := range without {
			if other := *With(seed, mixed(seed)); mixed(seed).Has(feature) && matters[feature] < 3 {
				turnOff(&other)
				if _, value := Optimum(&other); below(value, best.Value) || below(best.Value, value) {
					matters[feature]++
				}
			}
		}
	}
	t.Logf("%d infeasible and %d inexact of %d", infeasible, inexact, *plans)
	for feature := range without {
		if matters[feature] < 3 {
			t.Errorf("%v changes only %d optima", feature, matters[feature])
		}
	}
	if infeasible < *plans/10 || infeasible > *plans/2 || inexact > *plans/20 {
		t.Error("too few plans tell anything")
	}
}

// A random walk among designs, judged by the verifier alone, checks what the brute force prunes.
func TestNoDesignBeatsTheOptimum(t *testing.T) {
	met := 0
	for seed := range *plans / 2 {
		p, random := With(seed, mixed(seed)), rand.New(rand.NewPCG(uint64(seed), 2))
		if seed%3 == 0 {
			p = Random(seed)
		}
		best := Search(p)
		d := best.Design
		for step := 0; d != nil && best.Exact && step < 1000; step++ {
			next := d.Clone()
			for range 1 + random.IntN(3) {
				Mutate(p, next, random)
			}
			e := verify.Design(p, next)
			if e.Valid() && below(valueOf(p, e), best.Value) {
				t.Fatalf("seed %d: %+v has %f, the optimum %f", seed, next, valueOf(p, e), best.Value)
			}
			if e.Valid() && valueOf(p, e) < best.Value*1.3 {
				d, met = next, met+1
			}
		}
	}
	if met < 1000 {
		t.Errorf("the walks met only %d valid designs", met)
	}
}
