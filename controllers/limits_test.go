package controllers

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// createOfSize pads the spec with empty demands, which cost the solver nothing.
func (w *world) createOfSize(bytes int) {
	plan := &v1alpha1.NetworkPlan{ObjectMeta: w.meta(w.key.Name)}
	must(w, yaml.Unmarshal([]byte(tinySpec), &plan.Spec))
	padding := v1alpha1.Demand{From: "a", To: "b", Rate: v1alpha1.Rate("0." + strings.Repeat("0", 1000) + "M")}
	count := (bytes - sizeOf(&plan.Spec)) / (sizeOf(padding) + 1)
	plan.Spec.Demands = append(plan.Spec.Demands, slices.Repeat([]v1alpha1.Demand{padding}, count)...)
	must(w, w.admin.Create(w.ctx, plan))
}

func TestPlanAtTheSizeLimitGetsItsStatus(t *testing.T) {
	w := newWorld(t)
	w.createOfSize(maxSpecBytes)
	w.solve()

	w.key.Name = "larger"
	w.createOfSize(maxSpecBytes + 4<<10)
	w.pass()
	w.expect(kstatus.FailedStatus, reasonPlanTooLarge, "locationsFrom")
}

func TestStatusShrinksToASummaryAndAReference(t *testing.T) {
	link := v1alpha1.BackboneLink{From: strings.Repeat("a", 63), To: strings.Repeat("b", 63)}
	revision := v1alpha1.Revision{Changes: slices.Repeat([]string{strings.Repeat("c", maxLineBytes)}, maxLines)}
	s := &v1alpha1.NetworkPlanStatus{
		Backbone: &v1alpha1.BackboneDesign{Links: slices.Repeat([]v1alpha1.BackboneLink{link}, maxStatusLinks)},
		History:  slices.Repeat([]v1alpha1.Revision{revision}, historyLength), Result: &v1alpha1.StoredData{ConfigMap: "result"},
	}
	if shrink(s, sizeOf(s)-1); s.Backbone.Omitted || s.History[0].Changes == nil || s.History[1].Changes != nil {
		t.Error("the changes of old revisions should go first, and alone")
	}
	const room = 5000
	if shrink(s, room); sizeOf(s) > room || !s.Backbone.Omitted || s.Result == nil {
		t.Errorf("%d bytes are left, of %+v", sizeOf(s), s)
	}
}

func TestMessagesAreCapped(t *testing.T) {
	got := capMessage("a\nb\x1b\xff" + strings.Repeat("ö", 5000))
	if len(got) > maxMessageBytes || !utf8.ValidString(got) || !strings.HasPrefix(got, `a; b\x1b?ö`) {
		t.Errorf("%d bytes: %.20q", len(got), got)
	}
}

func TestCRDFitsAClientSideApply(t *testing.T) {
	text, err := os.ReadFile("../config/crd/bases/netplanner.dev_networkplans.yaml")
	must(t, err)
	if encoded, err := yaml.YAMLToJSON(text); err != nil || len(encoded) > 128<<10 {
		t.Errorf("the CRD takes %d of the annotation's 262144 bytes: %v", len(encoded), err)
	}
}

func TestJobsAreCapped(t *testing.T) {
	busy, other := newWorld(t), newWorld(t)
	busy.options.MaxJobs, busy.options.MaxJobsPerNamespace = 3, 2
	busy.restart()
	other.operator.slots = busy.operator.slots
	start := func(w *world, name, reason string) {
		t.Helper()
		w.key.Name = name
		w.create()
		w.pass()
		w.expect(kstatus.InProgressStatus, reason)
	}
	for _, w := range []*world{busy, other} {
		w.operator.cache = blindCache{w.operator.cache} // Each sees its own namespace only.
	}
	start(busy, "a", reasonSolving)
	start(busy, "b", reasonSolving)
	start(busy, "c", reasonQueued)
	start(other, "d", reasonSolving)
	start(other, "e", reasonQueued)

	busy.key.Name = "a"
	busy.solve()
	busy.key.Name = "c"
	busy.solve()
	other.solve()
}

func TestHugePlansOfOneNamespaceLeaveRoomForOthers(t *testing.T) {
	w := newWorld(t)
	var sites strings.Builder
	sites.WriteString("name,latitude,longitude\n")
	for i := range heavyLocations {
		fmt.Fprintf(&sites, "site%d,50,9\n", i)
	}
	w.put("sites", sites.String())
	w.create(`locationsFrom: {configMap: sites}`)
	if heavy := w.operator.heavyWork; !heavy.tryAcquire(w.key.Namespace) || heavy.tryAcquire(w.key.Namespace) || !heavy.tryAcquire("other") {
		t.Fatal("a namespace should get one place for heavy work, and leave one")
	}
	if w.pass(); w.wakeAfter == 0 || len(w.writes) > 0 {
		t.Errorf("the huge plan did not step aside: %v", w.writes)
	}
	w.key.Name = "small"
	w.create()
	w.solve()

	for range reconcilesPerNamespace {
		w.operator.reconciles.tryAcquire(w.key.Namespace)
	}
	if w.operator.reconciles.tryAcquire(w.key.Namespace) || !w.operator.reconciles.tryAcquire("other") {
		t.Error("one namespace can take all the reconciles")
	}
}

func TestDefaultRequestFitsThePlan(t *testing.T) {
	for _, c := range []struct {
		locations, candidates int
		cpu, memory           string
	}{{60, 8, "250m", "182Mi"}, {759, 30, "750m", "975Mi"}, {7590, 100, "1", "1844Mi"}, {50000, 50000, "1", "4Gi"}} {
		p := &solver.Problem{Nearest: 10, Locations: make([]model.Location, c.locations)}
		for i := range c.candidates {
			p.Locations[i].Levels = model.LevelsOf(model.Backbone)
		}
		got := defaultRequests(p)
		if got.Cpu().String() != c.cpu || got.Memory().String() != c.memory {
			t.Errorf("%+v: requests %s and %s", c, got.Cpu(), got.Memory())
		}
	}
}

func TestSolverRunsTheOperatorsImage(t *testing.T) {
	w := newWorld(t)
	w.create()
	w.launch()
	job := w.job()
	sidecar, manager := job.Spec.Template.Spec.Containers[0], job.Spec.Template.Spec.Containers[0]
	manager.Name, manager.Image, manager.ImagePullPolicy = "manager", "example.com/netplanner:v2", corev1.PullNever
	self := &corev1.Pod{ObjectMeta: metav1.ObjectMeta{Namespace: job.Namespace, Name: "operator"}, Spec: job.Spec.Template.Spec}
	self.Spec.Containers = []corev1.Container{sidecar, manager}
	must(t, w.admin.Create(w.ctx, self))
	var o Options
	must(t, o.learnImage(w.ctx, w.admin, client.ObjectKeyFromObject(self)))
	if o.Image != manager.Image || o.PullPolicy != corev1.PullNever {
		t.Errorf("options %+v", o)
	}
}
