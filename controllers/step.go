package controllers

import (
	"cmp"
	"fmt"
	"time"

	corev1 "k8s.io/api/core/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

type planStatus = v1alpha1.NetworkPlanStatus

// scope is what every step of one reconcile is given. Steps pass nothing to each other through it.
type scope struct {
	// plan is as it was read. Its status is the one before this reconcile.
	plan     *v1alpha1.NetworkPlan
	now      time.Time
	options  *Options
	budget   budget
	client   client.Client
	cache    client.Reader
	children children
	cached   *planCache
	slots    *slots
	heavy    *permit
}

func (r *reconciler) newScope(plan *v1alpha1.NetworkPlan) scope {
	cached, fresh := r.plans.of(plan)
	if fresh {
		r.metrics.forget(client.ObjectKeyFromObject(plan))
	}
	return scope{
		plan: plan, now: r.clock.Now().Truncate(time.Microsecond), options: &r.options, budget: r.budget,
		client: r.client, cache: r.cache, children: children{r.client, plan}, cached: cached, slots: r.slots,
		heavy: &permit{semaphore: r.heavyWork, namespace: plan.Namespace},
	}
}

// stepResult is what a step asks for besides its changes to the status.
type stepResult struct {
	// state is zero if the step leaves it to others.
	state state
	// requeueAt is zero if only a change needs another reconcile.
	requeueAt time.Time
	// events are sent and logged once the status is written.
	events []planEvent
}

// merge keeps the last state, the earliest time and all events.
func merge(results ...stepResult) stepResult {
	var merged stepResult
	for _, r := range results {
		merged.state = cmp.Or(r.state, merged.state)
		merged.requeueAt = earliest(merged.requeueAt, r.requeueAt)
		merged.events = append(merged.events, r.events...)
	}
	return merged
}

// earliest takes the zero time for never.
func earliest(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}

type planEvent struct{ kind, reason, message string }

func normalEvent(reason, format string, args ...any) stepResult {
	return stepResult{events: []planEvent{{corev1.EventTypeNormal, reason, fmt.Sprintf(format, args...)}}}
}

func warningEvent(reason, format string, args ...any) stepResult {
	return stepResult{events: []planEvent{{corev1.EventTypeWarning, reason, fmt.Sprintf(format, args...)}}}
}
