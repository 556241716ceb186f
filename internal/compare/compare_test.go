package compare

import (
	"slices"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

func TestADifferenceIsProvenOnlyWhereTheBoundsAllow(t *testing.T) {
	for _, c := range []struct {
		plan, choice [2]float64 // bound and cost
		proof        string
	}{
		{[2]float64{900, 1000}, [2]float64{1200.708, 1300}, "proven dearer, by at least 200.70"},
		{[2]float64{9e4, 1e5}, [2]float64{100200.7, 2e5}, "proven dearer, by at least 200"},
		{[2]float64{100000.4, 100000.4}, [2]float64{100200.6, 100200.6}, "proven dearer, by 201"},
		{[2]float64{900, 1000}, [2]float64{500, 700}, "proven cheaper, by at least 200"},
		{[2]float64{1000, 1000}, [2]float64{1300, 1300}, "proven dearer, by 300"},
		{[2]float64{1000, 1000}, [2]float64{1000, 1000}, "proven to cost the same"},
		{[2]float64{900, 1000}, [2]float64{950, 1300}, "not proven: from -50 to +400"},
		{[2]float64{900, 1000}, [2]float64{1000, 1300}, "not proven: from 0 to +400"},
		{[2]float64{900, 1000}, [2]float64{900, 1000}, "not proven: from -100 to +100"},
		{[2]float64{0, 1000}, [2]float64{400, 500}, "not proven: from -600 to +500"},
		{[2]float64{1e12, 1e12}, [2]float64{1e12 + 0.1, 1e12 + 0.1}, "proven to cost the same"},
	} {
		figures := &Figures{LowerBound: c.choice[0], Cost: c.choice[1]}
		figures.Difference = difference(&Figures{LowerBound: c.plan[0], Cost: c.plan[1]}, figures)
		if got := (Choice{Outcome: Solved, Figures: figures}).Proof(); got != c.proof {
			t.Errorf("%v against %v: %q, want %q", c.choice, c.plan, got, c.proof)
		}
	}
}

func TestAChoiceBorrowsADesignButNoBound(t *testing.T) {
	p, lean := testdesign.New(20, 6, 0)
	lavish := lean.Clone()
	lavish.Links[0].Count++
	solved := func(d *model.Design, bound float64) Run {
		return Run{Problem: p, Solution: &solver.Solution{Design: d, Evaluation: solver.AnalyzeFailures(p, d), LowerBound: bound}}
	}
	tight := *p
	tight.MaxUtilization = 0.01
	c := New(&v1alpha1.NetworkPlan{}, []Run{
		solved(lavish, 100), solved(lean, 200), {Problem: p, Err: solver.ErrNoDesign}, {Problem: &tight, Err: solver.ErrNoDesign},
		{Name: "tight", Problem: &tight, Err: &solver.InfeasibleError{Causes: []model.Cause{{Message: "too thin"}}}}, {Problem: p},
	})
	for i, bound := range []float64{100, 200, 0} {
		if got := c.Choices[i]; got.Outcome != Solved || got.Cost != solver.Verify(p, lean).Cost.Total || got.LowerBound != bound {
			t.Errorf("choice %d is %s, with %+v", i, got.Outcome, got.Figures)
		}
	}
	for i, want := range []Outcome{NoDesign, Infeasible, NotStarted} {
		if got := c.Choices[3+i]; got.Outcome != want || got.Figures != nil {
			t.Errorf("choice %d is %s, want %s", 3+i, got.Outcome, want)
		}
	}
	var table strings.Builder
	if err := c.WriteTable(&table); err != nil || !strings.Contains(table.String(), "tight is infeasible: too thin") {
		t.Errorf("%v\n%s", err, &table)
	}
}

func towns() *v1alpha1.NetworkPlanSpec {
	return &v1alpha1.NetworkPlanSpec{Locations: []v1alpha1.Location{
		{Name: "Washington, DC", Parent: "Leeds"}, {Name: "Leeds", Levels: []v1alpha1.Level{v1alpha1.LevelBackbone}},
	}}
}

func TestVaryChangesACopy(t *testing.T) {
	original := towns()
	spec, name, err := Vary(original, "in=Washington, DC, Growth=50%,survivability=protected,uplinks=2,out=Leeds")
	if err != nil {
		t.Fatal(err)
	}
	if want := "Washington, DC in the backbone, growth +50%, Protected, two uplinks, Leeds out of the backbone"; name != want {
		t.Errorf("the name is %q", name)
	}
	in, out := spec.Locations[0], spec.Locations[1]
	if !slices.Equal(in.Levels, original.Locations[1].Levels) || in.Parent != "" || !slices.Equal(out.Levels, []v1alpha1.Level{v1alpha1.LevelAccess}) ||
		spec.Traffic.GrowthPercent != 50 || spec.Backbone.Survivability != v1alpha1.Protected || spec.Access.Uplinks+spec.Aggregation.Uplinks != 4 {
		t.Errorf("the spec is %+v", spec)
	}
	if original.Locations[0].Levels != nil || original.Traffic.GrowthPercent != 0 {
		t.Errorf("the original became %+v", original)
	}
}

func TestVaryRefusesWhatItCannotBeSureOf(t *testing.T) {
	for variation, want := range map[string]string{
		"":                   "is not KEY=VALUE",
		"protected":          "survivability, uplinks",
		"growth=50,100":      "not one percentage",
		"growth=NaN":         "not one percentage",
		"growth=1,growth=2":  "sets growth twice",
		"in=Leeds,out=Leeds": `the level of "Leeds" twice`,
		"uplinks=3":          "1 uplink or 2",
		"survivability=high": "Connected Biconnected Protected",
		"in=leeds":           `did you mean "Leeds"`,
	} {
		if _, _, err := Vary(towns(), variation); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", variation, err, want)
		}
	}
}
