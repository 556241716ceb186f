package controllers

import (
	"strings"
	"testing"
	"time"

	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
)

// measuring returns a world whose design was made for the given traffic an hour ago.
func measuring(t *testing.T, mbps int) *world {
	w := newWorld(t)
	w.measure(mbps)
	w.create(measured)
	w.solve()
	w.after(time.Hour)
	w.writes = nil
	return w
}

func TestSmallDriftIsRoutedWithoutAJob(t *testing.T) {
	w := measuring(t, 50)
	unchanged := w.keepDesign()
	w.measure(52)
	w.pass()
	w.expect(kstatus.CurrentStatus, reasonSolved)
	unchanged()
	s := w.status()
	if tr := s.Traffic; tr.DriftPercent != 4 || tr.WorstLink.UtilizationPercent != 52 || tr.InputDigest == s.Input.Digest || w.is(v1alpha1.ConditionOverloaded) {
		t.Errorf("traffic %+v", tr)
	}
	w.expectRest()

	// Drift counts from the traffic planned for, so small steps add up.
	w.measure(54)
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonWaiting, "8.0%")
	if !w.is(v1alpha1.ConditionReady) {
		t.Error("a design that fits is not Ready")
	}
	w.solve()
	if s := w.status(); s.History[0].Reason != reasonTrafficDrift || len(s.History[0].Changes) > 0 || s.Traffic.DriftPercent != 0 {
		t.Errorf("status %+v", s)
	}
}

func TestOverloadShowsAtOnceAndReplansUnderTheThreshold(t *testing.T) {
	w := measuring(t, 99)
	w.measure(101)
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonWaiting, "overloads")
	w.expectEvent(reasonOverloaded)
	if !w.is(v1alpha1.ConditionOverloaded) || w.is(v1alpha1.ConditionReady) || w.status().Traffic.WorstLink.UtilizationPercent != 101 {
		t.Errorf("status %+v", w.status())
	}
	w.solve()
	if w.is(v1alpha1.ConditionOverloaded) || w.status().History[0].Reason != reasonOverloaded {
		t.Errorf("status %+v", w.status())
	}
}

func TestStreamNeitherStarvesNorKillsAJob(t *testing.T) {
	w := measuring(t, 20)
	const step = 10 * time.Second
	mbps, start := 30, w.clock.Now()
	update := func() { mbps++; w.measure(mbps); w.after(step) }
	for w.status().Job == nil {
		update()
	}
	if waited := w.clock.Now().Sub(start); waited != step+patience*30*time.Second {
		t.Errorf("the Job started after %s", waited)
	}
	job, plannedFor, started := w.job(), mbps, w.clock.Now()
	for range 3 {
		update()
	}
	w.runJob()
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonWaiting, "minInterval")
	if s := w.status(); s.LastJob.Name != job.Name || w.result().Access[0].Load != float64(plannedFor)*1e6 || s.Input.Digest == s.Traffic.InputDigest {
		t.Errorf("the design does not name the input that it answers: %+v", s)
	}
	w.launch()
	if gap := w.clock.Now().Sub(started).Round(time.Second); gap != 10*time.Minute || w.wrote("create *v1.Job") != 2 {
		t.Errorf("Jobs are %s apart: %v", gap, w.writes)
	}
}

func TestBadMeasurementsKeepTheDesign(t *testing.T) {
	for name, c := range map[string]struct {
		fault         func(*world)
		reason, words string
	}{
		"no unit":    {func(w *world) { w.put("traffic", "from,to,bytes\nd,b,5\n") }, reasonInvalidMeasurements, `ConfigMap "traffic", key "file.csv"`},
		"strangers":  {func(w *world) { w.put("traffic", "from,to,mbps\nd,b,50\nd,x,50\n") }, reasonInvalidMeasurements, "maxUnknownPercent"},
		"too much":   {func(w *world) { w.measure(5000) }, reasonInfeasible, "5 Gbit/s"},
		"deleted":    {func(w *world) { w.deleteConfigMap("traffic") }, reasonConfigMapMissing, "selector"},
		"relabelled": {func(w *world) { cm := w.configMap("traffic"); cm.Labels = nil; must(w, w.admin.Update(w.ctx, cm)) }, reasonConfigMapMissing, "selector"},
	} {
		t.Run(name, func(t *testing.T) {
			w := measuring(t, 50)
			unchanged := w.keepDesign()
			c.fault(w)
			w.pass()
			w.expect(kstatus.FailedStatus, c.reason, c.words)
			w.expectEvent(c.reason)
			w.expectRest()
			w.measure(50)
			w.pass()
			w.expect(kstatus.CurrentStatus, reasonSolved)
			unchanged()
		})
	}
}

