//go:build e2e

package e2e_test

import (
	"fmt"
	"regexp"
	"time"

	corev1 "k8s.io/api/core/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
)

func testJobDeleted(t *tenant) {
	t.startHard()
	job := t.solveSlowly(10)
	t.kubectl("delete", "job", job.Name)
	plan := t.awaitCorrectDesign()
	t.awaitEvent("JobDeleted")
	t.wantJobs(3, 3)

	// A Job that is deleted after its result was published does not run again.
	t.kubectl("delete", "job", plan.Status.LastJob.Name, "--ignore-not-found")
	time.Sleep(4 * time.Second)
	t.awaitReady()
	t.wantJobs(3, 3)
}

func testInputDeleted(t *tenant) {
	t.startSmall()
	t.kubectl("delete", "configmap", t.hold().Input.ConfigMap)
	t.release()
	t.awaitCorrectDesign()
	t.wantJobs(2, 2)
}

// testResultDamaged tampers with the published result, which the operator must put right with no Job.
func testResultDamaged(t *tenant) {
	stale := t.configMap(t.startSmall().Status.Result.ConfigMap).Data[store.ResultKey]
	t.kubectl("patch", "networkplan", name, "--type", "merge", "-p", `{"spec": {"traffic": {"growthPercent": 200}}}`)
	published := t.awaitReady().Status.Result.ConfigMap
	good := t.configMap(published).Data[store.ResultKey]
	forged := regexp.MustCompile(`"total":[\d.]+`).ReplaceAllString(good, `"total":1`)

	for fault, content := range map[string]string{"deleted": "", "corrupted": good[:len(good)/2], "forged": forged, "stale": stale} {
		if content == good {
			t.Fatalf("the %s result is no different", fault)
		}
		damaged := t.configMap(published)
		if content == "" {
			must(t, t.client.Delete(t.Context(), damaged))
		} else {
			damaged.Data[store.ResultKey] = content
			must(t, t.client.Update(t.Context(), damaged))
		}
		eventually(t, func() error {
			var now corev1.ConfigMap
			err := t.client.Get(t.Context(), client.ObjectKey{Name: published}, &now)
			return unless(err == nil && now.Data[store.ResultKey] == good, "the %s result was not restored (%v)", fault, err)
		})
	}
	t.awaitEvent("ResultRestored")
	t.awaitCorrectDesign()
	t.wantJobs(2, 2)
}

// testDamageWhileAway tampers with what finished Jobs wrote, before the operator can read it.
func testDamageWhileAway(published *tenant) {
	tenants, jobs := map[string]*tenant{}, map[string]*v1alpha1.RunningJob{}
	for _, fault := range []string{"deleted", "corrupted", "forged", "stale"} {
		t := newTenant(published.TB)
		t.apply(t.json(t.smallPlan()))
		tenants[fault] = t
	}
	result := published.startSmall().Status.Result.ConfigMap
	for fault, t := range tenants {
		t.awaitReady()
		jobs[fault] = t.hold()
	}

	scaleOperator(published, 0)
	for _, t := range tenants {
		t.release()
	}
	for fault, t := range tenants {
		t.kubectl("wait", "job/"+jobs[fault].Name, "--for", "condition=Complete", "--timeout", patience.String())
		t.damageReport(jobs[fault], fault)
	}
	published.kubectl("delete", "configmap", result)
	scaleOperator(published, 1)

	for _, t := range tenants {
		t.awaitEvent("ResultRejected")
		t.awaitCorrectDesign()
		t.wantJobs(3, 3)
	}
	published.await("a new result", func(p *networkPlan) bool { return p.Status.Result.ConfigMap != result })
	published.awaitCorrectDesign()
	published.wantJobs(2, 2)
}

func (t *tenant) damageReport(job *v1alpha1.RunningJob, fault string) {
	t.Helper()
	report := t.configMap(store.ReportName(job.Name, 0))
	mailbox := store.ReportRef{Namespace: t.namespace, Job: job.Name, InputDigest: job.Input.Digest, Key: t.hmacKey(job.Name)}
	genuine, err := mailbox.Read(t.Context(), t.client)
	must(t, err)
	switch fault {
	case "deleted":
		must(t, t.client.Delete(t.Context(), report))
	case "corrupted":
		for key, content := range report.BinaryData {
			report.BinaryData[key] = content[:len(content)/2]
		}
		must(t, t.client.Update(t.Context(), report))
	case "forged":
		mailbox.Key = "a guess"
		must(t, mailbox.Write(t.Context(), t.client, *genuine))
	case "stale":
		mailbox.InputDigest = store.Digest([]byte("an earlier input"))
		must(t, mailbox.Write(t.Context(), t.client, *genuine))
	}
}

func (t *tenant) hmacKey(job string) string {
	t.Helper()
	key := t.kubectl("get", "job", job, "-o", `jsonpath={..env[?(@.name=="NETPLANNER_SEAL")].value}`)
	must(t, unless(key != "", "Job %s has no key", job))
	return key
}

func testTenEdits(t *tenant) {
	t.startHard()
	t.solveSlowly(60)
	for edit := range 10 {
		t.editSolver(fmt.Sprintf(`"seed": %d, "targetGapPercent": 1000000`, 10+edit))
		time.Sleep(time.Second)
	}
	plan := t.awaitCorrectDesign()
	if plan.Status.Input.Digest != plan.Status.Traffic.InputDigest {
		t.Error("the design answers an earlier spec")
	}
	// The edits make one Job, or two if the operator tires of waiting.
	t.wantJobs(3, 4)
	eventually(t, func() error {
		running := t.kubectl("get", "pods", "--field-selector", "status.phase=Running", "-o", "name")
		return unless(running == "", "still running: %s", running)
	})
}

func testPlanDeletedAndRecreated(t *tenant) {
	t.startHard()
	old := t.solveSlowly(600)
	t.kubectl("delete", "networkplan", name)
	t.designed = false
	plan := t.startSmall()
	t.awaitCorrectDesign()
	if len(plan.Status.History) != 1 {
		t.Errorf("the new plan took over the old one's history: %+v", plan.Status.History)
	}
	eventually(t, func() error { return unless(len(t.pods(old.Name)) == 0, "the old plan's pod is still there") })
	t.wantJobs(3, 3)

	t.kubectl("delete", "networkplan", name)
	t.awaitNothingLeft()
}
