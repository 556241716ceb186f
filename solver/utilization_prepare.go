package solver

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/internal/weights"
	"github.com/netplanner/netplanner/solver/model"
)

// prepare evaluates the network as it is, and rules out what no weights can mend.
func (t *tuning) prepare(ctx context.Context) error {
	installed, err := installedForTuning(t.problem)
	if err != nil {
		return err
	}
	lenient, began := withAnyWeights(t.problem), time.Now()
	e, err := verify.Run(ctx, lenient, installed, verify.Options{})
	if err != nil {
		return err
	}
	t.verifyTime = time.Since(began)
	if !e.Valid() {
		return t.infeasible("InstalledNetwork", "no weights mend the installed network", e.Faults)
	}
	t.network = weights.NewNetwork(t.problem, installed, e, t.options.Previous)
	if t.options.Previous != nil {
		if e, err = verify.Run(ctx, lenient, t.network.Design(t.network.InService()), verify.Options{}); err != nil {
			return err
		}
	}
	t.before = e.Utilization
	if causes := t.network.Obstacles(); len(causes) > 0 {
		return &InfeasibleError{causes}
	}
	if t.search, err = weights.NewSearch(ctx, t.network, t.searchOptions()); err != nil {
		return err
	}
	if fixed := t.network.Fixed(); fixed != nil && t.search.Best() == nil {
		if e, err = verify.Run(ctx, t.problem, t.network.Design(fixed), verify.Options{}); err != nil || e.Valid() {
			return err
		}
		return t.infeasible("Pins", "the pins and maxWeightChanges leave no weight free", e.Faults)
	}
	return nil
}

func installedForTuning(p *Problem) (*Design, error) {
	d, err := InstalledDesign(p)
	if err != nil {
		return nil, fmt.Errorf("the objective Utilization needs the whole installed network: %w", err)
	}
	return d, nil
}

// withAnyWeights returns a problem without the rules that other weights could meet.
func withAnyWeights(p *Problem) *Problem {
	lenient := *p
	lenient.Routing, lenient.Weights, lenient.MaxWeightChanges = model.ECMP, model.PerDirection, nil
	lenient.MaxDelayMs, lenient.DelayLimits = 0, nil
	lenient.Links = slices.Clone(p.Links)
	for i := range lenient.Links {
		lenient.Links[i].PinnedWeight, lenient.Links[i].PinnedReverseWeight = 0, 0
	}
	return &lenient
}

// infeasible makes causes of the first few faults.
func (t *tuning) infeasible(reason, why string, faults []model.Fault) error {
	const most = 3
	var causes []model.Cause
	for _, f := range faults[:min(len(faults), most)] {
		causes = append(causes, model.Cause{Reason: reason, Message: why + ": " + f.Message})
	}
	last := &causes[len(causes)-1]
	if len(faults) > most {
		last.Message += fmt.Sprintf(" (and %d more like it)", len(faults)-most)
	}
	switch kind := faults[len(causes)-1].Kind; {
	case kind == model.TiedPaths:
		last.Message += "; backbone.routing ECMP allows ties"
	case kind == model.Disconnected && t.problem.Survivability != model.Connected:
		last.Message += fmt.Sprintf("; backbone.survivability is %s, and Connected asks for less", t.problem.Survivability)
	}
	return &InfeasibleError{causes}
}

func (t *tuning) searchOptions() weights.Options {
	o := t.options
	options := weights.Options{
		Start: o.Start, Seed: o.Seed, Part: o.Part, Threads: o.Threads, WorkLimit: o.WorkLimit, MemoryLimit: o.MemoryLimit, TargetGap: o.TargetGapPercent / 100,
	}
	if o.Previous != nil {
		options.Tolerance = new(o.MinSavingsPercent / 100)
	}
	return options
}
