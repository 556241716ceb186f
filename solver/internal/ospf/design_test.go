package ospf

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

// backbone returns a plan and a valid design for it, with large random weights.
func backbone(seed uint64, nodes int, survivability model.Survivability) (*model.Problem, *model.Design) {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &model.Problem{
		Routers:   []model.Router{{Levels: model.AllLevels, Capacity: math.Inf(1), MaxBackboneLinks: model.Unlimited}},
		LinkTypes: []model.LinkType{{Capacity: 1e9, Levels: model.AllLevels, MaxKm: math.Inf(1), MaxParallel: 1}},
		Backbone:  model.NodeLimits{Max: nodes}, Survivability: survivability, MaxUtilization: 1, FailureUtilization: 1,
	}
	d := &model.Design{}
	for u := range nodes {
		p.Locations = append(p.Locations, model.Location{Name: fmt.Sprint(u), Levels: model.LevelsOf(model.Backbone)})
		p.Traffic.Send, p.Traffic.Receive = append(p.Traffic.Send, float64(1+random.IntN(99))), append(p.Traffic.Receive, float64(1+random.IntN(99)))
		d.Sites = append(d.Sites, model.Site{Level: model.Backbone, Parent: model.None})
	}
	for _, l := range ringWithChords(random, nodes, nodes/2).Links {
		p.Links = append(p.Links, model.Link{A: l.A, B: l.B})
		d.Links = append(d.Links, model.BackboneLink{A: l.A, B: l.B, Circuits: model.Circuits{Count: 1}})
	}
	for !verify.Design(p, d).Valid() {
		for e := range d.Links {
			d.Links[e].Weight = 1 + random.IntN(model.MaxWeight)
		}
	}
	return p, d
}

func weightsOf(d *model.Design) (weights []int) {
	for _, l := range d.Links {
		weights = append(weights, l.Weight)
	}
	return weights
}

func requireSameRouting(t *testing.T, p *model.Problem, before, after *model.Design) {
	t.Helper()
	was, is := verify.Design(p, before), verify.Design(p, after)
	if !is.Valid() || is.Cost.Total > was.Cost.Total {
		t.Fatalf("faults %v, cost %v after %v", is.Faults, is.Cost.Total, was.Cost.Total)
	}
	if p.Survivability == model.Protected {
		was, is = verify.WithFailures(p, before), verify.WithFailures(p, after)
	}
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*a }
	if !slices.EqualFunc(was.Links, is.Links, func(a, b model.LinkUse) bool {
		return near(a.Forward, b.Forward) && near(a.Backward, b.Backward) && near(a.WorstLoad, b.WorstLoad)
	}) {
		t.Fatalf("the loads moved from %v to %v", was.Links, is.Links)
	}
}

func TestTidyShrinksWeightsAndKeepsTheRouting(t *testing.T) {
	for seed := range uint64(20) {
		p, d := backbone(seed, 4+int(seed), []model.Survivability{model.Biconnected, model.Protected}[seed%2])
		tidy := Tidy(t.Context(), instance.New(p), d)
		requireSameRouting(t, p, d, tidy)
		if most := slices.Max(weightsOf(tidy)); most > 2*len(d.Sites)*len(d.Sites) {
			t.Errorf("seed %d: weights up to %d on %d nodes", seed, most, len(d.Sites))
		}
	}
}

func TestTidyKeepsSplitsDirectionsAndExits(t *testing.T) {
	for seed := range uint64(24) {
		p, d := backbone(seed, 5+int(seed/4), []model.Survivability{model.Biconnected, model.Protected}[seed/4%2])
		p.Routing, p.Weights = model.Routing(seed%2), model.Weights(seed/2%2)
		p.Exits = []model.Exit{{Name: "internet", Locations: []int{0, 2, 3}}}
		for u := range p.Locations {
			p.Traffic.Exits = append(p.Traffic.Exits, model.ExitDemand{Location: u, Out: float64(1000 + 7*u), In: float64(9000 + 31*u)})
		}
		random, values := rand.New(rand.NewPCG(seed, 1)), map[model.Routing]int{model.UniquePaths: 600, model.ECMP: 3}[p.Routing]
		for valid := false; !valid; valid = verify.Design(p, d).Valid() {
			for e := range d.Links {
				d.Links[e].Weight = 100 * (1 + random.IntN(values))
				d.Links[e].ReverseWeight = 100 * (1 + random.IntN(values)) * int(p.Weights)
			}
		}
		tidy := Tidy(t.Context(), instance.New(p), d)
		requireSameRouting(t, p, d, tidy)
		if most := slices.Max(weightsOf(tidy)); most >= 100 {
			t.Errorf("seed %d: weights up to %d", seed, most)
		}
	}
}

func TestTidyKeepsPinnedAndInstalledWeights(t *testing.T) {
	p, d := backbone(1, 8, model.Protected)
	kept := d.Links[1]
	p.Links[0].PinnedWeight = d.Links[0].Weight
	p.Installed.Links = []model.InstalledLink{{A: kept.A, B: kept.B, Circuits: kept.Circuits, Weight: kept.Weight, WeightChangeCost: 5}}
	tidy := Tidy(t.Context(), instance.New(p), d)
	requireSameRouting(t, p, d, tidy)
	if got, was := weightsOf(tidy), weightsOf(d); !slices.Equal(got[:2], was[:2]) || slices.Equal(got, was) {
		t.Errorf("weights went from %v to %v", was, got)
	}
}

func TestResembleChangesOnlyTheWeightThatMust(t *testing.T) {
	for seed := range uint64(10) {
		p, d := backbone(seed, 12, model.Biconnected)
		in := instance.New(p)
		inService := weightsOf(Tidy(t.Context(), in, d))
		inService[3] = model.MaxWeight
		both := make([][2]int, len(inService))
		for e, w := range inService {
			both[e] = [2]int{w, w}
		}
		got := Resemble(t.Context(), in, d, both)
		requireSameRouting(t, p, d, got)
		changed := 0
		for e, w := range weightsOf(got) {
			if w != inService[e] {
				changed++
			}
		}
		if changed > 1 {
			t.Errorf("seed %d: %v became %v", seed, inService, weightsOf(got))
		}
	}
}

func BenchmarkTidy(b *testing.B) {
	for _, survivability := range []model.Survivability{model.Biconnected, model.Protected} {
		p, d := backbone(1, 60, survivability)
		in := instance.New(p)
		b.Run(survivability.String(), func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(slices.Max(weightsOf(Tidy(b.Context(), in, d)))), "heaviest")
			}
		})
	}
}
