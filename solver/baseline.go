package solver

import (
	"context"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/netplanner/netplanner/solver/internal/compact"
	"github.com/netplanner/netplanner/solver/internal/lagrangian"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/model"
)

// refuseForBaseline names the features of a problem that a baseline method does not model.
func refuseForBaseline(method Method, p *Problem) error {
	if method == BranchAndCut {
		return nil
	}
	twoUplinks := false
	for u, location := range p.Locations {
		for _, level := range []model.Level{model.Access, model.Aggregation} {
			twoUplinks = twoUplinks || location.Levels.Has(level) && p.UplinkCount(u, level) == 2
		}
	}
	var used []string
	for _, feature := range []struct {
		name string
		used bool
	}{
		{"ECMP", p.Routing == model.ECMP},
		{"weights per direction", p.Weights == model.PerDirection},
		{"two uplinks", twoUplinks},
		{"exits", len(p.Exits) > 0},
		{"delay limits", p.MaxDelayMs > 0 || len(p.DelayLimits) > 0},
		{"several matrices (statistic Each)", len(p.FurtherTraffic) > 0},
		{"maxWeightChanges", p.MaxWeightChanges != nil},
	} {
		if feature.used {
			used = append(used, feature.name)
		}
	}
	if len(used) == 0 {
		return nil
	}
	return fmt.Errorf("the method %s does not support %s: use %s", method, strings.Join(used, ", "), BranchAndCut)
}

// planBaseline returns the threads of the methods other than branch and cut.
func (r *run) planBaseline(searcher *search.Searcher) []func(context.Context) {
	if r.options.Method == CompactMIP {
		return []func(context.Context){func(ctx context.Context) { r.solveCompact(ctx, searcher) }}
	}
	keepSearching := func(ctx context.Context) {
		for r.more(ctx) {
			searcher.Step(ctx)
		}
	}
	if r.options.Threads == 1 {
		return []func(context.Context){func(ctx context.Context) {
			lagrangian.Run(ctx, r.in.Relaxed(), r.incumbent, func() bool {
				searcher.Step(ctx)
				return r.more(ctx)
			}, searcher.Suggest)
			r.proofEnded.Store(true)
			keepSearching(ctx)
		}}
	}
	return []func(context.Context){keepSearching, func(ctx context.Context) {
		lagrangian.Run(ctx, r.in.Relaxed(), r.incumbent, func() bool { return r.more(ctx) }, searcher.Suggest)
		r.proofEnded.Store(true)
		<-ctx.Done()
	}}
}

// solveCompact leaves the search to the engine. Its flows may split, so the primal search is given a
// few steps to turn each of its answers into a design with weights, and no others.
func (r *run) solveCompact(ctx context.Context, searcher *search.Searcher) {
	const stepsPerAnswer = 3
	var answers atomic.Int64
	repair := func() {
		for range stepsPerAnswer * answers.Swap(0) {
			searcher.Step(ctx)
		}
	}
	compact.Run(ctx, r.in.Relaxed(), r.incumbent, func() bool {
		repair()
		return r.more(ctx)
	}, func(hint search.Hint) {
		searcher.Suggest(hint)
		answers.Store(1)
	})
	repair()
}
