package controllers

import (
	"cmp"
	"fmt"
	"time"

	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

const (
	// defaultStaleAfter lets a daily collector miss one run. Slower series get staleSteps of their own.
	defaultStaleAfter = 48 * time.Hour
	staleSteps        = 3
)

// checkFreshness tells whether measurements have stopped arriving. While the input is unusable, the
// last answer stands.
func checkFreshness(s scope, in *observation, status *planStatus) stepResult {
	if in.fault != nil {
		return stepResult{}
	}
	newest, staleAfter := freshnessOf(in)
	if staleAfter == 0 {
		status.Traffic.LastMeasuredAt = nil
		meta.RemoveStatusCondition(&status.Conditions, v1alpha1.ConditionMeasurementsStale)
		return stepResult{}
	}
	status.Traffic.LastMeasuredAt = new(metav1.NewTime(newest).Rfc3339Copy())
	condition := metav1.Condition{
		Type: v1alpha1.ConditionMeasurementsStale, Status: metav1.ConditionFalse, Reason: "MeasurementsArrive",
		Message: fmt.Sprintf("The newest measurement is less than %s old.", staleAfter),
	}
	outcome := stepResult{requeueAt: newest.Add(staleAfter)}
	if !s.now.Before(outcome.requeueAt) {
		condition.Status, condition.Reason = metav1.ConditionTrue, "MeasurementsStopped"
		condition.Message = fmt.Sprintf("The newest measurement, of %s, is more than %s old. Check the collector, or set spec.traffic.measurements.staleAfter.",
			newest.UTC().Format(time.RFC3339), staleAfter)
		outcome = stepResult{}
		if !meta.IsStatusConditionTrue(status.Conditions, condition.Type) {
			outcome = warningEvent(condition.Reason, "%s", condition.Message)
		}
	}
	setCondition(s, status, condition)
	return outcome
}

// freshnessOf returns the time of the newest measurement, and the age at which it is stale, or 0 for
// never. Samples with no time may be a fixed matrix, so they age only if the plan says so.
func freshnessOf(in *observation) (newest time.Time, staleAfter time.Duration) {
	switch {
	case !in.measured:
		return newest, 0
	case in.settings.StaleAfter != nil:
		return cmp.Or(in.summary.Newest, in.writtenAt), *in.settings.StaleAfter
	case in.summary.Newest.IsZero():
		return newest, 0
	}
	return in.summary.Newest, max(defaultStaleAfter, staleSteps*in.summary.Step)
}
