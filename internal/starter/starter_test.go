package starter

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/manifest"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func sitesOf(csv string) []v1alpha1.Location {
	sites, _, err := plan.ReadSites(textfile.File{Data: []byte(csv)}, plan.SiteOptions{})
	return must(sites, err)
}

func starterFor(csv string) (yaml string, notes []string) {
	p := &v1alpha1.NetworkPlan{}
	p.Name = "starter"
	p.Spec, notes = Spec(sitesOf(csv))
	return string(Annotate(must(manifest.Marshal(p, "yaml")))), notes
}

func load(yaml string) *plan.Loaded {
	bundle := must(manifest.Read(textfile.File{Data: []byte(yaml)}))
	return must(plan.Load(plan.Input{Plan: bundle.Plans[0]}))
}

func TestEveryStarterSolves(t *testing.T) {
	for name, c := range map[string]struct{ csv, note string }{
		"totals":              {"name,lat,lon,out,in\na,50,8,1G,1G\nb,51,9,2G,1G\nc,52,8,1G,2G\nd,52,7,30M,30M", "chosen by traffic"},
		"no traffic":          {"name,lat,lon\na,50,8\nb,51,9\nc,52,8", "no traffic"},
		"one site":            {"name,lat,lon\na,50,8", "Connected"},
		"two hubs":            {"name,lat,lon,levels\na,50,8,Backbone\nb,51,9,Backbone\nc,52,8,\nd,52,9,Aggregation", "Connected"},
		"huge traffic":        {"name,lat,lon,out,in\na,50,8,3T,3T\nb,51,9,3T,3T\nc,-30,150,3T,3T", "examples"},
		"no coordinates":      {"name,out,in\na,1G,1G\nb,1G,1G\nc,1G,1G\nd,1G,1G\ne,1G,1G\nf,1G,1G\ng,1G,1G", "without coordinates"},
		"some unplaced":       {"name,lat,lon,levels\na,,,Backbone\nb,,,Backbone\nc,52,8,Backbone\nd,52,9,\ne,,,", "without coordinates"},
		"pinned parents":      {"name,lat,lon,parent\na,50,8,\nb,51,9,\nc,52,8,\nd,52,9,a\ne,53,9,d", "examples"},
		"named routers":       {"name,lat,lon,levels,routers\na,50,8,Backbone,mx204\nb,51,9,Aggregation,core\nc,52,8,Backbone,edge", "examples"},
		"downloads":           {"Town,Lat,Lon,Role,Peak down (Gbps),Peak up (Gbps)\na,50,8,Core,80,9\nb,51,9,Core,70,9\nc,52,8,Core,60,8\nd,52,7,Metro,9,1\ne,53,7,Access,5,1", "Internet"},
		"only downloads":      {"name,lat,lon,in\na,50,8,9G\nb,51,9,2G\nc,52,8,1G", "100%"},
		"unplaced and pinned": {"name,lat,lon,parent\na,50,8,\nb,51,9,\nc,52,8,\nd,,,a", "without coordinates"},
		"awkward names":       {"name;lat;lon\nno;50,5;8\n\"a\n  solver: b\";51;9\n\"x: #y\";52;8\n1e3;52;9", "examples"},
	} {
		t.Run(name, func(t *testing.T) {
			yaml, notes := starterFor(c.csv)
			if !slices.ContainsFunc(notes, func(note string) bool { return strings.Contains(note, c.note) }) {
				t.Errorf("the notes %q lack %q", notes, c.note)
			}
			if _, err := solver.Solve(t.Context(), load(yaml).Problem, solver.Options{Threads: 1, WorkLimit: 50, TargetGapPercent: 1000}); err != nil {
				t.Errorf("%v:\n%s", err, yaml)
			}
		})
	}
}

func TestASiteWithoutCoordinatesGetsNoFreeLinks(t *testing.T) {
	spec, _ := Spec(sitesOf("name,lat,lon,out,in\na,52.5,13.4,1G,1G\nb,53.6,10,1G,1G\nc,48.1,11.6,1G,1G\nnowhere,,,1G,1G"))
	if may(spec.Locations[3], v1alpha1.LevelBackbone) || len(spec.Links) != 3 {
		t.Errorf("it has the levels %v and the links %+v", spec.Locations[3].Levels, spec.Links)
	}
	for _, link := range spec.Links {
		if link.Km == nil || *link.Km < plan.KmBetween(spec.Locations[1], spec.Locations[2]) {
			t.Errorf("%+v is shorter than the network is wide", link)
		}
	}
	if b := spec.Backbone; b.Routing != v1alpha1.ECMP || b.Survivability != v1alpha1.Protected || spec.Access.Uplinks != 2 {
		t.Errorf("the rules are %+v and %+v", b, spec.Access)
	}
}

func TestCandidatesAreBusyAndApart(t *testing.T) {
	sites := sitesOf("name,lat,lon,out,in\ncity,50,8,9G,9G\nsuburb,50,8.01,5G,5G\nfar town,54,12,1G,1G\nvillage,52,10,1M,1M")
	if got := busyAndApart(sites, 2); !slices.Equal(got, []int{0, 2}) {
		t.Errorf("got %v, want the city and the far town", got)
	}
}

func TestCommentsAreInPlaceAndTheExamplesAreValid(t *testing.T) {
	yaml, _ := starterFor("name,out,in\none-site,1G,5G\nanother,1G,5G\nthird,1G,5G")
	for key, explanation := range explanations {
		if last := explanation[strings.LastIndexByte(explanation, '\n')+1:]; !strings.Contains(yaml, "# "+last+"\n"+key) {
			t.Errorf("no comment above %q in\n%s", key, yaml)
		}
	}
	examples := regexp.MustCompile(`(?m)^  # ([a-z ])`).ReplaceAllString(furtherFields, "  $1")
	spec := load(strings.Replace(yaml, furtherFields, examples, 1)).Plan.Spec
	if len(spec.Demands) != 1 || spec.Traffic.Measurements == nil {
		t.Errorf("the examples give %+v and %+v", spec.Demands, spec.Traffic)
	}
}
