package verify

import (
	"bytes"
	"encoding/json"
	"flag"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

var checkedPlans = flag.Int("checked-plans", 25, "how many plans are held against checkplan.py")

type specimen struct {
	p *model.Problem
	d *model.Design
}

// opinion is what checkplan.py makes of a specimen.
type opinion struct {
	Faults  []string
	Cost    float64
	Busiest float64
	// Loads has the highest load that it checked on each link, by the names of the ends in order.
	Loads map[string]float64
}

// specimens are tangles, optima, and designs a few changes away from a valid one.
func specimens() (list []specimen) {
	for seed := range *checkedPlans {
		random, features := rand.New(rand.NewPCG(uint64(seed), 3)), testplan.FeaturesOf(seed)
		for range 4 {
			p, d := tangle(random)
			list = append(list, specimen{p, d})
		}
		if seed%5 == 4 {
			features |= testplan.Utilization
		}
		p := testplan.With(seed, features)
		d, _ := testplan.Optimum(p)
		for step := 0; d != nil && step < 30; step++ {
			next := d.Clone()
			if step > 0 {
				testplan.Mutate(p, next, random)
			}
			list = append(list, specimen{p, next})
			if Design(p, next).Valid() {
				d = next
			}
		}
	}
	return list
}

// checkplan.py is an independent reading of the same rules, kept beside the project.
func TestTheVerifierAgreesWithCheckplan(t *testing.T) {
	tools := filepath.Join("..", "..", "..", "..", "shared", "tools")
	if _, err := os.Stat(filepath.Join(tools, "checkplan.py")); err != nil {
		t.Skip(err)
	}
	list, valid := specimens(), 0
	for i, theirs := range askCheckplan(t, tools, list) {
		p, d := list[i].p, list[i].d
		e := WithFailures(p, d)
		// checkplan.py lets a design for Utilization swap a primary and its backup.
		e.Faults = slices.DeleteFunc(e.Faults, func(f model.Fault) bool { return strings.Contains(f.Message, "swaps its primary") })
		if e.Valid() != (len(theirs.Faults) == 0) {
			t.Fatalf("specimen %d: the verifier finds %v, checkplan.py %q", i, e.Faults, theirs.Faults)
		}
		if e.Valid() {
			valid++
		}
		if len(theirs.Loads) == 0 || slices.ContainsFunc(e.Faults, func(f model.Fault) bool { return f.Kind == model.NotAllowed || f.Kind == model.Malformed }) {
			continue
		}
		if !near(e.Cost.Total, theirs.Cost) || !near(100*e.Utilization, theirs.Busiest) {
			t.Fatalf("specimen %d: cost %g and utilisation %g, checkplan.py has %+v", i, e.Cost.Total, e.Utilization, theirs)
		}
		for l := range (&audit{d: d, result: e}).builtLinks {
			ends, load := []string{p.Locations[l.lower].Name, p.Locations[l.upper].Name}, max(l.use.Forward, l.use.Backward)
			if p.Survivability == model.Protected {
				load = l.use.WorstLoad
			}
			slices.Sort(ends)
			if want := theirs.Loads[strings.Join(ends, " ")]; math.Abs(load-want) > 1e-8*l.use.Capacity {
				t.Fatalf("specimen %d: %v carries %g, and in checkplan.py %g", i, ends, load, want)
			}
		}
	}
	t.Logf("%d designs, %d valid", len(list), valid)
	if valid < len(list)/10 || valid > len(list)*9/10 {
		t.Error("too few designs tell anything")
	}
}

func askCheckplan(t *testing.T, tools string, list []specimen) (opinions []opinion) {
	var questions []object
	for _, s := range list {
		questions = append(questions, object{"spec": specOf(s.p), "matrices": matricesOf(s.p), "result": resultOf(s.p, s.d)})
	}
	input, err := json.Marshal(questions)
	if err != nil {
		t.Fatal(err)
	}
	python := exec.CommandContext(t.Context(), "python3", "-B", filepath.Join("testdata", "ask_checkplan.py"), tools)
	python.Stdin, python.Stderr = bytes.NewReader(input), t.Output()
	output, err := python.Output()
	if err == nil {
		err = json.Unmarshal(output, &opinions)
	}
	if err != nil || len(opinions) != len(list) {
		t.Fatal(len(opinions), err)
	}
	return opinions
}
