package search

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/internal/verify"
	"github.com/netplanner/netplanner/solver/model"
)

// start returns a searcher whose board fails the test on any invalid offer.
func start(t testing.TB, p *model.Problem, seed int64) (*Searcher, *incumbent.Incumbent) {
	board := incumbent.New(func(d *model.Design) *model.Evaluation {
		evaluation := verify.Design(p, d)
		if !evaluation.Valid() {
			t.Errorf("an offer has faults: %v", evaluation.Faults)
		}
		return evaluation
	}, nil)
	return New(instance.New(p), board, seed), board
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-7*(1+math.Abs(a)+math.Abs(b)) }

func TestTinyPlansReachTheirOptimum(t *testing.T) {
	t.Run("plain", func(t *testing.T) { reachOptima(t, testplan.Random, 300, 1) })
	t.Run("today", func(t *testing.T) { reachOptima(t, testplan.Today, 120, 3) })
}

func reachOptima(t *testing.T, planOf func(seed int) *model.Problem, plans, missedPercent int) {
	feasible, missed := 0, 0
	for seed := range plans {
		p := planOf(seed)
		_, optimum := testplan.Optimum(p)
		s, board := start(t, p, 1)
		s.work(t.Context(), workPerLook)
		if math.IsInf(optimum, 1) {
			continue
		}
		_, cost := board.Best()
		for step := 0; step < 200 && (math.IsInf(cost, 1) || !near(cost, optimum)); step++ {
			s.work(t.Context(), workPerLook)
			_, cost = board.Best()
		}
		if feasible++; math.IsInf(cost, 1) {
			t.Errorf("plan %d: no design, though one costs %v", seed, optimum)
		} else if !near(cost, optimum) {
			t.Logf("plan %d: cost %v, optimum %v", seed, cost, optimum)
			missed++
		}
	}
	if missed > feasible*missedPercent/100 {
		t.Errorf("%d of %d plans missed their optimum", missed, feasible)
	}
}

func TestASeedRepeatsExactly(t *testing.T) {
	var designs [2]*model.Design
	for i := range designs {
		s, board := start(t, busy(model.Biconnected, false), 7)
		for range 3 {
			s.Step(t.Context())
		}
		designs[i], _ = board.Best()
	}
	if designs[0] == nil || !reflect.DeepEqual(designs[0], designs[1]) {
		t.Errorf("got %v and then %v", designs[0], designs[1])
	}
}

func TestAnEndedContextStopsTheWork(t *testing.T) {
	s, _ := start(t, busy(model.Biconnected, false), 1)
	s.Step(t.Context())
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	before := s.w.work
	if s.Step(ctx); s.w.work != before {
		t.Error("the search went on")
	}
}

func TestAGoodHintAndAnothersDesignAreTakenUp(t *testing.T) {
	p := busy(model.Biconnected, false)
	long, longBoard := start(t, p, 1)
	for range 20 {
		long.Step(t.Context())
	}
	good, cost := longBoard.Best()

	hinted, board := start(t, p, 2)
	hinted.Suggest(HintOf(good))
	hinted.Step(t.Context())
	if _, got := board.Best(); got > cost && !near(got, cost) {
		t.Errorf("a hint that costs %v led to %v", cost, got)
	}

	second := New(instance.New(p), longBoard, 3)
	second.Step(t.Context())
	if got := second.elite[0].score.cost; got > cost && !near(got, cost) {
		t.Errorf("the board has %v, but the searcher only %v", cost, got)
	}
}

func TestSenselessHintsAreRepaired(t *testing.T) {
	for seed := range 100 {
		p := testplan.Random(seed)
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		some := func() []int {
			picked := make([]int, random.IntN(len(p.Locations)+3))
			for i := range picked {
				picked[i] = random.IntN(len(p.Locations)+2) - 1
			}
			return picked
		}
		s, board := start(t, p, 1)
		for range 2 * maxHints {
			links := []model.BackboneLink{{A: random.IntN(9), B: random.IntN(9), Weight: random.IntN(200_000) - 50_000}}
			s.Suggest(Hint{some(), some(), slices.Repeat(links, 2), some(), some()})
		}
		if len(s.hints) > maxHints {
			t.Fatalf("%d hints are queued", len(s.hints))
		}
		best, _ := testplan.Optimum(p)
		for step := 0; best != nil && s.known == math.Inf(1) && step < 200; step++ {
			s.work(t.Context(), workPerLook)
		}
		if d, _ := board.Best(); (d == nil) != (best == nil) {
			t.Errorf("plan %d: no design", seed)
		}
	}
}

// With two ports a router the backbone is a tour, and on a circle the best one is known.
func TestTwoPortsMakeTheShortestRing(t *testing.T) {
	const nodes = 30
	p := testplan.Plain(nodes, 0)
	p.Routers[0].MaxBackboneLinks, p.Routers[0].Cost = 2, 0
	p.LinkTypes[0].FixedCost, p.LinkTypes[0].Bands = 0, []model.Band{{UpToKm: math.Inf(1), PerKm: 1}}
	place, ring := rand.New(rand.NewPCG(1, 0)).Perm(nodes), 0.0
	for i, u := range place {
		angle := 2 * math.Pi * math.Sqrt(float64(i)/nodes)
		p.Locations[u].Latitude, p.Locations[u].Longitude = math.Sin(angle)/4, 3*math.Cos(angle)
	}
	for i, u := range place {
		ring += verify.Km(&p.Locations[u], &p.Locations[place[(i+1)%nodes]])
	}
	s, board := start(t, p, 1)
	for range 15 {
		s.Step(t.Context())
	}
	if _, cost := board.Best(); cost > ring*(1+1e-9) {
		t.Errorf("the ring costs %v, and the circle %v", cost, ring)
	}
}

func BenchmarkStep(b *testing.B) {
	for name, p := range map[string]*model.Problem{
		"759": testplan.Scattered(30, 729, false), "759 dense": testplan.Scattered(30, 729, true), "7590": testplan.Scattered(100, 7490, false),
	} {
		b.Run(name, func(b *testing.B) {
			s, _ := start(b, p, 1)
			b.ReportAllocs()
			for b.Loop() {
				s.Step(b.Context())
			}
		})
	}
}
