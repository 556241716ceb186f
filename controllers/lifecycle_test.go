package controllers

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/prometheus/client_golang/prometheus/testutil"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
	"github.com/netplanner/netplanner/solver"
)

func TestPlanGoesFromApplyToReady(t *testing.T) {
	w := newWorld(t)
	w.create()
	if got := w.kstatus(); got != kstatus.InProgressStatus || w.status().ObservedGeneration != -1 {
		t.Errorf("before the first pass the plan is %s, with status %+v", got, w.status())
	}
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonSolving, w.job().Name)
	w.expectEvent("SolveStarted")
	w.runJob()
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
	w.expectEvent(reasonSolved)

	s, r := w.status(), w.result()
	if s.Cost.Total != r.Cost.Total || *s.LowerBound != r.LowerBound || *s.GapPercent > 1e-4 || r.Plan != "tiny" || len(r.Access) != 1 {
		t.Errorf("status %+v does not go with result %+v", s, r)
	}
	if l := s.Backbone.Links; len(s.Backbone.Nodes) != 3 || len(l) != 3 || l[0].Capacity != "100M" || l[0].OSPFWeight < 1 {
		t.Errorf("backbone %+v", s.Backbone)
	}
	if f := s.WorstFailure; f == nil || f.UtilizationPercent != 10 || s.Traffic.WorstLink.UtilizationPercent != 10 {
		t.Errorf("worst failure %+v, traffic %+v", f, s.Traffic)
	}
	if s.Traffic.InputDigest != s.Input.Digest || s.Summary.BackboneNodes != 3 || s.Summary.Gap != "0.000%" {
		t.Errorf("status %+v", s)
	}
	var left []string
	for _, child := range w.children() {
		left = append(left, strings.TrimPrefix(child.GetName(), s.LastJob.Name))
	}
	if !slices.Equal(left, []string{"", "-input", "-result"}) {
		t.Errorf("children left: %q, want the Job, the input and the result", left)
	}
	if w.plan().Generation != 1 {
		t.Error("the operator wrote the spec")
	}
	w.expectRest()
}

func TestSpecChangeSupersedesJobAndKeepsDesign(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.solve()
	unchanged := w.keepDesign()
	w.edit(`spec: {demands: [{from: d, to: b, rate: 20M}]}`)
	if got := w.kstatus(); got != kstatus.InProgressStatus {
		t.Errorf("an edit that the operator has not seen is %s", got)
	}
	w.launch()
	first := w.job()
	w.writes = nil
	for i := range 10 {
		w.edit(fmt.Sprintf(`spec: {demands: [{from: d, to: b, rate: %dM}]}`, 200+i))
		w.after(time.Second)
		w.expect(kstatus.InProgressStatus, reasonWaiting)
		w.expectJobs(0)
	}
	w.expectEvent(outcomeSuperseded)
	unchanged()
	w.solve()
	if s := w.status(); w.wrote("create *v1.Job") != 1 || s.LastJob.Name == first.Name || w.result().Access[0].Load != 209e6 {
		t.Errorf("ten edits led to %v and %+v", w.writes, w.result().Access)
	}
	if h := w.status().History; len(h) != 2 || h[0].Reason != "SpecChanged" || !strings.Contains(h[0].Summary, "1 uplink") || len(h[0].Changes) == 0 {
		t.Errorf("history %+v", h)
	}
}

func TestSettingsThatCannotChangeTheAnswerStartNoJob(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.solve()
	w.edit(`spec: {replan: {debounce: 1s}, solver: {labels: {team: net}, resources: {limits: {cpu: 1}}}}`)
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
}

