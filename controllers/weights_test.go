package controllers

import (
	"fmt"
	"strings"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// fixedTriangle makes tinySpec an installed network, whose link from a to b is the small one.
const fixedTriangle = `
objective: Utilization
demands: []
installed:
  routers: [{location: a, router: core}, {location: b, router: core}, {location: c, router: core}]
  links:
    - {from: a, to: b, type: small, ospfWeight: 10}
    - {from: a, to: c, type: large, ospfWeight: 10}
    - {from: b, to: c, type: large, ospfWeight: 10}
    - {from: d, to: a, type: large}
`

func (w *world) measureFromA(toB, toC int) {
	w.put("traffic", fmt.Sprintf("from,to,mbps\na,b,%d\na,c,%d\n", toB, toC))
}

func (w *world) expectWeights(before, percent float64, changes int) {
	w.Helper()
	s := w.status()
	if u := s.Utilization; u == nil || u.BeforePercent != before || u.Percent != percent || u.LowerBoundPercent > percent || u.LowerBoundPercent == 0 {
		w.Fatalf("utilisation %+v, want %g%% and before %g%%", u, percent, before)
	}
	if got := s.History[0].Changes; len(s.History) > 1 && (len(got) != changes || changes > 0 && !strings.HasPrefix(got[0], "reweight")) {
		w.Errorf("changes %q, want %d of weights", got, changes)
	}
	if got, _ := w.figure("utilization_percent"); got != percent || s.Summary.Utilization != formatPercent(percent) || s.GapPercent == nil {
		w.Errorf("the metric is %g, and the summary %+v", got, s.Summary)
	}
}

func TestPlanFollowsItsMeasurementsWithWeightsAlone(t *testing.T) {
	w := newWorld(t)
	w.measureFromA(200, 0)
	w.create(fixedTriangle, measured, `solver: {workers: 2}`)
	w.solve()
	w.expectWeights(200, 20, 1)
	if steps := w.result().Utilization.Steps; len(steps) != 1 {
		t.Errorf("steps %+v", steps)
	}

	// The weights in service are the starting point, and are as good as any.
	w.measureFromA(300, 0)
	w.after(time.Hour)
	w.solve()
	w.expectWeights(30, 30, 0)

	w.measureFromA(80, 950)
	w.after(time.Hour)
	w.expect(kstatus.InProgressStatus, reasonWaiting, "overloads")
	w.solve()
	w.expectWeights(103, 95, 1)
	w.expectRest()
}

func TestOverloadedWeightsStillStand(t *testing.T) {
	w := newWorld(t)
	w.measureFromA(1500, 0)
	w.create(fixedTriangle, measured)
	w.solve()
	w.expectWeights(1500, 150, 1)
	w.expect(kstatus.CurrentStatus, reasonSolved, "whatever the weights")
	if !w.is(v1alpha1.ConditionReady) || !w.is(v1alpha1.ConditionOverloaded) {
		t.Errorf("conditions %+v", w.status().Conditions)
	}
	w.expectRest()
	w.measureFromA(1510, 0)
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonWaiting)
	if !w.is(v1alpha1.ConditionReady) {
		t.Error("weights that are no worse than when they were published are not Ready")
	}
}

func TestWeightsOfASearchThatWasCutShortArePublished(t *testing.T) {
	w := newWorld(t)
	w.measureFromA(200, 0)
	w.create(fixedTriangle, measured)
	w.launch()
	job := w.job()
	w.interrupt(job, 0)
	w.pass()
	if got := w.status().Summary.Utilization; got != "20.0%" {
		t.Errorf("the search shows %q", got)
	}
	w.addPod(job, oomKilled)
	w.endJob(job, batchv1.JobFailed)
	w.pass()
	w.expectWeights(200, 20, 1)
}
