package plan

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/internal/textfile/savedas"
)

const sitesCSV = `name,latitude,longitude,levels,out (Mbit/s),in,siteCost,aliases,routers,parent
Köln,50.938,6.96,Backbone access,1250.5,1.2G,1500.5,192.0.2.1 r1,r,
São Paulo,23.55 S,-46.633,,,,,,,Köln
`

func TestSitesAsPeopleSaveThem(t *testing.T) {
	want := []v1alpha1.Location{
		{
			Name: "Köln", Latitude: ptr.To(50.938), Longitude: ptr.To(6.96), Levels: []v1alpha1.Level{"Backbone", "Access"},
			Traffic: v1alpha1.LocationTraffic{Out: "1.2505G", In: "1.2G"}, SiteCost: 1500.5, Aliases: []string{"192.0.2.1", "r1"}, Routers: []string{"r"},
		},
		{Name: "São Paulo", Latitude: ptr.To(-23.55), Longitude: ptr.To(-46.633), Parent: "Köln"},
	}
	for layout, text := range savedas.Tables(sitesCSV) {
		for encoding, data := range savedas.Files(text) {
			got, _, err := ReadSites(textfile.File{Data: data}, SiteOptions{})
			if diff := cmp.Diff(want, got); err != nil || diff != "" {
				t.Fatalf("%s, %s: %v\n%s", layout, encoding, err, diff)
			}
		}
	}
}

func TestLocationsFromFollowTheInlineOnes(t *testing.T) {
	spec, cm := &planWith(t, "locationsFrom: {configMap: sites, key: k}").Spec, configMap("sites", nil, sitesCSV)
	cm.Data["readme"] = "not locations"
	resolved, _, err := ResolveSites(spec, cm, Discreet)
	if err != nil || len(resolved.Locations) != 5 || resolved.Locations[3].Name != "Köln" || resolved.LocationsFrom != nil || len(spec.Locations) != 3 {
		t.Errorf("got %+v, %v", resolved, err)
	}
}

func TestSiteFaultsNameThePlaceAndNoContent(t *testing.T) {
	spec := &planWith(t, "locationsFrom: {configMap: sites}").Spec
	for text, want := range map[string]string{
		"name,password\nhunter2,x":                      `ConfigMap "sites", key "k", line 1: is not a list of locations`,
		"name,level\nhunter2,admin":                     "is not a list of locations",
		"name,lat,lon\nx,hunter2,1":                     "line 2, column 2: the value is not decimal degrees",
		"name,lat,lon\nx,91,1":                          "from -90 to 90",
		"name,lat,lon\nx,1,":                            "line 2: needs both latitude and longitude",
		"name,lat,lon\nx,1,1\nsaved by hunter2":         "line 3: has only 1 of the header's 3 cells",
		"name,lat,lon\nhunter2,1,1\nhunter2,2,2":        "line 3, column 1: the value is already the name",
		"name,levels\na,Access":                         "already the name",
		"name,levels\nx,hunter2":                        "is not a list of Backbone",
		"name,out,in\nx,400,380":                        "has no unit; write one, as in 20M, or set spec.locationsFrom.unit",
		"name;sitecost\nx;20.000":                       "set spec.locationsFrom.decimalSeparator",
		"name,levels\n" + strings.Repeat("ö", 64) + ",": "longer than 63 characters",
	} {
		_, _, err := ResolveSites(spec, configMap("sites", nil, text), Discreet)
		if wantError(t, text, err, want); err != nil && strings.Contains(err.Error(), "hunter") {
			t.Errorf("%q leaks: %v", text, err)
		}
	}
}

func FuzzSites(f *testing.F) {
	f.Add(sitesCSV)
	f.Fuzz(func(t *testing.T, text string) {
		locations, _, err := ReadSites(textfile.File{Data: []byte(text)}, SiteOptions{Unit: "mbps"})
		if err != nil {
			return
		}
		spec := planWith(t, "").Spec
		spec.Locations = locations
		if p, err := Build(&spec, nil); err == nil && p.Check() != nil {
			t.Error(p.Check())
		}
	})
}
