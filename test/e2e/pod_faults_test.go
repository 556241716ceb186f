//go:build e2e

package e2e_test

import (
	"slices"
	"strings"

	corev1 "k8s.io/api/core/v1"
	policyv1 "k8s.io/api/policy/v1"
	"k8s.io/apimachinery/pkg/types"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/test/internal/shell"
)

func testPodEvicted(t *tenant) {
	t.startHard()
	job := t.solveSlowly(15)
	evicted := t.pods(job.Name)[0]
	must(t, t.client.SubResource("eviction").Create(t.Context(), &evicted, &policyv1.Eviction{}))

	plan := t.awaitCorrectDesign()
	var successors []types.UID
	for _, pod := range t.pods(job.Name) {
		successors = append(successors, pod.UID)
	}
	if plan.Status.LastJob.Name != job.Name || !slices.ContainsFunc(successors, func(uid types.UID) bool { return uid != evicted.UID }) {
		t.Errorf("no new pod of Job %s finished the solve: %+v", job.Name, plan.Status.LastJob)
	}
	t.wantJobs(2, 2)
}

func testDeadline(t *tenant) {
	t.startHard()
	job := t.solveSlowly(600)
	t.kubectl("patch", "job", job.Name, "-p", `{"spec": {"activeDeadlineSeconds": 1}}`)
	if last := t.awaitCorrectDesign().Status.LastJob; last.Name != job.Name || !strings.Contains(last.Message, "cut short") {
		t.Errorf("the work of Job %s was lost: %+v", job.Name, last)
	}
	t.awaitEvent("CutShort")
	t.wantJobs(2, 2)
}

func testOutOfMemory(t *tenant) {
	t.startSmall()
	large := t.readPlan(shell.Path(nationalSample))
	// A pod that saved a design before it died would get that published. The candidate links of this
	// plan alone fill the pod, so it dies first.
	for i := range large.Spec.Locations {
		large.Spec.Locations[i].Levels = []v1alpha1.Level{v1alpha1.LevelBackbone, v1alpha1.LevelAccess}
	}
	large.Spec.Solver.Resources = *smallPods.DeepCopy()
	large.Spec.Solver.Resources.Requests[corev1.ResourceMemory] = "20Mi"
	large.Spec.Solver.Resources.Limits[corev1.ResourceMemory] = "20Mi"
	t.apply(t.json(large))
	t.awaitCause("OutOfMemory", "spec.solver.resources")

	t.editSolver(`"targetGapPercent": 1000, "resources": {"limits": {"memory": "2Gi"}}`)
	t.awaitCorrectDesign()
	// Under cgroup v1 the runtime can miss why a container was killed, and the operator then tries again.
	t.wantJobs(3, 5)
}

func testUnschedulable(t *tenant) {
	t.startSmall()
	t.editSolver(`"seed": 2, "resources": {"requests": {"memory": "100Ti"}, "limits": {"memory": "100Ti"}}`)
	t.awaitCause("Unschedulable", "spec.solver")

	t.editSolver(`"resources": {"requests": {"memory": "64Mi"}, "limits": {"memory": "512Mi"}}`)
	t.awaitCorrectDesign()
	t.wantJobs(3, 3)
}

func testOverQuota(t *tenant) {
	t.startSmall()
	t.kubectl("create", "quota", "none", "--hard", "pods=0")
	t.kubectl("wait", "quota/none", "--for", "jsonpath={.status.hard.pods}=0", "--timeout", patience.String())
	t.editSolver(`"seed": 2`)
	t.awaitCause("PodNotCreated", "quota")

	t.kubectl("delete", "quota", "none")
	t.awaitCorrectDesign()
	t.wantJobs(2, 2)
}

func testImageMissing(t *tenant) {
	t.startSmall()
	const args = "/spec/template/spec/containers/0/args"
	// Nothing listens on that port of the node.
	patchOperator(t, `[{"op": "add", "path": "`+args+`/1", "value": "--solver-image=localhost:1/absent:1"}]`)
	t.editSolver(`"seed": 2`)
	t.awaitCause("ImagePullFailed", "image")

	patchOperator(t, `[{"op": "remove", "path": "`+args+`/1"}]`)
	t.awaitCorrectDesign()
	t.wantJobs(3, 3)
}
