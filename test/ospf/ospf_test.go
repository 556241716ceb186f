// Package ospf proves exported weights on real routing daemons.
package ospf

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/netplanner/netplanner/test/internal/harness"
)

const plan = "testdata/protected.yaml"

func TestRoutersForwardAsPlanned(t *testing.T) {
	requireNamespaces(t)
	t.Parallel()
	solved := harness.Netplanner(t, "solve", "-f", plan, "-o", "json")
	b := readBackbone(t, solved)
	result := harness.Write(t, filepath.Join(t.TempDir(), "result.json"), solved)
	interfaces := harness.Write(t, filepath.Join(t.TempDir(), "interfaces.csv"), b.interfaceMap())

	for dialect, d := range map[string]daemon{"bird": bird{}, "frr": frr{}} {
		t.Run(dialect, func(t *testing.T) {
			d.require(t)
			t.Parallel()
			planned, control := newLab(t, b), newLab(t, withEqualWeights(b))
			for r, name := range b.routers {
				exported := harness.Netplanner(t, "export", dialect, "-f", plan, "--result", result,
					"--interfaces", interfaces, "--loopback", "lo", "--router", name)
				d.start(planned, r, exported)
				d.start(control, r, cost.ReplaceAllString(exported, "cost 1"))
			}

			awaitAdjacencies(planned, d)
			awaitRoutes(planned, uniquePaths(t, b))

			cut := b.busiest()
			planned.cut(cut)
			awaitRoutes(planned, uniquePaths(t, b.without(cut)))

			// Had the weights left a tie, it would have shown: without them, the same lab has ties.
			tied := control.shortestPaths()
			if tied.ties() == 0 {
				t.Fatal("the plan is too simple: equal weights give unique paths too")
			}
			eventually(t, "equal weights give several next hops", func() string { return cmp.Diff(tied, control.nextHops()) })
		})
	}
}

var cost = regexp.MustCompile(`cost \d+`)

func withEqualWeights(b backbone) backbone {
	b.links = slices.Clone(b.links)
	for i := range b.links {
		b.links[i].weight, b.links[i].reverse = 1, 1
	}
	return b
}

func uniquePaths(t *testing.T, b backbone) routes {
	t.Helper()
	planned := b.shortestPaths()
	if planned.ties() > 0 {
		t.Fatalf("the planned weights leave ties: %v", planned)
	}
	return planned
}

func awaitAdjacencies(l *lab, d daemon) {
	l.t.Helper()
	eventually(l.t, "all adjacencies are full", func() string {
		full := 0
		for r := range l.routers {
			full += d.adjacencies(l, r)
		}
		if full != 2*len(l.links) {
			return fmt.Sprintf("%d of %d", full, 2*len(l.links))
		}
		return ""
	})
}

// awaitRoutes wants the kernels' routes to equal the planned ones and to stay so for longer than
// OSPF may hold back an announcement, which is five seconds. A passing match proves nothing.
func awaitRoutes(l *lab, planned routes) {
	l.t.Helper()
	since := time.Now()
	eventually(l.t, "every pair has the planned next hop and no other", func() string {
		if diff := cmp.Diff(planned, l.nextHops()); diff != "" {
			since = time.Now()
			return "(-planned +kernel)\n" + diff
		}
		if time.Since(since) < 6*time.Second {
			return "the routes have not held yet"
		}
		return ""
	})
	l.t.Logf("%d pairs forward as planned", len(planned))
}

// eventually polls until check has no complaint. Only a failing test waits out the deadline.
func eventually(t *testing.T, goal string, check func() (complaint string)) {
	t.Helper()
	deadline := time.Now().Add(3 * time.Minute)
	for pause := 20 * time.Millisecond; ; pause = min(2*pause, time.Second) {
		complaint := check()
		if complaint == "" {
			return
		}
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s: %s", goal, complaint)
		}
		time.Sleep(pause)
	}
}
