//go:build e2e

package e2e_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/test/internal/harness"
	"github.com/netplanner/netplanner/test/internal/shell"
)

// await returns the plan once its status answers its spec and done holds.
func (t *tenant) await(what string, done func(*networkPlan) bool) (plan *networkPlan) {
	t.Helper()
	eventuallyWithin(t, t.limit, func() error {
		t.Helper()
		plan = &networkPlan{}
		if err := t.client.Get(t.Context(), client.ObjectKey{Name: name}, plan); err != nil {
			return err
		}
		designed := plan.Status.Cost != nil && plan.Status.Backbone != nil
		if t.designed && !designed {
			t.Fatalf("the last good design left the status while waiting for %s", what)
		}
		t.designed = designed
		return unless(plan.Status.ObservedGeneration == plan.Generation && done(plan), "still waiting for %s", what)
	})
	return plan
}

func is(plan *networkPlan, condition string) bool {
	return meta.IsStatusConditionTrue(plan.Status.Conditions, condition)
}

func (t *tenant) awaitReady() *networkPlan {
	t.Helper()
	return t.await("Ready", func(p *networkPlan) bool {
		return is(p, v1alpha1.ConditionReady) && !is(p, v1alpha1.ConditionReconciling) && !is(p, v1alpha1.ConditionStalled)
	})
}

// awaitCause waits for a condition with the reason, whose message must name the remedy.
func (t *tenant) awaitCause(reason, remedy string) {
	t.Helper()
	names := func(c metav1.Condition) bool { return c.Reason == reason && c.Status == metav1.ConditionTrue }
	plan := t.await(reason, func(p *networkPlan) bool { return slices.ContainsFunc(p.Status.Conditions, names) })
	message := plan.Status.Conditions[slices.IndexFunc(plan.Status.Conditions, names)].Message
	if !strings.Contains(message, remedy) || is(plan, v1alpha1.ConditionReady) {
		t.Errorf("want a plan that is not Ready and names %q, got %+v", remedy, plan.Status.Conditions)
	}
	t.result(plan)
}

func (t *tenant) awaitEvent(reason string) {
	t.Helper()
	eventually(t, func() error {
		var events corev1.EventList
		must(t, t.client.List(t.Context(), &events, client.MatchingFields{"reason": reason, "involvedObject.kind": "NetworkPlan"}))
		return unless(len(events.Items) > 0, "no event %s", reason)
	})
}

// result returns a file with the output of `netplanner result`, which must agree with the status.
func (t *tenant) result(plan *networkPlan) string {
	t.Helper()
	text := sh.Run(t, "bin/netplanner", "result", name, "-n", t.namespace, "-o", "json")
	var result struct {
		Cost       struct{ Total float64 }
		LowerBound float64
	}
	must(t, json.Unmarshal([]byte(text), &result))
	if cost, bound := plan.Status.Cost.Total, *plan.Status.LowerBound; result.Cost.Total != cost || result.LowerBound != bound || bound > cost {
		t.Errorf("the status has cost %v and bound %v, the result %v and %v", cost, bound, result.Cost.Total, result.LowerBound)
	}
	return t.file("result.json", text)
}

// awaitCorrectDesign waits for Ready, and checks the result against the spec outside the cluster.
func (t *tenant) awaitCorrectDesign() *networkPlan {
	t.Helper()
	plan := t.awaitReady()
	manifest := t.file("plan.json", t.kubectl("get", "networkplan", name, "-o", "json"))
	t.check(manifest, t.result(plan))
	return plan
}

// check verifies a result with the command line, and with the reference checker where there is one.
func (t *tenant) check(manifest, result string) {
	t.Helper()
	sh.Run(t, "bin/netplanner", "verify", "-f", manifest, "--result", result)
	t.checkIndependently(manifest, result)
}

func (t *tenant) checkIndependently(manifest, result string) {
	t.Helper()
	checker, ok := reference("tools/checkplan.py")
	switch {
	case ok:
		sh.Run(t, "python3", checker, manifest, result)
	case harness.AllRequired():
		t.Fatalf("the independent checker %s is absent", checker)
	default:
		t.Logf("the result is not checked independently, since %s is absent", checker)
	}
}

// reference finds a file of the reference material, which may lie beside the repository.
func reference(file string) (string, bool) {
	path := shell.Path(filepath.Join("../shared", file))
	_, err := os.Stat(path)
	return path, err == nil
}

// awaitNothingLeft waits until all that the operator and its Jobs made has gone.
func (t *tenant) awaitNothingLeft() {
	t.Helper()
	eventually(t, func() error {
		left := slices.DeleteFunc(
			strings.Fields(t.kubectl("get", "jobs,pods,configmaps,serviceaccounts,roles,rolebindings", "-o", "name")),
			func(name string) bool {
				return name == "serviceaccount/default" || name == "configmap/kube-root-ca.crt"
			})
		return unless(len(left) == 0, "left behind: %v", left)
	})
}
