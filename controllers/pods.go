package controllers

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

const (
	// pollInterval is for what no watch reports. podPollInterval is for a young Job that has no pod.
	pollInterval, podPollInterval = 30 * time.Second, 3 * time.Second
	// blockedGrace is how long a pod may be unable to start, as while a node is added, before the plan stalls.
	blockedGrace = time.Minute
)

var pullFailures = []string{"ErrImagePull", "ImagePullBackOff", "ErrImageNeverPull", "InvalidImageName", "RegistryUnavailable"}

// watchPods returns the state of a plan whose Job has not ended.
func watchPods(ctx context.Context, s scope, job *v1alpha1.RunningJob, batch *batchv1.Job) (stepResult, error) {
	if ptr.Deref(batch.Spec.Suspend, false) {
		return stepResult{state: reconciling(reasonQueued, "Job %s is suspended, as a queue such as Kueue does until it admits it.", batch.Name)}, nil
	}
	outcome := stepResult{state: solving(&job.JobRecord)}
	pods, err := podsOf(ctx, s.cache, batch)
	if err != nil || slices.ContainsFunc(pods, isRunning) {
		// The other workers may be waiting for the room that this one takes.
		return outcome, err
	}
	stallAt := ptr.Deref(batch.Status.StartTime, metav1.Time(job.StartedAt)).Add(blockedGrace)
	overdue := !s.now.Before(stallAt)
	blocked := blockedPod(pods)
	if blocked == nil && batch.Status.Active == 0 {
		outcome.requeueAt = s.now.Add(podPollInterval)
		if overdue {
			outcome.requeueAt = s.now.Add(pollInterval)
		}
		neverRan := batch.Status.Failed+batch.Status.Succeeded == 0 && job.Progress == nil
		if blocked, err = missingPod(ctx, s.client, batch, overdue && neverRan); err != nil {
			return outcome, err
		}
	}
	if blocked == nil {
		return outcome, nil
	}
	outcome.state = *blocked
	if overdue {
		outcome.state.phase = phaseStalled
	} else {
		outcome.requeueAt = earliest(outcome.requeueAt, stallAt)
	}
	return outcome, nil
}

func isRunning(pod corev1.Pod) bool { return pod.Status.Phase == corev1.PodRunning }

func podsOf(ctx context.Context, c client.Reader, batch *batchv1.Job) ([]corev1.Pod, error) {
	var pods corev1.PodList
	if err := c.List(ctx, &pods, client.InNamespace(batch.Namespace), client.MatchingLabels{jobLabel: batch.Name}); err != nil {
		return nil, err
	}
	slices.SortFunc(pods.Items, func(a, b corev1.Pod) int { return strings.Compare(a.Name, b.Name) })
	return slices.DeleteFunc(pods.Items, func(pod corev1.Pod) bool { return !metav1.IsControlledBy(&pod, batch) }), nil
}

func blockedPod(pods []corev1.Pod) *state {
	for _, pod := range pods {
		if pod.Status.Phase != corev1.PodPending || pod.DeletionTimestamp != nil {
			continue
		}
		for _, c := range pod.Status.Conditions {
			if c.Type == corev1.PodScheduled && c.Reason == corev1.PodReasonUnschedulable {
				return new(reconciling(reasonUnschedulable, "No node can take pod %s: %s. Lower spec.solver.resources, "+
					"change its nodeSelector or tolerations, or add a node.", pod.Name, strings.TrimRight(c.Message, ". ")))
			}
		}
		for _, c := range pod.Status.ContainerStatuses {
			// The kubelet's own message alternates between the error and its back-off.
			if waiting := c.State.Waiting; waiting != nil && slices.Contains(pullFailures, waiting.Reason) {
				return new(reconciling(reasonImagePullFailed, "Pod %s cannot pull the image %s. Make it available to the node, "+
					"or set the operator's --solver-image or --solver-image-pull-secrets.", pod.Name, c.Image))
			} else if waiting != nil && strings.HasPrefix(waiting.Reason, "CreateContainer") {
				return new(reconciling(reasonPodNotCreated, "The container of pod %s cannot be created. See kubectl describe pod.", pod.Name))
			}
		}
	}
	return nil
}

// refusedPodName differs with every try.
var refusedPodName = regexp.MustCompile(`^.*?(pods|Pod) "[^"]*" is (forbidden|invalid): `)

// missingPod finds out why a Job has no pod. The Job controller says so only in events.
func missingPod(ctx context.Context, c client.Reader, batch *batchv1.Job, overdue bool) (*state, error) {
	var events corev1.EventList
	refusals := client.MatchingFields{"involvedObject.uid": string(batch.UID), "reason": "FailedCreate"}
	if err := c.List(ctx, &events, client.InNamespace(batch.Namespace), refusals); err != nil {
		return nil, err
	}
	if len(events.Items) > 0 {
		newest := slices.MaxFunc(events.Items, func(a, b corev1.Event) int { return a.LastTimestamp.Compare(b.LastTimestamp.Time) })
		return new(reconciling(reasonPodNotCreated, "Job %s cannot create its pod: %s. Raise the quota or amend the policy, or change spec.solver.",
			batch.Name, refusedPodName.ReplaceAllString(newest.Message, ""))), nil
	}
	if !overdue {
		return nil, nil
	}
	return new(reconciling(reasonPodNotCreated, "Job %s has no pod. Check that the cluster's Job controller runs, and see kubectl describe job.", batch.Name)), nil
}

// postMortem says why a Job ended without a final report.
func postMortem(ctx context.Context, live client.Reader, name string, batch *batchv1.Job) (reason, message string, err error) {
	if batch == nil {
		return reasonJobDeleted, fmt.Sprintf("Job %s was deleted before it had a result.", name), nil
	}
	failed := jobCondition(batch, batchv1.JobFailed)
	if failed == nil {
		return reasonResultRejected, fmt.Sprintf("Job %s completed, but its result was deleted.", name), nil
	}
	// The cache may not yet have seen how the pods ended.
	pods, err := podsOf(ctx, live, batch)
	if err != nil {
		return "", "", err
	}
	cause := failed.Message
	for _, pod := range pods {
		for _, c := range pod.Status.ContainerStatuses {
			end := c.State.Terminated
			if end == nil || end.ExitCode == 0 || c.Name != containerName {
				continue
			}
			if end.Reason == "OOMKilled" || end.Reason == "StartError" && strings.Contains(end.Message, "OOM") {
				return reasonOutOfMemory, fmt.Sprintf("Pod %s ran out of memory. Raise spec.solver.resources.limits.memory.", pod.Name), nil
			}
			lines := strings.Split(strings.TrimSpace(end.Message), "\n")
			cause = fmt.Sprintf("pod %s exited with code %d: %.300s", pod.Name, end.ExitCode, lines[len(lines)-1])
		}
	}
	if failed.Reason == batchv1.JobReasonDeadlineExceeded {
		return reasonJobFailed, fmt.Sprintf("Job %s passed its deadline. See kubectl describe job/%[1]s.", name), nil
	}
	return reasonJobFailed, fmt.Sprintf("Job %s failed (%s): %s. See kubectl logs job/%[1]s.", name, failed.Reason, strings.TrimRight(cause, ".: ")), nil
}
