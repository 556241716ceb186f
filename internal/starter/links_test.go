package starter

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver"
)

func townsCalled(names ...string) []v1alpha1.Location {
	var sites []v1alpha1.Location
	for i, name := range names {
		sites = append(sites, v1alpha1.Location{Name: name, Latitude: new(50 + float64(i)/4), Longitude: new(7 + float64(i%3))})
	}
	return sites
}

// evaluable makes the plan, and wants its installed network to be valid.
func evaluable(t *testing.T, sites []v1alpha1.Location, links string) (v1alpha1.NetworkPlanSpec, string) {
	t.Helper()
	spec, notes, err := SpecWithLinks(sites, textfile.File{Name: "links.csv", Data: []byte(links)}, plan.SiteOptions{})
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := plan.Load(plan.Input{Plan: &v1alpha1.NetworkPlan{Spec: spec}})
	if err != nil {
		t.Fatal(err, "\n", links)
	}
	design, err := loaded.InstalledDesign()
	if err != nil {
		t.Fatal(err, "\n", links)
	}
	for _, fault := range solver.Verify(loaded.Problem, design).Faults {
		// Two uplinks that share a point of failure are the network's own fault.
		if !strings.Contains(fault.Message, "two uplinks") {
			t.Fatal(fault, "\n", links)
		}
	}
	return spec, strings.Join(notes, "\n")
}

func TestLinksBecomeTheInstalledNetwork(t *testing.T) {
	spec, notes := evaluable(t, townsCalled("a", "b", "c", "Leaf"),
		"from,to,type,capacity,metric,km\na,b,wave,10G,20,\nb,a,wave,10G,20,\nb,c,wave,100G,,55\nc,a,,2.5G,,\nLEAF,a,STM-1,,9,\n")
	want := []v1alpha1.InstalledLink{
		{From: "a", To: "b", Type: "wave", Count: 2, OSPFWeight: 20},
		{From: "b", To: "c", Type: "wave 100G", OSPFWeight: 4},
		{From: "c", To: "a", Type: "2.5G", OSPFWeight: 160},
		{From: "Leaf", To: "a", Type: "STM-1"},
	}
	if diff := cmp.Diff(want, spec.Installed.Links) + cmp.Diff([]v1alpha1.Link{{From: "b", To: "c", Km: new(55.0)}}, spec.Links); diff != "" {
		t.Error(diff)
	}
	if len(spec.Installed.Routers) != 3 || spec.Backbone.Survivability != v1alpha1.Biconnected || !strings.Contains(notes, "2 backbone links have no ospfWeight") {
		t.Error(spec.Installed.Routers, spec.Backbone, notes)
	}
	for _, linkType := range spec.Hardware.LinkTypes {
		if linkType.FixedCost == 0 {
			t.Errorf("%s can be bought for nothing", linkType.Name)
		}
	}
}

func TestASiteMayBeSpeltWithACombiningAccent(t *testing.T) {
	spec, _ := evaluable(t, townsCalled("Köln", "Bonn"), "from,to,capacity\nKo\u0308ln,Bonn,1G\n")
	if from := spec.Installed.Links[0].From; from != "Köln" {
		t.Errorf("the link is from %+q", from)
	}
}

func TestAnyConnectedNetworkCanBeEvaluated(t *testing.T) {
	levels := [][]v1alpha1.Level{nil, {v1alpha1.LevelAccess}, {v1alpha1.LevelAggregation}, {v1alpha1.LevelBackbone}}
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		sites := townsCalled(strings.Split("abcdefghi"[:2+random.IntN(8)], "")...)
		links := "from,to,capacity\n"
		for u := range sites {
			sites[u].Levels = levels[random.IntN(len(levels))]
			for range min(u, 1+random.IntN(2)) {
				links += fmt.Sprintf("%s,%s,1G\n", sites[u].Name, sites[random.IntN(u)].Name)
			}
		}
		evaluable(t, sites, links)
	}
}

func TestLinksNeedKnownSitesAndACapacity(t *testing.T) {
	for links, want := range map[string]string{
		"from,to,capacity\na,x,1G": `links.csv, line 2: "x" is not in the list of sites`,
		"from,to,type\na,b,fibre":  "line 2: the link has no capacity",
	} {
		_, _, err := SpecWithLinks(townsCalled("a", "b"), textfile.File{Name: "links.csv", Data: []byte(links)}, plan.SiteOptions{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
