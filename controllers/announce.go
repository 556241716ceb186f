package controllers

import (
	"context"
	"slices"

	"k8s.io/apimachinery/pkg/api/meta"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/log"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// announce logs the decisions, sends the events and sets the metrics of a status that has been
// written. It goes by what changed, so each is told once.
func (r *reconciler) announce(ctx context.Context, plan *v1alpha1.NetworkPlan, status *planStatus, outcome stepResult) {
	const maxEventBytes = 1000
	key, before, current := client.ObjectKeyFromObject(plan), &plan.Status, outcome.state
	logger := log.FromContext(ctx).WithValues("generation", plan.Generation)
	if status.Job != nil {
		logger = logger.WithValues("job", status.Job.Name, "trigger", status.Job.Reason)
	} else if status.LastJob != nil {
		logger = logger.WithValues("lastJob", status.LastJob.Name)
	}
	if isNewState(before, current) && !slices.ContainsFunc(outcome.events, current.isToldBy) {
		switch {
		case current.phase == phaseStalled || isBlocked(current.reason):
			outcome = merge(outcome, warningEvent(current.reason, "%s", current.message))
		case current.reason == reasonQueued || current.reason == reasonSuspended:
			outcome = merge(outcome, normalEvent(current.reason, "%s", current.message))
		default:
			logger.Info("State changed", "reason", current.reason, "message", capMessage(current.message))
		}
	}
	for _, e := range outcome.events {
		logger.Info("Event", "type", e.kind, "reason", e.reason, "message", capMessage(e.message))
		r.recorder.Eventf(plan, nil, e.kind, e.reason, "Plan", "%s", capText(e.message, maxEventBytes))
	}
	if t := status.Traffic; t != nil && t.WorstLink != nil && !equal(t, before.Traffic) {
		logger.V(1).Info("Routed the traffic", "input", t.InputDigest, "driftPercent", t.DriftPercent, "utilizationPercent", t.WorstLink.UtilizationPercent)
	}

	if current.reason != reasonQueued {
		r.slots.leaveQueue(key)
	}
	r.metrics.set(key, status)
	if last := status.LastJob; last != nil && (before.LastJob == nil || before.LastJob.Name != last.Name) {
		r.metrics.countJob(key, last.Outcome)
		r.slots.release(client.ObjectKey{Namespace: plan.Namespace, Name: last.Name})
	}
}

func isNewState(before *planStatus, s state) bool {
	was := meta.FindStatusCondition(before.Conditions, v1alpha1.ConditionReady)
	return was == nil || was.Reason != s.reason || s.phase == phaseStalled && was.Message != capMessage(s.message)
}

func (s state) isToldBy(e planEvent) bool {
	return e.reason == s.reason || e.reason == eventSolveStarted && s.reason == reasonSolving
}
