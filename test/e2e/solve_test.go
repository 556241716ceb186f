//go:build e2e

package e2e_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/test/internal/shell"
)

const nationalSample = "config/samples/national759.yaml"

// test759Locations leaves the pod's resources to the operator.
func test759Locations(t *tenant) {
	path, ok := reference("instances/gwin759.json")
	if !ok {
		path = shell.Path(nationalSample)
	}
	plan := t.readPlan(path)
	plan.Spec.Solver.TimeLimit = "30s"
	t.apply(t.json(plan))
	summary := t.awaitCorrectDesign().Status.Summary
	t.wantJobs(1, 1)

	table := t.kubectl("get", "networkplans")
	t.Log("\n" + table)
	for _, want := range []string{"READY", "BACKBONE", "COST", "GAP", "AGE", "True", summary.Cost, summary.Gap} {
		if want == "" || !strings.Contains(table, want) {
			t.Errorf("kubectl get does not show %q", want)
		}
	}
}

// testProvider solves the sample with ECMP, exits, second uplinks and a delay limit.
func testProvider(t *tenant) {
	plan := t.readPlan(shell.Path("config/samples/provider.yaml"))
	plan.Spec.Solver.Resources = smallPods
	t.apply(t.json(plan))
	status := t.awaitCorrectDesign().Status
	t.Logf("cost %s, gap %s", status.Summary.Cost, status.Summary.Gap)
	if status.WorstLoss == nil || status.WorstFailure.UtilizationPercent > *plan.Spec.Backbone.FailureUtilizationPercent {
		t.Errorf("the worst loss is %+v, and the worst failure %+v", status.WorstLoss, status.WorstFailure)
	}
	t.wantJobs(1, 1)
}

// overloadedTriangle has a direct link that is too small for what the detour carries with ease.
const overloadedTriangle = `
apiVersion: netplanner.dev/v1alpha1
kind: NetworkPlan
metadata: {name: ` + name + `}
spec:
  objective: Utilization
  locations: [{name: a, levels: [Backbone]}, {name: b, levels: [Backbone]}, {name: c, levels: [Backbone]}]
  hardware:
    routers: [{name: core}]
    linkTypes: [{name: small, capacity: 100M}, {name: large, capacity: 1G}]
  installed:
    routers: [{location: a, router: core}, {location: b, router: core}, {location: c, router: core}]
    links:
      - {from: a, to: b, type: small, ospfWeight: 10}
      - {from: a, to: c, type: large, ospfWeight: 10}
      - {from: b, to: c, type: large, ospfWeight: 10}
  demands: [{from: a, to: b, rate: 200M}]
  solver: {timeLimit: 10s, resources: {requests: {cpu: 50m, memory: 64Mi}}}
`

func testWeights(t *tenant) {
	t.apply(overloadedTriangle)
	t.awaitCorrectDesign()
	if table := t.kubectl("get", "networkplans"); !strings.Contains(table, "UTILIZATION") || !strings.Contains(table, " 20.0%") {
		t.Errorf("kubectl get shows:\n%s", table)
	}
}

func testWorkers(t *tenant) {
	plan := t.smallPlan()
	plan.Spec.Solver.TargetGapPercent, plan.Spec.Solver.Workers = new(0.0), 3
	t.apply(t.json(plan))
	split := t.awaitCorrectDesign().Status

	var job batchv1.Job
	must(t, t.client.Get(t.Context(), client.ObjectKey{Name: split.LastJob.Name}, &job))
	if *job.Spec.CompletionMode != batchv1.IndexedCompletion || *job.Spec.Completions != 3 {
		t.Errorf("the Job is %s with %d completions", *job.Spec.CompletionMode, *job.Spec.Completions)
	}
	// A tenant of its own keeps the single worker from starting with that design.
	single := newTenant(t.TB)
	plan.Spec.Solver.Workers = 1
	single.apply(t.json(plan))
	optimum := *single.awaitCorrectDesign().Status.LowerBound
	if math.Abs(split.Cost.Total/optimum-1) > 1e-6 || math.Abs(*split.LowerBound/optimum-1) > 1e-6 {
		t.Errorf("three workers found cost %v and bound %v, and one proved %v", split.Cost.Total, *split.LowerBound, optimum)
	}
	t.wantJobs(1, 1)
}

// testDenseMatrix plans 759 locations whose only traffic is measured, for every pair.
func testDenseMatrix(t *tenant) {
	plan := t.readPlan(shell.Path(nationalSample))
	plan.Spec.Demands = nil
	for i := range plan.Spec.Locations {
		plan.Spec.Locations[i].Traffic = v1alpha1.LocationTraffic{}
	}
	declared := plan.DeepCopy()
	labels := map[string]string{"traffic": "dense"}
	random := rand.New(rand.NewPCG(759, 758))
	shards := 0
	for senders := range slices.Chunk(plan.Spec.Locations, 100) {
		csv := bytes.NewBufferString("from,to,bps\n")
		for _, from := range senders {
			for _, to := range plan.Spec.Locations {
				if from.Name != to.Name {
					rate := fmt.Sprint(100 + random.IntN(2000))
					fmt.Fprintf(csv, "%s,%s,%s\n", from.Name, to.Name, rate)
					declared.Spec.Demands = append(declared.Spec.Demands, v1alpha1.Demand{From: from.Name, To: to.Name, Rate: v1alpha1.Rate(rate)})
				}
			}
		}
		must(t, t.client.Create(t.Context(), &corev1.ConfigMap{
			ObjectMeta: metav1.ObjectMeta{Name: fmt.Sprint("dense-", shards), Labels: labels},
			BinaryData: map[string][]byte{"traffic.csv.gz": t.gzip(csv.Bytes())},
		}))
		shards++
	}
	plan.Spec.Traffic.Measurements = &v1alpha1.Measurements{Selector: &metav1.LabelSelector{MatchLabels: labels}}
	plan.Spec.Solver = v1alpha1.Solver{TimeLimit: "60s", TargetGapPercent: new(10.0)}
	t.apply(t.json(plan))

	ready := t.awaitReady()
	if pairs := len(declared.Spec.Demands); pairs != 759*758 || ready.Status.Traffic.UnknownPercent != 0 || ready.Status.Traffic.WorstLink == nil {
		t.Errorf("of %d pairs in %d ConfigMaps the status says %+v", pairs, shards, ready.Status.Traffic)
	}
	result := t.result(ready)
	traffic := t.file("traffic.json", t.kubectl("get", "configmaps", "-l", "traffic=dense", "-o", "json"))
	sh.Run(t, "bin/netplanner", "verify", "-f", t.file("plan.json", t.json(plan)), "-f", traffic, "--result", result)
	t.checkIndependently(t.file("declared.json", t.json(declared)), result)
	t.wantJobs(1, 1)
}

func (t *tenant) gzip(content []byte) []byte {
	var compressed bytes.Buffer
	writer := gzip.NewWriter(&compressed)
	_, err := writer.Write(content)
	must(t, err)
	must(t, writer.Close())
	return compressed.Bytes()
}