func TestInputFaultsStallWithoutAJob(t *testing.T) {
	for name, c := range map[string]struct{ overlay, reason, words string }{
		"rate that only the schema admits": {`demands: [{from: d, to: b, rate: fast}]`, reasonInvalidSpec, "spec.demands[0].rate"},
		"duration past all bounds":         {`solver: {timeLimit: 99999999999h}`, reasonInvalidSpec, "spec.solver.timeLimit"},
		"unknown location":                 {`demands: [{from: d, to: x, rate: 1M}]`, reasonInvalidSpec, `"x"`},
		"site too busy for any link":       {`demands: [{from: d, to: b, rate: 2G}]`, reasonInfeasible, "2 Gbit/s"},
		"missing sites":                    {`locationsFrom: {configMap: sites}`, reasonConfigMapMissing, `"sites"`},
		"missing measurements":             {`traffic: {measurements: {configMaps: [week]}}`, reasonConfigMapMissing, `"week"`},
		"no traffic at all":                {"demands: []\n" + measured, reasonConfigMapMissing, "selector"},
		"path for a name":                  {`traffic: {measurements: {configMaps: [other/week]}}`, reasonInvalidSpec, "plan's namespace"},
		"bad label":                        {`solver: {labels: {"a b": c, "d e": f}}`, reasonInvalidSpec, "spec.solver.labels"},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.create(c.overlay)
			w.pass()
			w.expect(kstatus.FailedStatus, c.reason, c.words)
			w.expectEvent(c.reason)
			w.expectJobs(0)
			w.expectRest()
		})
	}
}

func TestSolverVerdictsStallUntilSomethingChanges(t *testing.T) {
	for reason, verdict := range map[string]error{reasonInfeasible: &solver.InfeasibleError{}, reasonNoDesignFound: solver.ErrNoDesign} {
		t.Run(reason, func(t *testing.T) {
			w := newWorld(t)
			w.create()
			w.launch()
			job := w.job()
			fail := func(context.Context, *solver.Problem, solver.Options) (*solver.Solution, error) { return nil, verdict }
			if err := w.worker(job, 0, fail).Run(w.ctx); err == nil {
				t.Error("the worker exits 0")
			}
			w.endJob(job, batchv1.JobFailed)
			w.pass()
			w.expect(kstatus.FailedStatus, reason)
			w.expectRest()
			w.edit(`spec: {solver: {timeLimit: 10m}}`)
			w.solve()
		})
	}
}

func TestSuspendAndForce(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	w.edit(`spec: {suspend: true}`)
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonSuspended)
	w.expectJobs(0)
	w.expectRest()
	w.edit(`spec: {suspend: false}`)
	w.solve()

	w.edit(`spec: {suspend: true}`)
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
	w.edit(`metadata: {annotations: {netplanner.dev/replan: now}}`)
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonSuspended)
	w.edit(`spec: {suspend: false}`)
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonSolving, v1alpha1.ReplanAnnotation)
	w.solve()
	if s := w.status(); s.LastHandledReplan != "now" || !strings.Contains(s.History[0].Summary, "no changes") {
		t.Errorf("status %+v", s)
	}
	w.expectRest()
}

func TestHistoryIsBounded(t *testing.T) {
	w := newWorld(t)
	w.create()
	for i := range historyLength + 1 {
		w.edit(fmt.Sprintf(`metadata: {annotations: {netplanner.dev/replan: "%d"}}`, i))
		w.solve()
	}
	if h := w.status().History; len(h) != historyLength || h[0].Job != w.status().LastJob.Name || len(w.children()) != 3 {
		t.Errorf("history %+v, and %d children", h, len(w.children()))
	}
}

func TestProgressIsShownAndThrottled(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	job := w.job()
	must(t, w.worker(job, 0, quickSolve).Run(w.ctx))
	report := func(cost float64) {
		w.rewrite(job, func(r *store.Report) { r.State, r.Cost, r.LowerBound = store.Searching, cost, 10000 })
	}
	report(20000)
	w.pass()
	if s := w.status(); s.Summary != (v1alpha1.Summary{State: reasonSolving, BackboneNodes: 3, Cost: "20,000", Gap: "100.000%"}) || s.Cost != nil {
		t.Errorf("status %+v", s)
	}
	w.writes = nil
	for i := range 10 {
		report(19000 - 1000*float64(i))
		w.after(100 * time.Millisecond)
	}
	if len(w.writes) > 0 || w.wakeAfter != time.Second {
		t.Errorf("a second of reports led to %v, and the next pass is in %s", w.writes, w.wakeAfter)
	}
	w.after(w.wakeAfter)
	if got := w.status().Summary; got.Cost != "10,000" || got.Gap != "0.000%" {
		t.Errorf("summary %+v", got)
	}
}

