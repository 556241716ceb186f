package controllers

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	corev1 "k8s.io/api/core/v1"
	apivalidation "k8s.io/apimachinery/pkg/api/validation"
	metavalidation "k8s.io/apimachinery/pkg/apis/meta/v1/validation"
	"k8s.io/apimachinery/pkg/util/validation/field"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/worker"
)

// guardedDomains hold labels and annotations that give a pod containers, volumes, networks or cloud
// credentials, or loosen its confinement. Their subdomains count too.
var guardedDomains = []string{
	"istio.io", "linkerd.io", "kuma.io", "hashicorp.com", "dapr.io", "opentelemetry.io", "banzaicloud.io",
	"cncf.io", "projectcalico.org", "cilium.io", "ovn.org", "kubernetes.cri-o.io", "cri-o.io",
	"amazonaws.com", "azure.workload.identity", "gke.io",
	"security.alpha.kubernetes.io", "security.beta.kubernetes.io", "openshift.io",
}

// guardedKeyPrefixes are the like without a domain.
var guardedKeyPrefixes = []string{"aadpodidbinding", "gke-gcsfuse/", "io.kubernetes.", "io.katacontainers.", "dev.gvisor."}

// reservedDomains hold what the operator and the Job controller set.
var reservedDomains = []string{"netplanner.dev", "batch.kubernetes.io"}

// checkSolverSpec refuses whatever would give a plan's author more than a solve, or more than the
// administrator allows.
func (o *Options) checkSolverSpec(s *v1alpha1.Solver, settings plan.Settings) error {
	path := field.NewPath("spec", "solver")
	faults := slices.Concat(
		metavalidation.ValidateLabels(s.Labels, path.Child("labels")),
		metavalidation.ValidateLabels(s.NodeSelector, path.Child("nodeSelector")),
		apivalidation.ValidateAnnotations(s.Annotations, path.Child("annotations")),
		o.checkKeys(s.Labels, path.Child("labels")),
		o.checkKeys(s.Annotations, path.Child("annotations")),
		checkResources(s.Resources.Requests, path.Child("resources", "requests")),
		checkResources(s.Resources.Limits, path.Child("resources", "limits")),
		o.checkCaps(s, settings, path),
		o.checkPlacement(s, path),
	)
	if class := s.PriorityClassName; class != "" && !slices.Contains(o.PriorityClasses, class) && (len(o.PriorityClasses) > 0 || strings.HasPrefix(class, "system-")) {
		faults = append(faults, field.Forbidden(path.Child("priorityClassName"), "the operator's --allowed-priority-classes does not list it"))
	}
	// The order of a map would otherwise change the message, and so the status, with every reconcile.
	slices.SortFunc(faults, func(a, b *field.Error) int { return strings.Compare(a.Error(), b.Error()) })
	return faults.ToAggregate()
}

func (o *Options) checkCaps(s *v1alpha1.Solver, settings plan.Settings, path *field.Path) (faults field.ErrorList) {
	above := func(path *field.Path, flag string, most any) {
		faults = append(faults, field.Forbidden(path, fmt.Sprintf("the operator's --%s allows %v at most", flag, most)))
	}
	if o.MaxTimeLimit > 0 && s.TimeLimit != "" && settings.TimeLimit > o.MaxTimeLimit {
		above(path.Child("timeLimit"), "max-time-limit", o.MaxTimeLimit)
	}
	if o.MaxWorkers > 0 && settings.Workers > o.MaxWorkers {
		above(path.Child("workers"), "max-workers", o.MaxWorkers)
	}
	for kind, amounts := range map[string]corev1.ResourceList{"requests": settings.Resources.Requests, "limits": settings.Resources.Limits} {
		for name, amount := range amounts {
			// The kubelet takes a limit of 0 for none.
			if most, capped := o.MaxResources[name]; capped && (amount.Cmp(most) > 0 || kind == "limits" && amount.IsZero()) {
				above(path.Child("resources", kind).Key(string(name)), "max-solver-resources", &most)
			}
		}
	}
	return faults
}

func (o *Options) checkPlacement(s *v1alpha1.Solver, path *field.Path) (faults field.ErrorList) {
	for i, toleration := range s.Tolerations {
		// An empty key tolerates every taint.
		if len(o.Tolerations) > 0 && (toleration.Key == "" || !slices.Contains(o.Tolerations, toleration.Key)) {
			faults = append(faults, field.Forbidden(path.Child("tolerations").Index(i), "the operator's --allowed-tolerations does not list its key"))
		}
	}
	for key, value := range s.NodeSelector {
		if len(o.NodeSelectors) > 0 && !slices.Contains(o.NodeSelectors, key) && !slices.Contains(o.NodeSelectors, key+"="+value) {
			faults = append(faults, field.Forbidden(path.Child("nodeSelector").Key(key), "the operator's --allowed-node-selectors does not list it"))
		}
	}
	return faults
}

func (o *Options) checkKeys(entries map[string]string, path *field.Path) (faults field.ErrorList) {
	for key, value := range entries {
		optsOut := value != "" && (noSidecarLabels[key] == value || noSidecarAnnotations[key] == value)
		guarded := len(o.PodKeyPrefixes) > 0 || inDomains(key, guardedDomains) || hasAnyPrefix(key, guardedKeyPrefixes)
		switch {
		case inDomains(key, reservedDomains) || key == managedByLabel || key == "job-name" || key == "controller-uid":
			faults = append(faults, field.Forbidden(path.Key(key), "it is set for you"))
		case guarded && !optsOut && !hasAnyPrefix(key, o.PodKeyPrefixes):
			faults = append(faults, field.Forbidden(path.Key(key), "it may give the pod further rights, and the operator's --allowed-pod-keys does not list it"))
		}
	}
	return faults
}

func inDomains(key string, domains []string) bool {
	own, _, qualified := strings.Cut(strings.ToLower(key), "/")
	return qualified && slices.ContainsFunc(domains, func(domain string) bool { return strings.HasSuffix("."+own, "."+domain) })
}

func hasAnyPrefix(key string, prefixes []string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(key, prefix) })
}

func checkResources(amounts map[corev1.ResourceName]v1alpha1.Quantity, path *field.Path) (faults field.ErrorList) {
	for name := range maps.Keys(amounts) {
		if !slices.Contains(worker.Resources, name) {
			faults = append(faults, field.NotSupported(path, name, worker.Resources))
		}
	}
	return faults
}
