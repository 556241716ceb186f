//go:build e2e

package e2e_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/test/internal/harness"
)

// TestUpgrade installs the release, gives it a solved, a running and a failed plan, and upgrades to this commit.
func TestUpgrade(t *testing.T) {
	released := os.Getenv("NETPLANNER_RELEASED_IMAGE")
	if released == "" {
		harness.Unavailable(t, "NETPLANNER_RELEASED_IMAGE is not set; docs/installing.md shows how to build that image")
	}
	source := t.TempDir()
	sh.Run(t, "bash", "hack/released.sh", "source", source)
	t.Cleanup(func() {
		logOperatorIfFailed(t)
		helm(t, system, "uninstall", "netplanner", "--ignore-not-found")
		kubectl(t, "delete", crd, "namespace/"+system, "--ignore-not-found", "--timeout", patience.String())
	})
	helm(t, system, "install", "netplanner", filepath.Join(source, chart), "--create-namespace", useImage(released))
	awaitOperator(t)

	solved, running, failed := newTenant(t), newTenant(t), newTenant(t)
	refused := failed.smallPlan()
	refused.Spec.Solver.PriorityClassName = "Not A Name"
	failed.apply(failed.json(refused))
	solved.apply(solved.json(solved.smallPlan()))
	running.startHard()
	before := solved.awaitReady().Status
	failure := failed.await("JobRefused", func(p *networkPlan) bool { return is(p, v1alpha1.ConditionStalled) }).Status.LastJob
	// However long the upgrade takes, it is left to the new operator to end this Job.
	allowPublishing := running.refusePublishing()
	job := running.solveSlowly(20)
	pod := running.pods(job.Name)[0]

	helm(t, system, "upgrade", "netplanner", chart, "--reuse-values", useImage(image))
	awaitOperator(t)
	allowPublishing()

	plan := running.awaitCorrectDesign()
	if pods := running.pods(job.Name); plan.Status.LastJob.Name != job.Name || len(pods) != 1 || pods[0].UID != pod.UID || pod.Spec.Containers[0].Image != released {
		t.Errorf("the work of pod %s was lost: %+v", pod.Name, plan.Status.LastJob)
	}
	if plan.Status.WorstLoss == nil {
		t.Error("the design was not published by the new operator")
	}
	running.wantJobs(2, 2)

	eventually(t, func() error {
		migrated := failed.await("the failure", func(*networkPlan) bool { return true }).Status.LastJob
		return unless(migrated.PodDigest != failure.PodDigest && migrated.Name == failure.Name, "the failure %+v became %+v", failure, migrated)
	})
	// An edit that starts no solve shows that the new operator has seen the plan.
	solved.kubectl("patch", "networkplan", name, "--type", "merge", "-p", `{"spec": {"replan": {"debounce": "31s"}}}`)
	if diff := cmp.Diff([]any{before.Result, before.Cost, before.History}, designOf(solved.awaitCorrectDesign())); diff != "" {
		t.Errorf("the upgrade changed the solved plan:\n%s", diff)
	}
	solved.wantJobs(1, 1)
	if log := inSystem(t, "logs", operator); strings.Contains(log, eventSolveStarted) || !strings.Contains(log, `"reason":"Solved"`) {
		t.Errorf("the new operator's log:\n%s", log)
	}
}

const eventSolveStarted = `"reason":"SolveStarted"`

func designOf(p *networkPlan) []any { return []any{p.Status.Result, p.Status.Cost, p.Status.History} }
