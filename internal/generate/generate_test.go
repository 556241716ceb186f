package generate

import (
	"reflect"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

func TestTheSeedDecidesThePlan(t *testing.T) {
	o := Defaults()
	first, _ := Plan(o)
	again, _ := Plan(o)
	o.Seed++
	other, _ := Plan(o)
	if len(first.Spec.Locations) != 759 || !reflect.DeepEqual(first, again) || reflect.DeepEqual(first, other) {
		t.Error("the default plan should have 759 locations, and change with the seed alone")
	}
}

func TestPlansLoadAndAreNotPlainlyInfeasible(t *testing.T) {
	for name, change := range map[string]func(*Options){
		"default":     func(*Options) {},
		"tiny":        func(o *Options) { o.Locations, o.Candidates = 8, 3 },
		"heavy":       func(o *Options) { o.Load, o.Pairs, o.Survivability = 14e9, 0.5, "Protected" },
		"three-level": func(o *Options) { o.Locations, o.Load, o.Aggregation = 200, 4e9, 40 },
		"many hubs":   func(o *Options) { o.Locations, o.Candidates, o.Parallel = 300, 100, 4 },
	} {
		for seed := range uint64(3) {
			o := Defaults()
			o.Seed = seed
			change(&o)
			generated, err := Plan(o)
			if err != nil {
				t.Fatal(name, err)
			}
			loaded, err := plan.Load(plan.Input{Plan: generated})
			if err != nil {
				t.Fatal(name, err)
			}
			if causes := solver.Diagnose(loaded.Problem); len(causes) > 0 || len(loaded.Problem.Locations) != o.Locations {
				t.Errorf("%s, seed %d: %d locations, %v", name, seed, len(loaded.Problem.Locations), causes)
			}
		}
	}
}

func TestProvidersLoadWithExitsAndSecondUplinks(t *testing.T) {
	for _, locations := range []int{8, 40, 300} {
		o := ProviderDefaults()
		o.Locations, o.Load = locations, 15e9*float64(locations)
		generated, err := Provider(o)
		if err != nil {
			t.Fatal(err)
		}
		loaded, err := plan.Load(plan.Input{Plan: generated})
		if err != nil {
			t.Fatal(err)
		}
		p := loaded.Problem
		dual := slices.ContainsFunc(p.Locations, func(l model.Location) bool { return l.Uplinks == 2 })
		if causes := solver.Diagnose(p); len(causes) > 0 || len(p.Traffic.Exits) != locations || !dual {
			t.Errorf("%d locations: %d exit demands, second uplinks %v, %v", locations, len(p.Traffic.Exits), dual, causes)
		}
	}
}
