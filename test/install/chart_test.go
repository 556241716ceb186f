package install_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	appsv1 "k8s.io/api/apps/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	apiextensionsv1 "k8s.io/apiextensions-apiserver/pkg/apis/apiextensions/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"github.com/netplanner/netplanner/test/internal/shell"
)

func template(t *testing.T, values string) (string, error) {
	t.Helper()
	shell.Need(t, "helm")
	return shell.Shell{Stdin: values}.Try("helm", "template", "netplanner", "charts/netplanner", "--namespace", "netplanner-system", "--values", "-")
}

func chart(t *testing.T, values string) objects {
	t.Helper()
	stream, err := template(t, values)
	if err != nil {
		t.Fatal(err)
	}
	return parse(t, stream)
}

func TestChartAndKustomizeInstallTheSame(t *testing.T) {
	essence := func(all objects) map[string]any {
		pod := only[appsv1.Deployment](t, all, "Deployment").Spec.Template.Spec
		pod.Containers[0].Args = nil // The chart spells out the defaults.
		found := map[string]any{"pod": pod, "CRD": only[apiextensionsv1.CustomResourceDefinition](t, all, "CustomResourceDefinition").Spec}
		for _, object := range all {
			if kind := object.GetKind(); kind != "Namespace" {
				labels := object.GetLabels()
				found[kind+" "+object.GetNamespace()+"/"+object.GetName()] = []any{
					object.Object["rules"], object.Object["roleRef"], object.Object["subjects"],
					labels["rbac.authorization.k8s.io/aggregate-to-view"], labels["rbac.authorization.k8s.io/aggregate-to-edit"],
				}
			}
		}
		return found
	}
	if diff := cmp.Diff(essence(kustomize(t, "config/default")), essence(chart(t, ""))); diff != "" {
		t.Errorf("-kustomize +chart:\n%s", diff)
	}
}

func TestChartForListedNamespacesGrantsNothingClusterWide(t *testing.T) {
	all := chart(t, "namespaces: [red, '123']")
	if bindings := ofKind[rbacv1.ClusterRoleBinding](t, all, "ClusterRoleBinding"); len(bindings) > 0 {
		t.Errorf("cluster-wide rights: %v", bindings)
	}
	var bound []string
	for _, binding := range ofKind[rbacv1.RoleBinding](t, all, "RoleBinding") {
		bound = append(bound, binding.Namespace)
	}
	if slices.Sort(bound); !slices.Equal(bound, []string{"123", "netplanner-system", "red"}) {
		t.Errorf("rights in %v", bound)
	}
	for _, object := range chart(t, "{namespaces: [red], crd: {install: false}, rbac: {aggregate: false}}") {
		if object.GetNamespace() == "" {
			t.Errorf("installing %s %s takes a cluster administrator", object.GetKind(), object.GetName())
		}
	}
}

// The file holds every value that was released, so none may be renamed or dropped.
func TestChartTakesEveryValue(t *testing.T) {
	all := chart(t, shell.Read(t, "testdata/all-values.yaml"))
	deployment := only[appsv1.Deployment](t, all, "Deployment")
	pod := deployment.Spec.Template
	manager := pod.Spec.Containers[0]
	got := []any{
		*deployment.Spec.Replicas, manager.Image, string(manager.ImagePullPolicy), pod.Spec.ImagePullSecrets[0].Name,
		pod.Labels["team"], pod.Annotations["note"], pod.Spec.NodeSelector["pool"], pod.Spec.Tolerations[0].Key,
		pod.Spec.Affinity.PodAntiAffinity != nil, pod.Spec.PriorityClassName, pod.Spec.Volumes[0].Secret.SecretName,
		manager.Resources.Limits.Memory().String(), manager.Args,
	}
	want := []any{
		int32(2), "registry.example.com/netplanner@sha256:" + strings.Repeat("0", 64), "Always", "pull",
		"net", "a: {{ b }}", "system", "dedicated", true, "high", "metrics-tls", "2Gi",
		[]string{
			"operator", "--leader-elect=true", "--health-probe-bind-address=:8081", "--log-level=debug", "--max-jobs=3", "--max-jobs-per-namespace=2",
			"--metrics-bind-address=:8443", "--metrics-secure=true", "--metrics-cert-dir=/metrics-cert", "--allowed-node-selectors=pool=batch,zone", "--allowed-pod-keys=kueue.x-k8s.io/",
			"--allowed-priority-classes=low,batch", "--allowed-tolerations=batch", "--namespaces=red,blue", "--solver-image-pull-secrets=solver-pull",
			"--max-time-limit=30m", "--max-workers=4", "--max-solver-resources=cpu=2", "--max-solver-resources=memory=4Gi",
		},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
	for _, kind := range []string{"ServiceMonitor", "PrometheusRule"} {
		if !slices.ContainsFunc(all, func(o unstructured.Unstructured) bool {
			return o.GetKind() == kind && o.GetLabels()["release"] == "prometheus"
		}) {
			t.Errorf("no %s that Prometheus selects", kind)
		}
	}
	if !slices.ContainsFunc(ofKind[rbacv1.ClusterRoleBinding](t, all, "ClusterRoleBinding"), func(b rbacv1.ClusterRoleBinding) bool {
		return b.RoleRef.Name == "netplanner-metrics-reader" && b.Subjects[0].Name == "prometheus"
	}) {
		t.Error("Prometheus may not read the metrics")
	}
}

func TestChartRefusesBadValues(t *testing.T) {
	for values, want := range map[string]string{
		"replicaCount: 2":                      "replicaCount",
		"solver: {maxJobs: 0}":                 "maxJobs",
		"solver: {maxResources: {gpu: 1}}":     "gpu",
		"solver: {maxTimeLimit: soon}":         "maxTimeLimit",
		"namespaces: [Red]":                    "namespaces",
		"{replicas: 2, leaderElection: false}": "leaderElection=true",
		"{namespaces: [red], metrics: {serviceMonitor: {enabled: true}}}": "metrics.enabled=true",
	} {
		if _, err := template(t, values); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error that names %s", values, err, want)
		}
	}
}

func TestChartPassesLint(t *testing.T) {
	shell.Need(t, "helm")
	sh.Run(t, "helm", "lint", "--strict", "charts/netplanner")
}

func TestSamplesRender(t *testing.T) {
	for _, folder := range []string{"config/samples", "config/samples/prometheus"} {
		if len(kustomize(t, folder)) == 0 {
			t.Errorf("%s is empty", folder)
		}
	}
}
