package controllers

import (
	"context"
	"errors"

	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/internal/worker"
)

const eventSolveStarted = "SolveStarted"

func inputName(job string) string    { return job + "-input" }
func previousName(job string) string { return job + "-previous" }
func resultName(job string) string   { return job + "-result" }

func reportNames(job *v1alpha1.JobRecord) []string {
	names := make([]string, job.Workers)
	for i := range names {
		names[i] = store.ReportName(job.Name, i)
	}
	return names
}

// startJob creates a Job for the pending change, once there is a slot for it. If the API server
// refuses the Job, it records the failure and returns no state.
func startJob(ctx context.Context, s scope, in *input, current published, t trigger, status *planStatus) (stepResult, error) {
	job := nextJob(s, in.observation, t, status.LastJob)
	if _, err := deleteJobs(ctx, s, job.Name, nil); err != nil {
		return stepResult{}, err
	}
	granted, again, err := s.slots.acquire(ctx, s.cache, ticket{
		plan: client.ObjectKeyFromObject(s.plan), job: s.children.key(job.Name),
		dueAt: status.Pending.Since.Time, askedAt: s.now, queued: s.plan.Status.Summary.State == reasonQueued,
	})
	if err != nil || !granted {
		queued := reconciling(reasonQueued, "A solve is due, as %s. It waits its turn: the operator runs %d Jobs at once, and %d in a namespace.",
			t.cause, s.options.MaxJobs, s.options.MaxJobsPerNamespace)
		return stepResult{state: queued, requeueAt: again}, err
	}
	var recovered stepResult
	job.Previous, recovered, err = copyPrevious(ctx, s, in.configMaps, current, status, job.Name)
	if err == nil {
		previous := job.Previous
		if previous == nil && !current.resultLost {
			previous = status.Result
		}
		job.Input.StoredData, err = createJob(ctx, s, in, job, previous)
	}
	if err == nil {
		status.Job, status.Pending = &v1alpha1.RunningJob{JobRecord: job}, nil
		started := normalEvent(eventSolveStarted, "Started Job %s, as %s.", job.Name, t.cause)
		return merge(recovered, started, stepResult{state: solving(&job), requeueAt: s.now.Add(podPollInterval)}), nil
	}
	s.slots.release(s.children.key(job.Name))
	switch {
	case apierrors.IsInvalid(err):
		return failJob(status, job, s.now, reasonJobRefused, "The API server refused the Job: %v. Correct spec.solver.", err), nil
	case apierrors.IsForbidden(err) || apierrors.IsBadRequest(err) || errors.Is(err, errNotOurs):
		return failJob(status, job, s.now, reasonCannotCreateJob, "%v. Check the namespace's quota and admission policies.", err), nil
	}
	return stepResult{}, err
}

func nextJob(s scope, in *observation, t trigger, last *v1alpha1.EndedJob) v1alpha1.JobRecord {
	job := v1alpha1.JobRecord{
		Attempt: ptr.Deref(last, v1alpha1.EndedJob{}).Attempt + 1, Reason: t.reason, Cause: t.cause, StartedAt: metav1.NewMicroTime(s.now),
		PodDigest: in.podDigest, Workers: int32(in.settings.Workers), Replan: replanRequest(s.plan),
		Input: v1alpha1.InputSnapshot{StoredData: v1alpha1.StoredData{Digest: in.digest}, SpecDigest: in.specDigest, Measured: in.measured},
	}
	job.Name = jobName(s.plan, in.digest+in.podDigest, job.Attempt)
	return job
}

// createJob creates the Job last, when all that it needs is there. It returns where its input is.
func createJob(ctx context.Context, s scope, in *input, job v1alpha1.JobRecord, previous *v1alpha1.StoredData) (v1alpha1.StoredData, error) {
	loaded, err := in.load(ctx, s)
	if err != nil {
		return job.Input.StoredData, err
	}
	ref, err := s.children.store(ctx, store.Pack(store.InputKey, loaded.snapshot), inputName(job.Name))
	if err != nil {
		return ref, err
	}
	for _, name := range reportNames(&job) {
		if err := ensureReport(ctx, s.children, name, job.Name); err != nil {
			return ref, err
		}
	}
	task := worker.Task{Namespace: s.plan.Namespace, Job: job.Name, Input: ref, Previous: previous, MaxTimeLimit: s.options.MaxTimeLimit}
	account, err := createIdentity(ctx, s.children, &job, task)
	if err != nil {
		return ref, err
	}
	ranges, err := listLimitRanges(ctx, s.client, s.plan.Namespace)
	if err != nil {
		return ref, err
	}
	resources := podResources(in.settings.Resources, defaultRequests(loaded.problem), s.options.MaxResources, ranges)
	container, err := newContainer(task, hmacKey(account), resources, s.options)
	if err != nil {
		return ref, err
	}
	return ref, s.children.ensure(ctx, newJob(s.children.meta(job.Name, job.Name), &s.plan.Spec.Solver, in.settings, s.options, container))
}

func ensureReport(ctx context.Context, c children, name, job string) error {
	return c.ensure(ctx, &corev1.ConfigMap{ObjectMeta: c.meta(name, job)})
}

// createIdentity gives a Job an account that can read its input and write its reports, and no more.
func createIdentity(ctx context.Context, c children, job *v1alpha1.JobRecord, task worker.Task) (*corev1.ServiceAccount, error) {
	readable := store.Names(task.Input)
	if task.Previous != nil {
		readable = append(readable, store.Names(*task.Previous)...)
	}
	allow := func(names []string, verbs ...string) rbacv1.PolicyRule {
		return rbacv1.PolicyRule{APIGroups: []string{""}, Resources: []string{"configmaps"}, ResourceNames: names, Verbs: verbs}
	}
	meta := func() metav1.ObjectMeta { return c.meta(job.Name, job.Name) }
	account := &corev1.ServiceAccount{ObjectMeta: meta()}
	for _, object := range []client.Object{
		account,
		&rbacv1.Role{ObjectMeta: meta(), Rules: []rbacv1.PolicyRule{allow(readable, "get"), allow(reportNames(job), "get", "patch")}},
		&rbacv1.RoleBinding{
			ObjectMeta: meta(), RoleRef: rbacv1.RoleRef{APIGroup: rbacv1.GroupName, Kind: "Role", Name: job.Name},
			Subjects: []rbacv1.Subject{{Kind: rbacv1.ServiceAccountKind, Namespace: c.plan.Namespace, Name: job.Name}},
		},
	} {
		if err := c.ensure(ctx, object); err != nil {
			return nil, err
		}
	}
	return account, nil
}

// hmacKey is random, outlives the Job and the operator, and appears in no ConfigMap or plan. A
// Secret would hide it from no more people who could also forge a report, and need wider rights.
func hmacKey(account *corev1.ServiceAccount) string { return string(account.UID) }
