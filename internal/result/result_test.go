package result

import (
	"bytes"
	"encoding/json"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// network is a triangle a, b, c with the aggregation node d under a and the access site e under d.
func network() (*solver.Problem, *solver.Design) {
	unlimited, inf := model.NodeLimits{Max: model.Unlimited}, math.Inf(1)
	p := &solver.Problem{
		Routers: []model.Router{{Name: "r", Levels: model.AllLevels, Cost: 100, Capacity: inf, MaxChildren: 9, MaxBackboneLinks: 9}},
		LinkTypes: []model.LinkType{
			{Name: "small", Capacity: 1e6, Levels: model.AllLevels, FixedCost: 10, MaxKm: inf, MaxParallel: 2},
			{Name: "big", Capacity: 10e6, Levels: model.AllLevels, FixedCost: 30, MaxKm: inf, MaxParallel: 1},
		},
		Links:      []model.Link{{A: 0, B: 1}, {A: 1, B: 2}, {A: 0, B: 2}, {A: 0, B: 3}, {A: 3, B: 4}, {A: 1, B: 4}},
		ListedOnly: true, MaxUtilization: 1, FailureUtilization: 1, Backbone: unlimited, Aggregation: unlimited, Survivability: model.Biconnected,
		Traffic: model.Traffic{Send: make([]float64, 5), Receive: make([]float64, 5), Pairs: []model.Demand{{From: 4, To: 1, Rate: 800e3}}},
		Installed: model.Installed{Links: []model.InstalledLink{
			{A: 1, B: 0, Circuits: model.Circuits{Count: 1}, Weight: 5}, {A: 4, B: 1, Circuits: model.Circuits{Count: 1}, RemoveCost: 2},
		}},
	}
	for _, name := range []string{"a", "b", "c", "d", "e"} {
		p.Locations = append(p.Locations, model.Location{Name: name, Levels: model.AllLevels})
	}
	node, small := model.Site{Level: model.Backbone, Parent: model.None}, model.Circuits{Count: 1}
	return p, &solver.Design{
		Sites: []model.Site{node, node, node, {Level: model.Aggregation, Uplink: model.Circuits{Count: 2}}, {Router: model.None, Parent: 3, Uplink: small}},
		Links: []model.BackboneLink{
			{A: 0, B: 1, Circuits: model.Circuits{Type: 1, Count: 1}, Weight: 1}, {A: 1, B: 2, Circuits: small, Weight: 1}, {A: 0, B: 2, Circuits: small, Weight: 1},
		},
	}
}

func solved(p *solver.Problem, d *solver.Design) *Result {
	return New(p, &solver.Solution{
		Design: d, Evaluation: solver.AnalyzeFailures(p, d), LowerBound: 400, PartBound: math.Inf(1), Split: "s", Stop: solver.TimeLimit,
		Elapsed: 1500 * time.Millisecond, History: []solver.Progress{{Cost: math.Inf(1)}, {Elapsed: time.Second, Cost: 482, LowerBound: 400}},
	})
}

func mustParse(t *testing.T, text string) *Result {
	t.Helper()
	r, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// Users keep files like testdata/v1.json, so it must never change.
func TestVersion1(t *testing.T) {
	stored, err := os.ReadFile("testdata/v1.json")
	if err != nil {
		t.Fatal(err)
	}
	p, d := network()
	want := solved(p, d)
	var asYAML bytes.Buffer
	if err := Encode(&asYAML, want, "yaml"); err != nil {
		t.Fatal(err)
	}
	released := *want
	released.RulesVersion, released.Failures = 0, nil
	released.Changes = slices.Clone(want.Changes)
	for i := range released.Changes {
		released.Changes[i].Cost = nil
	}
	for text, want := range map[string]*Result{string(stored): &released, asYAML.String(): want} {
		r := mustParse(t, text)
		design, err := r.Design(p)
		if diff := cmp.Diff(want, r) + cmp.Diff(d, design) + cmp.Diff(d, r.Previous(p)); err != nil || diff != "" {
			t.Error(err, diff)
		}
		if err := WriteTable(io.Discard, r); err != nil {
			t.Error(err)
		}
	}
}

func TestGapIsAbsentWithoutABound(t *testing.T) {
	r := solved(network())
	r.SetBound(0)
	if data, err := json.Marshal(r); err != nil || bytes.Contains(data, []byte("gapPercent")) {
		t.Errorf("got %s, %v", data, err)
	}
	if r.SetBound(r.Cost.Total + 1e-9); r.LowerBound != r.Cost.Total || *r.GapPercent != 0 {
		t.Errorf("bound %v, gap %v", r.LowerBound, *r.GapPercent)
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		`{"formatVersion": 2, "cost": 1}`: "has format version 2",
		`kind: NetworkPlan`:               "has no backbone.nodes",
		`BACKBONE NODE  ROUTER`:           "netplanner solve -o json",
		`{"cost": {`:                      "neither JSON nor YAML",
		`{"backbone": {"nodes": [{"name": "a"}], "links": [{"ospfWeight": 1.5}]}}`: "ospfWeight cannot be number 1.5",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v; want %s", text, err, want)
		}
	}
}

func TestAResultOfAnotherPlan(t *testing.T) {
	p, _ := network()
	r := mustParse(t, `
backbone:
  nodes: [{name: a, router: old}, {name: b, router: r}, {name: gone, router: r}]
  links: [{from: a, to: b, type: old, ospfWeight: 3}, {from: a, to: gone, type: big, ospfWeight: 1}]
aggregation: [{name: d, router: r, parent: gone, type: big}]
access: [{name: e, parent: d, type: big}, {name: b, parent: a, type: big}]`)
	_, err := r.Design(p)
	for _, want := range []string{`the router "old"`, `the location "gone"`, `has "b" twice`, `leaves out "c"`} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v; want %s", err, want)
		}
	}
	node := model.Site{Level: model.Backbone, Parent: model.None}
	want := &solver.Design{
		Sites: []model.Site{node, node, unattached, unattached, unattached},
		Links: []model.BackboneLink{{A: 0, B: 1, Circuits: model.Circuits{Count: 1}, Weight: 3}},
	}
	if diff := cmp.Diff(want, r.Previous(p)); diff != "" {
		t.Error(diff)
	}
}

