package install_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	corev1 "k8s.io/api/core/v1"
	networkingv1 "k8s.io/api/networking/v1"
	rbacv1 "k8s.io/api/rbac/v1"

	"github.com/netplanner/netplanner/test/internal/harness"
	"github.com/netplanner/netplanner/test/internal/shell"
)

func asJSON(t *testing.T, value any) string {
	t.Helper()
	text, err := json.Marshal(value)
	harness.Must(t, err)
	return string(text)
}

// OpenShift refuses fixed IDs, and its Prometheus a token in a file.
func TestNothingShippedIsRefusedByOpenShift(t *testing.T) {
	refused := regexp.MustCompile(`runAsUser|runAsGroup|fsGroup|bearerTokenFile`)
	for name, all := range map[string]objects{
		"chart":     chart(t, shell.Read(t, "testdata/all-values.yaml")),
		"kustomize": kustomize(t, "config/default"),
		"collector": kustomize(t, "config/samples/prometheus"),
	} {
		if field := refused.FindString(asJSON(t, all)); field != "" {
			t.Errorf("the %s sets %s", name, field)
		}
	}
}

func TestServiceMonitorGetsATokenThatMayReadMetrics(t *testing.T) {
	all := chart(t, "metrics: {serviceMonitor: {enabled: true}}")
	secret := only[corev1.Secret](t, all, "Secret")
	if want := `"credentials":{"key":"token","name":"` + secret.Name + `"}`; !strings.Contains(asJSON(t, all), want) {
		t.Errorf("the ServiceMonitor lacks %s", want)
	}
	var readers []rbacv1.Subject
	for _, binding := range ofKind[rbacv1.ClusterRoleBinding](t, all, "ClusterRoleBinding") {
		if binding.RoleRef.Name == "netplanner-metrics-reader" {
			readers = binding.Subjects
		}
	}
	want := []rbacv1.Subject{{Kind: "ServiceAccount", Namespace: secret.Namespace, Name: secret.Annotations[corev1.ServiceAccountNameKey]}}
	if diff := cmp.Diff(want, readers); diff != "" || secret.Type != corev1.SecretTypeServiceAccountToken {
		t.Errorf("a Secret of type %s, and the readers -want +got:\n%s", secret.Type, diff)
	}
	if own := chart(t, "metrics: {serviceMonitor: {enabled: true, tokenSecret: mine}}"); len(ofKind[corev1.Secret](t, own, "Secret")) > 0 ||
		!strings.Contains(asJSON(t, own), `"name":"mine"`) {
		t.Error("the ServiceMonitor does not use the given Secret alone")
	}
}

func TestChartNeedsKubernetes129(t *testing.T) {
	shell.Need(t, "helm")
	for version, fits := range map[string]bool{"1.28.9": false, "1.29.0": true, "v1.30.4-gke.1348000": true} {
		if _, err := sh.Try("helm", "template", "charts/netplanner", "--kube-version", version); (err == nil) != fits {
			t.Errorf("Kubernetes %s: %v", version, err)
		}
	}
}

func TestChartAndKustomizeHaveTheSameNetworkPolicies(t *testing.T) {
	overlay := t.TempDir()
	harness.Must(t, os.CopyFS(filepath.Join(overlay, "config"), os.DirFS(shell.Path("config"))))
	shell.Write(t, filepath.Join(overlay, "kustomization.yaml"), "resources: [config/default]\ncomponents: [config/network-policy]\n")
	specs := func(all objects) (specs []networkingv1.NetworkPolicySpec) {
		for _, policy := range ofKind[networkingv1.NetworkPolicy](t, all, "NetworkPolicy") {
			delete(policy.Spec.PodSelector.MatchLabels, "app.kubernetes.io/instance")
			specs = append(specs, policy.Spec)
		}
		return specs
	}
	plain := specs(append(kustomize(t, overlay), parse(t, shell.Read(t, shell.Path("config/network-policy/solver.yaml")))...))
	if diff := cmp.Diff(plain, specs(chart(t, "networkPolicy: {enabled: true, solverNamespaces: [red]}"))); diff != "" || len(plain) != 2 {
		t.Errorf("%d policies; -kustomize +chart:\n%s", len(plain), diff)
	}
	narrow := specs(chart(t, shell.Read(t, "testdata/all-values.yaml")))[0]
	if egress := narrow.Egress[0]; len(egress.To) != 2 || len(egress.Ports) != 1 || len(narrow.Ingress[0].From) != 1 {
		t.Errorf("the narrowed policy is %+v", narrow)
	}
}
