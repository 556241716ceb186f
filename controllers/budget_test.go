package controllers

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
)

func TestPlanOfManyParallelCircuitsGetsItsJob(t *testing.T) {
	var spec strings.Builder
	spec.WriteString("demands: []\nlocations:\n")
	for i := range 100 {
		fmt.Fprintf(&spec, "  - {name: s%d, latitude: %d, longitude: %d, levels: [Backbone, Access], traffic: {out: 100M, in: 100M}}\n", i, 45+i/10, 5+i%10)
	}
	w := newWorld(t)
	w.create(spec.String(), `hardware: {linkTypes: [{name: l, capacity: 1M, fixedCost: 1, distanceCost: [{perKm: 0.01}], maxParallel: 10000}]}`)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	w.pass()
	runtime.ReadMemStats(&after)
	w.expect(kstatus.InProgressStatus, reasonSolving)
	// What is allocated in all does not depend on the machine, and bounds what is held.
	if mebibytes := (after.TotalAlloc - before.TotalAlloc) >> 20; mebibytes > 512 {
		t.Errorf("the reconcile allocated %d MiB", mebibytes)
	}
}

func TestDiagnosisOverBudgetIsLeftToTheJob(t *testing.T) {
	w := newWorld(t)
	w.budget.diagnosis = 0
	w.restart()
	w.create(`demands: [{from: d, to: b, rate: 2G}]`)
	w.launch()
	if err := w.worker(w.job(), 0, quickSolve).Run(w.ctx); err == nil {
		t.Error("the worker exits 0")
	}
	w.pass()
	w.expect(kstatus.FailedStatus, reasonInfeasible, "2 Gbit/s")
}

func TestVerificationOverBudgetIsLeftToJobs(t *testing.T) {
	for name, shrink := range map[string]func(*budget){
		"time":  func(b *budget) { b.verification = 0 },
		"nodes": func(b *budget) { b.backboneNodes = 2 },
		"cells": func(b *budget) { b.cells = 10 },
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			shrink(&w.budget)
			w.restart()
			w.measure(99)
			w.create(measured)
			w.solve()
			if s := w.status(); !slices.Contains(w.result().Notes, noteVerifiedInJob) || s.Traffic.WorstLink.UtilizationPercent != 99 || s.WorstLoss == nil {
				t.Errorf("status %+v", s)
			}
			w.expectRest()

			// The drift is below the threshold, and only a Job can tell that the design is overloaded.
			w.measure(101)
			w.after(time.Hour)
			w.expect(kstatus.InProgressStatus, reasonWaiting, "takes a Job")
			if c := meta.FindStatusCondition(w.status().Conditions, v1alpha1.ConditionOverloaded); c.Reason != reasonTooLarge || !w.is(v1alpha1.ConditionReady) {
				t.Errorf("conditions %+v", w.status().Conditions)
			}
			w.solve()
			if r := w.result(); r.Access[0].Type != "large" || w.status().History[0].Reason != reasonTooLarge {
				t.Errorf("result %+v", r)
			}
		})
	}
}

func TestDesignThatNobodyDescribesIsNotPublished(t *testing.T) {
	w := newWorld(t)
	w.budget.verification = 0
	w.restart()
	w.create()
	w.launch()
	job := w.job()
	w.runJob()
	w.rewrite(job, func(r *store.Report) { r.PackedResult = nil })
	w.pass()
	w.expect(kstatus.FailedStatus, reasonPlanTooLarge)

	w.edit(`spec: {solver: {seed: 2}}`)
	w.launch()
	job = w.job()
	w.interrupt(job, 0)
	w.addPod(job, oomKilled)
	w.endJob(job, batchv1.JobFailed)
	w.pass()
	w.expect(kstatus.FailedStatus, reasonOutOfMemory)
}
