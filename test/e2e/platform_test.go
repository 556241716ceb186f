//go:build e2e

package e2e_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/test/internal/shell"
)

const (
	arbitraryUID   = "1000730000"
	assignUIDLabel = "e2e.netplanner.dev/assign-uid"
)

// uidPolicy does as OpenShift: a pod that names no user gets one of its namespace's range, in the root group.
const uidPolicy = `
apiVersion: admissionregistration.k8s.io/v1
kind: MutatingAdmissionPolicy
metadata: {name: assign-uid}
spec:
  reinvocationPolicy: Never
  matchConstraints:
    namespaceSelector: {matchLabels: {` + assignUIDLabel + `: "true"}}
    resourceRules: [{apiGroups: [""], apiVersions: [v1], operations: [CREATE], resources: [pods]}]
  matchConditions:
    - {name: unnamed, expression: "!has(object.spec.securityContext.runAsUser)"}
  mutations:
    - patchType: JSONPatch
      jsonPatch:
        expression: '[JSONPatch{op: "add", path: "/spec/securityContext/runAsUser", value: ` + arbitraryUID + `}]'
---
apiVersion: admissionregistration.k8s.io/v1
kind: MutatingAdmissionPolicyBinding
metadata: {name: assign-uid}
spec: {policyName: assign-uid}
`

// assignUIDs gives the new pods of a namespace an arbitrary user, until the test ends.
func assignUIDs(t testing.TB, namespace string) {
	policy := shell.Shell{Stdin: uidPolicy}
	policy.Run(t, "kubectl", "apply", "-f", "-")
	t.Cleanup(func() { policy.Run(t, "kubectl", "delete", "--ignore-not-found", "-f", "-") })
	kubectl(t, "label", "namespace", namespace, assignUIDLabel+"=true", "--overwrite")
	probe := fmt.Sprintf(`{apiVersion: v1, kind: Pod, metadata: {name: probe}, spec: {
		securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}},
		containers: [{name: probe, image: %q, securityContext: {allowPrivilegeEscalation: false, capabilities: {drop: [ALL]}}}]}}`, image)
	eventually(t, func() error {
		admitted, err := shell.Shell{Stdin: "---\n" + strings.ReplaceAll(probe, "\t", " ")}.Try("kubectl", "-n", namespace, "create", "--dry-run=server", "-o", "json", "-f", "-")
		return unless(strings.Contains(admitted, arbitraryUID), "the policy is not in force: %v", err)
	})
}

func testArbitraryUID(t *tenant) {
	assignUIDs(t, t.namespace)
	assignUIDs(t, system)
	inSystem(t, "rollout", "restart", operator)
	awaitOperator(t)
	job := t.startSmall().Status.LastJob.Name
	t.awaitCorrectDesign()
	solverUID := fmt.Sprint(*t.pods(job)[0].Spec.SecurityContext.RunAsUser)
	if operatorUID := strings.TrimSpace(inSystem(t, "exec", operator, "--", "id", "-u")); solverUID != arbitraryUID || operatorUID != arbitraryUID {
		t.Errorf("the solver ran as %s, and the operator as %s", solverUID, operatorUID)
	}
}

// testLimitRange solves the 759-location sample, whose default request is above the namespace's default limits.
func testLimitRange(t *tenant) {
	t.apply("---\n{apiVersion: v1, kind: LimitRange, metadata: {name: small}, spec: {limits: [{type: Container, default: {cpu: 500m, memory: 512Mi}}]}}")
	plan := t.readPlan(shell.Path(nationalSample))
	plan.Spec.Solver.TimeLimit = "40s"
	t.apply(t.json(plan))
	status := t.awaitCorrectDesign().Status
	t.Logf("cost %s, gap %s, %s", status.Summary.Cost, status.Summary.Gap, status.StopReason)
	pods := t.pods(status.LastJob.Name)
	if limits := pods[0].Spec.Containers[0].Resources.Limits; len(pods) != 1 || status.StopReason == string(solver.Interrupted) ||
		limits.Cpu().String() != "500m" || limits.Memory().String() != "512Mi" {
		t.Errorf("%d pods with the limits %v ended with %s", len(pods), limits, status.StopReason)
	}
	t.wantJobs(1, 1)
}
