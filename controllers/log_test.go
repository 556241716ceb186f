package controllers

import (
	"encoding/json"
	"errors"
	"testing"
	"time"

	"github.com/go-logr/logr/funcr"
	"github.com/google/go-cmp/cmp"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/log"
)

func TestEachDecisionIsLoggedOnce(t *testing.T) {
	type line struct{ Reason, Trigger string }
	var lines []line
	w := newWorld(t)
	w.ctx = log.IntoContext(w.ctx, funcr.NewJSON(func(object string) {
		var l line
		must(t, json.Unmarshal([]byte(object), &l))
		lines = append(lines, l)
	}, funcr.Options{}))
	w.create()
	w.launch()
	w.pass()
	w.solve()
	w.edit(`spec: {demands: [{from: d, to: x, rate: 1M}]}`)
	w.pass()
	w.pass()
	w.edit(`spec: {demands: [{from: d, to: b, rate: 1M}]}`)
	w.pass()
	w.solve()
	w.expectRest()
	want := []line{
		{eventSolveStarted, "FirstDesign"}, {reasonSolved, ""}, {reasonInvalidSpec, ""},
		{reasonWaiting, ""}, {eventSolveStarted, "SpecChanged"}, {reasonSolved, ""},
	}
	if diff := cmp.Diff(want, lines); diff != "" {
		t.Errorf("-want +got:\n%s", diff)
	}
}

func TestLastingFailureToCollectGarbageShowsBesideTheDesign(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	w.runJob()
	w.intercept = func(verb string, _ client.Object) error {
		if verb == "delete" {
			return errors.New("webhook is down")
		}
		return nil
	}
	if w.tryPass() == nil {
		t.Error("the first error is not retried")
	}
	w.after(time.Minute)
	w.expect(kstatus.CurrentStatus, reasonSolved, "webhook is down")
}
