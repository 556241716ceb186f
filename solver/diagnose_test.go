package solver

import (
	"context"
	"errors"
	"reflect"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

func TestDiagnoseContextAgreesWithDiagnose(t *testing.T) {
	for seed := range 200 {
		p := testplan.Random(seed)
		if causes, err := DiagnoseContext(t.Context(), p); err != nil || !reflect.DeepEqual(causes, Diagnose(p)) {
			t.Fatalf("seed %d: %v, %v", seed, causes, err)
		}
	}
}

func TestDiagnoseContextEndsWithItsContext(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := DiagnoseContext(ended, testplan.Plain(2, 1)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func manyParallelCircuits(locations int) *Problem {
	p := testplan.Scattered(locations, 0, false)
	p.LinkTypes[0].Capacity, p.LinkTypes[0].MaxParallel = 1e3, 1_000_000
	return p
}

func TestDiagnoseContextTakesAnyMaxParallel(t *testing.T) {
	if causes, err := DiagnoseContext(t.Context(), manyParallelCircuits(100)); err != nil || len(causes) > 0 {
		t.Errorf("got %v, %v", causes, err)
	}
}

func TestDiagnoseContextRefusesWhatIsTooLarge(t *testing.T) {
	equallyNear, manyMatrices := testplan.Plain(400, 50_000), testplan.Plain(3, 5000)
	for u := range equallyNear.Locations {
		equallyNear.Locations[u].Longitude = 0
	}
	for u := range manyMatrices.Locations {
		manyMatrices.Locations[u].Longitude = 0
	}
	manyMatrices.FurtherTraffic = make([]model.Traffic, 400)
	for i := range manyMatrices.FurtherTraffic {
		manyMatrices.FurtherTraffic[i] = manyMatrices.Traffic
	}
	for name, p := range map[string]*Problem{"circuits": manyParallelCircuits(2000), "equally near": equallyNear, "matrices": manyMatrices} {
		if _, err := DiagnoseContext(t.Context(), p); !errors.Is(err, ErrTooLargeToDiagnose) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// BenchmarkDiagnoseContext shows the time and memory of problems just within the limits.
func BenchmarkDiagnoseContext(b *testing.B) {
	for name, p := range map[string]*Problem{
		"circuits": manyParallelCircuits(330), "hubs": testplan.Scattered(600, 0, false), "dense": testplan.Scattered(30, 1150, true),
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := DiagnoseContext(b.Context(), p); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