func TestFalseClaims(t *testing.T) {
	for want, forge := range map[string]func(*Result){
		"states a cost of 410.00": func(r *Result) { r.Cost.Total, r.GapPercent = 410, nil },
		"above the cost":          func(r *Result) { r.LowerBound = 500 },
		"states a gap":            func(r *Result) { *r.GapPercent = 1 },
	} {
		r := solved(network())
		cost := r.Cost.Total
		honest := r.FalseClaims(cost)
		if forge(r); len(honest) > 0 || len(r.FalseClaims(cost)) != 1 || !strings.Contains(r.FalseClaims(cost)[0].Message, want) {
			t.Errorf("got %v, then %v; want %s", honest, r.FalseClaims(cost), want)
		}
	}
}

func TestCompare(t *testing.T) {
	p, d := network()
	before := solved(p, d)
	slices.Reverse(d.Links)
	d.Links[0].A, d.Links[0].B = d.Links[0].B, d.Links[0].A
	if got := Compare(before, solved(p, d)).Summary(); got != "cost stays 482; no changes" {
		t.Errorf("order and direction count as changes: %s", got)
	}
	d.Links[0].Type, d.Links[1].Weight, d.Sites[4].Parent = 1, 2, 1
	d.Sites[3] = model.Site{Router: model.None, Uplink: model.Circuits{Count: 1}}
	diff := Compare(before, solved(p, d))
	var got strings.Builder
	_ = WriteDiff(&got, diff)
	want := `cost 482 to 380 (-21.16%); 1 router retired, 1 backbone link upgraded, 1 uplink downgraded, 1 uplink moved, 1 weight changed
  retire router d: r
  reweight backbone link b - c: 1 to 2
  upgrade backbone link c - a: small to big
  downgrade uplink d - a: 2 x small to small
  move uplink e: d (small) to b (small)
`
	if got.String() != want || diff.HardwareChanges(BackboneLink) != 1 || diff.WeightChanges() != 1 {
		t.Errorf("got\n%s", &got)
	}
}

func TestTableKeepsNamesAsText(t *testing.T) {
	p, d := network()
	p.Locations[0].Name = "a\x1b[2J\t\n\u202e"
	var table strings.Builder
	if err := WriteTable(&table, solved(p, d)); err != nil || strings.ContainsAny(table.String(), "\x1b\t\u202e") {
		t.Errorf("got %q, %v", &table, err)
	}
	for _, want := range []string{`a\x1b[2J\t\n\u202e`, "20.500% (stopped at the time limit, 1.5 s)", "retire uplink e - b", "2 x small"} {
		if !strings.Contains(table.String(), want) {
			t.Errorf("no %s in\n%s", want, &table)
		}
	}
}

func TestFigures(t *testing.T) {
	got := []string{Money(18778346.12), Money(713), Money(1272.5), Money(-1e3), Gap(0), Gap(0.1), Gap(0.0001), Gap(math.Inf(1))}
	if want := []string{"18,778,346", "713", "1,272.50", "-1,000", "0.000%", "0.100%", "0.001%", "unknown"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
