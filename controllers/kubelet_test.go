package controllers

import (
	"context"
	"encoding/json"
	"io"
	"strconv"
	"strings"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/internal/worker"
	"github.com/netplanner/netplanner/solver"
)

// The methods here play the Job controller and the kubelet.

type solveFunc = func(context.Context, *solver.Problem, solver.Options) (*solver.Solution, error)

func limitedTo(steps int) solveFunc {
	return func(ctx context.Context, p *solver.Problem, o solver.Options) (*solver.Solution, error) {
		o.WorkLimit, o.Threads = steps, 1
		return solver.Solve(ctx, p, o)
	}
}

var quickSolve = limitedTo(200)

// job returns the plan's running Job.
func (w *world) job() *batchv1.Job {
	w.Helper()
	running := w.status().Job
	if running == nil {
		w.Fatalf("no Job runs: %+v", w.status().Conditions)
	}
	job := &batchv1.Job{ObjectMeta: w.meta(running.Name)}
	must(w, w.admin.Get(w.ctx, client.ObjectKeyFromObject(job), job))
	return job
}

// worker returns what one pod of a Job would run, under the Job's own account.
func (w *world) worker(job *batchv1.Job, index int, solve solveFunc) *worker.Worker {
	w.Helper()
	pod := job.Spec.Template.Spec
	env := map[string]string{worker.EnvIndex: strconv.Itoa(index)}
	for _, v := range pod.Containers[0].Env {
		env[v.Name] = v.Value
	}
	run := &worker.Worker{Client: clientOf(w, "system:serviceaccount:"+job.Namespace+":"+pod.ServiceAccountName), Log: io.Discard, Solve: solve, Version: "test"}
	must(w, json.Unmarshal([]byte(strings.TrimPrefix(pod.Containers[0].Args[1], "--task=")), &run.Task))
	var err error
	run.Pod, err = worker.ReadPod(func(name string) string { return env[name] })
	must(w, err)
	return run
}

func (w *world) runJob() {
	w.Helper()
	job := w.job()
	for index := range int(*job.Spec.Completions) {
		must(w, w.worker(job, index, quickSolve).Run(w.ctx))
	}
	w.endJob(job, batchv1.JobComplete)
}

func (w *world) endJob(job *batchv1.Job, outcome batchv1.JobConditionType) {
	w.Helper()
	w.endJobFor(job, outcome, "Test")
}

func (w *world) endJobFor(job *batchv1.Job, outcome batchv1.JobConditionType, reason string) {
	w.Helper()
	now, interim := metav1.Now(), batchv1.JobFailureTarget
	job.Status = batchv1.JobStatus{StartTime: &now}
	if outcome == batchv1.JobComplete {
		interim, job.Status.CompletionTime = batchv1.JobSuccessCriteriaMet, &now
	}
	for _, kind := range []batchv1.JobConditionType{interim, outcome} {
		job.Status.Conditions = append(job.Status.Conditions, batchv1.JobCondition{Type: kind, Status: corev1.ConditionTrue, Reason: reason})
	}
	must(w, w.admin.Status().Update(w.ctx, job))
}

func (w *world) deleteJob(job *batchv1.Job) {
	w.Helper()
	must(w, w.admin.Delete(w.ctx, job, client.PropagationPolicy(metav1.DeletePropagationBackground)))
}

// addPod creates a pod from the Job's template, which Pod Security must admit as restricted.
func (w *world) addPod(job *batchv1.Job, status corev1.PodStatus) {
	w.Helper()
	pod := &corev1.Pod{ObjectMeta: job.Spec.Template.ObjectMeta, Spec: job.Spec.Template.Spec}
	pod.Namespace, pod.GenerateName = job.Namespace, job.Name+"-0-"
	pod.OwnerReferences = []metav1.OwnerReference{*metav1.NewControllerRef(job, batchv1.SchemeGroupVersion.WithKind("Job"))}
	must(w, w.admin.Create(w.ctx, pod))
	pod.Status = status
	must(w, w.admin.Status().Update(w.ctx, pod))
}

func solverIn(phase corev1.PodPhase, state corev1.ContainerState) corev1.PodStatus {
	return corev1.PodStatus{Phase: phase, ContainerStatuses: []corev1.ContainerStatus{{Name: containerName, Image: "netplanner:test", State: state}}}
}

func (w *world) reportRef(job *batchv1.Job, index int) store.ReportRef {
	run := w.worker(job, index, nil)
	return store.ReportRef{Namespace: job.Namespace, Job: job.Name, Worker: index, InputDigest: run.Task.Input.Digest, Key: run.Pod.HMACKey}
}

// rewrite changes the first worker's report and signs it properly, as a faulty solver would.
func (w *world) rewrite(job *batchv1.Job, change func(*store.Report)) {
	w.Helper()
	ref := w.reportRef(job, 0)
	report, err := ref.Read(w.ctx, w.admin)
	must(w, err)
	change(report)
	must(w, ref.Write(w.ctx, w.admin, *report))
}
