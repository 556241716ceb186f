package inventory

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

type installed = v1alpha1.InstalledLink

func readLinks(text string) (*Links, error) {
	doc, err := textfile.File{Name: "links.csv", Data: []byte(text)}.Decode(textfile.Verbose)
	if err != nil {
		return nil, err
	}
	return ReadLinks(doc, Options{UnitSetting: "--unit", DecimalSetting: "--decimal-separator"})
}

func TestLinksFromASpreadsheet(t *testing.T) {
	links, err := readLinks("Circuits 2026\r\n\r\nA end;Z end;Bandwidth (Gbit/s);Metric;Length (km);Carrier;Keep cost\r\n" +
		"K\xf6ln;Bonn;2,5;10;27,5;x;1.200,50 \x80\r\nBonn;NA;4x10GE;;;y;\r\nNA;Kiel;STM-16;;;;\r\nTotal;;45;;;;\r\n")
	if err != nil {
		t.Fatal(err)
	}
	want := []Link{
		{InstalledLink: installed{From: "Köln", To: "Bonn", OSPFWeight: 10, KeepCost: 1200.5}, Capacity: 2.5e9, Km: new(27.5), Line: 4},
		{InstalledLink: installed{From: "Bonn", To: "NA", Count: 4}, Capacity: 1e10, Line: 5},
		{InstalledLink: installed{From: "NA", To: "Kiel"}, Capacity: 2488.32e6, Line: 6},
	}
	if diff := cmp.Diff(want, links.Rows); diff != "" || !strings.Contains(links.Notes[0], `not read: "Carrier"`) {
		t.Error(diff, links.Notes)
	}
}

func TestLinksListedFromBothEndsCountOnce(t *testing.T) {
	const rows = "from,to,type,weight\na,b,t,1\nb,c,t,3\nb,a,t,2\n"
	for text, want := range map[string][]installed{
		rows + "c,b,t,3\n":                     {{From: "a", To: "b", Type: "t", OSPFWeight: 1, ReverseOSPFWeight: 2}, {From: "b", To: "c", Type: "t", OSPFWeight: 3}},
		strings.Replace(rows, "t,2", "t,1", 1): {{From: "a", To: "b", Type: "t", OSPFWeight: 1, Count: 2}, {From: "b", To: "c", Type: "t", OSPFWeight: 3}},
	} {
		links, err := readLinks(text)
		if err != nil {
			t.Fatal(err)
		}
		got, notes, err := links.Installed()
		if diff := cmp.Diff(want, got); err != nil || diff != "" || len(notes)+len(links.Notes) != 1 {
			t.Error(err, diff, notes, links.Notes)
		}
	}
}

func TestHeadingsOfLinks(t *testing.T) {
	for _, header := range []string{"Source,Target,Speed (Mbit/s)", "A-End Site,B-End Site,Mbit/s", "router1,router2,capacity_mbps", "From town,To town,Bandwidth\n,,Mbps"} {
		links, err := readLinks(header + "\na,b,622\nSubtotal North,,622\n")
		if err != nil || !cmp.Equal(links.Rows, []Link{{InstalledLink: installed{From: "a", To: "b"}, Capacity: 622e6, Line: 2 + strings.Count(header, "\n")}}) {
			t.Error(header, links, err)
		}
	}
}

func TestExportedLinksHaveTheCapacityOfTheBundle(t *testing.T) {
	links, err := readLinks("level,from,to,type,count,capacityBps,forwardBps\nBackbone,a,b,t,4,40000000000,7\n")
	if err != nil || links.Rows[0].Capacity != 1e10 {
		t.Error(links, err)
	}
}

func TestFaultySheetsOfLinks(t *testing.T) {
	for text, want := range map[string]string{
		"name,latitude\na,1":                       "is not a list of links",
		"from,to,capacity\n":                       "no row follows",
		"from,to,capacity\na,b,1000":               "line 2, column 3: \"1000\" has no unit",
		"from,to,capacity\na,b,1-10G":              "column 3",
		"from,to,capacity\na,b,10 GB/s":            "bytes",
		"from,to,capacity\na,b,0":                  "is no capacity",
		"from,to,capacity,count\na,b,2x1G,3":       "another number of circuits",
		"from,to,capacity\na,,1G":                  "column 2: the cell is empty",
		"from,to,capacity\na,a,1G":                 "both ends",
		"from,to,weight\na,b,70000":                "from 1 to 65533",
		"from,to,reverseWeight\na,b,7":             "needs an ospfWeight",
		"from,to,Length (miles)\na,b,7":            "another unit than km",
		"from,to,km,km\na,b,7,8":                   "the same name",
		"from,to,type\na,b,t\nb,c,t\na,b,u":        "line 4: joins the same locations as line 2, but the types differ",
		"from,to,type,weight\na,b,t,1\na,b,t,2":    "the weights differ",
		"from,to,type,count\na,b,t,10000\na,b,t,1": "more than 10000",
	} {
		links, err := readLinks(text)
		if err == nil {
			_, _, err = links.Installed()
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestBundlesFollowTheDirectionOfEachEntry(t *testing.T) {
	bundles, conflicts := Bundles([]installed{
		{From: "a", To: "b", Type: "t", KeepCost: 1, RemoveCost: maxCost},
		{From: "b", To: "a", Type: "t", Count: 2, OSPFWeight: 5, ReverseOSPFWeight: 7, KeepCost: 2, RemoveCost: maxCost},
		{From: "a", To: "b", Type: "t", OSPFWeight: 7, ReverseOSPFWeight: 5},
		{From: "a", To: "b", Type: "t", OSPFWeight: 5, ReverseOSPFWeight: 7},
	})
	want := []Bundle{{InstalledLink: installed{From: "a", To: "b", Type: "t", Count: 4, OSPFWeight: 7, ReverseOSPFWeight: 5, KeepCost: 3, RemoveCost: maxCost}}}
	if diff := cmp.Diff(want, bundles); diff != "" || len(conflicts) != 1 || conflicts[0].Second != 3 {
		t.Error(diff, conflicts)
	}
}

func FuzzSheets(f *testing.F) {
	f.Add("from,to,type,capacity,count,weight,km\na,b,t,2x1G,2,5,7\nb,a,t,1G,,5,\n")
	f.Add("location;router;level;keepCost\na;r;backbone;1,5\n")
	f.Add("routerId,name,lat,lon\n10.0.0.1,a,1,2\n")
	f.Fuzz(func(t *testing.T, text string) {
		doc := &textfile.Document{Text: text}
		_, _, _ = ReadRouters(doc, Options{})
		_, _, _ = ReadPlaces(doc, Options{})
		links, err := ReadLinks(doc, Options{})
		if err != nil {
			return
		}
		bundles, _, _ := links.Installed()
		for _, b := range bundles {
			if b.From == b.To || b.Count < 0 || b.Count > MaxCount || b.OSPFWeight == 0 && b.ReverseOSPFWeight != 0 {
				t.Errorf("read %+v", b)
			}
		}
	})
}
