package plan

import (
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/internal/textfile/savedas"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

const baseSpec = `
locations: [{name: a, levels: [Backbone]}, {name: b, levels: [Backbone, Access]}, {name: c}]
hardware: {routers: [{name: r}], linkTypes: [{name: t, capacity: 1G}]}`

// planWith returns the base plan with some of the spec's top-level fields replaced.
func planWith(t *testing.T, fields string) *v1alpha1.NetworkPlan {
	t.Helper()
	merged := map[string]any{}
	for _, text := range []string{baseSpec, fields} {
		if err := yaml.Unmarshal([]byte(text), &merged); err != nil {
			t.Fatal(err)
		}
	}
	data, _ := yaml.Marshal(merged)
	plan := &v1alpha1.NetworkPlan{}
	if err := yaml.UnmarshalStrict(data, &plan.Spec); err != nil {
		t.Fatal(err)
	}
	return plan
}

func mustLoad(t *testing.T, in Input) *Loaded {
	t.Helper()
	loaded, err := Load(in)
	if err == nil {
		err = loaded.Problem.Check()
	}
	if err != nil {
		t.Fatal(err)
	}
	return loaded
}

func wantError(t *testing.T, what string, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("%s\ngot error %v\nwant one with %s", what, err, part)
	}
}

func configMap(name string, labels map[string]string, text string) *corev1.ConfigMap {
	cm := &corev1.ConfigMap{Data: map[string]string{"k": text}}
	cm.Name, cm.Labels = name, labels
	return cm
}

func TestDefaults(t *testing.T) {
	loaded := mustLoad(t, Input{Plan: planWith(t, "")})
	backbone, access, unlimited := model.LevelsOf(model.Backbone), model.LevelsOf(model.Access), model.NodeLimits{Max: model.Unlimited}
	want := &solver.Problem{
		Locations: []model.Location{{Name: "a", Levels: backbone}, {Name: "b", Levels: backbone | access}, {Name: "c", Levels: access}},
		Routers:   []model.Router{{Name: "r", Levels: backbone, Capacity: math.Inf(1), MaxChildren: model.Unlimited, MaxBackboneLinks: model.Unlimited}},
		LinkTypes: []model.LinkType{{Name: "t", Capacity: 1e9, Levels: model.AllLevels, MaxKm: math.Inf(1), MaxParallel: 1}},
		Traffic:   model.Traffic{Send: []float64{0, 0, 0}, Receive: []float64{0, 0, 0}, Pairs: []model.Demand{}},
		Nearest:   10, MaxUtilization: 1, FailureUtilization: 1, Backbone: unlimited, Aggregation: unlimited, Survivability: model.Biconnected,
	}
	settings := Settings{
		Options:   solver.Options{Method: solver.BranchAndCut, TargetGapPercent: 0.1, Seed: 1, MinSavingsPercent: 1},
		TimeLimit: 5 * time.Minute, Workers: 1, Debounce: 30 * time.Second, MinInterval: 10 * time.Minute, ThresholdPercent: 5,
	}
	if diff := cmp.Diff(want, loaded.Problem) + cmp.Diff(settings, loaded.Settings); diff != "" {
		t.Error(diff)
	}
}

func TestZeroAndEmptyAreNotMissing(t *testing.T) {
	loaded := mustLoad(t, Input{Plan: planWith(t, `
locations: [{name: a, latitude: 0, longitude: 0, routers: []}, {name: b}, {name: c}]
hardware: {routers: [{name: r, maxChildren: 0, capacity: 0}], linkTypes: [{name: t, capacity: 10000000000, maxKm: 0}]}
links: [{from: a, to: b, km: 0, options: [{type: t, cost: 0}]}, {from: a, to: c, options: []}]
aggregation: {maxNodes: 0}
solver: {targetGapPercent: 0, seed: 0}
replan: {debounce: 0s, minInterval: 1d12h, thresholdPercent: 0, minSavingsPercent: 0}`)})
	p := loaded.Problem
	links := []model.Link{{A: 0, B: 1, Km: ptr.To(0.0), Offers: []model.Offer{{Cost: ptr.To(0.0)}}}, {A: 0, B: 2, Offers: []model.Offer{}}}
	settings := Settings{Options: solver.Options{Method: solver.BranchAndCut}, TimeLimit: 5 * time.Minute, Workers: 1, MinInterval: 36 * time.Hour}
	if diff := cmp.Diff(links, p.Links) + cmp.Diff(settings, loaded.Settings); diff != "" {
		t.Error(diff)
	}
	if !p.Locations[0].HasCoordinates || p.Locations[0].Routers == nil || p.Routers[0].MaxChildren != 0 || p.Routers[0].Capacity != 0 ||
		p.LinkTypes[0].MaxKm != 0 || p.LinkTypes[0].Capacity != 1e10 || p.Aggregation.Max != 0 {
		t.Errorf("got %+v", p)
	}
}

