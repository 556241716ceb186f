package controllers

import (
	"context"

	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/solver"
)

// decide applies the policy: it returns the plan's state, and starts a Job if one is due. running
// is the state of the Job under way, if there is one.
func decide(ctx context.Context, s scope, in *input, current published, running state, status *planStatus) (stepResult, error) {
	f := gatherFacts(s, in.observation, current, status)
	status.Pending = nil
	if in.fault != nil {
		return stepResult{state: *in.fault}, nil
	}
	var outcome stepResult
	t := due(f)
	switch {
	case status.Job != nil:
		outcome.state = running // New traffic waits its turn.
	case t == nil:
		outcome.state = state{reason: reasonSolved, message: describeDesign(status)}
	case s.plan.Spec.Suspend:
		outcome.state = state{reason: reasonSuspended, message: "A solve is due, as " + t.cause + ", but spec.suspend is set."}
	default:
		var err error
		if outcome, err = solveUnlessHeld(ctx, s, in, current, f, *t, status); err != nil {
			return outcome, err
		}
	}
	outcome.state.ready = outcome.state.phase != phaseStalled && f.stillServes(t)
	return outcome, nil
}

func solveUnlessHeld(ctx context.Context, s scope, in *input, current published, f facts, t trigger, status *planStatus) (stepResult, error) {
	causes, err := obviousInfeasibility(ctx, s, in)
	if err != nil || causes != "" {
		return stepResult{state: stalled(reasonInfeasible, "%s", infeasibleMessage(causes))}, err
	}
	var outcome stepResult
	h := held(f, t)
	if h == nil {
		status.Pending = &f.pending
		if outcome, err = startJob(ctx, s, in, current, t, status); err != nil || outcome.state != (state{}) {
			return outcome, err
		}
		// The Job was refused, and every failure has its hold.
		f.last = status.LastJob
		h = held(f, t)
	}
	status.Pending = nil
	if !h.until.IsZero() {
		status.Pending = &f.pending
	}
	return merge(outcome, stepResult{state: h.state, requeueAt: h.until}), nil
}

func gatherFacts(s scope, in *observation, current published, status *planStatus) facts {
	now := metav1.NewMicroTime(s.now)
	f := facts{
		now: s.now, settings: in.settings, specDigest: in.specDigest, inputDigest: in.digest, podDigest: in.podDigest, measured: in.measured,
		replan: replanRequest(s.plan), handledReplan: status.LastHandledReplan,
		planned: status.Input, resultLost: current.resultLost, inputLost: current.inputLost, last: status.LastJob,
		publishedOverloaded: status.Utilization != nil && status.Utilization.Overloaded,
		pending:             v1alpha1.PendingChange{Since: now, ChangedAt: now, InputDigest: in.digest},
	}
	if c := meta.FindStatusCondition(status.Conditions, v1alpha1.ConditionOverloaded); c != nil {
		f.overloaded = c.Status == metav1.ConditionTrue
		f.tooLarge = c.Reason == reasonTooLarge
	}
	if status.Traffic != nil {
		f.driftPercent = status.Traffic.DriftPercent
	}
	if status.Pending != nil {
		f.pending.Since = status.Pending.Since
		if status.Pending.InputDigest == in.digest {
			f.pending.ChangedAt = status.Pending.ChangedAt
		}
	}
	return f
}

func replanRequest(plan *v1alpha1.NetworkPlan) string {
	const longest = 100
	value := plan.Annotations[v1alpha1.ReplanAnnotation]
	if len(value) > longest {
		return shortHash(value)
	}
	return value
}

// obviousInfeasibility returns the reasons, if any are found within the budget, why the current input
// has no design. The Job looks for them too, so a plan that is too large loses only time.
func obviousInfeasibility(ctx context.Context, s scope, in *input) (string, error) {
	if s.cached.diagnosed == in.digest {
		return s.cached.infeasible, nil
	}
	loaded, err := in.load(ctx, s)
	if err != nil {
		return "", err
	}
	found, err := diagnose(ctx, s, loaded.problem)
	if err != nil {
		return "", err
	}
	s.cached.diagnosed, s.cached.infeasible = in.digest, ""
	if len(found) > 0 {
		s.cached.infeasible = capMessage((&solver.InfeasibleError{Causes: found}).Error())
	}
	return s.cached.infeasible, nil
}
