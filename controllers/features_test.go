package controllers

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/prometheus/client_golang/prometheus/testutil"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// figure returns a gauge of the plan, and whether it is served.
func (w *world) figure(name string) (float64, bool) {
	for i, f := range figures {
		if gauge := w.operator.metrics.figures[i]; f.name == name && testutil.CollectAndCount(gauge) == 1 {
			return testutil.ToFloat64(gauge), true
		}
	}
	return 0, false
}

func TestWorstLossStandsBesideTheWorstUtilization(t *testing.T) {
	w := newWorld(t)
	w.create(`demands: [{from: d, to: b, rate: 30M}, {from: a, to: c, rate: 10M}, {from: b, to: c, rate: 10M}]`)
	w.solve()
	want := &v1alpha1.WorstLoss{Failure: "node a", LostTrafficPercent: 80, LocationsCutOff: 2}
	if diff := cmp.Diff(want, w.status().WorstLoss); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
	if got, _ := w.figure("worst_failure_loss_percent"); got != 80 {
		t.Errorf("the metric is %g", got)
	}
}

func TestBiconnectedDesignThatAFailureOverloadsNamesProtected(t *testing.T) {
	w := newWorld(t)
	w.create(`demands: [{from: a, to: b, rate: 80M}, {from: a, to: c, rate: 80M}]`)
	w.solve()
	w.expect(kstatus.CurrentStatus, reasonSolved, "160.0%", "Protected")
}

func TestTodaysNetworkSurvivesStoreWorkerAndReplan(t *testing.T) {
	w := newWorld(t)
	w.put("traffic", "from,to,mbps\ninternet,d,50\n")
	w.create(measured, `
backbone: {routing: ECMP, weights: PerDirection, survivability: Protected}
access: {uplinks: 2}
exits: [{name: internet, locations: [b, c]}]
maxDelayMs: 10
links: [{from: a, to: b, ospfWeight: 10, reverseOspfWeight: 20}]`)
	w.solve()
	first := w.result()
	if l := w.status().Backbone.Links[0]; first.Access[0].Backup == nil || len(first.Exits) == 0 || l.OSPFWeight != 10 || l.ReverseOSPFWeight != 20 {
		t.Fatalf("link %+v of result %+v", l, first)
	}
	w.put("traffic", "from,to,mbps\ninternet,d,60\n")
	w.after(time.Hour)
	if traffic := w.status().Traffic; traffic.DriftPercent != 20 || traffic.WorstLink.UtilizationPercent != 60 {
		t.Errorf("traffic %+v", traffic)
	}
	w.solve()
	if h := w.status().History[0]; h.Reason != reasonTrafficDrift || len(h.Changes) > 0 || w.result().Access[0].Backup.Parent != first.Access[0].Backup.Parent {
		t.Errorf("history %+v", h)
	}
}

// measureAt sets, for each time, the traffic from d to b and to c, which shares the uplink of d.
func (w *world) measureAt(start time.Time, rates ...[2]int) {
	text := "time,from,to,mbps\n"
	for i, r := range rates {
		at := start.Add(time.Duration(i) * time.Minute).UTC().Format(time.RFC3339)
		text += fmt.Sprintf("%[1]s,d,b,%[2]d\n%[1]s,d,c,%[3]d\n", at, r[0], r[1])
	}
	w.put("traffic", text)
}

