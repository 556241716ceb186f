package controllers

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
)

// storedPlan is a solved plan with the ConfigMaps that it reads and owns.
type storedPlan struct {
	Plan       v1alpha1.NetworkPlan `json:"plan"`
	ConfigMaps []corev1.ConfigMap   `json:"configMaps"`
}

// The fixture is what clusters hold today, and must never be regenerated: an upgraded operator has
// to take it over as it is, without a solve.
func TestStoredPlanOfVersion1StaysReady(t *testing.T) {
	w := newWorld(t)
	text, err := os.ReadFile("testdata/v1.yaml")
	must(t, err)
	var stored storedPlan
	must(t, yaml.UnmarshalStrict(text, &stored))
	status := stored.Plan.Status.DeepCopy()
	stored.Plan.Namespace = w.key.Namespace
	must(t, w.admin.Create(w.ctx, &stored.Plan))
	stored.Plan.Status = *status
	must(t, w.admin.Status().Update(w.ctx, &stored.Plan))
	for _, cm := range stored.ConfigMaps {
		if cm.Namespace = w.key.Namespace; strings.HasPrefix(cm.Name, "tiny-") {
			cm.ObjectMeta = children{plan: &stored.Plan}.meta(cm.Name, "")
		}
		must(t, w.admin.Create(w.ctx, &cm))
	}
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
	wording := cmp.Options{cmpopts.IgnoreFields(metav1.Condition{}, "Message"), cmpopts.IgnoreFields(v1alpha1.TrafficStatus{}, "Notes")}
	if diff := cmp.Diff(status, w.status(), wording); diff != "" || len(w.writes) > w.wrote("status") {
		t.Errorf("writes %v changed the status:\n%s", w.writes, diff)
	}
	w.measure(52)
	w.pass()
	if traffic := w.status().Traffic; traffic.DriftPercent != 4 || traffic.WorstLink.UtilizationPercent != 52 {
		t.Errorf("the stored input and result give %+v", traffic)
	}
}

// upgrade replaces the operator with one of another image.
func (w *world) upgrade() {
	w.options.Image, w.options.Version = "netplanner:newer", "newer"
	w.restart()
}

func TestNewImageKeepsTheRunningJob(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	job := w.job()
	w.addPod(job, corev1.PodStatus{Phase: corev1.PodRunning})
	w.upgrade()
	w.pass()
	w.solve()
	if last := w.status().LastJob; last.Name != job.Name {
		t.Errorf("Job %s was replaced by %+v", job.Name, last)
	}
}

func TestNewImageDoesNotRerunAPlanThatFailedForGood(t *testing.T) {
	w, job, _ := replanning(t)
	w.addPod(job, oomKilled)
	w.endJob(job, batchv1.JobFailed)
	w.pass()
	w.upgrade()
	w.expectRest()
	w.expect(kstatus.FailedStatus, reasonOutOfMemory)
}

func TestNewImageReplacesAJobThatCannotPullTheOld(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	w.addPod(w.job(), solverIn(corev1.PodPending, corev1.ContainerState{Waiting: &corev1.ContainerStateWaiting{Reason: "ErrImagePull"}}))
	w.upgrade()
	w.launch()
	if image := w.job().Spec.Template.Spec.Containers[0].Image; image != w.options.Image {
		t.Errorf("the Job runs %s", image)
	}
}

// asFirstRelease rewrites the status as the first release would have it.
func (w *world) asFirstRelease() {
	w.Helper()
	plan := w.plan()
	digest := store.Digest([]byte("spec.solver and an image that is no longer known"))
	if plan.Status.Job != nil {
		plan.Status.Job.PodDigest = digest
	}
	if plan.Status.LastJob != nil {
		plan.Status.LastJob.PodDigest = digest
	}
	plan.Status.ProvedBy = ""
	must(w, w.admin.Status().Update(w.ctx, plan))
}

func TestJobsOfTheFirstReleaseAreTakenOver(t *testing.T) {
	t.Run("running", func(t *testing.T) {
		w, job, _ := replanning(t)
		w.asFirstRelease()
		w.upgrade()
		w.solve()
		if s := w.status(); s.LastJob.Name != job.Name || s.ProvedBy != "test" || w.result().ProvedBy != "test" {
			t.Errorf("Job %s ended as %+v, proved by %q", job.Name, s.LastJob, s.ProvedBy)
		}
	})
	t.Run("failed for good", func(t *testing.T) {
		w, job, _ := replanning(t)
		w.addPod(job, oomKilled)
		w.endJob(job, batchv1.JobFailed)
		w.pass()
		w.deleteJob(job)
		w.asFirstRelease()
		w.upgrade()
		w.expectRest()
		w.expect(kstatus.FailedStatus, reasonOutOfMemory)
		w.edit(`spec: {solver: {resources: {limits: {memory: 1Gi}}}}`)
		w.solve()
	})
	t.Run("edited meanwhile", func(t *testing.T) {
		w, job, _ := replanning(t)
		w.asFirstRelease()
		w.edit(`spec: {solver: {nodeSelector: {pool: batch}}}`)
		w.upgrade()
		w.launch()
		if w.job().Name == job.Name {
			t.Error("the Job keeps its old settings")
		}
	})
}

// growingBundle needs a second circuit beside one that is owned, which the first release bought again.
const growingBundle = `
hardware: {linkTypes: [{name: small, capacity: 100M, fixedCost: 100, maxParallel: 2}]}
demands: [{from: d, to: b, rate: 150M}]
installed: {links: [{from: d, to: b, type: small}]}`

func TestReportWithTheOldPriceOfOwnedCircuitsIsPricedAnew(t *testing.T) {
	w := newWorld(t)
	w.create(growingBundle)
	w.launch()
	job := w.job()
	w.runJob()
	var cost float64
	w.rewrite(job, func(r *store.Report) {
		cost = r.Cost
		// The bound is not above the new price, and is no proof all the same.
		r.Program, r.Cost, r.BestCost, r.PackedResult = "", cost+100, cost+100, nil
	})
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved, "discarded")
	if s := w.status(); s.Cost.Total != cost || *s.LowerBound != 0 || s.StopReason == "Optimal" {
		t.Errorf("status %+v", s)
	}
}

func TestResultWithTheOldPriceOfOwnedCircuitsStaysWithANote(t *testing.T) {
	w := newWorld(t)
	w.create(growingBundle)
	w.solve()
	r, plan := w.result(), w.plan()
	cost := r.Cost.Total
	r.RulesVersion, r.ProvedBy, r.Cost.Total, r.LowerBound = 0, "", cost+100, cost+100
	blob, err := store.PackResult(r)
	must(t, err)
	*plan.Status.Result, err = children{w.admin, plan}.store(w.ctx, blob, plan.Status.Result.ConfigMap)
	must(t, err)
	setDesign(&plan.Status, r)
	must(t, w.admin.Status().Update(w.ctx, plan))

	w.upgrade()
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved, "owned circuits", v1alpha1.ReplanAnnotation)
	w.expectEvent("PricesCorrected")
	w.expectRest()
	w.edit(`metadata: {annotations: {netplanner.dev/replan: now}}`)
	w.solve()
	w.expectEvent("BoundDiscarded")
	if s := w.status(); s.Cost.Total != cost || *s.LowerBound > cost || s.ProvedBy != "test" {
		t.Errorf("status %+v", s)
	}
}
