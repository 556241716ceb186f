package controllers

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

const noteVerifiedInJob = "the design is too large for the operator to verify again, so its figures are those of the verifier in the Job"

// evidence is all that a result is made from.
type evidence struct {
	reports []*store.Report
	options solver.Options
	// previous is the design in service, or nil.
	previous *result.Result
	// inherited was proven of this very input before.
	inherited provenBound
	// version is the operator's.
	version string
}

// accept turns the workers' reports into a result. Within its budget it takes only designs and bounds
// from them, and recomputes every other figure from the operator's own snapshot. It also returns why
// it discarded any bounds. The error is a rejection or errOverBudget if the reports give no result.
func accept(ctx context.Context, v verifier, ev evidence) (r *result.Result, discarded []string, err error) {
	offers, err := collectOffers(ctx, v, ev)
	if err != nil {
		return nil, nil, err
	}
	least, seconds := math.Inf(1), 0.0
	for _, o := range offers {
		least = min(least, o.objective)
		if o.report != nil {
			seconds = max(seconds, o.report.Seconds)
		}
	}
	own := jobBound(v.problem, ev.reports)
	if own.by == ev.version && own.disprovedBy(least) {
		return nil, nil, rejectf("its lower bound of %s is above a valid design's %s", result.Money(own.value), result.Money(least))
	}
	bound := provenBound{by: ev.version}
	for _, b := range []provenBound{ev.inherited, own} {
		if objection := b.objection(v.problem, least); objection != "" {
			discarded = append(discarded, objection)
		} else if b.value > 0 && b.value >= bound.value {
			bound = b
		}
	}
	chosen := choose(offers, ev.previous != nil, ev.options.MinSavingsPercent)
	if r, err = describe(ctx, v, chosen, ev.previous); err != nil {
		return nil, nil, err
	}
	bound.value = min(bound.value, least)
	if r.Utilization != nil {
		r.SetUtilizationBound(bound.value)
	} else {
		r.SetBound(bound.value)
	}
	r.ProvedBy, r.ElapsedSeconds = bound.by, seconds
	r.StopReason = jointStop(solver.GapPercent(chosen.objective, bound.value), ev.reports, ev.options.TargetGapPercent)
	if chosen.report != nil && chosen.report.State == store.Solved && len(discarded) == 0 {
		setHistory(r, chosen.report, len(ev.reports))
	}
	return r, discarded, nil
}

// collectOffers returns one offer at least. A worker that did not finish has not weighed its design
// against the one in service, so that one then stands too.
func collectOffers(ctx context.Context, v verifier, ev evidence) ([]offer, error) {
	var offers []offer
	missing, unfinished := rejectf("no worker has a design"), false
	for i, r := range ev.reports {
		if !hasDesign(r) {
			continue
		}
		o, err := checkReport(ctx, v, r, ev.previous, ev.version)
		switch {
		case errors.Is(err, errOverBudget):
			missing = err
		case errors.As(err, new(rejection)):
			return nil, rejectf("the design of worker %d %w", i, err)
		case err != nil:
			return nil, err
		default:
			offers = append(offers, o)
			unfinished = unfinished || r.State != store.Solved
		}
	}
	if len(offers) == 0 {
		return nil, missing
	}
	if !unfinished {
		return offers, nil
	}
	inService, err := offerInService(ctx, v, ev.previous)
	return append(offers, inService...), err
}

// describe returns an offer as a result with no proof.
func describe(ctx context.Context, v verifier, o offer, previous *result.Result) (*result.Result, error) {
	own := workersResult(v.problem, o.report)
	e, err := v.analyzeFailures(ctx, o.design)
	if errors.Is(err, errOverBudget) && own != nil {
		own.Split, own.PartBound, own.History = "", 0, nil
		own.Notes = append(own.Notes, noteVerifiedInJob)
		return own, nil
	}
	if err != nil {
		return nil, err
	}
	r := result.Describe(v.problem, o.design, e)
	if v.problem.Objective != model.MinUtilization {
		return r, nil
	}
	// The order of the changes, and what fewer would buy, come from a search that only the Job makes.
	if own != nil && own.Utilization != nil {
		r.AdoptUtilization(own)
		return r, nil
	}
	r.Utilization.BeforePercent, err = utilizationBefore(ctx, v, previous)
	return r, err
}

// utilizationBefore is that of the weights in service, or else of the installed ones.
func utilizationBefore(ctx context.Context, v verifier, previous *result.Result) (float64, error) {
	e, _, err := evaluate(ctx, v, previous)
	if err == nil && e == nil {
		var installed *solver.Design
		if installed, err = solver.InstalledDesign(v.problem); err == nil {
			e, err = v.verify(ctx, installed)
		}
	}
	if err != nil {
		return 0, err
	}
	return objectiveOf(v.problem, e), nil
}

// setHistory takes the chosen worker's account of its search, which alone is the whole account.
func setHistory(r *result.Result, chosen *store.Report, workers int) {
	r.History = chosen.History
	if workers == 1 {
		r.StopReason = chosen.Stop
	} else if r.Utilization == nil {
		r.History = append(r.History, result.Sample{Seconds: r.ElapsedSeconds, Cost: &r.Cost.Total, LowerBound: r.LowerBound})
	}
}

// jointStop is why the whole search ended, which no part can know.
func jointStop(gapPercent float64, reports []*store.Report, targetGapPercent float64) solver.StopReason {
	solved := slices.DeleteFunc(slices.Clone(reports), func(r *store.Report) bool { return r == nil || r.State != store.Solved })
	switch {
	case len(solved) == 0:
		return solver.Interrupted
	case gapPercent <= rounding:
		return solver.Optimal
	case gapPercent <= targetGapPercent:
		return solver.TargetGap
	case slices.ContainsFunc(solved, func(r *store.Report) bool { return r.Stop == solver.TimeLimit }):
		return solver.TimeLimit
	}
	return solver.Exhausted
}
