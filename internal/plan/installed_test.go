package plan

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	corev1 "k8s.io/api/core/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/solver/model"
)

func TestCircuitsOfOnePairAreABundle(t *testing.T) {
	const (
		hardware = "hardware: {routers: [{name: r}], linkTypes: [{name: t, capacity: 1G}, {name: u, capacity: 2G}]}\n"
		first    = hardware + "installed:\n  routers: [{location: a, router: r}, {location: b, router: r}]\n" +
			"  links: [{from: a, to: b, type: t, ospfWeight: 10, keepCost: 1, removeCost: 50}, "
	)
	loaded := mustLoad(t, Input{Plan: planWith(t, first+"{from: b, to: a, type: t, ospfWeight: 10, keepCost: 1, removeCost: 50}]")})
	want := []model.InstalledLink{{B: 1, Circuits: model.Circuits{Count: 2}, Weight: 10, KeepCost: 2, RemoveCost: 100}}
	if diff := cmp.Diff(want, loaded.Problem.Installed.Links); diff != "" {
		t.Error(diff)
	}
	for second, want := range map[string]string{
		"{from: a, to: b, type: u, ospfWeight: 10}]": "spec.installed.links[1]: joins the same locations as spec.installed.links[0], but the types differ",
		"{from: a, to: b, type: t, ospfWeight: 11}]": "one entry with a count",
	} {
		_, err := Load(Input{Plan: planWith(t, first+second)})
		wantError(t, second, err, want)
	}
	const unweighted = "installed:\n  routers: [{location: a, router: r}, {location: b, router: r}]\n" +
		"  links: [{from: c, to: b, type: t}, {from: c, to: b, type: t}, {from: a, to: b, type: t}]"
	_, err := mustLoad(t, Input{Plan: planWith(t, unweighted)}).InstalledDesign()
	wantError(t, "an entry after a bundle", err, "spec.installed.links[2]: a backbone link needs")
}

func inventoryOf(entries map[string]string) *corev1.ConfigMap {
	cm := &corev1.ConfigMap{Data: entries}
	cm.Name = "inventory"
	return cm
}

func TestInstalledFromFollowsWhatIsInline(t *testing.T) {
	spec := &planWith(t, "installedFrom: {configMap: inventory, unit: gbps}\nlinks: [{from: b, to: a, km: 5}]\n"+
		"installed: {routers: [{location: a, router: r}]}").Spec
	before := spec.DeepCopy()
	resolved, notes, err := ResolveInstalled(spec, inventoryOf(map[string]string{
		"links.csv":   "from,to,capacity,ospfWeight,km,secret\na,b,1,7,9,x\nb,c,1,,3,x\nb,c,1,,4,x\n",
		"routers.csv": "location,router,level,keepCost\nb,r,backbone,12\n",
	}), Discreet)
	if err != nil {
		t.Fatal(err)
	}
	want := before.DeepCopy()
	want.InstalledFrom = nil
	want.Links = append(want.Links, v1alpha1.Link{From: "b", To: "c", Km: new(4.0)})
	want.Installed.Routers = append(want.Installed.Routers, v1alpha1.InstalledRouter{Location: "b", Router: "r", Level: v1alpha1.LevelBackbone, KeepCost: 12})
	want.Installed.Links = []v1alpha1.InstalledLink{{From: "a", To: "b", Type: "t", OSPFWeight: 7}, {From: "b", To: "c", Type: "t", Count: 2}}
	if diff := cmp.Diff(want, resolved) + cmp.Diff(before, spec); diff != "" {
		t.Error(diff)
	}
	if said := strings.Join(notes, "\n"); !strings.Contains(said, "not read: 6") || strings.Contains(said, "secret") {
		t.Error(said)
	}
}

func TestFaultsInInstalledFromRepeatNoContent(t *testing.T) {
	spec := &planWith(t, "installedFrom: {configMap: inventory}").Spec
	for text, want := range map[string]string{
		"secret,x\n1,2":                                "expected a header with from, to",
		"from,to,type\na,secret,t":                     "line 2: the value under to is not a location",
		"from,to,type\na,b,secret":                     "is not in spec.hardware.linkTypes",
		"from,to,capacity\na,b,secret":                 "line 2, column 3",
		"from,to,capacity\na,b,7G":                     "0 of spec.hardware.linkTypes have this capacity",
		"from,to,type,capacity\na,b,t,2G":              "not that of one circuit",
		"from,to,km\na,b,1":                            "neither a type nor a capacity",
		"from,to,type,weight,reverseWeight\na,b,t,1,2": "PerDirection",
		"location,router\nsecret,r":                    "is not a location",
		"location,router\na,secret":                    "is not in spec.hardware.routers",
		"location,router\na,r\na,r":                    "line 3: the value under location already has",
		"location,router,level\na,r,secret":            "neither Backbone nor Aggregation",
	} {
		_, _, err := ResolveInstalled(spec, inventoryOf(map[string]string{"sheet": text}), Discreet)
		wantError(t, text, err, want)
		if err != nil && strings.Contains(err.Error(), "secret") {
			t.Errorf("%q repeats the content", err)
		}
	}
	_, _, err := ResolveInstalled(spec, nil, Discreet)
	wantError(t, "no ConfigMap", err, `spec.installedFrom.configMap: ConfigMap "inventory" is missing`)
}
