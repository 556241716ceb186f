package controllers

import (
	"fmt"

	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// provenBound is a lower bound on the objective, and the version of netplanner that proved it.
type provenBound struct {
	value float64
	by    string
}

func publishedBound(status *planStatus) provenBound {
	if u := status.Utilization; u != nil {
		return provenBound{u.LowerBoundPercent, status.ProvedBy}
	}
	return provenBound{ptr.Deref(status.LowerBound, 0), status.ProvedBy}
}

// jobBound joins what the workers proved. One that did not finish has proved something of the whole only.
func jobBound(problem *solver.Problem, reports []*store.Report) provenBound {
	var bound provenBound
	var parts []solver.PartProof
	for part, r := range reports {
		if !hasDesign(r) {
			continue
		}
		if r.LowerBound >= bound.value {
			bound = provenBound{r.LowerBound, r.Program}
		}
		if r.State == store.Solved && problem.Objective != model.MinUtilization {
			parts = append(parts, solver.PartProof{Part: part, Split: r.Split, LowerBound: r.LowerBound, PartBound: r.PartBound})
		}
	}
	bound.value = max(bound.value, solver.CombineBounds(len(reports), parts))
	return bound
}

// disprovedBy tells whether a valid design of that objective shows the bound to be false.
func (b provenBound) disprovedBy(objective float64) bool {
	return b.value > objective*(1+rounding)+rounding
}

// objection says why a bound that another run proved does not hold, given the least objective of a
// valid design. It is empty if the bound stands.
func (b provenBound) objection(problem *solver.Problem, least float64) string {
	prover := "the first release"
	if b.by != "" {
		prover = "netplanner " + b.by
	}
	discarded := fmt.Sprintf("the lower bound of %s, which %s proved, is discarded", result.Money(b.value), prover)
	switch {
	case b.disprovedBy(least):
		return discarded + ": a valid design is below it"
	case b.value > 0 && b.by == "" && !firstReleasePricedAlike(problem, least):
		return discarded + ": it rests on prices of installed equipment that have been corrected"
	}
	return ""
}

func firstReleasePricedAlike(problem *solver.Problem, cost float64) bool {
	old := result.Result{FormatVersion: 1, Cost: result.Cost{Total: cost}}
	return old.BoundHolds(problem)
}
