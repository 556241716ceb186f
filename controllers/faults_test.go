package controllers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/solver"
)

// replanning returns a world with a good design and a Job for an edited spec.
func replanning(t *testing.T) (w *world, job *batchv1.Job, unchanged func()) {
	w = newWorld(t)
	w.create()
	w.solve()
	unchanged = w.keepDesign()
	w.edit(`spec: {demands: [{from: d, to: b, rate: 200M}]}`)
	w.launch()
	return w, w.job(), unchanged
}

func TestOperatorKilledBeforeAnyWriteStartsOneJob(t *testing.T) {
	for survived, killed := 0, true; killed; survived++ {
		w := newWorld(t)
		w.create()
		killed = false
		w.intercept = func(string, client.Object) error {
			if len(w.writes) < survived {
				return nil
			}
			killed, w.intercept = true, nil
			return errors.New("killed")
		}
		pass := func() {
			if w.tryPass() != nil {
				w.restart()
				w.pass()
			}
		}
		pass()
		w.runJob()
		pass()
		w.intercept = nil
		w.expect(kstatus.CurrentStatus, reasonSolved)
		if s := w.status(); s.LastJob.Attempt != 1 || len(s.History) != 1 || len(w.children()) != 3 {
			t.Fatalf("killed after %d writes: %v", survived, w.writes)
		}
	}
}

// blindCache has seen no Job yet.
type blindCache struct{ client.Reader }

func (c blindCache) List(ctx context.Context, list client.ObjectList, options ...client.ListOption) error {
	if _, jobs := list.(*batchv1.JobList); jobs {
		return nil
	}
	return c.Reader.List(ctx, list, options...)
}

func TestStaleCacheStartsNoSecondJobAndKeepsTheCap(t *testing.T) {
	w := newWorld(t)
	w.options.MaxJobs = 1
	w.restart()
	w.operator.cache = blindCache{w.operator.cache}
	w.create()
	for range 4 {
		w.pass()
	}
	w.key.Name = "second"
	w.create()
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonQueued)
	w.expectJobs(1)
}

func TestMissingJobDoesNotMeanUnsolved(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	job := w.job()
	w.runJob()
	w.deleteJob(job)
	w.restart()
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
	w.expectRest()
	w.expectJobs(0)
}

func TestJobKeptAliveBySidecarIsPublishedAndDeleted(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	must(t, w.worker(w.job(), 0, quickSolve).Run(w.ctx))
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
	w.expectJobs(1)
	w.after(w.wakeAfter)
	// Without a propagation policy the Job would stay, with the finalizer that orphans its pods.
	w.expectJobs(0)
}

func TestFailedAttemptsAreRetriedAndKeepTheDesign(t *testing.T) {
	rewritten := func(change func(*store.Report)) func(*world, *batchv1.Job) {
		return func(w *world, job *batchv1.Job) { w.runJob(); w.rewrite(job, change) }
	}
	signedAs := func(change func(*store.ReportRef)) func(*world, *batchv1.Job) {
		return func(w *world, job *batchv1.Job) {
			w.runJob()
			ref := w.reportRef(job, 0)
			report, err := ref.Read(w.ctx, w.admin)
			must(w, err)
			change(&ref)
			must(w, ref.Write(w.ctx, w.admin, *report))
		}
	}
	for name, c := range map[string]struct {
		fault          func(*world, *batchv1.Job)
		outcome, words string
	}{
		"Job deleted":     {(*world).deleteJob, reasonJobDeleted, "deleted"},
		"forged":          {signedAs(func(b *store.ReportRef) { b.Key = "guess" }), reasonResultRejected, "forged"},
		"stale":           {signedAs(func(b *store.ReportRef) { b.InputDigest = "sha256:old" }), reasonResultRejected, "another Job"},
		"overloaded":      {rewritten(func(r *store.Report) { r.Design.Sites[3].Uplink.Type = 0 }), reasonResultRejected, "overloaded"},
		"out of range":    {rewritten(func(r *store.Report) { r.Design.Links[0].A = 99 }), reasonResultRejected, "invalid"},
		"too cheap":       {rewritten(func(r *store.Report) { r.Cost-- }), reasonResultRejected, "costs"},
		"bound over cost": {rewritten(func(r *store.Report) { r.LowerBound = r.Cost + 1 }), reasonResultRejected, "lower bound"},
		"no design":       {rewritten(func(r *store.Report) { r.Design = nil }), reasonResultRejected, "no worker"},
		"corrupt": {func(w *world, job *batchv1.Job) {
			w.runJob()
			cm := w.configMap(store.ReportName(job.Name, 0))
			cm.BinaryData["report.json.gz"][20]++
			must(w, w.admin.Update(w.ctx, cm))
		}, reasonResultRejected, "corrupt"},
		"report deleted": {func(w *world, job *batchv1.Job) {
			w.runJob()
			w.deleteConfigMap(store.ReportName(job.Name, 0))
		}, reasonResultRejected, "deleted"},
		"account deleted": {func(w *world, job *batchv1.Job) {
			must(w, w.admin.Delete(w.ctx, &corev1.ServiceAccount{ObjectMeta: w.meta(job.Name)}))
		}, reasonJobFailed, "ServiceAccount"},
		"crash": {func(w *world, job *batchv1.Job) {
			w.addPod(job, solverIn(corev1.PodFailed, corev1.ContainerState{Terminated: &corev1.ContainerStateTerminated{ExitCode: 1, Message: "log\nerror: broken\n"}}))
			w.endJob(job, batchv1.JobFailed)
		}, reasonJobFailed, "code 1: error: broken"},
	} {
		t.Run(name, func(t *testing.T) {
			w, job, unchanged := replanning(t)
			c.fault(w, job)
			w.pass()
			w.expect(kstatus.InProgressStatus, reasonRetrying, c.outcome, c.words)
			w.expectEvent(c.outcome)
			unchanged()
			w.solve()
			w.expectJobs(1)
		})
	}
}

