package cli

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const dualHomed = `
apiVersion: netplanner.dev/v1alpha1
kind: NetworkPlan
metadata: {name: dual}
spec:
  locations:
    - {name: leeds, levels: [Backbone]}
    - {name: sheffield, levels: [Backbone]}
    - {name: hull}
  demands: [{from: leeds, to: hull, rate: 5G}]
  backbone: {survivability: Connected}
  hardware:
    routers: [{name: r}]
    linkTypes: [{name: 10g, capacity: 10G, fixedCost: 1}, {name: 1g, capacity: 1G, fixedCost: 1}]
  installed:
    routers: [{location: leeds, router: r}, {location: sheffield, router: r}]
    links:
      - {from: leeds, to: sheffield, type: 10g, ospfWeight: 1}
      - {from: leeds, to: hull, type: 10g}
      - {from: hull, to: sheffield, type: 10g}
`

func TestAnInstalledSecondUplinkIsCheckedWhetherOrNotThePlanAsksForIt(t *testing.T) {
	verify := func(plan string) outcome { return netplanner(t.Context(), plan, "verify", "-f", "-") }
	verify(dualHomed).expect(t, 0, "installed at hull is checked as a backup", "  backup  sheffield", "The design is valid.")
	asked := strings.Replace(dualHomed, "{name: hull}", "{name: hull, uplinks: 2}", 1)
	if o := verify(asked).expect(t, 0, "  backup  sheffield"); o.stderr != "" {
		t.Error(o.stderr)
	}
	verify(strings.Replace(asked, "hull, to: sheffield, type: 10g", "hull, to: sheffield, type: 1g", 1)).
		expect(t, ExitInvalid, "after uplink hull - leeds fails, the backup from sheffield to hull is overloaded")
	solveBriefly(t, dualHomed, "-f", "-").expect(t, 0, "Warning: the design retires the second uplink of hull", "uplinks: 2")
}

// The released version wrote the results in testdata/released, and called both optimal. Today adding
// one circuit costs 4,000.
func TestResultsWithTheOldPriceOfOwnedCircuitsStillOpen(t *testing.T) {
	folder := filepath.Join("testdata", "released")
	plan := filepath.Join(folder, "plan.yaml")
	for name, note := range map[string]string{
		"bought-again.json": "its design costs 4,000, not 16,000, and its lower bound no longer holds",
		"replaced.json":     "its lower bound no longer holds",
	} {
		stored := filepath.Join(folder, name)
		open := func(command ...string) outcome {
			return netplanner(t.Context(), "", append(command, "-f", plan, "--result", stored)...).expect(t, 0, note)
		}
		open("verify").expect(t, 0, "The design is valid.")
		open("export", "links").expect(t, 0, "York")
		if page := open("report", "--out", "-").stdout; strings.Contains(strings.ToLower(page), "proven optimal") {
			t.Errorf("the report of %s shows its old proof", name)
		}
		solveBriefly(t, "", "-f", plan, "--previous", stored).expect(t, 0, note)
		data, err := os.ReadFile(stored)
		if err != nil {
			t.Fatal(err)
		}
		forged := strings.Replace(string(data), `"total": `, `"total": 1`, 1)
		netplanner(t.Context(), forged, "verify", "-f", plan, "--result", "-").expect(t, ExitInvalid, "the result states a cost")
	}
}

// cancelling is standard input that never ends, and on which a signal arrives.
type cancelling struct {
	cancel context.CancelFunc
	ended  <-chan struct{}
}

func (c cancelling) Read([]byte) (int, error) {
	c.cancel()
	<-c.ended
	return 0, io.EOF
}

func TestCommandsStopAtASignalWhileTheyWait(t *testing.T) {
	for _, args := range [][]string{{"verify", "-f", "-"}, {"report", "-f", "-", "--out", "-"}, {"export", "links", "-f", "-"}, {"diff", "-", "-"}} {
		ctx, cancel := context.WithCancel(t.Context())
		var stderr strings.Builder
		code := run(ctx, append([]string{"netplanner"}, args...), cancelling{cancel, t.Context().Done()}, io.Discard, &stderr)
		outcome{code: code, stderr: stderr.String()}.expect(t, ExitFailure, "error: interrupted")
	}
}

func TestTheBestKnownDesignsAreValid(t *testing.T) {
	shared := filepath.Join("..", "..", "..", "shared")
	designs, _ := filepath.Glob(filepath.Join(shared, "instances", "best-known", "*.json"))
	if len(designs) == 0 {
		t.Skip("no reference designs beside the project")
	}
	for _, design := range designs {
		args := []string{"verify", "--result", design, "-f", filepath.Join(shared, "instances", filepath.Base(design))}
		if _, err := os.Stat(args[4]); err != nil {
			continue
		}
		parts := []string{"The design is valid."}
		if strings.HasSuffix(design, "-each.json") {
			traffic, _ := filepath.Glob(filepath.Join(shared, "data", "traffic", "*.csv*"))
			args, parts = append(args, "--traffic", traffic[0]), append(parts, "Against Peak")
		}
		netplanner(t.Context(), "", args...).expect(t, 0, parts...)
	}
}
