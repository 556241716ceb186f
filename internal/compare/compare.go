// Package compare sets variations of one plan side by side, and tells which differences in cost the
// lower bounds prove.
package compare

import (
	"errors"
	"math"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
)

// Run is one variation and what solving it gave: a solution, an error, or neither if it never started.
type Run struct {
	// Variation is as the user typed it, and empty for the plan itself.
	Name, Variation string
	Problem         *solver.Problem
	Solution        *solver.Solution
	Err             error
}

// Comparison is the stored form. Its first choice is the plan itself.
type Comparison struct {
	Plan    string             `json:"plan,omitempty"`
	Costs   v1alpha1.CostUnits `json:"costs,omitzero"`
	Choices []Choice           `json:"choices"`
}

// Outcome tells how far solving got.
type Outcome string

// The outcomes. Only Infeasible proves that there is no design.
const (
	Solved     Outcome = "Solved"
	Infeasible Outcome = "Infeasible"
	NoDesign   Outcome = "NoDesign"
	NotStarted Outcome = "NotStarted"
)

// Choice is one row of a comparison.
type Choice struct {
	Name      string  `json:"name"`
	Variation string  `json:"variation,omitempty"`
	Outcome   Outcome `json:"outcome"`
	// Causes tell why an Infeasible choice is.
	Causes []string `json:"causes,omitempty"`
	// Figures are absent unless the choice is Solved.
	*Figures
}

// Figures describe the best design found for a choice.
type Figures struct {
	Cost       float64  `json:"cost"`
	LowerBound float64  `json:"lowerBound"`
	GapPercent *float64 `json:"gapPercent,omitempty"`
	// Difference is from the first choice, if that has a design.
	Difference *Difference `json:"difference,omitempty"`
	// WorstLoss is the single failure that loses the most traffic.
	WorstLoss *result.Impact `json:"worstLoss,omitempty"`
	// WorstUtilizationPercent is the highest of any link, intact or after any one failure.
	WorstUtilizationPercent float64        `json:"worstUtilizationPercent"`
	Result                  *result.Result `json:"result"`
}

// Verdict is what the bounds prove of a choice's optimum against another's.
type Verdict string

// The verdicts.
const (
	Dearer   Verdict = "Dearer"
	Cheaper  Verdict = "Cheaper"
	Same     Verdict = "Same"
	Unproven Verdict = "Unproven"
)

// Difference compares a choice with the plan.
type Difference struct {
	// Cost is the difference between the two designs found.
	Cost float64 `json:"cost"`
	// AtLeast and AtMost enclose the difference between the two optima.
	AtLeast float64 `json:"atLeast"`
	AtMost  float64 `json:"atMost"`
	Verdict Verdict `json:"verdict"`
}

// New compares runs, the first of which is the plan itself.
func New(plan *v1alpha1.NetworkPlan, runs []Run) *Comparison {
	c := &Comparison{Plan: plan.Name, Costs: plan.Spec.Costs}
	for _, run := range runs {
		choice := Choice{Name: run.Name, Variation: run.Variation, Outcome: NotStarted}
		if infeasible, ok := errors.AsType[*solver.InfeasibleError](run.Err); ok {
			choice.Outcome = Infeasible
			for _, cause := range infeasible.Causes {
				choice.Causes = append(choice.Causes, cause.Message)
			}
		} else if best := cheapestFor(run, runs); best != nil {
			choice.Outcome, choice.Figures = Solved, figuresOf(result.New(run.Problem, best))
			choice.Result.Plan = plan.Name
		} else if run.Err != nil {
			choice.Outcome = NoDesign
		}
		if len(c.Choices) > 0 && c.Choices[0].Figures != nil && choice.Figures != nil {
			choice.Difference = difference(c.Choices[0].Figures, choice.Figures)
		}
		c.Choices = append(c.Choices, choice)
	}
	return c
}

// cheapestFor also tries the other runs' designs, so that a stricter choice never looks cheaper
// through a luckier search. Bounds are never shared: each holds for its own problem alone.
func cheapestFor(run Run, runs []Run) *solver.Solution {
	if run.Solution == nil && run.Err == nil {
		return nil
	}
	best := run.Solution
	for _, other := range runs {
		if other.Solution == nil || other.Solution == run.Solution {
			continue
		}
		// No variation changes a price, so a dearer design is not worth verifying.
		if best != nil && other.Solution.Evaluation.Cost.Total >= best.Evaluation.Cost.Total {
			continue
		}
		e := solver.Verify(run.Problem, other.Solution.Design)
		if !e.Valid() || best != nil && e.Cost.Total >= best.Evaluation.Cost.Total {
			continue
		}
		borrowed := solver.Solution{}
		if best != nil {
			borrowed = *best
		}
		borrowed.Design, borrowed.Evaluation = other.Solution.Design, solver.AnalyzeFailures(run.Problem, other.Solution.Design)
		borrowed.History = nil
		best = &borrowed
	}
	return best
}

func figuresOf(r *result.Result) *Figures {
	f := &Figures{Cost: r.Cost.Total, LowerBound: r.LowerBound, GapPercent: r.GapPercent, WorstLoss: r.WorstLoss(), Result: r}
	for _, l := range r.Backbone.Links {
		f.WorstUtilizationPercent = max(f.WorstUtilizationPercent, l.WorstUtilizationPercent)
	}
	for _, sites := range [][]result.Site{r.Aggregation, r.Access} {
		for _, s := range sites {
			f.WorstUtilizationPercent = max(f.WorstUtilizationPercent, s.UtilizationPercent)
		}
	}
	for _, impact := range r.Failures {
		f.WorstUtilizationPercent = max(f.WorstUtilizationPercent, impact.UtilizationPercent)
	}
	return f
}

const halfCent = 0.005

// difference rests on bound ≤ optimum ≤ cost, for each of the two.
func difference(plan, choice *Figures) *Difference {
	d := &Difference{Cost: choice.Cost - plan.Cost, AtLeast: choice.LowerBound - plan.Cost, AtMost: choice.Cost - plan.LowerBound}
	rounding := max(halfCent, 1e-9*max(plan.Cost, choice.Cost))
	switch {
	case d.AtLeast > rounding:
		d.Verdict = Dearer
	case d.AtMost < -rounding:
		d.Verdict = Cheaper
	case max(math.Abs(d.AtLeast), math.Abs(d.AtMost)) <= rounding:
		d.Verdict = Same
	default:
		d.Verdict = Unproven
	}
	return d
}