func TestFaultsNameTheFieldAndTheCause(t *testing.T) {
	types := func(linkType string) string { return "hardware: {routers: [{name: r}], linkTypes: [" + linkType + "]}" }
	for _, c := range [][2]string{
		{"locations: []", "spec.locations: the plan needs at least one"},
		{"locations: [{name: a}, {name: a}]", `spec.locations[1].name: "a" is already the name of location 0`},
		{"locations: [{name: a, latitude: 1, longitude: 1}, {name: a, latitude: 1, longitude: 1}]", "already the name"},
		{"locations: [{name: a, latitude: 1, longitude: 1}, {name: a, latitude: 2, longitude: 1}]", "already the name"},
		{"locations: [{name: a, latitude: 1, longitude: 1, levels: [Backbone]}, {name: a, latitude: 1.01, longitude: 1}]", "already the name"},
		{"locations: [{name: a, aliases: [b]}, {name: b}]", `spec.locations[0].aliases[0]: "b" already stands for "b"`},
		{"locations: [{name: a, latitude: 1}]", "needs both latitude and longitude"},
		{"locations: [{name: a, routers: [R]}]", `spec.locations[0].routers[0]: no router is named "R"; did you mean "r"?`},
		{"locations: [{name: a, parent: a}]", "its own parent"},
		{"locations: [{name: a, traffic: {out: lots}}]", `spec.locations[0].traffic.out: "lots" is not a rate`},
		{"locations: [{name: a, traffic: {out: 1M}}, {name: b}]", `"a" sends traffic, but no location receives`},
		{"locations: [{name: a, traffic: {out: 1M, in: 1M}}, {name: b, traffic: {out: 9M, in: 9M}}]", `spec.locations[1].traffic: "b" sends 9 Mbit/s`},
		{types("{name: t, capacity: 0}"), "spec.hardware.linkTypes[0].capacity: must be above 0"},
		{types("{name: t, capacity: 1, distanceCost: [{perKm: 1}, {upToKm: 5}]}"), "distanceCost[0].upToKm: only the last band"},
		{types("{name: t, capacity: 1, distanceCost: [{upToKm: 5}, {upToKm: 5}]}"), "distanceCost[1].upToKm: 5 is not past"},
		{"links: [{from: a, to: b}, {from: b, to: a}]", `spec.links[1]: "b" and "a" are already joined by spec.links[0]`},
		{"links: [{from: a, to: b, required: true, forbidden: true}]", "both required and forbidden"},
		{"links: [{from: a, to: b, options: [{type: t}, {type: t}]}]", "offered twice"},
		{"demands: [{from: a, to: a, rate: 1}]", `spec.demands[0]: from and to are both "a"`},
		{"demands: [{from: a, to: x, rate: -1}]", "spec.demands[0].to: no location is named \"x\"\nspec.demands[0].rate: \"-1\" is negative"},
		{"demands: [" + strings.Repeat("{from: a, to: x, rate: 1},", 25) + "]", "\nand 15 more"},
		{"backbone: {minNodes: 4, maxNodes: 3}", "spec.backbone.minNodes: 4 is above maxNodes"},
		{"sharedRisks: [{name: duct, links: [{from: a, to: x}]}]", "spec.sharedRisks[0].links[0].to"},
		{"installed: {routers: [{location: a, router: r}, {location: a, router: r}]}", "already has an installed router"},
		{"installed: {links: [{from: a, to: b, type: x}]}", "spec.installed.links[0].type: no link type"},
		{"solver: {timeLimit: 0s}", "spec.solver.timeLimit: must be longer than 0"},
		{"replan: {debounce: 99999999999h}", `spec.replan.debounce: "99999999999h" is not a duration`},
		{"solver: {resources: {requests: {cpu: 2}, limits: {cpu: 500m}}}", "requests[cpu]: 2 is above the limit of 500m"},
		{"traffic: {measurements: {selector: {matchExpressions: [{key: a, operator: Like}]}}}", "spec.traffic.measurements.selector"},
		{"traffic: {measurements: {configMaps: [gone]}}", `configMaps[0]: ConfigMap "gone" was not given`},
		{"traffic: {measurements: {selector: {matchLabels: {a: b}}}}", "no ConfigMap matches"},
		{"locationsFrom: {configMap: gone}", `ConfigMap "gone" is missing`},
	} {
		_, err := Load(Input{Plan: planWith(t, c[0])})
		wantError(t, c[0], err, c[1])
	}
}

func between(t model.Traffic, from, to int) float64 {
	bps := t.Send[from] * t.Receive[to]
	for _, d := range t.Pairs {
		if d.From == from && d.To == to {
			bps += d.Rate
		}
	}
	return bps
}

