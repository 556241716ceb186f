package controllers

import (
	"context"
	"errors"
	"time"

	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// What makes a reconcile heavy, so that few run at once.
const (
	heavyLocations     = 2000
	heavyLinkOptions   = 200_000
	heavyBackboneNodes = 100
	heavySourceBytes   = 4 << 20
)

// budget bounds the operator's own calls to the solver. What does not fit is left to a Job.
type budget struct {
	// diagnosis and verification are the time for all such work of one step.
	diagnosis, verification time.Duration
	// backboneNodes and cells bound the verifier's memory. Each failure of a backbone node may cut off
	// every location, and each location and link has a load in each matrix.
	backboneNodes, cells int
}

var defaultBudget = budget{diagnosis: 5 * time.Second, verification: 15 * time.Second, backboneNodes: 1000, cells: 8 << 20}

// errOverBudget means that the work is for a Job.
var errOverBudget = errors.New("is too large for the operator to verify")

// diagnose returns the obvious causes of infeasibility, or none if looking for them is over budget.
func diagnose(ctx context.Context, s scope, problem *solver.Problem) ([]model.Cause, error) {
	if err := s.heavy.acquireIf(linkOptions(problem) > heavyLinkOptions); err != nil {
		return nil, err
	}
	limited, cancel := context.WithTimeout(ctx, s.budget.diagnosis)
	defer cancel()
	causes, err := solver.DiagnoseContext(limited, problem)
	if err != nil {
		return nil, ctx.Err()
	}
	return causes, nil
}

// linkOptions estimates, from above, the ways to build a candidate link that the diagnosis prices.
func linkOptions(problem *solver.Problem) int {
	sizes := 0
	for _, t := range problem.LinkTypes {
		sizes += t.MaxParallel
	}
	return (plan.CandidateLinks(problem) + len(problem.Installed.Links)) * sizes
}

// verifier evaluates designs of one problem, all within one budget.
type verifier struct {
	problem  *solver.Problem
	budget   budget
	deadline time.Time
	heavy    *permit
}

func newVerifier(s scope, problem *solver.Problem) verifier {
	return verifier{problem: problem, budget: s.budget, deadline: time.Now().Add(s.budget.verification), heavy: s.heavy}
}

// verify returns errOverBudget, or an error that ends the reconcile, for a design that it could not evaluate.
func (v verifier) verify(ctx context.Context, d *solver.Design) (*model.Evaluation, error) {
	return v.run(ctx, d, solver.VerifyContext)
}

// analyzeFailures is verify with the failure analysis.
func (v verifier) analyzeFailures(ctx context.Context, d *solver.Design) (*model.Evaluation, error) {
	return v.run(ctx, d, solver.AnalyzeFailuresContext)
}

type evaluateFunc = func(context.Context, *solver.Problem, *solver.Design, func(float64)) (*model.Evaluation, error)

func (v verifier) run(ctx context.Context, d *solver.Design, evaluate evaluateFunc) (*model.Evaluation, error) {
	nodes, matrices := int(backboneNodes(d)), 1+len(v.problem.FurtherTraffic)
	cells := nodes*len(d.Sites) + (len(d.Sites)+len(d.Links))*matrices
	if nodes > v.budget.backboneNodes || cells > v.budget.cells || !time.Now().Before(v.deadline) {
		return nil, errOverBudget
	}
	if err := v.heavy.acquireIf(nodes*nodes*matrices > heavyBackboneNodes*heavyBackboneNodes || len(d.Sites) > heavyLocations); err != nil {
		return nil, err
	}
	limited, cancel := context.WithDeadline(ctx, v.deadline)
	defer cancel()
	e, err := evaluate(limited, v.problem, d, nil)
	if err != nil && ctx.Err() == nil {
		return nil, errOverBudget
	}
	return e, err
}

func backboneNodes(d *solver.Design) int32 {
	var n int32
	for _, site := range d.Sites {
		if site.Level == model.Backbone {
			n++
		}
	}
	return n
}

// listedPairs counts the pairs of all of a problem's matrices.
func listedPairs(problem *solver.Problem) int {
	pairs := len(problem.Traffic.Pairs)
	for i := range problem.FurtherTraffic {
		pairs += len(problem.FurtherTraffic[i].Pairs)
	}
	return pairs
}
