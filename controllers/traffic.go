package controllers

import (
	"context"
	"errors"
	"math"
	"slices"

	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// assessTraffic routes each new input over the published design, and measures its drift. While the
// input is unusable, the last assessment stands.
func assessTraffic(ctx context.Context, s scope, in *input, current published, status *planStatus) (stepResult, error) {
	var outcome stepResult
	if in.fault != nil {
		if status.Traffic == nil && status.Input != nil {
			setCondition(s, status, overloadedCondition(metav1.ConditionUnknown, in.fault.reason, "The current traffic cannot be read."))
		}
		return outcome, nil
	}
	isNew := status.Traffic == nil || status.Traffic.InputDigest != in.digest
	if isNew {
		status.Traffic = &v1alpha1.TrafficStatus{InputDigest: in.digest}
	}
	traffic, before := status.Traffic, &s.plan.Status
	if isNew && status.Input != nil {
		overload, worst, err := route(ctx, s, in, current, status)
		if err != nil {
			return outcome, err
		}
		if traffic.DriftPercent, err = measureDrift(ctx, s, in, current, status.Input); err != nil {
			return outcome, err
		}
		traffic.WorstLink = worst
		setCondition(s, status, overload)
		if overload.Status == metav1.ConditionTrue && !meta.IsStatusConditionTrue(before.Conditions, v1alpha1.ConditionOverloaded) {
			outcome = warningEvent(reasonOverloaded, "%s", overload.Message)
		}
	}
	if in.summary.UnknownCount > 0 && (before.Traffic == nil || before.Traffic.UnknownPercent == 0) {
		outcome = merge(outcome, warningEvent("UnknownLocations",
			"%.3g%% of the measured traffic belongs to no location, and is left out. Add locations or aliases.", in.summary.UnknownPercent))
	}
	traffic.UnknownPercent, traffic.Notes = in.summary.UnknownPercent, capLines(in.notes)
	return outcome, nil
}

// route returns the condition Overloaded and the busiest link, if that is known.
func route(ctx context.Context, s scope, in *input, current published, status *planStatus) (metav1.Condition, *v1alpha1.LinkLoad, error) {
	loaded, err := in.load(ctx, s)
	if err != nil {
		return metav1.Condition{}, nil, err
	}
	routed, err := current.design(status)
	if err != nil {
		return metav1.Condition{}, nil, err
	}
	// A result that this reconcile has published has its own input's figures already.
	if status.Input.Digest != in.digest || equal(status.Result, s.plan.Status.Result) {
		e, design, err := evaluate(ctx, newVerifier(s, loaded.problem), routed)
		switch {
		case errors.Is(err, errOverBudget) && status.Input.Digest == in.digest:
		case errors.Is(err, errOverBudget):
			return overloadedCondition(metav1.ConditionUnknown, reasonTooLarge, "The design is too large for the operator to route new traffic over. A Job does it."), nil, nil
		case err != nil:
			return metav1.Condition{}, nil, err
		case e == nil:
			return overloadedCondition(metav1.ConditionUnknown, "NotComparable", "The design is not one for the current locations and hardware."), nil, nil
		default:
			routed = result.Describe(loaded.problem, design, e)
		}
	}
	for _, fault := range slices.Concat(routed.Faults, routed.Overloads) {
		if fault.Kind == string(model.Overloaded) {
			return overloadedCondition(metav1.ConditionTrue, reasonOverloaded, "On the current traffic, "+fault.Message+"."), busiestLink(routed), nil
		}
	}
	return overloadedCondition(metav1.ConditionFalse, "TrafficFits", "The design carries the current traffic."), busiestLink(routed), nil
}

// evaluate returns nil unless the result is a design of the problem's parts.
func evaluate(ctx context.Context, v verifier, r *result.Result) (*model.Evaluation, *solver.Design, error) {
	if r == nil {
		return nil, nil, nil
	}
	design, mismatch := r.Design(v.problem)
	if mismatch != nil {
		return nil, nil, nil //nolint:nilerr // A design of other parts is no error.
	}
	e, err := v.verify(ctx, design)
	if err != nil || slices.ContainsFunc(e.Faults, func(f model.Fault) bool { return f.Kind == model.Malformed }) {
		return nil, nil, err
	}
	return e, design, nil
}

func busiestLink(r *result.Result) *v1alpha1.LinkLoad {
	var worst *v1alpha1.LinkLoad
	consider := func(from, to string, use result.Use) {
		if percent := roundPercent(use.UtilizationPercent); worst == nil || percent > worst.UtilizationPercent {
			worst = &v1alpha1.LinkLoad{From: from, To: to, UtilizationPercent: percent}
		}
	}
	for _, link := range r.Backbone.Links {
		consider(link.From, link.To, link.Use)
	}
	for _, site := range slices.Concat(r.Aggregation, r.Access) {
		consider(site.Name, site.Parent, site.Use)
	}
	return worst
}

func measureDrift(ctx context.Context, s scope, in *input, current published, planned *v1alpha1.InputSnapshot) (float64, error) {
	if current.inputLost || planned.Digest == in.digest {
		return 0, nil
	}
	loaded, err := in.load(ctx, s)
	if err != nil {
		return 0, err
	}
	if err := s.heavy.acquireIf(planned.Bytes > heavySourceBytes); err != nil {
		return 0, err
	}
	before, err := store.ReadTraffic(ctx, s.client, s.plan.Namespace, planned.StoredData)
	if errors.Is(err, store.ErrLost) {
		return 0, errRequeue // The next reconcile finds it so.
	}
	if err != nil {
		return 0, err
	}
	return roundPercent(measure.DriftPercent(before, loaded.matrix)), nil
}

// roundPercent keeps three decimals, and a figure that JSON can hold.
func roundPercent(percent float64) float64 {
	const most = 1e12
	if !(percent < most) {
		return most
	}
	return math.Round(percent*1000) / 1000
}
