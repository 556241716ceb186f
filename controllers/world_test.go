package controllers

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/types"
	"k8s.io/client-go/tools/events"
	clocktesting "k8s.io/utils/clock/testing"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/client/interceptor"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"
	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
)

// tinySpec has a triangle for its backbone. Past 100 Mbit/s, a link needs the larger type.
const tinySpec = `
locations:
  - {name: a, latitude: 50, longitude: 8, levels: [Backbone]}
  - {name: b, latitude: 51, longitude: 9, levels: [Backbone]}
  - {name: c, latitude: 50, longitude: 10, levels: [Backbone]}
  - {name: d, latitude: 49.9, longitude: 7.9}
hardware:
  routers: [{name: core, cost: 1000}]
  linkTypes:
    - {name: small, capacity: 100M, fixedCost: 100, distanceCost: [{perKm: 1}]}
    - {name: large, capacity: 1G, fixedCost: 900, distanceCost: [{perKm: 1}]}
demands: [{from: d, to: b, rate: 10M}]
solver: {targetGapPercent: 0}
`

// world is one namespace with one plan, and an operator that makes a pass when the test says so.
type world struct {
	testing.TB
	ctx      context.Context
	admin    client.WithWatch
	key      client.ObjectKey
	clock    *clocktesting.FakePassiveClock
	recorder *events.FakeRecorder
	options  Options
	budget   budget
	operator *reconciler
	// intercept, if set, sees each of the operator's writes first, and may fail it.
	intercept func(verb string, object client.Object) error
	writes    []string
	wakeAfter time.Duration
}

func newWorld(t testing.TB) *world {
	t.Helper()
	w := &world{
		TB: t, ctx: t.Context(), admin: admin(t), recorder: events.NewFakeRecorder(10_000),
		clock:   clocktesting.NewFakePassiveClock(time.Now()),
		budget:  budget{diagnosis: time.Hour, verification: time.Hour, backboneNodes: defaultBudget.backboneNodes, cells: defaultBudget.cells},
		options: Options{Image: "netplanner:test", Version: "test", MaxJobs: 8, MaxJobsPerNamespace: 4},
	}
	namespace := &corev1.Namespace{ObjectMeta: metav1.ObjectMeta{
		GenerateName: "test-", Labels: map[string]string{"pod-security.kubernetes.io/enforce": "restricted"},
	}}
	must(w, w.admin.Create(w.ctx, namespace))
	w.key = client.ObjectKey{Namespace: namespace.Name, Name: "tiny"}
	must(w, w.admin.Create(w.ctx, &rbacv1.RoleBinding{
		ObjectMeta: w.meta(operatorUser), RoleRef: rbacv1.RoleRef{APIGroup: rbacv1.GroupName, Kind: "ClusterRole", Name: operatorRole},
		Subjects: []rbacv1.Subject{{Kind: rbacv1.UserKind, Name: operatorUser}},
	}))
	w.restart()
	w.eventually("the operator's role applies", func() bool { return w.operator.cache.List(w.ctx, &batchv1.JobList{}) == nil })
	return w
}

// restart replaces the operator with one that remembers nothing.
func (w *world) restart() {
	write := func(verb string, object client.Object, do func() error) error {
		if w.intercept != nil {
			if err := w.intercept(verb, object); err != nil {
				return err
			}
		}
		w.writes = append(w.writes, fmt.Sprintf("%s %T %s", verb, object, object.GetName()))
		return do()
	}
	live := interceptor.NewClient(clientOf(w, operatorUser), interceptor.Funcs{
		Create: func(ctx context.Context, c client.WithWatch, o client.Object, options ...client.CreateOption) error {
			return write("create", o, func() error { return c.Create(ctx, o, options...) })
		},
		Update: func(ctx context.Context, c client.WithWatch, o client.Object, options ...client.UpdateOption) error {
			return write("update", o, func() error { return c.Update(ctx, o, options...) })
		},
		Delete: func(ctx context.Context, c client.WithWatch, o client.Object, options ...client.DeleteOption) error {
			return write("delete", o, func() error { return c.Delete(ctx, o, options...) })
		},
		SubResourcePatch: func(ctx context.Context, c client.Client, _ string, o client.Object, p client.Patch, options ...client.SubResourcePatchOption) error {
			return write("status", o, func() error { return c.Status().Patch(ctx, o, p, options...) })
		},
	})
	w.operator = newReconciler(live, client.NewNamespacedClient(live, w.key.Namespace), w.recorder, w.clock, w.options)
	w.operator.budget = w.budget
}

