package flow

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestValueIsJustAboveTheExactKnapsack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 200 {
		n := &Network{Scale: 1, Directed: trial%2 == 0, Potentials: [][]float32{make([]float32, 40), nil}}
		var order []int
		for k := range 40 {
			n.Sizes, n.Needs = append(n.Sizes, random.Float32()*10), append(n.Needs, float64(random.IntN(2))*100*random.Float64())
			n.Potentials[1], order = append(n.Potentials[1], float32(random.NormFloat64())), append(order, k)
		}
		n.Prepare()
		worth := func(k int) float64 { return math.Abs(float64(n.Potentials[1][k])) }
		slices.SortFunc(order, func(a, b int) int { return cmp.Compare(worth(b), worth(a)) })
		var knapsack Knapsack
		knapsack.Reset(n, 0, 1, Fine)
		for _, capacity := range []float64{1, 20, 500, 60} {
			exact, room := 0.0, map[bool]float64{false: capacity, true: capacity}
			for _, k := range order {
				if backward := n.Directed && n.Potentials[1][k] < 0; n.Needs[k] <= capacity {
					taken := min(room[backward], float64(n.Sizes[k]))
					exact, room[backward] = exact+taken*worth(k), room[backward]-taken
				}
			}
			if got := knapsack.Value(capacity); got < exact*(1-1e-6) || got > exact*1.02+0.01 {
				t.Fatalf("capacity %v: value %v, exact %v", capacity, got, exact)
			}
		}
	}
}

func TestValueOfWholeCommoditiesIsThatOfTheBestSet(t *testing.T) {
	const commodities = 10
	random := rand.New(rand.NewPCG(2, 1))
	for trial := range 300 {
		n := &Network{Scale: 1, Unsplit: true, Directed: trial%2 == 0, Potentials: [][]float32{make([]float32, commodities), nil}}
		for range commodities {
			size := float32(1 + random.IntN(9))
			n.Sizes, n.Needs = append(n.Sizes, size), append(n.Needs, float64(size)*float64(1+random.IntN(2)))
			n.Potentials[1] = append(n.Potentials[1], float32(random.NormFloat64()))
		}
		n.Prepare()
		capacity, best := float64(1+random.IntN(30)), 0.0
		for set := range 1 << commodities {
			value, load := 0.0, map[bool]float64{}
			for k, difference := range n.Potentials[1] {
				if set>>k&1 == 1 && n.Needs[k] <= capacity {
					value += float64(n.Sizes[k]) * math.Abs(float64(difference))
					load[n.Directed && difference < 0] += float64(n.Sizes[k])
				}
			}
			if max(load[false], load[true]) <= capacity {
				best = max(best, value)
			}
		}
		var knapsack Knapsack
		knapsack.Reset(n, 0, 1, Fine)
		if got := knapsack.Value(capacity); math.Abs(got-best) > 1e-9 {
			t.Fatalf("trial %d: value %v, the best set has %v", trial, got, best)
		}
	}
}

func TestValueStaysValidWhenTheSearchForTheBestSetGivesUp(t *testing.T) {
	// Only the last, least valuable commodity fills the link, and the many others hide that from the search.
	n := &Network{Scale: 1, Unsplit: true, Potentials: [][]float32{make([]float32, 41), slices.Repeat([]float32{1}, 41)}}
	n.Sizes, n.Needs = append(slices.Repeat([]float32{2}, 40), 21), append(slices.Repeat([]float64{2}, 40), 21)
	n.Potentials[1][40] = 0.99
	n.Prepare()
	var knapsack Knapsack
	knapsack.Reset(n, 0, 1, Fine)
	if got := knapsack.Value(21); got < 21*0.99 || knapsack.whole.work <= mostPackingSteps {
		t.Errorf("value %v after %d steps", got, knapsack.whole.work)
	}
}

func TestAscentSeesThatPartOfALinkCarriesPartOfACommodity(t *testing.T) {
	// A tenth of the link has ten times the capacity needed.
	n := &Network{
		Sizes: []float32{1}, Needs: []float64{0}, Sinks: [][]float32{{-1}, {1}}, Potentials: [][]float32{{0}, {0}}, Scale: 1,
		Links: []Link{{A: 0, B: 1, Options: []Option{{Capacity: 100, Built: 0.1}}}},
	}
	n.Prepare()
	new(Ascent).Improve(n, 50, func() bool { return false })
	var knapsack Knapsack
	knapsack.Reset(n, 0, 1, Fine)
	if needed := float64(n.Potentials[1][0] - n.Potentials[0][0]); 0.1*knapsack.Value(100) > needed/2 || needed <= 0 {
		t.Errorf("potentials %v give no violated inequality", n.Potentials)
	}
}
