//go:build cgo

package structure_test

import (
	"context"
	"math"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/compact"
	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/lagrangian"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

type baseline func(context.Context, *instance.Instance, *incumbent.Incumbent, func() bool, func(search.Hint))

// prove runs a baseline alone, so that no design's cost caps a bound that is too high.
func prove(ctx context.Context, run baseline, p *model.Problem, steps int) (bound float64, hints []search.Hint) {
	board := incumbent.New(nil, nil)
	run(ctx, instance.New(p), board, func() bool { steps--; return steps >= 0 }, func(h search.Hint) { hints = append(hints, h) })
	return board.Bound(), hints
}

func TestBaselineBoundsNeverExceedTheOptimum(t *testing.T) {
	var feasible, tight, raised, refuted int
	for seed := range 100 {
		p := testplan.Random(seed)
		_, optimum := testplan.Optimum(p)
		whole, _ := prove(t.Context(), compact.Run, p, 50)
		unpriced, _ := prove(t.Context(), lagrangian.Run, p, 1)
		priced, _ := prove(t.Context(), lagrangian.Run, p, 15)
		if whole > optimum || priced > optimum {
			t.Errorf("seed %d: the optimum is %f, the compact bound %f, the Lagrangian %f", seed, optimum, whole, priced)
		}
		if priced > whole*(1+1e-6) {
			t.Errorf("seed %d: the Lagrangian bound %f beats the program that it relaxes, at %f", seed, priced, whole)
		}
		switch {
		case math.IsInf(whole, 1):
			refuted++
		case !math.IsInf(optimum, 1):
			feasible, tight, raised = feasible+1, tight+count(whole > optimum*(1-1e-6)), raised+count(priced > unpriced*1.001)
		}
	}
	t.Logf("%d plans refuted; of %d feasible ones the compact bound is tight on %d, and prices raise the bound on %d", refuted, feasible, tight, raised)
	if refuted < 15 || tight < feasible/3 || raised < feasible/5 {
		t.Error("the bounds are too weak")
	}
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

func TestLagrangianPricesBecomeWeights(t *testing.T) {
	p := testplan.Plain(4, 0)
	p.LinkTypes[0].MaxParallel = 3
	p.Traffic.Pairs = []model.Demand{{From: 0, To: 1, Rate: 450e6}}
	bound, hints := prove(t.Context(), lagrangian.Run, p, 200)
	if _, optimum := testplan.Optimum(p); bound <= 4040 || bound > optimum {
		t.Errorf("bound %f, optimum %f", bound, optimum)
	}
	if last := hints[len(hints)-1]; len(last.Hubs) != 4 || len(last.Links) < 4 || last.Links[0].Weight == 0 {
		t.Errorf("the last hint is %+v", last)
	}
}

func TestBaselinesProveNothingWhenCancelledOrTooLarge(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, run := range []baseline{compact.Run, lagrangian.Run} {
		if bound, hints := prove(ended, run, testplan.Plain(4, 2), 10); bound != 0 || hints != nil {
			t.Errorf("cancelled: bound %f, hints %v", bound, hints)
		}
		p := testplan.Scattered(501, 0, false)
		if bound, hints := prove(t.Context(), run, p, 10); bound != 0 || hints != nil {
			t.Errorf("too large: bound %f, hints %v", bound, hints)
		}
	}
}
