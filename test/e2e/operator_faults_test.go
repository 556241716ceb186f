//go:build e2e

package e2e_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/test/internal/shell"
)

const (
	system       = "netplanner-system"
	operator     = "deployment/netplanner-operator"
	operatorPods = "app.kubernetes.io/component=operator"
)

func inSystem(t testing.TB, args ...string) string {
	t.Helper()
	return kubectl(t, append([]string{"-n", system}, args...)...)
}

// leader returns the pod that holds the lease.
func leader(t testing.TB) string {
	t.Helper()
	pod, _, _ := strings.Cut(inSystem(t, "get", "leases", "-o", "jsonpath={.items[*].spec.holderIdentity}"), "_")
	return pod
}

// awaitOperator waits until only the Deployment's current pods are left, and one of them leads.
func awaitOperator(t testing.TB) {
	t.Helper()
	inSystem(t, "rollout", "status", operator, "--timeout", patience.String())
	replicas := inSystem(t, "get", operator, "-o", "jsonpath={.spec.replicas}")
	eventually(t, func() error {
		pods := strings.Fields(inSystem(t, "get", "pods", "-l", operatorPods, "-o", "jsonpath={.items[*].metadata.name}"))
		led := len(pods) == 0 || slices.Contains(pods, leader(t))
		return unless(fmt.Sprint(len(pods)) == replicas && led, "the pods %v have not settled on a leader", pods)
	})
}

// scaleOperator sets the number of replicas until the test ends.
func scaleOperator(t testing.TB, replicas int) {
	t.Helper()
	inSystem(t, "scale", operator, "--replicas", fmt.Sprint(replicas))
	awaitOperator(t)
	if replicas != 1 {
		t.Cleanup(func() { scaleOperator(t, 1) })
	}
}

func patchOperator(t testing.TB, patch string) {
	t.Helper()
	inSystem(t, "patch", operator, "--type", "json", "-p", patch)
	awaitOperator(t)
}

// crashOperator ends the operator with no clean-up, and waits for its restart. A container's first
// process ignores SIGKILL from within, but Go exits at once on SIGQUIT.
func crashOperator(t testing.TB) {
	t.Helper()
	pod := "pod/" + leader(t)
	restarts := func() string { return inSystem(t, "get", pod, "-o", "jsonpath={..restartCount}") }
	before := restarts()
	// The shell dies with the container, so its exit code says nothing.
	_, err := sh.Try("kubectl", "-n", system, "exec", pod, "--", "sh", "-c", "kill -QUIT 1")
	eventually(t, func() error { return unless(restarts() != before, "the operator did not crash: %v", err) })
}

// publishingPolicy stops status updates that name a new result, in one namespace.
const publishingPolicy = `
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicy
metadata: {name: %[1]s}
spec:
  matchConstraints:
    namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: %[1]s}}
    resourceRules: [{apiGroups: [netplanner.dev], apiVersions: ["*"], operations: [UPDATE], resources: [networkplans/status]}]
  validations:
    - {expression: object.status.result.configMap == oldObject.status.result.configMap, message: held by the test}
---
apiVersion: admissionregistration.k8s.io/v1
kind: ValidatingAdmissionPolicyBinding
metadata: {name: %[1]s}
spec: {policyName: %[1]s, validationActions: [Deny]}
`

// refusePublishing keeps the tenant's plan at its present design, until allow is called.
func (t *tenant) refusePublishing() (allow func()) {
	policy := shell.Shell{Stdin: fmt.Sprintf(publishingPolicy, t.namespace)}
	policy.Run(t, "kubectl", "apply", "-f", "-")
	allow = func() { policy.Run(t, "kubectl", "delete", "--ignore-not-found", "-f", "-") }
	t.Cleanup(allow)
	eventually(t, func() error {
		_, err := t.try("patch", "networkplan", name, "--subresource", "status", "--dry-run=server", "--type", "merge",
			"-p", `{"status": {"result": {"configMap": "other"}}}`)
		return unless(err != nil && strings.Contains(err.Error(), "held by the test"), "the policy is not in force: %v", err)
	})
	return allow
}

// testOperatorKilled crashes the operator while one plan is being solved, and another has its
// result stored but not yet in the status.
func testOperatorKilled(solving *tenant) {
	stored := newTenant(solving.TB)
	stored.startSmall()
	allowPublishing := stored.refusePublishing()
	solving.startHard()

	stored.editSolver(`"seed": 2`)
	storedJob := stored.awaitJobAfter("")
	stored.kubectl("wait", "--for", "create", "configmap/"+storedJob.Name+"-result", "--timeout", patience.String())
	solvingJob := solving.solveSlowly(15)
	crashOperator(solving)
	allowPublishing()

	for t, job := range map[*tenant]string{solving: solvingJob.Name, stored: storedJob.Name} {
		if last := t.awaitCorrectDesign().Status.LastJob; last.Name != job {
			t.Errorf("the work of Job %s was lost: %+v", job, last)
		}
		t.wantJobs(2, 2)
	}
}

func testLeaderChanges(t *tenant) {
	t.startHard()
	scaleOperator(t, 2)
	job, first := t.solveSlowly(10), leader(t)
	inSystem(t, "delete", "pod", first)

	if last := t.awaitCorrectDesign().Status.LastJob; last.Name != job.Name || leader(t) == first {
		t.Errorf("%s leads after %s, and the last Job is %+v", leader(t), first, last)
	}
	t.wantJobs(2, 2)
}
