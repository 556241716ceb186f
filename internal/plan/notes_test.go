package plan

import (
	"strings"
	"testing"

	"github.com/netplanner/netplanner/internal/textfile"
)

func TestNotesNameWhatIsImplausible(t *testing.T) {
	const germany = `locations:
- {name: berlin, latitude: 52.52, longitude: 13.41, levels: [Backbone], traffic: {out: 1G, in: 1G}}
- {name: hamburg, latitude: 53.55, longitude: 9.99, traffic: {out: 1G, in: 1G}}
- {name: munich, latitude: 48.14, longitude: 11.58, traffic: {out: 1G, in: 1G}}
- {name: cologne, latitude: 50.94, longitude: 6.96, traffic: {out: 1G, in: 1G}}
`
	const tariff = "\nhardware: {routers: [{name: r}], linkTypes: [{name: t, capacity: 10G, distanceCost: [{perKm: 1}]}]}\n"
	for kiel, want := range map[string]string{
		"latitude: 54.32, longitude: 10.13, traffic: {out: 1G, in: 1.9G}}": "",
		"latitude: 10.13, longitude: 54.32}":                               `"kiel" (5970 km`,
		"latitude: 10.1, longitude: 54.3}":                                 "are latitude and longitude swapped?",
		"latitude: -54.32, longitude: 10.13}":                              `far from all other locations: "kiel" (11`,
		"latitude: 0, longitude: 0}":                                       `unknown place: "kiel"`,
		"traffic: {out: 16, in: 16}}":                                      `"kiel" (16 bit/s)`,
		"traffic: {out: 2500, in: 2500}}":                                  `"kiel" (2.5 kbit/s)`,
		"traffic: {out: 64k, in: 64k}}":                                    "",
		"traffic: {out: 1G, in: 3G}}":                                      "scales every out by 1.4; if the difference comes from outside, as from the Internet, add spec.exits",
		"}\nlinks: [{from: kiel, to: berlin}]":                             `count as 0 km, and so pay nothing for distance: "kiel" to "berlin"`,
		"}\nlinks: [{from: kiel, to: berlin, km: 300}]":                    "",
	} {
		notes := strings.Join(mustLoad(t, Input{Plan: planWith(t, germany+"- {name: kiel, "+kiel+tariff)}).Notes, "\n")
		if !strings.Contains(notes, want) || want == "" && notes != "" {
			t.Errorf("%s: got the notes %q; want %q", kiel, notes, want)
		}
	}
	if notes := mustLoad(t, Input{Plan: planWith(t, "locations: [{name: a}, {name: b}]")}).Notes; len(notes) != 1 || !strings.Contains(notes[0], "no traffic") {
		t.Errorf("without traffic, got %q", notes)
	}
}

func TestSiteListsAsPlannersWriteThem(t *testing.T) {
	for text, c := range map[string]struct{ sites, note string }{
		"Town,Lat,Lon,Role,Peak down (Gbps),Peak up (Gbps)\nLeeds,53.8,-1.5,Core,8,1\nYork,54,-1,Access site,2,0.5": {
			"Leeds Backbone 1G 8G; York Access 500M 2G", `"Peak down (Gbps)" as in`,
		},
		"name,lat,lon,Role,Owner\nLeeds,53.8,-1.5,HQ,x":                                 {"Leeds", `ignored "Role", "Owner"`},
		"name,lat,lon,out,in\n,deg,deg,Mbit/s,Gbit/s\nLeeds,53.8,-1.5,1,2":              {"Leeds 1M 2G", ""},
		"name,lat,lon,out,in\na,1,1,1G,1G\nSubtotal North,,,1G,1G\nGrand Total,,,1G,1G": {"a 1G 1G", "no sites: line 3, line 4"},
		"name,lat,lon,out,in\na,1,1,1G,2G\nb,2,2,1G,2G\nNorth,,,2G,4G\nc,,,1G,1G":       {"a 1G 2G; b 1G 2G; c 1G 1G", "line 4"},
		"region,name,out,in\nN,a,1G,1G\nN Total,,1G,1G":                                 {"a 1G 1G", "line 3"},
		"name,lat,lon,out,in\na,1,1,1G,1G\nTotal Energies,2,2,3G,3G\nSumatra,,,1G,1G":   {"a 1G 1G; Total Energies 3G 3G; Sumatra 1G 1G", ""},
		"name,lat,lon\n\xd2\xf3\xeb\xe0,54,37":                                          {"Òóëà", "Windows-1252, which is a guess"},
	} {
		locations, notes, err := ReadSites(textfile.File{Data: []byte(text)}, SiteOptions{})
		var sites []string
		for _, l := range locations {
			words := []string{l.Name}
			for _, level := range l.Levels {
				words = append(words, string(level))
			}
			sites = append(sites, strings.TrimSpace(strings.Join(append(words, string(l.Traffic.Out), string(l.Traffic.In)), " ")))
		}
		if got := strings.Join(sites, "; "); err != nil || got != c.sites || !strings.Contains(strings.Join(notes, "\n"), c.note) {
			t.Errorf("%q: got %q, %q, %v", text, got, notes, err)
		}
	}
}

func TestNotesOnSitesAreDiscreet(t *testing.T) {
	spec := &planWith(t, "locationsFrom: {configMap: sites, encoding: windows-1251}").Spec
	resolved, notes, err := ResolveSites(spec, configMap("sites", nil, "name,lat,lon,hunter2\n\xd2\xf3\xeb\xe0,54,37,x\nhunter2 total,,,"), Discreet)
	if err != nil || resolved.Locations[3].Name != "Тула" || len(notes) != 2 || strings.Contains(strings.Join(notes, ""), "hunter") {
		t.Errorf("got %+v, %q, %v", resolved, notes, err)
	}
}