func TestRepeatedFailuresStallAndStillRetry(t *testing.T) {
	w := newWorld(t)
	w.create()
	for range stallAfter {
		w.launch()
		w.deleteJob(w.job())
		w.pass()
	}
	w.expect(kstatus.FailedStatus, reasonJobDeleted)
	w.solve()
}

func TestOutOfMemoryStallsUntilTheLimitChanges(t *testing.T) {
	w, job, unchanged := replanning(t)
	w.addPod(job, oomKilled)
	w.endJob(job, batchv1.JobFailed)
	w.pass()
	w.expect(kstatus.FailedStatus, reasonOutOfMemory, "spec.solver.resources.limits.memory")
	unchanged()
	w.expectRest()
	w.edit(`spec: {solver: {resources: {limits: {memory: 1Gi}}}}`)
	w.solve()
}

func TestPodsThatCannotStartAreReported(t *testing.T) {
	refusal := func(w *world, job *batchv1.Job, n int) {
		must(w, w.admin.Create(w.ctx, &corev1.Event{
			ObjectMeta: w.meta(fmt.Sprint("refusal-", n)), Reason: "FailedCreate", LastTimestamp: metav1.Unix(int64(n), 0),
			InvolvedObject: corev1.ObjectReference{Kind: "Job", Namespace: job.Namespace, Name: job.Name, UID: job.UID},
			Message: fmt.Sprintf([]string{`Error creating: Pod "%s-0-x%d" is invalid: `, `Error creating: pods "%s-0-x%d" is forbidden: `}[n%2], job.Name, n) +
				"exceeded quota: cpu",
		}))
	}
	for reason, c := range map[string]struct {
		fault func(*world, *batchv1.Job)
		words string
	}{
		reasonUnschedulable: {func(w *world, job *batchv1.Job) {
			w.addPod(job, unschedulable)
		}, "Insufficient cpu"},
		reasonImagePullFailed: {func(w *world, job *batchv1.Job) {
			w.addPod(job, solverIn(corev1.PodPending, corev1.ContainerState{Waiting: &corev1.ContainerStateWaiting{Reason: "ErrImagePull"}}))
		}, "netplanner:test"},
		reasonPodNotCreated: {func(w *world, job *batchv1.Job) { refusal(w, job, 1) }, "exceeded quota"},
	} {
		t.Run(reason, func(t *testing.T) {
			w, job, unchanged := replanning(t)
			c.fault(w, job)
			w.pass()
			w.expect(kstatus.InProgressStatus, reason, c.words)
			w.expectEvent(reason)
			w.after(blockedGrace)
			w.expect(kstatus.FailedStatus, reason, c.words)
			refusal(w, job, 2)
			w.writes = nil
			if w.after(time.Minute); len(w.writes) > 0 {
				t.Errorf("the same fault led to %v", w.writes)
			}
			unchanged()
			w.solve()
		})
	}
}

func TestJobWithNoPodAndNoEventIsReported(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	w.after(blockedGrace)
	w.expect(kstatus.FailedStatus, reasonPodNotCreated, "has no pod")

	job := w.job()
	job.Spec.Suspend = new(true)
	must(t, w.admin.Update(w.ctx, job))
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonQueued, "Kueue")
}

