package controllers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// rounding is the share by which two sums of the same costs may differ.
const rounding = 1e-6

// rejection is why what a Job reported cannot be published.
type rejection struct{ error }

func rejectf(format string, args ...any) error { return rejection{fmt.Errorf(format, args...)} }

// offer is a valid design that could be published.
type offer struct {
	design *solver.Design
	// objective is its cost, or its utilisation in percent. best is the least that its worker saw.
	objective, best float64
	// report is nil for the design in service.
	report *store.Report
	// changes and weightChanges count the work from the design in service, or else from the installed network.
	changes, weightChanges int
}

func objectiveOf(problem *solver.Problem, e *model.Evaluation) float64 {
	if problem.Objective == model.MinUtilization {
		return 100 * e.Utilization
	}
	return e.Cost.Total
}

// checkReport verifies a worker's design. Where that is over budget, the word of the verifier in
// the Job stands, if the worker left its result.
func checkReport(ctx context.Context, v verifier, r *store.Report, previous *result.Result, version string) (offer, error) {
	o := offer{design: r.Design, report: r, objective: r.Objective()}
	e, err := v.verify(ctx, r.Design)
	var described *result.Result
	switch {
	case errors.Is(err, errOverBudget):
		if described = workersResult(v.problem, r); described == nil {
			return o, err
		}
	case err != nil:
		return o, err
	case !e.Valid():
		return o, rejectf("is invalid: %s", e.Faults[0].Message)
	default:
		o.objective, described = objectiveOf(v.problem, e), result.Describe(v.problem, r.Design, e)
	}
	o.best = min(o.objective, r.BestCost)
	if math.Abs(o.objective-r.Objective()) > rounding*(1+o.objective) {
		if r.Program == version {
			return o, rejectf("%s %s, not %s", claimVerb(v.problem), result.Money(o.objective), result.Money(r.Objective()))
		}
		o.best = o.objective // The other version's prices have been corrected since.
	}
	o.countChanges(previous, described)
	return o, nil
}

func claimVerb(problem *solver.Problem) string {
	if problem.Objective == model.MinUtilization {
		return "has a utilisation of"
	}
	return "costs"
}

// workersResult returns a report's own result if that is a faultless one of this problem, or else nil.
func workersResult(problem *solver.Problem, r *store.Report) *result.Result {
	if r == nil {
		return nil
	}
	own := r.Result()
	if own == nil || len(own.Faults) > 0 || own.Cost.Total != r.Cost {
		return nil
	}
	if _, err := own.Design(problem); err != nil {
		return nil
	}
	return own
}

// offerInService returns the design in service as an offer, if it is still valid.
func offerInService(ctx context.Context, v verifier, previous *result.Result) ([]offer, error) {
	e, design, err := evaluate(ctx, v, previous)
	if errors.Is(err, errOverBudget) {
		return nil, nil
	}
	if e == nil || !e.Valid() {
		return nil, err
	}
	objective := objectiveOf(v.problem, e)
	return []offer{{design: design, objective: objective, best: objective}}, nil
}

func (o *offer) countChanges(previous, described *result.Result) {
	diff := result.Diff{Changes: described.Changes}
	if previous != nil {
		diff = result.Compare(previous, described)
	}
	o.weightChanges = diff.WeightChanges()
	o.changes = len(diff.Changes) - o.weightChanges
}

// choose applies across workers the rule that each applies alone: the best design or, with one in
// service, the fewest changes among those close to the best.
func choose(offers []offer, replanning bool, minSavingsPercent float64) offer {
	best := math.Inf(1)
	for _, o := range offers {
		best = min(best, o.best)
	}
	rank := func(o offer) []float64 {
		changes, weightChanges := float64(o.changes), float64(o.weightChanges)
		if !replanning || o.objective*(1-minSavingsPercent/100) > best*(1+rounding) {
			return []float64{math.Inf(1), o.objective, changes, weightChanges}
		}
		return []float64{changes, weightChanges, o.objective}
	}
	return slices.MinFunc(offers, func(a, b offer) int { return slices.Compare(rank(a), rank(b)) })
}
