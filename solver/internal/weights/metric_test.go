package weights

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/installed"
	"github.com/netplanner/netplanner/solver/internal/routing"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

// eachTinyNetwork visits installed networks with every feature that bears on loads.
func eachTinyNetwork(t *testing.T, visit func(seed int, n *Network, random *rand.Rand)) {
	for seed := range 300 {
		p := testplan.With(seed, testplan.FeaturesOf(seed)|testplan.Utilization|testplan.ECMP|testplan.PerDirection)
		d, faults := installed.Design(p)
		if len(faults) > 0 {
			t.Fatal(faults)
		}
		e := verify.Design(p, d)
		if !slices.ContainsFunc(e.Faults, func(f model.Fault) bool { return f.Kind == model.Disconnected }) {
			visit(seed, NewNetwork(p, d, e, nil), rand.New(rand.NewPCG(uint64(seed), 1)))
		}
	}
}

func randomSurvey(n *Network, random *rand.Rand) ([]int32, *survey) {
	weights := make([]int32, n.arcs())
	for arc := range weights {
		weights[arc] = 1 + random.Int32N(3)
	}
	return weights, n.survey(routing.NewIncremental(n.graph, n.exits), weights, func() bool { return true })
}

func TestABackboneWithoutLinksLeavesNoWeightsToSearch(t *testing.T) {
	p := testplan.Plain(1, 0)
	p.Objective, p.Survivability, p.Installed.Routers = model.MinUtilization, model.Connected, []model.InstalledRouter{{}}
	d, faults := installed.Design(p)
	if len(faults) > 0 {
		t.Fatal(faults)
	}
	if NewNetwork(p, d, verify.Design(p, d), nil).Fixed() == nil {
		t.Error("the weights are not fixed")
	}
}

func TestSurveyAgreesWithTheVerifier(t *testing.T) {
	moving := 0
	eachTinyNetwork(t, func(seed int, n *Network, random *rand.Rand) {
		weights, s := randomSurvey(n, random)
		if want := verify.Design(n.problem, n.Design(weights)).Utilization; math.Abs(s.peak-want) > 1e-9*want {
			t.Errorf("seed %d: the peak is %v, not %v", seed, want, s.peak)
		}
		routes := routing.NewIncremental(n.graph, n.exits)
		for index, want := range s.peaks {
			at := n.scenarioAt(index)
			routes.Reset(n.failures[at.failure].without(weights), n.demandIn(at))
			if got := n.peak(routes.Loads); got != want {
				t.Errorf("seed %d: %+v gives %v afresh, and %v in a survey", seed, at, got, want)
			}
			if n.failures[at.failure].shifts != nil {
				moving++
			}
		}
	})
	if moving == 0 {
		t.Error("no failure moved a location")
	}
}

// Whatever an engine returns, the bound made of it must hold for every routing.
func TestAnyLengthsGiveAValidBound(t *testing.T) {
	odd := []float64{math.NaN(), math.Inf(1), -1, 0, 0, 1e-320, 1e308, 1, 1, 1}
	useful := 0
	eachTinyNetwork(t, func(seed int, n *Network, random *rand.Rand) {
		_, s := randomSurvey(n, random)
		for index, peak := range s.peaks {
			lengths := make([]float64, n.arcs())
			for arc := range lengths {
				lengths[arc] = random.Float64()
				if random.IntN(3) == 0 {
					lengths[arc] = odd[random.IntN(len(odd))]
				}
			}
			f := n.newFlowProblem(n.scenarioAt(index))
			bound := f.certify(lengths)
			f.packedSides(func(inside []bool) bool {
				packed, _ := f.pack(inside, 0)
				bound = max(bound, packed)
				return true
			})
			if !(bound <= peak) {
				t.Errorf("seed %d: %v give %v, above a routing's %v", seed, lengths, bound, peak)
			}
			if bound > 0 {
				useful++
			}
		}
	})
	if useful < 300 {
		t.Errorf("only %d bounds were above 0", useful)
	}
}

// The multipliers certify all of the program's optimum, which the balancer approaches from above.
func TestBoundIsThatOfSplitFlows(t *testing.T) {
	always := func(int64) bool { return true }
	eachTinyNetwork(t, func(seed int, n *Network, random *rand.Rand) {
		f := n.newFlowProblem(n.scenarioAt(random.IntN(n.scenarios())))
		b := f.balance(40, 0, always)
		if b.peak == 0 {
			return
		}
		lengths, optimum := b.contracted(n.nodes()).solve(always)
		if bound := f.certify(lengths); math.Abs(bound-optimum) > optimalGap*optimum || bound > b.peak || bound < b.peak*0.85 {
			t.Errorf("seed %d: the bound is %v, the optimum %v, and a split flow reaches %v", seed, bound, optimum, b.peak)
		}
	})
}