func TestEachMatrixDrivesOverloadAndDrift(t *testing.T) {
	w := newWorld(t)
	start := w.clock.Now().Add(-time.Hour)
	w.measureAt(start, [2]int{80, 10}, [2]int{10, 80})
	w.create(`traffic: {measurements: {configMaps: [traffic], statistic: Each}}`)
	w.solve()
	if uplink := w.result().Access[0]; uplink.Type != "small" || uplink.UtilizationPercent != 90 {
		t.Fatalf("the peaks were added up: %+v", uplink)
	}
	w.measureAt(start, [2]int{80, 10}, [2]int{10, 80}, [2]int{80, 10})
	w.after(time.Hour)
	w.expect(kstatus.CurrentStatus, reasonSolved)

	// No pair passes its peak, but they now coincide.
	w.measureAt(start, [2]int{80, 10}, [2]int{10, 80}, [2]int{70, 70})
	w.pass()
	if traffic := w.status().Traffic; !w.is(v1alpha1.ConditionOverloaded) || traffic.WorstLink.UtilizationPercent != 140 || traffic.DriftPercent == 0 {
		t.Errorf("traffic %+v", traffic)
	}
	w.solve()
	if w.is(v1alpha1.ConditionOverloaded) || w.result().Access[0].Type != "large" {
		t.Errorf("status %+v", w.status())
	}
}

func TestMeasurementsThatStopAreReported(t *testing.T) {
	w := newWorld(t)
	newest := w.clock.Now().Add(-time.Minute).Truncate(time.Second)
	w.measureAt(newest, [2]int{10, 10})
	w.create(measured)
	w.solve()
	w.after(exitGrace)
	if got, _ := w.figure("last_measurement_timestamp_seconds"); w.is(v1alpha1.ConditionMeasurementsStale) || got != float64(newest.Unix()) {
		t.Errorf("the newest is of %g: %+v", got, w.status().Conditions)
	}
	w.after(w.wakeAfter)
	if age := w.clock.Now().Sub(newest).Round(time.Second); !w.is(v1alpha1.ConditionMeasurementsStale) || age != defaultStaleAfter {
		t.Errorf("after %s: %+v", age, w.status().Conditions)
	}
	w.expect(kstatus.CurrentStatus, reasonSolved)
	w.expectEvent("MeasurementsStopped")
	w.expectRest()

	for staleAfter, stale := range map[string]bool{"1h": true, "7d": false} {
		w.edit(`spec: {traffic: {measurements: {staleAfter: ` + staleAfter + `}}}`)
		w.pass()
		w.expect(kstatus.CurrentStatus, reasonSolved)
		if w.is(v1alpha1.ConditionMeasurementsStale) != stale {
			t.Errorf("with staleAfter %s: %+v", staleAfter, w.status().Conditions)
		}
	}
	w.edit(`spec: {traffic: {measurements: {staleAfter: "0"}}}`)
	w.pass()
	if _, served := w.figure("last_measurement_timestamp_seconds"); served || testutil.CollectAndCount(w.operator.metrics.conditions) != 4 {
		t.Error("measurements that never age have metrics of their age")
	}
}

func TestMeasurementsWithNoTimeAgeFromTheirLastWrite(t *testing.T) {
	w := measuring(t, 50)
	w.after(100 * defaultStaleAfter)
	if w.is(v1alpha1.ConditionMeasurementsStale) {
		t.Error("a fixed matrix is stale")
	}
	w.edit(`spec: {traffic: {measurements: {staleAfter: 1d}}}`)
	w.pass()
	if at := w.status().Traffic.LastMeasuredAt; !w.is(v1alpha1.ConditionMeasurementsStale) || at.Before(new(w.configMap("traffic").CreationTimestamp)) {
		t.Errorf("last measured at %s: %+v", at, w.status().Conditions)
	}
}

func TestNotesOnTheInputReachTheStatusAndTheResult(t *testing.T) {
	w := newWorld(t)
	w.put("traffic", "from,to,mbps\nd,b,0\n")
	w.put("sites", "name,latitude,longitude\nnowhere,0,0\n")
	w.create(`locationsFrom: {configMap: sites}`, `traffic: {measurements: {configMaps: [traffic]}}`)
	w.solve()
	for _, notes := range [][]string{w.status().Traffic.Notes, w.result().Notes} {
		for _, words := range []string{"measured traffic", "nowhere"} {
			if !slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, words) }) {
				t.Errorf("no note has %q: %q", words, notes)
			}
		}
	}
}