func TestRefusalsByTheAPIServer(t *testing.T) {
	overQuota := func() error {
		return apierrors.NewForbidden(corev1.Resource("configmaps"), "x", errors.New("exceeded quota"))
	}
	w := newWorld(t)
	w.create(`solver: {tolerations: [{operator: Maybe}]}`)
	w.pass()
	w.expect(kstatus.FailedStatus, reasonJobRefused, "tolerations")
	w.expectRest()

	w.edit(`spec: {solver: {tolerations: null}}`)
	w.pass()
	w.once("create", overQuota)
	w.after(editRest)
	w.expect(kstatus.InProgressStatus, reasonRetrying, "exceeded quota")

	w.launch()
	w.runJob()
	w.once("create", overQuota)
	w.pass()
	w.expect(kstatus.FailedStatus, reasonForbidden, "exceeded quota")
	w.after(w.wakeAfter)
	w.expect(kstatus.CurrentStatus, reasonSolved)
}

func TestEvictedWorkerSavesItsDesignAndItsSuccessorResumes(t *testing.T) {
	t.Run("first design", func(t *testing.T) {
		w := newWorld(t)
		w.create()
		w.launch()
		w.evictAndResume(w.job())
	})
	t.Run("re-plan", func(t *testing.T) {
		w, job, _ := replanning(t)
		w.evictAndResume(job)
	})
}

func (w *world) evictAndResume(job *batchv1.Job) {
	rules := job.Spec.PodFailurePolicy.Rules
	if rules[0].Action != batchv1.PodFailurePolicyActionIgnore || rules[0].OnPodConditions[0].Type != corev1.DisruptionTarget ||
		!slices.Equal(rules[1].OnExitCodes.Values, []int32{3, 4, 5}) {
		w.Errorf("pod failure policy %+v", rules)
	}
	w.interrupt(job, 0)
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonSolving)
	saved, err := w.reportRef(job, 0).Read(w.ctx, w.admin)
	must(w, err)
	must(w, w.worker(job, 0, func(ctx context.Context, p *solver.Problem, o solver.Options) (*solver.Solution, error) {
		if !equal(o.Start, saved.Design) || (o.Previous != nil) != (w.status().Result != nil) {
			w.Errorf("the successor starts from %+v, with %+v in service", o.Start, o.Previous)
		}
		return quickSolve(ctx, p, o)
	}).Run(w.ctx))
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
}

func TestLostWorkerWeakensTheBound(t *testing.T) {
	w := newWorld(t)
	w.create(`solver: {workers: 2}`)
	w.launch()
	job := w.job()
	must(t, w.worker(job, 0, quickSolve).Run(w.ctx))
	w.rewrite(job, func(r *store.Report) { r.LowerBound, r.PartBound = r.Cost/2, r.Cost })
	w.endJob(job, batchv1.JobFailed)
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
	w.expectEvent("WorkerLost")
	if gap := *w.status().GapPercent; math.Abs(gap-100) > 1e-6 {
		t.Errorf("the gap is %g%%, though half of the search is unproven", gap)
	}
}

func TestDamagedConfigMapsAreRestored(t *testing.T) {
	for name, damage := range map[string]func(*world, string){
		"deleted": (*world).deleteConfigMap,
		"altered": func(w *world, name string) {
			cm := w.configMap(name)
			cm.Data, cm.BinaryData = map[string]string{store.ResultKey: `{"cost":{"total":1}}`}, nil
			must(w, w.admin.Update(w.ctx, cm))
		},
	} {
		t.Run(name, func(t *testing.T) {
			w, job, unchanged := replanning(t)
			damage(w, w.status().Result.ConfigMap)
			damage(w, w.status().Job.Input.ConfigMap)
			damage(w, store.ReportName(job.Name, 0))
			w.pass()
			w.expectEvent("ResultRestored")
			w.expectEvent("InputRestored")
			unchanged()
			w.solve()
			if w.status().LastJob.Name != job.Name {
				t.Error("it took another Job")
			}
		})
	}
}

func TestResultLostWhileTheOperatorIsDownIsSolvedAgain(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.solve()
	unchanged := w.keepDesign()
	w.deleteConfigMap(w.status().Result.ConfigMap)
	w.restart()
	w.launch()
	unchanged()
	if w.worker(w.job(), 0, nil).Task.Previous == nil {
		t.Error("the Job does not know the backbone in service")
	}
	w.solve()
	if h := w.status().History[0]; h.Reason != "ResultLost" || len(h.Changes) > 0 {
		t.Errorf("history %+v", h)
	}
}
