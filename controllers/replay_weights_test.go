package controllers

import (
	"slices"
	"testing"
	"time"

	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver"
)

const replayStep = 15 * time.Minute

// exposure adds up how a day's matrices fare on the weights that they meet.
type exposure struct {
	overloaded time.Duration
	worst, sum float64
	matrices   int
}

func (e *exposure) add(b *testing.B, matrix *solver.Problem, weights *result.Result) {
	design, err := weights.Design(matrix)
	must(b, err)
	evaluation := solver.Verify(matrix, design)
	if len(evaluation.Overloads) > 0 {
		e.overloaded += replayStep
	}
	e.worst = max(e.worst, 100*evaluation.Utilization)
	e.sum += 100 * evaluation.Utilization
	e.matrices++
}

func (e *exposure) report(b *testing.B, name string) {
	b.ReportMetric(e.overloaded.Minutes(), name+"-overloaded-minutes")
	b.ReportMetric(e.worst, name+"-worst-%")
	b.ReportMetric(e.sum/float64(e.matrices), name+"-mean-%")
}

// BenchmarkReplayWeights gives the operator the GÉANT day on the cheapest hardware for that day's
// mean traffic. Each matrix meets the weights that were published before it arrived, and then those
// that answer it.
func BenchmarkReplayWeights(b *testing.B) {
	geant, matrices := readGeant(b)
	built := installForMean(b, geant, matrices)
	for _, c := range []struct{ name, measurements string }{
		{"Latest", `{statistic: Latest, window: 15m}`},
		{"Each", `{statistic: Each, window: 3h}`},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				w := newWorld(b)
				spec := geant.Spec.DeepCopy()
				must(b, yaml.UnmarshalStrict([]byte(measured), spec))
				must(b, yaml.UnmarshalStrict([]byte(c.measurements), spec.Traffic.Measurements))
				must(b, w.admin.Create(w.ctx, &v1alpha1.NetworkPlan{ObjectMeta: w.meta(w.key.Name), Spec: *spec}))
				w.replayWeights(b, geant, built, matrices)
			}
		})
	}
}

func (w *world) replayWeights(b *testing.B, geant *v1alpha1.NetworkPlan, built *result.Result, matrices []textfile.File) {
	var alone, arriving, answered exposure
	operator := churn{last: built}
	for _, matrix := range matrices {
		now, err := plan.Load(plan.Input{Plan: geant, Traffic: []textfile.File{matrix}})
		must(b, err)
		alone.add(b, now.Problem, built)
		arriving.add(b, now.Problem, operator.last)
		w.put(matrix.Name, string(matrix.Data))
		if w.replayFor(replayStep) {
			operator.add(w.result())
		}
		answered.add(b, now.Problem, operator.last)
	}
	if operator.links > 0 {
		b.Errorf("%d links changed", operator.links)
	}
	b.ReportMetric(float64(operator.jobs), "jobs")
	b.ReportMetric(float64(operator.weights), "weight-changes")
	alone.report(b, "alone")
	arriving.report(b, "arriving")
	answered.report(b, "answered")
}

// installForMean designs for the mean of the matrices, and makes that design the plan's installed network.
func installForMean(b *testing.B, geant *v1alpha1.NetworkPlan, matrices []textfile.File) *result.Result {
	mean := geant.DeepCopy()
	mean.Spec.Traffic.Measurements = &v1alpha1.Measurements{Statistic: v1alpha1.Mean}
	loaded, err := plan.Load(plan.Input{Plan: mean, Traffic: matrices})
	must(b, err)
	solution, err := replaySolve(b.Context(), loaded.Problem, loaded.Settings.Options)
	must(b, err)
	built := result.New(loaded.Problem, solution)

	geant.Spec.Objective = "Utilization"
	installed := &geant.Spec.Installed
	for _, n := range built.Backbone.Nodes {
		installed.Routers = append(installed.Routers, v1alpha1.InstalledRouter{Location: n.Name, Router: n.Router})
	}
	for _, l := range built.Backbone.Links {
		installed.Links = append(installed.Links, v1alpha1.InstalledLink{From: l.From, To: l.To, Type: l.Type, Count: int32(l.Count), OSPFWeight: int32(l.OSPFWeight)})
	}
	for _, s := range slices.Concat(built.Aggregation, built.Access) {
		installed.Links = append(installed.Links, v1alpha1.InstalledLink{From: s.Name, To: s.Parent, Type: s.Type, Count: int32(s.Count)})
	}
	return built
}