func (w *world) meta(name string) metav1.ObjectMeta {
	return metav1.ObjectMeta{Namespace: w.key.Namespace, Name: name}
}

func (w *world) eventually(what string, holds func() bool) {
	w.Helper()
	for giveUp := time.Now().Add(3 * time.Minute); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(giveUp) {
			w.Fatalf("gave up waiting until %s", what)
		}
	}
}

// create makes the plan from tinySpec, with each of the YAML texts laid over it.
func (w *world) create(overlays ...string) {
	w.Helper()
	plan := &v1alpha1.NetworkPlan{ObjectMeta: w.meta(w.key.Name)}
	for _, text := range append([]string{tinySpec}, overlays...) {
		must(w, yaml.UnmarshalStrict([]byte(text), &plan.Spec))
	}
	must(w, w.admin.Create(w.ctx, plan))
}

// edit applies a merge patch, in YAML, to the plan.
func (w *world) edit(patch string) {
	w.Helper()
	data, err := yaml.YAMLToJSON([]byte(patch))
	must(w, err)
	must(w, w.admin.Patch(w.ctx, &v1alpha1.NetworkPlan{ObjectMeta: w.meta(w.key.Name)}, client.RawPatch(types.MergePatchType, data)))
}

func (w *world) tryPass() error {
	outcome, err := w.operator.Reconcile(w.ctx, reconcile.Request{NamespacedName: w.key})
	w.wakeAfter = outcome.RequeueAfter
	return err
}

func (w *world) pass() {
	w.Helper()
	must(w, w.tryPass())
}

// after lets time go by and makes a pass.
func (w *world) after(d time.Duration) {
	w.Helper()
	w.clock.SetTime(w.clock.Now().Add(d))
	w.pass()
}

// launch makes passes, as soon as the operator asks for them, until a Job runs.
func (w *world) launch() {
	w.Helper()
	for w.pass(); w.status().Job == nil; w.after(w.wakeAfter) {
		if w.wakeAfter == 0 || w.wakeAfter == pollInterval && w.reason() == reasonQueued {
			w.Fatalf("no Job is coming: %+v", w.status().Conditions)
		}
	}
}

// solve takes the plan through one Job to Ready.
func (w *world) solve() {
	w.Helper()
	w.launch()
	w.runJob()
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
}

func (w *world) plan() *v1alpha1.NetworkPlan {
	w.Helper()
	plan := &v1alpha1.NetworkPlan{}
	must(w, w.admin.Get(w.ctx, w.key, plan))
	return plan
}

func (w *world) status() *v1alpha1.NetworkPlanStatus { return &w.plan().Status }

func (w *world) reason() string {
	if ready := meta.FindStatusCondition(w.status().Conditions, v1alpha1.ConditionReady); ready != nil {
		return ready.Reason
	}
	return ""
}

func (w *world) is(condition string) bool {
	return meta.IsStatusConditionTrue(w.status().Conditions, condition)
}

func (w *world) kstatus() kstatus.Status {
	w.Helper()
	object := &unstructured.Unstructured{}
	object.SetGroupVersionKind(v1alpha1.GroupVersion.WithKind(v1alpha1.Kind))
	must(w, w.admin.Get(w.ctx, w.key, object))
	computed, err := kstatus.Compute(object)
	must(w, err)
	return computed.Status
}

// expect checks the plan's state as Flux reads it, its reason, and words of its message.
func (w *world) expect(health kstatus.Status, reason string, words ...string) {
	w.Helper()
	plan := w.plan()
	ready := meta.FindStatusCondition(plan.Status.Conditions, v1alpha1.ConditionReady)
	if got := w.kstatus(); got != health || ready == nil || ready.Reason != reason || plan.Status.ObservedGeneration != plan.Generation {
		w.Fatalf("want %s for reason %s, got %s: %+v", health, reason, got, ready)
	}
	if health == kstatus.FailedStatus && (w.is(v1alpha1.ConditionReconciling) || ready.Status != metav1.ConditionFalse) {
		w.Errorf("a stalled plan is Ready or Reconciling: %+v", plan.Status.Conditions)
	}
	for _, word := range words {
		if !strings.Contains(ready.Message, word) {
			w.Errorf("message %q lacks %q", ready.Message, word)
		}
	}
}

