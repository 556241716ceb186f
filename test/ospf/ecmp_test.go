package ospf

import (
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/test/internal/harness"
)

// ecmpDesign is the solved plan with ECMP, weights per direction, an exit and a site with two uplinks.
type ecmpDesign struct {
	backbone
	result, interfaces string
}

const (
	ecmpPlan = "testdata/ecmp.yaml"
	// ecmpNodes routers form the backbone, and each sends ecmpRate to each other.
	ecmpNodes, ecmpRate = 6, 100e6
)

func solveECMP(t *testing.T) ecmpDesign {
	t.Helper()
	requireNamespaces(t)
	solved := harness.Netplanner(t, "solve", "-f", ecmpPlan, "-o", "json", "--threads", "1")
	d := ecmpDesign{backbone: readBackbone(t, solved), result: harness.Write(t, filepath.Join(t.TempDir(), "result.json"), solved)}
	d.interfaces = harness.Write(t, filepath.Join(t.TempDir(), "interfaces.csv"), d.interfaceMap())
	planned := d.shortestPaths()
	if there, back := planned[d.pair(d.at("hub"), d.at("far"))], planned[d.pair(d.at("far"), d.at("hub"))]; len(there) < 3 || len(back) != 2 {
		t.Fatalf("the design is too simple: hub and far have the next hops %v and %v", there, back)
	}
	return d
}

func (d ecmpDesign) export(t *testing.T, dialect string, router int, flags ...string) string {
	t.Helper()
	return harness.Netplanner(t, append([]string{
		"export", dialect, "-f", ecmpPlan, "--result", d.result, "--interfaces", d.interfaces, "--uplinks", "--router", d.routers[router],
	}, flags...)...)
}

func TestRoutersSplitTrafficAsPlanned(t *testing.T) {
	t.Parallel()
	design := solveECMP(t)
	exits := []int{design.at("north"), design.at("middle")}
	for dialect, d := range map[string]daemon{"bird": bird{}, "frr": frr{}} {
		t.Run(dialect, func(t *testing.T) {
			d.require(t)
			t.Parallel()
			l := newLab(t, design.backbone)
			l.exits = exits
			for r := range l.routers {
				d.start(l, r, design.export(t, dialect, r, "--loopback", "lo", "--default-exit", "internet"))
			}
			awaitAdjacencies(l, d)
			awaitRoutes(l, l.shortestPaths(exits...))
			checkLoads(l)
			if dialect == "frr" {
				checkRoundTrip(l, 0)
			}

			primary := l.links[len(l.links)-2]
			l.cut(primary)
			awaitRoutes(l, l.without(primary).shortestPaths(exits...))
		})
	}
}

// checkLoads wants the kernels' next hops to give the loads that the result states.
func checkLoads(l *lab) {
	l.t.Helper()
	carried := l.carried(l.nextHops(), ecmpNodes, ecmpRate)
	for _, link := range l.links {
		forward, back := carried[[2]int{link.a, link.b}], carried[[2]int{link.b, link.a}]
		if math.Abs(forward-link.load) > 10 || math.Abs(back-link.reverseLoad) > 10 {
			l.t.Errorf("%s carries %.0f and %.0f, and the result says %.0f and %.0f", l.pair(link.a, link.b), forward, back, link.load, link.reverseLoad)
		}
	}
}

// checkRoundTrip imports the database of a router that runs FRR, as text and as JSON, and wants
// the weights that were exported.
func checkRoundTrip(l *lab, router int) {
	l.t.Helper()
	const highest = 65533
	want := map[string]int{}
	for _, link := range l.links {
		want[l.pair(link.a, link.b)], want[l.pair(link.b, link.a)] = min(link.weight, highest), min(link.reverse, highest)
	}
	names := "routerId,name\n"
	for r, name := range l.routers {
		names += loopback(r) + "," + name + "\n"
	}
	sites := harness.Write(l.t, filepath.Join(l.dir, "sites.csv"), names)
	for _, format := range []string{"", " json"} {
		// A cost that no path uses may still be on its way.
		eventually(l.t, "the imported weights are the exported ones", func() string {
			dump := askFRR(l, router, "show ip ospf database router"+format) + askFRR(l, router, "show ip ospf database network"+format)
			path := harness.Write(l.t, filepath.Join(l.dir, "dump.txt"), dump)
			imported := harness.Netplanner(l.t, "import", "ospf", path, "--sites", sites, "-o", "json")
			harness.Netplanner(l.t, "verify", "-f", harness.Write(l.t, filepath.Join(l.dir, "imported.json"), imported))
			return cmp.Diff(want, installedWeights(l, imported))
		})
	}
}

func installedWeights(l *lab, plan string) map[string]int {
	var parsed struct {
		Spec struct {
			Installed struct {
				Links []struct {
					From, To                      string
					OSPFWeight, ReverseOSPFWeight int
				}
			}
		}
	}
	harness.Must(l.t, json.Unmarshal([]byte(plan), &parsed))
	weights := map[string]int{}
	for _, link := range parsed.Spec.Installed.Links {
		if link.ReverseOSPFWeight == 0 {
			link.ReverseOSPFWeight = link.OSPFWeight
		}
		weights[fmt.Sprintf("%q to %q", link.From, link.To)] = link.OSPFWeight
		weights[fmt.Sprintf("%q to %q", link.To, link.From)] = link.ReverseOSPFWeight
	}
	return weights
}

// ports lists the interfaces of a router.
func (b backbone) ports(router int) []string {
	var ports []string
	for _, l := range b.links {
		if l.a == router || l.b == router {
			ports = append(ports, port(l.a+l.b-router))
		}
	}
	slices.Sort(ports)
	return ports
}

func TestISISRoutersSplitTrafficAsPlanned(t *testing.T) {
	t.Parallel()
	design := solveECMP(t)
	harness.Program(t, frrPrograms+"isisd")
	l := newLab(t, design.backbone)
	for r := range l.routers {
		startFRR(l, r, "isisd")
		// The address is the user's to set. The timers shorten the test.
		configureFRR(l, r, fmt.Sprintf("router isis 1\n net 49.0001.0000.0000.%04d.00\n lsp-gen-interval 1\nexit\n", r+1))
		exported := design.export(t, "frr", r, "--protocol", "isis", "--loopback", "lo")
		if strings.Contains(exported, "ospf") {
			t.Fatalf("OSPF in\n%s", exported)
		}
		configureFRR(l, r, exported)
	}
	awaitRoutes(l, l.shortestPaths())
	checkLoads(l)
}