func TestMeasuredPairsCountAsTheLargerAndThenGrow(t *testing.T) {
	plan := planWith(t, `
locations: [{name: a, traffic: {out: 20, in: 20}}, {name: b, traffic: {out: 20, in: 20}}, {name: c, traffic: {out: 20, in: 20}}]
demands: [{from: a, to: b, rate: 2}, {from: a, to: b, rate: 3}, {from: b, to: a, rate: 5}]
traffic: {growthPercent: 100, measurements: {selector: {matchLabels: {traffic: x}}, configMaps: [named]}}`)
	plan.Namespace = "here"
	selected := map[string]string{"traffic": "x"}
	elsewhere, packed := configMap("elsewhere", selected, "from,to,bps\nc,b,99"), configMap("packed", selected, "from,to,bps\nb,a,40")
	elsewhere.Namespace = "there"
	packed.BinaryData = map[string][]byte{"z": savedas.Gzip([]byte("from,to,bps\na,c,4"))}
	traffic := mustLoad(t, Input{
		Plan:       plan,
		ConfigMaps: []*corev1.ConfigMap{configMap("named", nil, "from,to,bps\na,b,12"), packed, elsewhere, configMap("other", nil, "junk")},
		Traffic:    []textfile.File{{Data: []byte("from,to,bps\nc,a,25")}},
	}).Problem.Traffic
	for pair, want := range map[[2]int]float64{{0, 1}: 30, {1, 0}: 80, {0, 2}: 20, {2, 0}: 50, {2, 1}: 20} {
		if got := between(traffic, pair[0], pair[1]); math.Abs(got-want) > 1e-9 {
			t.Errorf("%v carries %v; want %v", pair, got, want)
		}
	}
}

func TestNeighboursOfOneNameAreJoined(t *testing.T) {
	loaded := mustLoad(t, Input{Plan: planWith(t, `
locations:
- {name: campus, latitude: 50, longitude: 8, traffic: {out: 1M}}
- {name: hub, levels: [Backbone], traffic: {in: 3M}}
- {name: campus, latitude: 50.05, longitude: 8, traffic: {out: 2M}}`)})
	p := loaded.Problem
	if len(p.Locations) != 2 || p.Locations[0].Latitude != 50.05 || math.Abs(between(p.Traffic, 0, 1)-3e6) > 1e-3 ||
		len(loaded.Notes) != 1 || !strings.HasSuffix(loaded.Notes[0], `"campus"`) {
		t.Errorf("got %+v with notes %q", p, loaded.Notes)
	}
}

func TestInstalledDesign(t *testing.T) {
	const routers = "installed:\n  routers: [{location: a, router: r}, {location: b, router: r}]\n  links: "
	design, err := mustLoad(t, Input{Plan: planWith(t, "links: [{from: b, to: a, ospfWeight: 7}]\n"+
		routers+"[{from: a, to: b, type: t}, {from: b, to: c, type: t, count: 2}]")}).InstalledDesign()
	node := model.Site{Level: model.Backbone, Parent: model.None}
	want := &solver.Design{
		Sites: []model.Site{node, node, {Router: model.None, Parent: 1, Uplink: model.Circuits{Count: 2}}},
		Links: []model.BackboneLink{{A: 0, B: 1, Circuits: model.Circuits{Count: 1}, Weight: 7}},
	}
	if diff := cmp.Diff(want, design); err != nil || diff != "" {
		t.Error(err, diff)
	}
	for links, want := range map[string]string{
		"[{from: a, to: b, type: t}]": "needs its ospfWeight to be evaluated\nspec.installed.links: no link attaches \"c\"",
	} {
		_, err := mustLoad(t, Input{Plan: planWith(t, routers+links)}).InstalledDesign()
		wantError(t, links, err, want)
	}
}

func TestAPlanTooLargeToSolveIsRefused(t *testing.T) {
	withHubs := func(hubs int, fields string) error {
		plan := planWith(t, fields)
		for i := range hubs {
			plan.Spec.Locations = append(plan.Spec.Locations, v1alpha1.Location{Name: strconv.Itoa(i), Levels: []v1alpha1.Level{v1alpha1.LevelBackbone}})
		}
		_, err := Load(Input{Plan: plan})
		return err
	}
	wantError(t, "all pairs", withHubs(3000, ""), "spec.candidateLinks: the plan has about 4536032 candidate links")
	wantError(t, "listed links", withHubs(6000, "candidateLinks: {listedOnly: true}"), "spec.locations: 6002 may be Backbone")
	if err := withHubs(3000, "candidateLinks: {listedOnly: true}"); err != nil {
		t.Error(err)
	}
}