// expectEvent consumes the events up to one with the reason.
func (w *world) expectEvent(reason string) {
	w.Helper()
	for len(w.recorder.Events) > 0 {
		if strings.Fields(<-w.recorder.Events)[1] == reason {
			return
		}
	}
	w.Errorf("no event %s", reason)
}

// expectRest checks that neither time nor a restart makes the operator write or send anything.
func (w *world) expectRest() {
	w.Helper()
	w.after(exitGrace)
	w.writes = nil
	sent := len(w.recorder.Events)
	w.after(time.Hour)
	w.restart()
	w.after(time.Hour)
	if len(w.writes) > 0 || len(w.recorder.Events) != sent || w.wakeAfter != 0 {
		w.Errorf("at rest: writes %v, %d events, wakes after %s", w.writes, len(w.recorder.Events)-sent, w.wakeAfter)
	}
}

// keepDesign returns a check that the published design is still the present one.
func (w *world) keepDesign() (check func()) {
	design := func() []any {
		s := w.status()
		return []any{s.Cost, s.LowerBound, s.GapPercent, s.Backbone, s.Result, s.Input, s.Summary.Cost, s.Summary.Gap}
	}
	before := design()
	return func() {
		w.Helper()
		if diff := cmp.Diff(before, design()); diff != "" {
			w.Errorf("the last good design changed:\n%s", diff)
		}
	}
}

func (w *world) result() *result.Result {
	w.Helper()
	r, err := store.ReadResult(w.ctx, w.admin, w.key.Namespace, *w.status().Result)
	must(w, err)
	return r
}

// owned returns the plan's children of the kinds given.
func (w *world) owned(lists ...client.ObjectList) (all []client.Object) {
	w.Helper()
	for _, list := range lists {
		must(w, w.admin.List(w.ctx, list, client.InNamespace(w.key.Namespace), client.HasLabels{planUIDLabel}))
		must(w, meta.EachListItem(list, func(item runtime.Object) error {
			all = append(all, item.(client.Object))
			return nil
		}))
	}
	return all
}

func (w *world) children() []client.Object {
	return w.owned(&batchv1.JobList{}, &corev1.ConfigMapList{}, &corev1.ServiceAccountList{}, &rbacv1.RoleList{}, &rbacv1.RoleBindingList{})
}

func (w *world) expectJobs(n int) {
	w.Helper()
	if jobs := w.owned(&batchv1.JobList{}); len(jobs) != n {
		w.Fatalf("%d Jobs exist, want %d", len(jobs), n)
	}
}

func (w *world) configMap(name string) *corev1.ConfigMap {
	w.Helper()
	cm := &corev1.ConfigMap{ObjectMeta: w.meta(name)}
	must(w, w.admin.Get(w.ctx, client.ObjectKeyFromObject(cm), cm))
	return cm
}

// put creates or replaces a ConfigMap of one file, which the selector of measured matches.
func (w *world) put(name, text string) {
	w.Helper()
	cm := &corev1.ConfigMap{ObjectMeta: w.meta(name), Data: map[string]string{"file.csv": text}}
	cm.Labels = map[string]string{"traffic": "tiny"}
	if err := w.admin.Update(w.ctx, cm); err != nil {
		must(w, w.admin.Create(w.ctx, cm))
	}
}

const measured = `traffic: {measurements: {selector: {matchLabels: {traffic: tiny}}}}`

// measure sets the traffic from d to b.
func (w *world) measure(mbps int) { w.put("traffic", fmt.Sprintf("from,to,mbps\nd,b,%d\n", mbps)) }

func (w *world) deleteConfigMap(name string) {
	w.Helper()
	must(w, w.admin.Delete(w.ctx, &corev1.ConfigMap{ObjectMeta: w.meta(name)}))
}

func (w *world) wrote(verb string) int {
	return len(slices.DeleteFunc(slices.Clone(w.writes), func(write string) bool { return !strings.HasPrefix(write, verb) }))
}

// once runs a function before the operator's next write of a kind, which fails if the function does.
func (w *world) once(verb string, before func() error) {
	w.intercept = func(seen string, _ client.Object) error {
		if seen != verb {
			return nil
		}
		w.intercept = nil
		return before()
	}
}
