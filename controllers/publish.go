package controllers

import (
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
)

const (
	historyLength  = 10
	cutShortPrefix = "the search was cut short: "
)

// concludeJob ends a Job that has nothing more to say, and returns what is published afterwards. batch
// is nil if the Job has been deleted, which does not matter to the reports that it left.
func concludeJob(ctx context.Context, s scope, in *observation, current published, batch *batchv1.Job, reports jobReports, status *planStatus) (published, stepResult, error) {
	job := status.Job.JobRecord
	var notes []string
	var failure state
	if reports.first(store.Solved) == nil {
		var err error
		if failure, err = failureOf(ctx, s, job.Name, batch, reports); err != nil {
			return current, stepResult{}, err
		}
		// Whoever deletes a Job wants no result from it.
		if batch == nil || jobCondition(batch, batchv1.JobFailed) == nil || !slices.ContainsFunc(reports.byWorker, hasDesign) {
			return current, failJob(status, job, s.now, failure.reason, "%s", failure.message), nil
		}
		_, cause, err := postMortem(ctx, s.client, job.Name, batch)
		if err != nil {
			return current, stepResult{}, err
		}
		notes = append(notes, cutShortPrefix+strings.TrimSuffix(cause, "."))
	}
	blob, outcome, err := publish(ctx, s, in, current, reports, notes, status)
	switch {
	case errors.Is(err, errOverBudget) && failure.reason != "":
		return current, failJob(status, job, s.now, failure.reason, "%s", failure.message), nil
	case errors.Is(err, errOverBudget):
		return current, failJob(status, job, s.now, reasonPlanTooLarge,
			"The design of Job %s %v, and its result too large for the Job's report. Set spec.backbone.maxNodes, or split the plan.", job.Name, err), nil
	case errors.As(err, new(rejection)):
		return current, failJob(status, job, s.now, reasonResultRejected, "The result of Job %s was rejected: %v.", job.Name, err), nil
	case errors.Is(err, errNotOurs):
		return current, failJob(status, job, s.now, reasonJobFailed, "The result cannot be stored: %v.", err), nil
	case err != nil:
		return current, outcome, err
	}
	s.cached.result = blob
	return published{result: blob}, outcome, nil
}

// failureOf says why no worker of a Job finished with a design.
func failureOf(ctx context.Context, s scope, name string, batch *batchv1.Job, reports jobReports) (state, error) {
	switch infeasible := reports.first(store.Infeasible); {
	case infeasible != nil:
		return stalled(reasonInfeasible, "%s", infeasibleMessage(infeasible.Message)), nil
	case reports.first(store.NoDesign) != nil:
		return stalled(reasonNoDesignFound, "No design was found in time; the plan may still be feasible. Raise spec.solver.timeLimit."), nil
	case reports.rejection != nil:
		return stalled(reasonResultRejected, "The result of Job %s was rejected: %v.", name, reports.rejection), nil //nolint:nilerr // the status reports it
	}
	reason, message, err := postMortem(ctx, s.client, name, batch)
	return stalled(reason, "%s", message), err
}

func infeasibleMessage(causes string) string {
	return "No valid design exists: " + strings.TrimPrefix(causes, "infeasible: ") + "."
}

// publish verifies what the running Job's workers found, stores it, and makes it the plan's design.
// It leaves the status alone if it fails.
func publish(ctx context.Context, s scope, in *observation, current published, reports jobReports, notes []string, status *planStatus) (*store.Blob, stepResult, error) {
	job := status.Job.JobRecord
	var outcome stepResult
	solved, err := store.ReadInput(ctx, s.client, s.plan.Namespace, job.Input.StoredData)
	if err != nil {
		return nil, outcome, err
	}
	ev := evidence{reports: reports.byWorker, options: solved.Settings.Options, version: s.options.Version}
	if ev.previous, err = previousDesign(ctx, s, current, status); err != nil {
		return nil, outcome, err
	}
	if status.Input != nil && status.Input.Digest == job.Input.Digest {
		ev.inherited = publishedBound(status)
	}
	r, discarded, err := accept(ctx, newVerifier(s, solved.Problem), ev)
	if err != nil {
		return nil, outcome, err
	}
	r.Plan, r.Notes = s.plan.Name, slices.Concat(notes, discarded, r.Notes)
	ofDesign := designNotes(r)
	if job.Input.Digest == in.digest {
		r.Notes = append(r.Notes, in.notes...)
	}
	blob, err := store.PackResult(r)
	if err != nil {
		return nil, outcome, err
	}
	ref, err := s.children.store(ctx, blob, resultName(job.Name))
	if err != nil {
		return nil, outcome, err
	}
	status.Result, status.Input, status.LastHandledReplan = &ref, &job.Input, job.Replan
	status.Traffic = nil // It describes the design before.
	status.Notes = ofDesign
	setDesign(status, r)
	outcome = recordSolve(status, job, s.now, ev.previous, r)
	for _, objection := range discarded {
		outcome = merge(outcome, warningEvent("BoundDiscarded", "For Job %s, %s.", job.Name, objection))
	}
	if len(notes) > 0 {
		outcome = merge(outcome, warningEvent("CutShort", "The design of Job %s is published, but %s.", job.Name, notes[0]))
	} else if !reports.complete() {
		outcome = merge(outcome, warningEvent("WorkerLost", "Not every worker of Job %s finished. The design and the bound hold, but the gap may be wider.", job.Name))
	}
	return blob, outcome, nil
}

func recordSolve(status *planStatus, job v1alpha1.JobRecord, now time.Time, previous, r *result.Result) stepResult {
	revision := v1alpha1.Revision{
		Time: metav1.NewTime(now).Rfc3339Copy(), Job: job.Name, Reason: job.Reason, Cause: job.Cause,
		Cost: r.Cost.Total, SolveSeconds: r.ElapsedSeconds, Summary: "first design",
	}
	message := describeDesign(status)
	if previous != nil {
		revision.Summary, revision.Changes = describeChanges(previous, r)
		message += " Since the design before: " + revision.Summary + "."
	} else if len(status.History) > 0 {
		revision.Summary = "the design before was lost"
	}
	status.History = slices.Insert(status.History[:min(len(status.History), historyLength-1)], 0, revision)
	endJob(status, job, now, reasonSolved, message)
	return normalEvent(reasonSolved, "%s", message)
}

func describeChanges(previous, r *result.Result) (summary string, lines []string) {
	diff := result.Compare(previous, r)
	if previous.Access == nil { // Only the backbone is known of a lost result.
		diff.Changes = slices.DeleteFunc(diff.Changes, func(c result.Change) bool { return c.Kind != result.Router && c.Kind != result.BackboneLink })
	}
	for _, change := range diff.Changes[:min(len(diff.Changes), maxLines)] {
		lines = append(lines, change.String())
	}
	return diff.Summary(), capLines(lines)
}
