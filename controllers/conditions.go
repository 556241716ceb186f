package controllers

import (
	"fmt"
	"slices"
	"strings"

	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/result"
)

// The reasons of conditions and events, and the outcomes of Jobs. docs/operating.md has their remedies.
const (
	reasonSolved       = "Solved"
	reasonSuspended    = "Suspended"
	reasonOverloaded   = "Overloaded"
	reasonTrafficDrift = "TrafficDrift"
	reasonTooLarge     = "TooLargeToRoute"
	outcomeSuperseded  = "Superseded"

	reasonWaiting  = "Waiting"
	reasonQueued   = "Queued"
	reasonSolving  = "Solving"
	reasonRetrying = "Retrying"

	reasonInvalidSpec         = "InvalidSpec"
	reasonInvalidMeasurements = "InvalidMeasurements"
	reasonConfigMapMissing    = "ConfigMapMissing"
	reasonPlanTooLarge        = "PlanTooLarge"
	reasonForbidden           = "Forbidden"
	reasonReconcileError      = "ReconcileError"

	reasonUnschedulable   = "Unschedulable"
	reasonImagePullFailed = "ImagePullFailed"
	reasonPodNotCreated   = "PodNotCreated"

	reasonInfeasible    = "Infeasible"
	reasonNoDesignFound = "NoDesignFound"
	reasonOutOfMemory   = "OutOfMemory"
	reasonJobRefused    = "JobRefused"

	reasonJobDeleted      = "JobDeleted"
	reasonInputLost       = "InputLost"
	reasonResultRejected  = "ResultRejected"
	reasonJobFailed       = "JobFailed"
	reasonCannotCreateJob = "CannotCreateJob"
)

// isPermanent tells whether the same Job would fail in the same way.
func isPermanent(outcome string) bool {
	return slices.Contains([]string{reasonInfeasible, reasonNoDesignFound, reasonOutOfMemory, reasonJobRefused, reasonPlanTooLarge}, outcome)
}

// isBlocked tells whether a reason is that of a pod that cannot start.
func isBlocked(reason string) bool {
	return slices.Contains([]string{reasonUnschedulable, reasonImagePullFailed, reasonPodNotCreated}, reason)
}

type phase int

const (
	phaseAtRest phase = iota
	phaseReconciling
	phaseStalled
)

// state is what Ready, Reconciling and Stalled say. Its message holds no clock, or it would never rest.
type state struct {
	phase           phase
	ready           bool
	reason, message string
}

func reconciling(reason, format string, args ...any) state {
	return state{phase: phaseReconciling, reason: reason, message: fmt.Sprintf(format, args...)}
}

func stalled(reason, format string, args ...any) state {
	return state{phase: phaseStalled, reason: reason, message: fmt.Sprintf(format, args...)}
}

func solving(job *v1alpha1.JobRecord) state {
	return reconciling(reasonSolving, "Job %s is solving, as %s.", job.Name, job.Cause)
}

// setConditions makes the status say a state. assessed tells that Overloaded is true of this generation.
func setConditions(s scope, status *planStatus, current state, assessed bool) {
	status.ObservedGeneration = s.plan.Generation
	for _, c := range []struct {
		kind  string
		holds bool
	}{
		{v1alpha1.ConditionReady, current.ready},
		{v1alpha1.ConditionReconciling, current.phase == phaseReconciling},
		{v1alpha1.ConditionStalled, current.phase == phaseStalled},
	} {
		condition := metav1.Condition{Type: c.kind, Status: metav1.ConditionFalse, Reason: current.reason}
		if c.holds {
			condition.Status = metav1.ConditionTrue
		}
		if c.holds || c.kind == v1alpha1.ConditionReady {
			condition.Message = current.message
		}
		setCondition(s, status, condition)
	}
	if c := meta.FindStatusCondition(status.Conditions, v1alpha1.ConditionOverloaded); c == nil || status.Input == nil {
		setCondition(s, status, overloadedCondition(metav1.ConditionUnknown, "NoDesign", "There is no design yet."))
	} else if assessed {
		c.ObservedGeneration = s.plan.Generation
	}
	setSummary(status, current.reason)
}

func overloadedCondition(status metav1.ConditionStatus, reason, message string) metav1.Condition {
	return metav1.Condition{Type: v1alpha1.ConditionOverloaded, Status: status, Reason: reason, Message: message}
}

func setCondition(s scope, status *planStatus, c metav1.Condition) {
	c.Message = capMessage(c.Message)
	c.ObservedGeneration = s.plan.Generation
	c.LastTransitionTime = metav1.NewTime(s.now).Rfc3339Copy()
	meta.SetStatusCondition(&status.Conditions, c)
}

const (
	maxMessageBytes = 2000
	maxLineBytes    = 400
	maxLines        = 10
)

func capMessage(message string) string { return capText(message, maxMessageBytes) }

func capLines(lines []string) []string {
	var capped []string
	for _, line := range lines[:min(len(lines), maxLines)] {
		capped = append(capped, capText(line, maxLineBytes))
	}
	return capped
}

// capText makes one short line, which is safe on a terminal and reads back from JSON as it was.
func capText(text string, limit int) string {
	const ellipsis = "…"
	text = result.Printable(strings.ReplaceAll(strings.ToValidUTF8(text, "?"), "\n", "; "))
	if len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit-len(ellipsis)], "") + ellipsis
}
