package export

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver/model"
)

// provider has ECMP, a link with two weights, an exit at site-1 and a backup from site-7 to site-1.
func provider(t *testing.T) Network {
	p, d := testdesign.New(8, 5, 1)
	p.Routing, p.Weights, p.MaxDelayMs = model.ECMP, model.PerDirection, 100
	p.Locations[1].Levels = model.LevelsOf(model.Backbone)
	p.Exits = []model.Exit{{Name: "internet", Locations: []int{1}}}
	p.Traffic.Exits = []model.ExitDemand{{Location: 7, Out: 1e6, In: 5e6}}
	p.Locations[7].Uplinks = 2
	d.Sites[7].Backup = model.Backup{Parent: 1, Circuits: model.Circuits{Count: 1}}
	d.Links[0].ReverseWeight = 77
	return verified(t, p, d)
}

func TestFrozenProviderTables(t *testing.T) {
	n := provider(t)
	frozen(t, "provider-links.csv", written(t, n.WriteLinks))
	if got, want := written(t, n.WriteExits), "exit,location,outBps,inBps,backboneNodes\ninternet,site-1,1000000,5000000,5\n"; got != want {
		t.Errorf("the exits are\n%s", got)
	}
	if text := written(t, n.WriteInterfaces); !strings.Contains(text, "site-7,site-0,to-site-0\nsite-7,site-1,to-site-1\n") {
		t.Errorf("no uplinks in\n%s", text)
	}
}

func TestFrozenProviderDialects(t *testing.T) {
	n := provider(t)
	for _, dialect := range allDialects {
		var texts []string
		for _, protocol := range []Protocol{OSPF, ISIS} {
			options := OSPFOptions{Dialect: dialect, Protocol: protocol, Level: 2, Area: "0", Process: "1", Loopback: "lo0", Uplinks: true, DefaultExit: "internet"}
			if dialect == BIRD && protocol == ISIS {
				continue
			}
			texts = append(texts, configure(t, n, options)[1].Text)
			options.CostsOnly, options.Uplinks, options.DefaultExit = true, false, ""
			texts = append(texts, configure(t, n, options)[1].Text)
		}
		frozen(t, "provider-"+string(dialect)+".conf", strings.Join(texts, "\n"))
	}
}

func TestProviderGeoJSON(t *testing.T) {
	var got collection
	if err := json.Unmarshal([]byte(written(t, provider(t).WriteGeoJSON)), &got); err != nil {
		t.Fatal(err)
	}
	property := func(feature int, name string) any { return got.Features[feature].Properties[name] }
	last := len(got.Features) - 1
	if diff := cmp.Diff([]any{[]any{"internet"}, "site-1", 77.0, "Backup", "site-1"},
		[]any{property(1, "exits"), property(7, "backupParent"), property(8, "reverseOspfWeight"), property(last, "uplink"), property(last, "to")}); diff != "" {
		t.Error(diff)
	}
}

func TestEveryNeighbourMayBeANextHop(t *testing.T) {
	n := provider(t)
	var parallel []string
	for i := range 20 {
		parallel = append(parallel, fmt.Sprintf("eth%d", i))
	}
	interfaces, err := n.ReadInterfaces(textfile.File{Data: []byte("router,neighbor,interface\nsite-0,site-1," + strings.Join(parallel, " "))})
	if err != nil {
		t.Fatal(err)
	}
	for dialect, want := range map[Dialect]string{FRR: "maximum-paths 32", BIRD: "ecmp yes limit 32;", Junos: "maximum-ecmp 32", IOSXR: "maximum paths 32"} {
		text := configure(t, n, OSPFOptions{Dialect: dialect, Area: "0", Process: "1", Interfaces: interfaces})[0].Text
		if !strings.Contains(text, want) || strings.Count(text, " 6034") != len(parallel) {
			t.Errorf("no %q, or not every interface, in\n%s", want, text)
		}
	}
	if _, err := n.ReadInterfaces(textfile.File{Data: []byte("router,neighbor,interface\nsite-0,site-1,TenGigE 0/0/0/1")}); err == nil {
		t.Error("a name with a space counts as two interfaces")
	}
}

func TestHighWeightsMayWakeABackup(t *testing.T) {
	n := provider(t)
	if !n.BackupsStayIdle() {
		t.Error("four weights below 10,000 outweigh a backup")
	}
	n.Design.Links[2].ReverseWeight = 60000
	if n.BackupsStayIdle() {
		t.Error("a weight of 60,000 goes unnoticed")
	}
}

// grown owns one of the two circuits of its first link, and three more than the three of its second.
func grown(t *testing.T) Network {
	n := provider(t)
	first, second := n.Design.Links[0], n.Design.Links[1]
	n.Problem.Installed = model.Installed{
		Routers: []model.InstalledRouter{{Location: 0, KeepCost: 11, RemoveCost: 5}},
		Links: []model.InstalledLink{
			{A: first.B, B: first.A, Circuits: model.Circuits{Count: 1}, KeepCost: 17, ChangeCost: 100},
			{A: second.A, B: second.B, Circuits: model.Circuits{Count: 6}, KeepCost: 60, ChangeCost: 7},
		},
	}
	return verified(t, n.Problem, n.Design)
}

func TestMaterialsBuyOnlyTheAddedCircuits(t *testing.T) {
	n := grown(t)
	total, bought := 0.0, 0
	var kept Item
	for _, item := range n.Materials() {
		total += item.Cost
		if item.Kind == "Circuit" && item.Action == "Keep" {
			kept = item
		} else if item.Kind == "Circuit" {
			bought += item.Quantity
		}
	}
	// 20 circuits in the backbone, three primaries and a backup.
	if math.Abs(total-n.Evaluation.Cost.Total) > 1e-6 || kept.Quantity != 4 || kept.Cost != 17+30+7 || bought != 24-4 {
		t.Errorf("the items cost %f of %f, %d circuits are bought, and kept is %+v", total, n.Evaluation.Cost.Total, bought, kept)
	}
}

func TestInstalledKeepsCostsAndOrder(t *testing.T) {
	n := grown(t)
	owned, rented := n.Installed(0), n.Installed(1)
	want := []v1alpha1.InstalledLink{
		{From: "site-0", To: "site-1", Type: "2.5G", Count: 2, OSPFWeight: 6034, ReverseOSPFWeight: 77, KeepCost: 17, ChangeCost: 100},
		{From: "site-0", To: "site-2", Type: "2.5G", Count: 3, OSPFWeight: 9025, KeepCost: 30, ChangeCost: 7},
		{From: "site-7", To: "site-0", Type: "2.5G"},
		{From: "site-7", To: "site-1", Type: "2.5G"},
	}
	if diff := cmp.Diff(want, slices.Concat(owned.Links[:2], owned.Links[len(owned.Links)-2:])); diff != "" {
		t.Error(diff)
	}
	if got := rented.Links[0].KeepCost; math.Abs(got-(n.Evaluation.Links[0].Cost-100)) > 0.01 {
		t.Errorf("the rent of the first link is %f, and it cost %f with the change", got, n.Evaluation.Links[0].Cost)
	}
	if first, second := rented.Routers[0], rented.Routers[1]; first.KeepCost != 11 || first.RemoveCost != 5 || second.KeepCost != 50000 || owned.Routers[1].KeepCost != 0 {
		t.Errorf("the routers are %+v and %+v", first, second)
	}
}
