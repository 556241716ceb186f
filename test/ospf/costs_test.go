package ospf

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/test/internal/harness"
)

// BIRD and FRR alternate in one network that has passwords, timers and broadcast links of its own.
// A router that lost any of them would lose its neighbours of the other kind.
func TestCostsOnlyKeepsWhatTheUserConfigured(t *testing.T) {
	t.Parallel()
	design := solveECMP(t)
	bird{}.require(t)
	frr{}.require(t)
	l := newLab(t, design.backbone)
	runsBIRD := func(router int) bool { return router%2 == 1 }
	for r := range l.routers {
		if runsBIRD(r) {
			today := constantValue.ReplaceAllString(design.export(t, "bird", r, "--costs-only"), "= 1;")
			startBIRD(l, r, today, ownBIRDConfig(l.ports(r)))
		} else {
			startFRR(l, r, "ospfd")
			configureFRR(l, r, ownFRRConfig(l.ports(r)))
		}
	}
	before := withEqualWeights(l.backbone).shortestPaths()
	eventually(t, "the network runs on its own costs", func() string { return cmp.Diff(before, l.nextHops()) })
	if cmp.Equal(before, l.shortestPaths()) {
		t.Fatal("the plan is too simple: its weights change no route")
	}

	for r := range l.routers {
		if runsBIRD(r) {
			harness.Write(t, filepath.Join(l.folder(r), "exported.conf"), design.export(t, "bird", r, "--costs-only"))
			askBIRD(l, r, "configure")
		} else {
			configureFRR(l, r, design.export(t, "frr", r, "--costs-only"))
		}
	}
	awaitRoutes(l, l.shortestPaths())
	checkRoundTrip(l, 0)
	for r := range l.routers {
		var shown string
		kept := []string{"Hello timer: 2\n", "Dead timer: 20\n", "Type: broadcast\n"}
		if runsBIRD(r) {
			shown = askBIRD(l, r, `show ospf interface "`+l.ports(r)[0]+`"`)
		} else {
			shown, kept = askFRR(l, r, "show running-config"), []string{"hello-interval 2\n", "dead-interval 20\n", "authentication-key lab\n"}
		}
		for _, setting := range kept {
			if !strings.Contains(shown, setting) {
				t.Errorf("%s has lost %q:\n%s", l.routers[r], setting, shown)
			}
		}
	}
}

var constantValue = regexp.MustCompile(`= \d+;`)

func ownBIRDConfig(ports []string) string {
	text := "protocol ospf v2 own {\n  ipv4 { import all; export none; };\n  area 0 {\n    interface \"lo\" { stub yes; };\n"
	for _, name := range ports {
		text += fmt.Sprintf(`    interface "%s" { cost cost_%[1]s; type broadcast; hello 2; dead 20; wait 20; authentication simple; password "lab"; };
`, name)
	}
	return text + "  };\n}\n"
}

func ownFRRConfig(ports []string) string {
	text := "interface lo\n ip ospf area 0\n ip ospf passive\nexit\n"
	for _, name := range ports {
		text += "interface " + name + `
 ip ospf area 0
 ip ospf cost 1
 ip ospf hello-interval 2
 ip ospf dead-interval 20
 ip ospf authentication
 ip ospf authentication-key lab
exit
`
	}
	return text + "router ospf\nexit\n"
}
