package cli

import (
	"context"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/netplanner/netplanner/solver"
)

func tuned(t *testing.T, plan string, args ...string) outcome {
	t.Helper()
	return netplanner(t.Context(), plan, append([]string{"solve", "-f", "-", "--threads", "1", "--work-limit", "3"}, args...)...)
}

func TestSolveTunesWeights(t *testing.T) {
	plan := sampleText(t, "weights")
	tuned(t, plan).expect(t, 0, "OLD WEIGHT", "CHANGES AT MOST", "Utilisation before  92.1%", "utilisation ", "bound 57.81%")
	solved := tuned(t, plan, "-o", "json").expect(t, 0)
	r := parsed(t, solved)
	u := r.Utilization
	if gap := solver.GapPercent(u.Percent, u.LowerBoundPercent); u.Percent > 65 || r.LowerBound != 0 || *r.GapPercent != gap || len(r.Overloads) > 0 {
		t.Errorf("got %+v with the gap %v", u, *r.GapPercent)
	}
	if len(u.Steps) != len(r.Changes) || math.Abs(*u.Steps[len(u.Steps)-1].Percent-u.Percent) > 0.001 {
		t.Errorf("the steps %+v do not make the changes %v", u.Steps, r.Changes)
	}
	path := saved(t, solved.stdout)
	netplanner(t.Context(), plan, "verify", "-f", "-", "--result", path).expect(t, 0, "Utilisation")
	tuned(t, plan, "--previous", path, "--min-savings", "15").expect(t, 0, "with the weights in service")

	boast := saved(t, strings.Replace(solved.stdout, `"percent": `, `"percent": 1`, 1))
	netplanner(t.Context(), plan, "verify", "-f", "-", "--result", boast).expect(t, 3, "states a utilisation of")
}

func TestAnOverloadThatNoWeightsCureStillExitsWell(t *testing.T) {
	plan := strings.Replace(sampleText(t, "weights"), "maxUtilizationPercent: 90", "traffic: {growthPercent: 80}", 1)
	tuned(t, plan).expect(t, 0, "Hardware is needed", "312 Gbit/s must leave hamburg, berlin across a cut of 3 links", "with 300 Gbit/s")
}

func TestTuningWithoutInstalledWeightsIsInvalidInput(t *testing.T) {
	plan := strings.Replace(sampleText(t, "weights"), ", ospfWeight: 10", "", 1)
	tuned(t, plan).expect(t, 3, "installed.links[0]", "ospfWeight")
}

const squarePlan = `
apiVersion: netplanner.dev/v1alpha1
kind: NetworkPlan
metadata: {name: square}
spec:
  locations: [{name: a, levels: [Backbone]}, {name: b, levels: [Backbone]}, {name: c, levels: [Backbone]}, {name: d, levels: [Backbone]}]
  candidateLinks: {listedOnly: true}
  hardware: {routers: [{name: r}], linkTypes: [{name: wave, capacity: 40M, fixedCost: 100, maxParallel: 60}]}
`

func TestPinnedWeightsThatTieNameECMP(t *testing.T) {
	plan := squarePlan + `  links:
    - {from: a, to: b, ospfWeight: 10, required: true}
    - {from: b, to: c, ospfWeight: 10, required: true}
    - {from: c, to: d, ospfWeight: 10, required: true}
    - {from: d, to: a, ospfWeight: 10, required: true}
`
	tuned(t, plan).expect(t, 4, "from c to a tie at weight 20", "ECMP")
	tuned(t, plan+"  backbone: {routing: ECMP}\n").expect(t, 0)
}

func TestAPairThatNoLinkCarriesIsNamed(t *testing.T) {
	plan := squarePlan + `  links: [{from: a, to: b}, {from: b, to: c}, {from: c, to: d}, {from: d, to: a}]
  demands: [{from: a, to: c, rate: 3.9G}]
`
	tuned(t, plan).expect(t, 4, "3.9 Gbit/s from a to c must take one path", "2.4 Gbit/s")
	tuned(t, plan+"  backbone: {routing: ECMP}\n").expect(t, 0)
}

func TestASignalEndsEvenAReplan(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	stuck := func(context.Context, *solver.Problem, solver.Options) (*solver.Solution, error) {
		interrupt()
		<-t.Context().Done()
		return nil, t.Context().Err()
	}
	if _, err := solveOnTime(ctx, stuck, &solver.Problem{}, solver.Options{Previous: &solver.Design{}}, time.Hour); err == nil {
		t.Error("there is a solution")
	}
}