func TestWorkersProveTheSameOptimum(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.solve()
	optimum := w.status().Cost.Total

	w.key.Name = "split"
	w.create(`solver: {workers: 3}`)
	w.launch()
	job := w.job()
	if s := job.Spec; *s.CompletionMode != batchv1.IndexedCompletion || *s.Completions != 3 || *s.Parallelism != 3 {
		t.Errorf("Job %+v", s)
	}
	for index := range 3 {
		w.expect(kstatus.InProgressStatus, reasonSolving)
		must(t, w.worker(job, index, quickSolve).Run(w.ctx))
		w.pass()
	}
	if s := w.status(); math.Abs(s.Cost.Total-optimum) > 1e-6 || *s.GapPercent > 1e-4 || s.StopReason != string(solver.Optimal) {
		t.Errorf("three workers give %+v, and one gives %g", s, optimum)
	}
}

func TestLongNameWithDots(t *testing.T) {
	w := newWorld(t)
	w.key.Name = strings.Repeat("abcd.", 50) + "xyz"
	w.create(`solver: {workers: 64}`)
	w.launch()
	w.addPod(w.job(), corev1.PodStatus{Phase: corev1.PodRunning})
	w.edit(`spec: {solver: {workers: 1}}`)
	w.solve()
}

func TestMetricsFollowThePlan(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.solve()
	w.pass()
	labels := fmt.Sprintf(`namespace=%q,`, w.key.Namespace)
	want := fmt.Sprintf(`
# HELP netplanner_plan_cost Cost of the published design.
# TYPE netplanner_plan_cost gauge
netplanner_plan_cost{%[1]splan="tiny"} %[2]v
# HELP netplanner_plan_jobs_total Solver Jobs that ended.
# TYPE netplanner_plan_jobs_total counter
netplanner_plan_jobs_total{%[1]soutcome="Solved",plan="tiny"} 1
`, labels, w.status().Cost.Total)
	must(t, testutil.CollectAndCompare(w.operator.metrics, strings.NewReader(want), "netplanner_plan_cost", "netplanner_plan_jobs_total"))
	for name, series := range map[string]int{
		"lower_bound": 1, "gap_percent": 1, "worst_utilization_percent": 1, "worst_failure_utilization_percent": 1,
		"worst_failure_loss_percent": 1, "drift_percent": 1, "solve_seconds": 1, "condition": 4,
	} {
		if got := testutil.CollectAndCount(w.operator.metrics, "netplanner_plan_"+name); got != series {
			t.Errorf("%s has %d series, want %d", name, got, series)
		}
	}
	must(t, w.admin.Delete(w.ctx, w.plan()))
	w.pass()
	if n := testutil.CollectAndCount(w.operator.metrics); n > 0 {
		t.Errorf("%d series outlive the plan", n)
	}
}

func TestRecreatedPlanSharesNothingWithItsNamesake(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	old, oldJob := w.plan(), w.job()
	for _, child := range w.children() {
		if !metav1.IsControlledBy(child, old) {
			t.Errorf("%T %s would outlive the plan", child, child.GetName())
		}
	}
	must(t, w.worker(oldJob, 0, quickSolve).Run(w.ctx))

	// The plan is replaced while a pass is about to publish the old one's design.
	w.once("status", func() error {
		must(t, w.admin.Delete(w.ctx, old))
		w.create()
		return nil
	})
	if err := w.tryPass(); err == nil || w.status().Cost != nil {
		t.Fatalf("the new plan got the old one's status: %+v", w.status())
	}
	w.launch()
	if w.job().Name == oldJob.Name {
		t.Error("the new plan took the old one's Job")
	}
	w.solve()
}
