package topology

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/inventory"
	"github.com/netplanner/netplanner/internal/textfile"
)

type installed = v1alpha1.InstalledLink

func network(ids string, circuits ...Circuit) *Network {
	n := &Network{Circuits: circuits}
	for id := range strings.FieldsSeq(ids) {
		n.Nodes = append(n.Nodes, Node{ID: id, Aliases: []string{id}})
	}
	return n
}

// wantLinks also wants each of the parts in the notes.
func wantLinks(t *testing.T, n *Network, options Options, want []installed, notes ...string) v1alpha1.NetworkPlanSpec {
	t.Helper()
	spec, err := n.Spec(options)
	if diff := cmp.Diff(want, spec.Installed.Links); err != nil || diff != "" {
		t.Error(err, diff)
	}
	for _, part := range notes {
		if !strings.Contains(strings.Join(n.Notes, "\n"), part) {
			t.Errorf("no %q in %q", part, n.Notes)
		}
	}
	return spec
}

func TestParallelLinksWithoutWeightsKeepTheirCapacity(t *testing.T) {
	n := network("a b c d", Circuit{B: 1, Capacity: 1e9}, Circuit{A: 1, Capacity: 1e9},
		Circuit{A: 1, B: 2, Capacity: 1e10}, Circuit{A: 1, B: 2, Capacity: 2e9}, Circuit{A: 2, B: 3})
	wantLinks(t, n, Options{}, []installed{
		{From: "a", To: "b", Type: "1G", Count: 2, OSPFWeight: 60},
		{From: "b", To: "c", Type: "mixed-6G", Count: 2, OSPFWeight: 10},
		{From: "c", To: "d", Type: "assumed-1G", OSPFWeight: 120},
	}, "1 of 5 links state no capacity", "their total capacity: b - c", "120 Gbit/s divided", "3 of 3 links have no known distance")
}

func TestParallelLinksWithWeightsCountAsRoutersUseThem(t *testing.T) {
	n := network("a b c",
		Circuit{B: 1, Capacity: 1e9, Weight: 50, ReverseWeight: 50}, Circuit{A: 1, Capacity: 1e10, Weight: 7, ReverseWeight: 5},
		Circuit{A: 1, B: 2, Capacity: 1e10, Weight: 1, ReverseWeight: 1}, Circuit{A: 1, B: 2, Capacity: 1e9, Weight: 1, ReverseWeight: 1, Pinned: true})
	spec := wantLinks(t, n, Options{}, []installed{
		{From: "a", To: "b", Type: "10G", OSPFWeight: 5, ReverseOSPFWeight: 7},
		{From: "b", To: "c", Type: "1G", Count: 2, OSPFWeight: 1},
	}, "stand by and are left out: a - b", "the smallest capacity: b - c")
	if diff := cmp.Diff([]v1alpha1.Link{{From: "b", To: "c", OSPFWeight: 1}}, spec.Links); diff != "" || spec.Backbone.Weights != v1alpha1.PerDirection {
		t.Error(diff, spec.Backbone)
	}
}

func TestIslandsStayUnlessAsked(t *testing.T) {
	islands := func() *Network {
		return network("x y alone a b c", Circuit{B: 1}, Circuit{A: 2, B: 2}, Circuit{A: 3, B: 4}, Circuit{A: 4, B: 5})
	}
	link := func(from, to string) installed {
		return installed{From: from, To: to, Type: "assumed-1G", OSPFWeight: 10}
	}
	wantLinks(t, islands(), Options{Capacity: 1e9}, []installed{link("x", "y"), link("a", "b"), link("b", "c")},
		"to itself", "no link are left out: alone", "in 2 parts")
	wantLinks(t, islands(), Options{Capacity: 1e9, LargestPart: true}, []installed{link("a", "b"), link("b", "c")}, "with their links: x, y")
	if _, err := network("a").Spec(Options{}); err == nil {
		t.Error("a network without links is imported")
	}
}

func TestNamesAreUniqueAndFit(t *testing.T) {
	n, long := network("1 2 3 4 5 6"), strings.Repeat("ö", 70)
	for i, name := range []string{"Paris", " Paris\n", "Paris (1)", long + "a", long + "b", ""} {
		n.Nodes[i].Name = name
	}
	n.nameNodes()
	var got []string
	for _, node := range n.Nodes {
		got = append(got, node.Name)
	}
	short := strings.Repeat("ö", 59)
	if diff := cmp.Diff([]string{"Paris #0", "Paris (2)", "Paris (1)", short + " (4)", short + " (5)", "6"}, got); diff != "" || len(n.Nodes[5].Aliases) > 0 {
		t.Error(diff, n.Nodes[5])
	}
}

func document(text string) *textfile.Document {
	return &textfile.Document{Name: "sheet", Text: text, Echo: textfile.Verbose}
}

func TestSheetsGiveNamesPlacesAndCapacities(t *testing.T) {
	weighing := func(a, b, weight int) Circuit { return Circuit{A: a, B: b, Weight: weight, ReverseWeight: weight} }
	n := network("10.0.0.1 10.0.0.2 10.0.0.3", weighing(0, 1, 100), weighing(0, 1, 10), weighing(1, 2, 1), weighing(1, 2, 1), weighing(0, 2, 1))
	if err := n.AddPlaces(document("Router ID;Hostname;Lat;Lon\n10.0.0.1/32;kiel;54,3;10,1\n10.0.0.2;bonn;;\n10.9.9.9;gone;;\n"), inventory.Options{}); err != nil {
		t.Fatal(err)
	}
	const links = "from,to,capacity,count,km\nkiel,bonn,1G,,\nbonn,10.0.0.1,10G,,400\n10.0.0.3,bonn,100G,,\nkiel,10.0.0.3,10G,4,\nkiel,gone,1G,,\n"
	if err := n.AddCapacities(document(links), inventory.Options{}); err != nil {
		t.Fatal(err)
	}
	spec := wantLinks(t, n, Options{}, []installed{
		{From: "kiel", To: "bonn", Type: "10G", OSPFWeight: 10},
		{From: "bonn", To: "10.0.0.3", Type: "100G", Count: 2, OSPFWeight: 1},
		{From: "kiel", To: "10.0.0.3", Type: "10G", Count: 4, OSPFWeight: 1},
	}, "not used: 10.9.9.9", "not used: kiel - gone")
	if kiel := spec.Locations[0]; *kiel.Latitude != 54.3 || kiel.Aliases[0] != "10.0.0.1" || *spec.Links[0].Km != 400 {
		t.Error(kiel, spec.Links)
	}
}

func TestSheetsThatDoNotFit(t *testing.T) {
	for text, want := range map[string]string{
		"id,name\nx,y":                     "names none of the network's nodes",
		"id,name\na,y\na,z":                "line 3: describes the same router as line 2",
		"id,lat,lon\na,91,0":               "is not decimal degrees",
		"from,to,capacity\na,x,1G":         "names none of the network's links",
		"from,to,capacity\na,b,1G\na,b,2G": "write one row for each link",
	} {
		n := network("a b", Circuit{B: 1})
		err := n.AddCapacities(document(text), inventory.Options{})
		if strings.HasPrefix(text, "id") {
			err = n.AddPlaces(document(text), inventory.Options{})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}
