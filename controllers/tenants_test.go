package controllers

import (
	"errors"
	"fmt"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/yaml"
)

func (w *world) limitRange(limits string) {
	w.Helper()
	limitRange := &corev1.LimitRange{ObjectMeta: w.meta("limits")}
	must(w, yaml.UnmarshalStrict([]byte(limits), &limitRange.Spec.Limits))
	must(w, w.admin.Create(w.ctx, limitRange))
}

var unschedulable = corev1.PodStatus{Phase: corev1.PodPending, Conditions: []corev1.PodCondition{
	{Type: corev1.PodScheduled, Status: corev1.ConditionFalse, Reason: corev1.PodReasonUnschedulable, Message: "1 Insufficient cpu."},
}}

// The API server's own admission judges each pod.
func TestPodFitsTheNamespacesLimitRange(t *testing.T) {
	for name, c := range map[string]struct{ limits, solver string }{
		"defaults below the request": {`[{type: Container, default: {cpu: 100m, memory: 100Mi}}]`, `{}`},
		"maximum":                    {`[{type: Container, max: {cpu: 100m, memory: 100Mi}}]`, `{}`},
		"minimum":                    {`[{type: Container, min: {cpu: 1, memory: 1Gi}}]`, `{}`},
		"ratio":                      {`[{type: Container, default: {cpu: 2, memory: 3Gi}, maxLimitRequestRatio: {cpu: 3, memory: 1500m}}]`, `{}`},
		"pod maximum":                {`[{type: Pod, max: {cpu: 100m, memory: 100Mi}}]`, `{}`},
		"plan's own request":         {`[{type: Container, default: {cpu: 100m, memory: 100Mi}}]`, `{resources: {requests: {memory: 1Gi}}}`},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.limitRange(c.limits)
			w.create("solver: " + c.solver)
			w.launch()
			w.addPod(w.job(), corev1.PodStatus{Phase: corev1.PodRunning})
		})
	}
}

func TestSolverPodNamesNoUser(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	if c := w.job().Spec.Template.Spec.SecurityContext; c.RunAsUser != nil || c.RunAsGroup != nil || c.FSGroup != nil || !*c.RunAsNonRoot {
		t.Errorf("security context %+v", c)
	}
}

// oneSlot returns a world whose one slot is taken by the Job of the plan named first.
func oneSlot(t *testing.T) *world {
	w := newWorld(t)
	w.options.MaxJobs, w.options.MaxJobsPerNamespace = 1, 1
	w.restart()
	w.key.Name = "first"
	w.create()
	w.launch()
	return w
}

func TestJobsThatCannotRunGiveUpTheirSlots(t *testing.T) {
	for name, c := range map[string]struct {
		prepare func(*world)
		reason  string
	}{
		"unschedulable": {func(w *world) { w.addPod(w.job(), unschedulable) }, reasonSolving},
		"queued": {func(w *world) {
			job := w.job()
			job.Spec.Suspend = new(true)
			must(w, w.admin.Update(w.ctx, job))
		}, reasonSolving},
		"running": {func(w *world) { w.addPod(w.job(), corev1.PodStatus{Phase: corev1.PodRunning}) }, reasonQueued},
	} {
		t.Run(name, func(t *testing.T) {
			w := oneSlot(t)
			c.prepare(w)
			w.key.Name = "second"
			w.create()
			w.pass()
			w.expect(kstatus.InProgressStatus, reasonQueued)
			w.after(time.Hour)
			w.expect(kstatus.InProgressStatus, c.reason)

			// Jobs that cannot run do not pile up without end.
			w.key.Name = "third"
			w.create()
			w.after(time.Hour)
			w.expect(kstatus.InProgressStatus, reasonQueued)
		})
	}
}

func TestWaitingPlansAreServedInOrder(t *testing.T) {
	for _, restart := range []bool{false, true} {
		t.Run(fmt.Sprint("restart ", restart), func(t *testing.T) {
			w := oneSlot(t)
			for _, w.key.Name = range []string{"oldest", "newest"} {
				w.create()
				w.after(time.Second)
			}
			w.key.Name = "first"
			w.solve()
			if restart {
				w.restart()
			}
			for range 2 {
				for _, w.key.Name = range []string{"newest", "oldest"} {
					w.pass()
				}
				w.clock.SetTime(w.clock.Now().Add(10 * time.Second))
			}
			w.expect(kstatus.InProgressStatus, reasonSolving)
			w.key.Name = "newest"
			w.expect(kstatus.InProgressStatus, reasonQueued)
		})
	}
}

func TestPlansThatAskAtOnceGetEverySlot(t *testing.T) {
	const total = 4
	free := newSlots(total, total)
	for i := range total + 1 {
		key := client.ObjectKey{Namespace: "tenant", Name: fmt.Sprint(i)}
		granted, _, err := free.acquire(t.Context(), blindCache{}, ticket{plan: key, job: key, askedAt: time.Now()})
		if err != nil || granted != (i < total) {
			t.Errorf("plan %d: granted %t, %v", i, granted, err)
		}
	}
}

func TestLastingErrorReachesTheStatus(t *testing.T) {
	for name, fault := range map[string]func() error{
		"error": func() error { return errors.New("webhook is down") },
		"panic": func() error { panic("webhook is down") },
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.create()
			w.intercept = func(verb string, _ client.Object) error {
				if verb == "create" {
					return fault()
				}
				return nil
			}
			if err := w.tryPass(); err == nil || w.reason() != "" {
				t.Fatalf("the first error gives %v and the reason %q", err, w.reason())
			}
			w.after(time.Minute)
			w.expect(kstatus.FailedStatus, reasonReconcileError, "webhook is down")
			w.expectEvent(reasonReconcileError)
			w.intercept = nil
			w.solve()
		})
	}
}
