package controllers

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver"
)

// replaySolve counts steps and not seconds, so that the replay repeats exactly.
var replaySolve = limitedTo(40)

// churn adds up what a series of designs asks of the people who build them.
type churn struct {
	last                 *result.Result
	jobs, links, weights int
}

func (c *churn) add(r *result.Result) {
	if c.last != nil {
		diff := result.Compare(c.last, r)
		c.links += diff.HardwareChanges(result.BackboneLink) + diff.HardwareChanges(result.Uplink)
		c.weights += diff.WeightChanges()
	}
	c.last = r
	c.jobs++
}

func (c *churn) report(b *testing.B, name string) {
	b.ReportMetric(float64(c.jobs), name+"-jobs")
	b.ReportMetric(float64(c.links), name+"-link-changes")
	b.ReportMetric(float64(c.weights), name+"-weight-changes")
	b.ReportMetric(c.last.Cost.Total, name+"-cost")
}

// BenchmarkReplay gives the operator a day of GÉANT's traffic, one matrix every 15 minutes, with the
// default policy. Beside it, the same growing window is planned afresh each time.
func BenchmarkReplay(b *testing.B) {
	geant, matrices := readGeant(b)
	for b.Loop() {
		w := newWorld(b)
		must(b, yaml.Unmarshal([]byte(measured), &geant.Spec))
		must(b, w.admin.Create(w.ctx, &v1alpha1.NetworkPlan{ObjectMeta: w.meta(w.key.Name), Spec: geant.Spec}))
		var operator, afresh churn
		var window *plan.Loaded
		for i, matrix := range matrices {
			w.put(matrix.Name, string(matrix.Data))
			if w.replayFor(replayStep) {
				operator.add(w.result())
			}
			var err error
			window, err = plan.Load(plan.Input{Plan: geant, Traffic: matrices[:i+1]})
			must(b, err)
			solution, err := replaySolve(w.ctx, window.Problem, window.Settings.Options)
			must(b, err)
			afresh.add(result.New(window.Problem, solution))
		}
		operator.report(b, "operator")
		afresh.report(b, "afresh")
		design, err := operator.last.Design(window.Problem)
		must(b, err)
		if e := solver.Verify(window.Problem, design); !e.Valid() {
			b.Errorf("the last design does not carry the day: %v", e.Faults)
		}
		if 5*operator.links > afresh.links {
			b.Errorf("%d link changes in %d Jobs are more than a fifth of the %d of planning afresh", operator.links, operator.jobs, afresh.links)
		}
	}
}

// replayFor lets time go by, and reports whether a Job ran.
func (w *world) replayFor(period time.Duration) (solved bool) {
	end := w.clock.Now().Add(period)
	if w.pass(); w.reason() == reasonWaiting {
		w.launch()
	}
	if solved = w.status().Job != nil; solved {
		job := w.job()
		must(w, w.worker(job, 0, replaySolve).Run(w.ctx))
		w.endJob(job, batchv1.JobComplete)
		w.pass()
	}
	if !w.is(v1alpha1.ConditionReady) {
		w.Fatalf("not Ready: %+v", w.status().Conditions)
	}
	w.clock.SetTime(end)
	return solved
}

func readGeant(b *testing.B) (geant *v1alpha1.NetworkPlan, matrices []textfile.File) {
	text, err := os.ReadFile("../../shared/instances/geant22.json")
	if err != nil {
		b.Skip("needs the GÉANT data in ../shared")
	}
	must(b, yaml.Unmarshal(text, &geant))
	file, err := textfile.Load("../../shared/data/traffic/geant-2005-05-05.csv.gz", nil)
	must(b, err)
	day, err := file.Decode(textfile.Verbose)
	must(b, err)
	header, rows, _ := strings.Cut(day.Text, "\n")
	byTime := map[string][]byte{}
	for row := range strings.Lines(rows) {
		moment, _, _ := strings.Cut(row, ",")
		byTime[moment] = append(byTime[moment], row...)
	}
	for _, moment := range slices.Sorted(maps.Keys(byTime)) {
		name := strings.ToLower(strings.ReplaceAll(moment, ":", "-"))
		matrices = append(matrices, textfile.File{Name: name, Data: append([]byte(header+"\n"), byTime[moment]...)})
	}
	return geant, matrices
}