func TestBadMeasurementLetsARunningJobFinish(t *testing.T) {
	w := newWorld(t)
	w.measure(50)
	w.create(measured)
	w.launch()
	w.put("traffic", "nonsense")
	w.pass()
	w.runJob()
	w.pass()
	w.expect(kstatus.FailedStatus, reasonInvalidMeasurements)
	if w.result().Access[0].Load != 50e6 {
		t.Errorf("result %+v", w.result())
	}
}

func TestUnknownTrafficIsReported(t *testing.T) {
	w := measuring(t, 50)
	w.put("traffic", "from,to,mbps\nd,b,49\nd,x,1\n")
	w.pass()
	w.expectEvent("UnknownLocations")
	if tr := w.status().Traffic; tr.UnknownPercent != 2 || !strings.Contains(strings.Join(tr.Notes, " "), `"x"`) {
		t.Errorf("traffic %+v", tr)
	}
	w.expectRest()
}

func TestLostSnapshotsAreSolvedAgain(t *testing.T) {
	w := measuring(t, 50)
	w.deleteConfigMap(w.status().Input.ConfigMap)
	w.measure(51)
	w.launch()
	w.expect(kstatus.InProgressStatus, reasonSolving, "snapshot")
	w.deleteConfigMap(w.status().Job.Input.ConfigMap)
	w.measure(52)
	w.pass()
	w.expect(kstatus.InProgressStatus, reasonRetrying, reasonInputLost)
	w.solve()
}

func TestEmptySelectorSkipsTheOperatorsConfigMaps(t *testing.T) {
	w := newWorld(t)
	w.measure(50)
	w.create(`traffic: {measurements: {selector: {}}}`)
	w.solve()
	w.expectRest()
}

func TestInstalledNetworkComesFromAConfigMap(t *testing.T) {
	w := newWorld(t)
	w.create(`installedFrom: {configMap: owned}`)
	w.pass()
	w.expect(kstatus.FailedStatus, reasonConfigMapMissing, "spec.installedFrom")
	w.put("owned", "from,to,type\nd,b,large\n")
	if woken := w.operator.plansOfConfigMap(w.ctx, w.configMap("owned")); len(woken) != 1 {
		t.Errorf("the ConfigMap wakes %v", woken)
	}
	w.solve()
	w.put("owned", "from,to,type\nd,c,large\n")
	w.solve()
	w.deleteConfigMap("owned")
	stored, err := store.ReadInput(w.ctx, w.admin, w.key.Namespace, w.status().Input.StoredData)
	must(t, err)
	if uplink := w.result().Access[0]; uplink.Parent != "c" || w.status().History[0].Reason != "SpecChanged" || len(stored.Problem.Installed.Links) != 1 {
		t.Errorf("uplink %+v, with %+v installed", uplink, stored.Problem.Installed)
	}
}

func TestChangedSitesAreASpecChange(t *testing.T) {
	w := newWorld(t)
	const sites = "name,latitude,longitude\ne,50.1,10.1\n"
	w.put("sites", sites)
	w.create(`locationsFrom: {configMap: sites}`)
	w.solve()
	w.put("sites", sites+"f,51.1,9.1\n")
	w.solve()
	if h := w.status().History[0]; h.Reason != "SpecChanged" || len(w.result().Access) != 3 || !strings.Contains(h.Summary, "1 uplink added") {
		t.Errorf("history %+v", h)
	}
}
