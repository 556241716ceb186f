package result

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// provider is network with a backup from e to b, an exit at b and c, delays, a second matrix, weights
// per direction and a shared risk.
func provider() (*solver.Problem, *solver.Design) {
	p, d := network()
	p.Installed, p.Weights, p.MaxDelayMs = model.Installed{}, model.PerDirection, 9
	p.Locations[4].Uplinks, d.Sites[4].Backup = 2, model.Backup{Parent: 1, Circuits: model.Circuits{Type: 1, Count: 1}}
	p.Locations[1].Levels, p.Locations[2].Levels = model.LevelsOf(model.Backbone), model.LevelsOf(model.Backbone)
	for i := range p.Links {
		p.Links[i].DelayMs = new(float64(1 + i%2))
	}
	d.Links[2].Weight, d.Links[2].ReverseWeight = 3, 4
	p.Exits, p.Traffic.Exits = []model.Exit{{Name: "web", Locations: []int{1, 2}}}, []model.ExitDemand{{Location: 3, In: 200e3}}
	p.DelayLimits = []model.DelayLimit{{From: model.Endpoint{IsExit: true}, To: model.Endpoint{Index: 4}, MaxMs: 5}}
	p.FurtherTraffic = []model.Traffic{{Send: p.Traffic.Send, Receive: p.Traffic.Receive, Pairs: []model.Demand{{From: 4, To: 0, Rate: 500e3}}}}
	p.SharedRisks = []model.SharedRisk{{Name: "bridge", Links: [][2]int{{0, 3}}}}
	return p, d
}

func tableOf(t *testing.T, r *Result) string {
	t.Helper()
	var table strings.Builder
	if err := WriteTable(&table, r); err != nil {
		t.Fatal(err)
	}
	return strings.Join(strings.Fields(table.String()), " ")
}

func TestTodaysNetworksShowInTheTableAndSurviveStorage(t *testing.T) {
	p, d := provider()
	r := solved(p, d)
	table := tableOf(t, r)
	for _, want := range []string{
		"a - c small 1M 3/4", "backup b big 10M", "web b 0 bit/s 200 kbit/s a, b", "web to e 4 ms 5 ms", "shared risk bridge 20.0%",
		"Worst loss losing node a cuts off 2 locations and 100.0% of the traffic", "Longest delay 6 ms, from c to e (limit 9 ms)", "Against Peak saves 10 (1.9%)",
	} {
		if !strings.Contains(table, want) {
			t.Errorf("no %q in %s", want, table)
		}
	}
	var stored bytes.Buffer
	if err := Encode(&stored, r, "json"); err != nil {
		t.Fatal(err)
	}
	read := mustParse(t, stored.String())
	design, err := read.Design(p)
	if diff := cmp.Diff(r, read) + cmp.Diff(d, design) + cmp.Diff(d, read.Previous(p)); err != nil || diff != "" || len(r.Faults) > 0 {
		t.Error(err, diff, r.Faults)
	}
}

func TestEveryFailureIsListedWorstFirst(t *testing.T) {
	p, d := provider()
	p.FurtherTraffic = nil
	var got []string
	for _, f := range solved(p, d).Failures {
		got = append(got, f.String()+" "+share(f.LostTrafficPercent)+" "+strings.Join(f.CutOff, ","))
	}
	want := []string{"node b 80.0% b", "node a 20.0% a,d", "node d 20.0% d", "uplink d - a 20.0% d", "shared risk bridge 20.0% d", "node c 0.0% c"}
	if len(got) != 11 || !slices.Equal(got[:len(want)], want) || !slices.Contains(got, "uplink e - b 0.0% ") {
		t.Errorf("got %q", got)
	}
}

func TestAnOverloadAfterAFailureNamesProtected(t *testing.T) {
	p, d := network()
	p.Traffic.Pairs = []model.Demand{{To: 1, Rate: 9e6}}
	want := "Warning: losing link a - b loads b - c to 900.0%: a Biconnected backbone is not planned for the load after a failure; backbone.survivability: Protected"
	if table := tableOf(t, solved(p, d)); !strings.Contains(table, want) {
		t.Error(table)
	}
	if r := solved(network()); len(r.Warnings) > 0 {
		t.Error(r.Warnings)
	}
}

func TestPreviousKeepsTheUplinksThatStillLeadUp(t *testing.T) {
	p, d := provider()
	for name, want := range map[string]model.Site{
		"b": {Router: model.None, Parent: 3, Uplink: d.Sites[4].Uplink},
		"d": {Router: model.None, Parent: 1, Uplink: d.Sites[4].Backup.Circuits},
	} {
		changed, _ := provider()
		changed.Locations[name[0]-'a'].Name = "renamed"
		if got := solved(p, d).Previous(changed).Sites[4]; got != want {
			t.Errorf("without %s: %+v", name, got)
		}
	}
}

func TestBackupsAndReverseWeightsAreChanges(t *testing.T) {
	p, d := provider()
	before := solved(p, d)
	l, e := &d.Links[2], &d.Sites[4]
	l.A, l.B, l.Weight, l.ReverseWeight = l.B, l.A, l.ReverseWeight, l.Weight
	if changes := Compare(before, solved(p, d)).Changes; len(changes) > 0 {
		t.Errorf("a link's direction counts: %v", changes)
	}
	l.Weight, e.Backup.Parent = 5, 2
	expect := func(want ...string) {
		t.Helper()
		changes := Compare(before, solved(p, d)).Changes
		if !slices.EqualFunc(changes, want, func(c Change, text string) bool { return strings.HasPrefix(c.String(), text) }) {
			t.Errorf("got %q", changes)
		}
	}
	expect("reweight backbone link c - a: 4/3 to 5/3", "move backup uplink e: b (big) to c (big)")
	l.Weight, e.Parent, e.Uplink, e.Backup = 4, 1, e.Backup.Circuits, model.Backup{Parent: 3, Circuits: e.Uplink}
	expect("reassign uplink e - b: backup to primary", "reassign uplink e - d: primary to backup")
}

func TestAnOldBoundHoldsOnlyWhereNoPriceChanged(t *testing.T) {
	p, d := network()
	old := solved(p, d)
	if !old.BoundHolds(p) || old.Migrate(p) != "" {
		t.Error("today's bound does not hold")
	}
	old.RulesVersion = 0
	if old.BoundHolds(p) {
		t.Error("an installed link may gain a circuit")
	}
	p.LinkTypes[0].MaxParallel = 1
	if !old.BoundHolds(p) {
		t.Error("no installed link can change its count")
	}
	p.Installed.Links[0].RemoveCost = 1e15
	if note := old.Migrate(p); note == "" || old.LowerBound != 0 || old.StopReason != "" || old.History != nil {
		t.Errorf("a huge removal cost left %q and %+v", note, old)
	}
}
