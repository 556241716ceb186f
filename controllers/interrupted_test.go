package controllers

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"

	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/internal/worker"
	"github.com/netplanner/netplanner/solver"
)

// interrupt runs a worker that is told to stop once it has a design, which it saves.
func (w *world) interrupt(job *batchv1.Job, index int) {
	w.Helper()
	ctx, evict := context.WithCancel(w.ctx)
	defer evict()
	err := w.worker(job, index, func(ctx context.Context, p *solver.Problem, o solver.Options) (*solver.Solution, error) {
		defer evict()
		return quickSolve(ctx, p, o)
	}).Run(ctx)
	if !errors.Is(err, worker.ErrInterrupted) {
		w.Fatalf("the interrupted worker ended with %v", err)
	}
}

var oomKilled = solverIn(corev1.PodFailed, corev1.ContainerState{Terminated: &corev1.ContainerStateTerminated{ExitCode: 137, Reason: "OOMKilled"}})

func TestDesignOfASearchThatWasCutShortIsPublished(t *testing.T) {
	for words, fail := range map[string]func(*world, *batchv1.Job){
		"ran out of memory": func(w *world, job *batchv1.Job) {
			w.addPod(job, oomKilled)
			w.endJob(job, batchv1.JobFailed)
		},
		"deadline": func(w *world, job *batchv1.Job) {
			w.endJobFor(job, batchv1.JobFailed, batchv1.JobReasonDeadlineExceeded)
		},
	} {
		t.Run(words, func(t *testing.T) {
			w, job, _ := replanning(t)
			w.interrupt(job, 0)
			w.rewrite(job, func(r *store.Report) { r.LowerBound = r.Cost / 2 })
			fail(w, job)
			w.pass()
			w.expect(kstatus.CurrentStatus, reasonSolved, "cut short", words)
			w.expectEvent("CutShort")
			r := w.result()
			if r.Access[0].Load != 200e6 || r.StopReason != solver.Interrupted || r.LowerBound != r.Cost.Total/2 ||
				!strings.Contains(strings.Join(r.Notes, " "), "cut short") {
				t.Errorf("result %+v", r)
			}
			w.expectRest()
		})
	}
}

func TestSearchThatWasCutShortBeforeAnyBoundSaysSo(t *testing.T) {
	w, job, _ := replanning(t)
	w.interrupt(job, 0)
	w.rewrite(job, func(r *store.Report) { r.LowerBound = 0 })
	w.addPod(job, oomKilled)
	w.endJob(job, batchv1.JobFailed)
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved, "with no gap proven")
}

func TestSearchThatWasCutShortKeepsADesignThatIsGoodEnough(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.solve()
	before := w.status().Backbone
	w.edit(`metadata: {annotations: {netplanner.dev/replan: now}}`)
	w.launch()
	job := w.job()
	w.interrupt(job, 0)
	w.rewrite(job, func(r *store.Report) {
		for i := range r.Design.Links {
			r.Design.Links[i].Weight *= 7
		}
	})
	w.addPod(job, oomKilled)
	w.endJob(job, batchv1.JobFailed)
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved, "cut short")
	if diff := cmp.Diff(before, w.status().Backbone); diff != "" {
		t.Errorf("the backbone changed for no saving:\n%s", diff)
	}
}

func TestWorkersGetDifferentSeeds(t *testing.T) {
	w := newWorld(t)
	w.create(`solver: {workers: 3, seed: 7}`)
	w.launch()
	var seeds []int64
	for index := range 3 {
		must(t, w.worker(w.job(), index, func(ctx context.Context, p *solver.Problem, o solver.Options) (*solver.Solution, error) {
			seeds = append(seeds, o.Seed)
			return quickSolve(ctx, p, o)
		}).Run(w.ctx))
	}
	if seeds[0] != 7 || len(slices.Compact(slices.Sorted(slices.Values(seeds)))) != 3 {
		t.Errorf("seeds %v", seeds)
	}
}

func TestDesignBelowAnInheritedBoundDiscardsIt(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.solve()
	plan := w.plan()
	*plan.Status.LowerBound *= 2
	must(t, w.admin.Status().Update(w.ctx, plan))
	w.edit(`metadata: {annotations: {netplanner.dev/replan: now}}`)
	w.launch()
	job := w.job()
	w.runJob()
	w.rewrite(job, func(r *store.Report) { r.LowerBound, r.PartBound = r.Cost/2, r.Cost/2 })
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
	w.expectEvent("BoundDiscarded")
	if s := w.status(); *s.LowerBound != s.Cost.Total/2 {
		t.Errorf("the bound is %g for a cost of %g", *s.LowerBound, s.Cost.Total)
	}
}

func TestSuccessorDiscardsABoundAboveItsDesign(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	job := w.job()
	w.interrupt(job, 0)
	w.rewrite(job, func(r *store.Report) { r.LowerBound = 2 * r.Cost })
	must(t, w.worker(job, 0, func(ctx context.Context, p *solver.Problem, o solver.Options) (*solver.Solution, error) {
		s, err := quickSolve(ctx, p, o)
		s.LowerBound /= 2
		s.PartBound /= 2
		return s, err
	}).Run(w.ctx))
	w.pass()
	if s := w.status(); *s.LowerBound > 0.51*s.Cost.Total {
		t.Errorf("the bound is %g for a cost of %g", *s.LowerBound, s.Cost.Total)
	}
}

// restoreConfigMaps copies those of another world's plan, as a backup does.
func (w *world) restoreConfigMaps(from *world) {
	for _, child := range from.owned(&corev1.ConfigMapList{}) {
		cm := child.(*corev1.ConfigMap)
		cm.ObjectMeta = metav1.ObjectMeta{Namespace: w.key.Namespace, Name: cm.Name, Labels: cm.Labels, Annotations: cm.Annotations}
		must(w, w.admin.Create(w.ctx, cm))
	}
}

func TestPlanRestoredFromABackupStartsFromItsDesign(t *testing.T) {
	// The design for 101 Mbit/s is dearer than one for 99 Mbit/s, but by less than a re-plan must save.
	const policy, lessTraffic = `replan: {minSavingsPercent: 50}`, `demands: [{from: d, to: b, rate: 99M}]`
	outdated, original := newWorld(t), newWorld(t)
	outdated.create()
	outdated.solve()
	original.create(policy, `demands: [{from: d, to: b, rate: 101M}]`)
	original.solve()
	inService := original.status()

	for name, restore := range map[string]func(*world){
		"ConfigMaps first": func(w *world) {
			w.restoreConfigMaps(original)
			w.restoreConfigMaps(outdated)
			w.create(policy, lessTraffic)
		},
		"plan first": func(w *world) {
			w.create(policy, lessTraffic)
			w.launch()
			w.restoreConfigMaps(original)
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			restore(w)
			w.launch()
			w.expectEvent("DesignRecovered")
			// The copy outlasts both its source and a Job that fails.
			w.deleteConfigMap(inService.Result.ConfigMap)
			w.deleteJob(w.job())
			w.pass()
			w.solve()
			if s := w.status(); s.Cost.Total != inService.Cost.Total || !strings.Contains(s.History[0].Summary, "no changes") {
				t.Errorf("the design in service cost %g, and the restored plan has %+v", inService.Cost.Total, s.History)
			}

			w.key.Name = "other"
			w.create()
			w.launch()
			if w.worker(w.job(), 0, nil).Task.Previous != nil {
				t.Error("a plan of another name starts from that design")
			}
		})
	}
}
