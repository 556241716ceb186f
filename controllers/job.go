package controllers

import (
	"encoding/json"
	"fmt"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/exitcode"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/worker"
)

const (
	containerName = "solver"
	// startAllowance is the time that a Job gets, besides solving, to be scheduled and pull its image.
	startAllowance = 15 * time.Minute
	jobLifetime    = time.Hour
)

// permanentExitCodes end a worker for good, since another try would end alike.
var permanentExitCodes = []int32{exitcode.Invalid, exitcode.Infeasible, exitcode.NoDesign}

// A mesh's sidecar would outlive the solver, and is of no use to it.
var (
	noSidecarLabels      = labels.Set{"sidecar.istio.io/inject": "false", "kuma.io/sidecar-injection": "disabled"}
	noSidecarAnnotations = labels.Set{"linkerd.io/inject": "disabled", "consul.hashicorp.com/connect-inject": "false"}
)

// newJob returns the Job that runs a container in each of the plan's workers.
func newJob(meta metav1.ObjectMeta, spec *v1alpha1.Solver, settings plan.Settings, o *Options, container corev1.Container) *batchv1.Job {
	meta.Labels = labels.Merge(spec.Labels, meta.Labels)
	meta.Annotations = labels.Merge(spec.Annotations, meta.Annotations)
	meta.Annotations[imageAnnotation] = o.imageHash()
	workers := int32(settings.Workers)
	// Where there is room for one pod only, the workers run in turn, and each may need a second try.
	deadline := 2*float64(workers)*settings.TimeLimit.Seconds() + startAllowance.Seconds()
	return &batchv1.Job{ObjectMeta: meta, Spec: batchv1.JobSpec{
		CompletionMode: new(batchv1.IndexedCompletion), Completions: &workers, Parallelism: &workers,
		BackoffLimitPerIndex:    new(int32(1)),
		PodFailurePolicy:        podFailurePolicy(),
		ActiveDeadlineSeconds:   new(int64(min(deadline, 1<<31-1))),
		TTLSecondsAfterFinished: new(int32(jobLifetime.Seconds())),
		Template: corev1.PodTemplateSpec{
			ObjectMeta: metav1.ObjectMeta{Labels: labels.Merge(meta.Labels, noSidecarLabels), Annotations: labels.Merge(meta.Annotations, noSidecarAnnotations)},
			Spec:       newPodSpec(meta.Name, spec, o, container),
		},
	}}
}

// podFailurePolicy takes the first rule that matches, so an eviction must come before exit codes.
func podFailurePolicy() *batchv1.PodFailurePolicy {
	return &batchv1.PodFailurePolicy{Rules: []batchv1.PodFailurePolicyRule{{
		Action:          batchv1.PodFailurePolicyActionIgnore,
		OnPodConditions: []batchv1.PodFailurePolicyOnPodConditionsPattern{{Type: corev1.DisruptionTarget, Status: corev1.ConditionTrue}},
	}, {
		Action: batchv1.PodFailurePolicyActionFailIndex,
		OnExitCodes: &batchv1.PodFailurePolicyOnExitCodesRequirement{
			ContainerName: new(containerName), Operator: batchv1.PodFailurePolicyOnExitCodesOpIn, Values: permanentExitCodes,
		},
	}}}
}

// newPodSpec names no user, since OpenShift assigns one. Elsewhere the image's applies.
func newPodSpec(account string, spec *v1alpha1.Solver, o *Options, container corev1.Container) corev1.PodSpec {
	return corev1.PodSpec{
		Containers: []corev1.Container{container}, RestartPolicy: corev1.RestartPolicyNever, ImagePullSecrets: o.pullSecrets(),
		ServiceAccountName: account, AutomountServiceAccountToken: new(true), EnableServiceLinks: new(false),
		NodeSelector: spec.NodeSelector, Tolerations: spec.Tolerations, PriorityClassName: spec.PriorityClassName,
		SecurityContext: &corev1.PodSecurityContext{
			RunAsNonRoot: new(true), SeccompProfile: &corev1.SeccompProfile{Type: corev1.SeccompProfileTypeRuntimeDefault},
		},
	}
}

func (o *Options) pullSecrets() (secrets []corev1.LocalObjectReference) {
	for _, name := range o.PullSecrets {
		secrets = append(secrets, corev1.LocalObjectReference{Name: name})
	}
	return secrets
}

func (o *Options) imageHash() string {
	return shortHash(fmt.Sprintln(o.Image, o.PullPolicy, o.PullSecrets))
}

func newContainer(task worker.Task, hmacKey string, resources corev1.ResourceRequirements, o *Options) (corev1.Container, error) {
	encoded, err := json.Marshal(task)
	limit := func(name, resource string) corev1.EnvVar {
		return corev1.EnvVar{Name: name, ValueFrom: &corev1.EnvVarSource{ResourceFieldRef: &corev1.ResourceFieldSelector{Resource: resource}}}
	}
	memory := worker.EnvMemoryCeiling
	if _, limited := resources.Limits[corev1.ResourceMemory]; limited {
		memory = worker.EnvMemoryLimit
	}
	return corev1.Container{
		Name: containerName, Image: o.Image, ImagePullPolicy: o.PullPolicy,
		Command: []string{"netplanner"}, Args: []string{"worker", "--task=" + string(encoded)},
		Env:                      []corev1.EnvVar{{Name: worker.EnvHMACKey, Value: hmacKey}, limit(worker.EnvCPULimit, "limits.cpu"), limit(memory, "limits.memory")},
		Resources:                resources,
		TerminationMessagePolicy: corev1.TerminationMessageFallbackToLogsOnError,
		SecurityContext: &corev1.SecurityContext{
			AllowPrivilegeEscalation: new(false), ReadOnlyRootFilesystem: new(true),
			Capabilities: &corev1.Capabilities{Drop: []corev1.Capability{"ALL"}},
		},
	}, err
}

func jobCondition(job *batchv1.Job, kind batchv1.JobConditionType) *batchv1.JobCondition {
	for i, c := range job.Status.Conditions {
		if c.Type == kind && c.Status == corev1.ConditionTrue {
			return &job.Status.Conditions[i]
		}
	}
	return nil
}

func jobEnded(job *batchv1.Job) bool {
	return job.DeletionTimestamp != nil || jobCondition(job, batchv1.JobComplete) != nil || jobCondition(job, batchv1.JobFailed) != nil
}
