package controllers

import (
	"context"
	"fmt"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// followJob looks after the running Job. It ends it in the status, or returns its state. It also
// returns what is published afterwards.
func followJob(ctx context.Context, s scope, in *input, current published, status *planStatus) (published, stepResult, error) {
	if status.Job == nil {
		return current, stepResult{}, nil
	}
	job := status.Job.JobRecord
	// The Job is read before its reports, so that one that has ended has written them.
	batch, err := getJob(ctx, s.children, job.Name)
	if err != nil {
		return current, stepResult{}, err
	}
	if outcome, why := unwanted(s.plan, in.observation, &job); outcome != "" {
		return current, stopJob(status, job, s.now, outcome, why), deleteJob(ctx, s.children, batch)
	}
	// A restore may create the plan before its ConfigMaps.
	if status.Result == nil && job.Previous == nil {
		recovered, source, err := recoverDesign(ctx, s, in.configMaps)
		if err != nil {
			return current, stepResult{}, err
		}
		if recovered != nil {
			why := fmt.Sprintf("ConfigMap %s has a design to start from.", source)
			return current, stopJob(status, job, s.now, outcomeSuperseded, why), deleteJob(ctx, s.children, batch)
		}
	}
	lost, restored, err := checkSnapshot(ctx, s, in, job.Input.StoredData)
	if err != nil {
		return current, stepResult{}, err
	}
	if lost {
		failed := failJob(status, job, s.now, reasonInputLost, "ConfigMap %s, the Job's input, was deleted or altered.", job.Input.ConfigMap)
		return current, failed, deleteJob(ctx, s.children, batch)
	}
	reports, err := readReports(ctx, s, &job)
	if err != nil {
		return current, stepResult{}, err
	}
	var outcome stepResult
	if batch == nil || jobEnded(batch) || reports.complete() {
		current, outcome, err = concludeJob(ctx, s, in.observation, current, batch, reports, status)
	} else {
		outcome, err = watchJob(ctx, s, batch, reports, status)
	}
	return current, merge(restored, outcome), err
}

// watchJob shows the progress of a Job that has not ended, unless it can come to nothing.
func watchJob(ctx context.Context, s scope, batch *batchv1.Job, reports jobReports, status *planStatus) (stepResult, error) {
	job := status.Job
	if reports.keyLost {
		failed := failJob(status, job.JobRecord, s.now, reasonJobFailed, "The ServiceAccount of Job %s was deleted.", job.Name)
		return failed, deleteJob(ctx, s.children, batch)
	}
	var progressAt time.Time
	job.Progress, progressAt = throttledProgress(job, reports.progress(s.now), s.now)
	outcome, err := watchPods(ctx, s, job, batch)
	if err != nil {
		return outcome, err
	}
	// An upgrade leaves a Job to finish on the old image. Only one that never got going is replaced.
	refused := outcome.state.reason == reasonImagePullFailed || outcome.state.reason == reasonPodNotCreated
	if refused && job.Progress == nil && batch.Annotations[imageAnnotation] != s.options.imageHash() {
		stopped := stopJob(status, job.JobRecord, s.now, outcomeSuperseded, "it could not start, and the solver's image changed.")
		return stopped, deleteJob(ctx, s.children, batch)
	}
	return merge(outcome, stepResult{requeueAt: progressAt}), nil
}

// unwanted returns an outcome for a Job that nobody waits for any more. New or faulty measurements
// never stop a Job, or a steady stream of them would let none finish.
func unwanted(plan *v1alpha1.NetworkPlan, in *observation, job *v1alpha1.JobRecord) (outcome, why string) {
	switch {
	case plan.Spec.Suspend:
		return reasonSuspended, "spec.suspend is set."
	case in.podDigest == "":
		return outcomeSuperseded, "the spec is not valid."
	case in.specDigest != "" && in.specDigest != job.Input.SpecDigest:
		return outcomeSuperseded, "the spec changed."
	case in.podDigest != job.PodDigest:
		return outcomeSuperseded, "the settings of its pods changed."
	}
	return "", ""
}

// getJob returns nil for a Job that is gone, going or not the plan's.
func getJob(ctx context.Context, c children, name string) (*batchv1.Job, error) {
	batch := &batchv1.Job{}
	owned, err := c.get(ctx, name, batch)
	if !owned || batch.DeletionTimestamp != nil {
		return nil, err
	}
	return batch, nil
}

func deleteJob(ctx context.Context, c children, batch *batchv1.Job) error {
	if batch == nil {
		return nil
	}
	return c.remove(ctx, batch)
}

func endJob(status *planStatus, job v1alpha1.JobRecord, now time.Time, outcome, message string) {
	status.Job = nil
	status.LastJob = &v1alpha1.EndedJob{JobRecord: job, EndedAt: metav1.NewMicroTime(now), Outcome: outcome, Message: capMessage(message)}
}

func stopJob(status *planStatus, job v1alpha1.JobRecord, now time.Time, outcome, why string) stepResult {
	endJob(status, job, now, outcome, why)
	return normalEvent(outcome, "Stopped Job %s: %s", job.Name, why)
}

// failJob counts the failures in a row of Jobs that differ only in their traffic.
func failJob(status *planStatus, job v1alpha1.JobRecord, now time.Time, reason, format string, args ...any) stepResult {
	failures := int32(1)
	alike := facts{last: status.LastJob, specDigest: job.Input.SpecDigest, podDigest: job.PodDigest, replan: job.Replan}
	if earlier := alike.failing(); earlier != nil {
		failures += earlier.Failures
	}
	endJob(status, job, now, reason, fmt.Sprintf(format, args...))
	status.LastJob.Failures = failures
	return warningEvent(reason, "%s", status.LastJob.Message)
}
