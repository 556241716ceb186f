package ospf

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/netplanner/netplanner/solver/model"
)

// ringWithChords returns a biconnected graph.
func ringWithChords(random *rand.Rand, nodes, chords int) Graph {
	g := Graph{Nodes: nodes}
	for v := range nodes {
		g.Links = append(g.Links, Link{A: v, B: (v + 1) % nodes})
	}
	for range chords {
		a, b := random.IntN(nodes), random.IntN(nodes)
		if a != b && !slices.ContainsFunc(g.Links, func(l Link) bool { return l.A == a && l.B == b || l.A == b && l.B == a }) {
			g.Links = append(g.Links, Link{A: a, B: b})
		}
	}
	return g
}

// simplePaths lists every way between two nodes.
func simplePaths(g Graph, from, to int, down []bool, visited uint) [][]int {
	if from == to {
		return [][]int{nil}
	}
	var paths [][]int
	for e, l := range g.Links {
		if (l.A == from || l.B == from) && !isDown(down, e) && visited&(1<<l.other(from)) == 0 {
			for _, rest := range simplePaths(g, l.other(from), to, down, visited|1<<from) {
				paths = append(paths, append([]int{e}, rest...))
			}
		}
	}
	return paths
}

// judge returns a check, by enumeration, of whether weights make the paths the unique shortest.
func judge(g Graph, paths []Path) func(weights []int) bool {
	var rivals [][][]int
	for _, p := range paths {
		rivals = append(rivals, slices.DeleteFunc(simplePaths(g, p.From, p.To, p.Down, 0), func(q []int) bool { return slices.Equal(q, p.Links) }))
	}
	return func(weights []int) bool {
		length := func(links []int) (total int) {
			for _, e := range links {
				total += weights[e]
			}
			return total
		}
		for i, p := range paths {
			if slices.ContainsFunc(rivals[i], func(q []int) bool { return length(q) <= length(p.Links) }) {
				return false
			}
		}
		return true
	}
}

func randomCase(random *rand.Rand) (Graph, []Path) {
	g := ringWithChords(random, 3+random.IntN(3), 2)
	g.Links = g.Links[:min(len(g.Links), 6)]
	for e := range g.Links {
		if random.IntN(5) == 0 {
			g.Links[e].Pinned = 1 + random.IntN(4)
		}
		if random.IntN(2) == 0 {
			g.Links[e].Installed, g.Links[e].ChangeCost = 1+random.IntN(4), float64(random.IntN(5))
		}
	}
	var paths []Path
	for range 1 + random.IntN(3) {
		p := Path{From: random.IntN(g.Nodes), To: random.IntN(g.Nodes)}
		if random.IntN(3) == 0 {
			p.Down = make([]bool, len(g.Links))
			p.Down[random.IntN(len(g.Links))] = true
		}
		ways := simplePaths(g, p.From, p.To, p.Down, 0)
		p.Links = ways[random.IntN(len(ways))]
		paths = append(paths, p)
	}
	return g, paths
}

// cheapestSmallWeights tries all weights up to 6 and returns the least change cost, or +Inf.
func cheapestSmallWeights(g Graph, good func([]int) bool, weights []int) float64 {
	if len(weights) == len(g.Links) {
		if good(weights) {
			return g.changeCost(convert[float64](weights))
		}
		return math.Inf(1)
	}
	least := math.Inf(1)
	for w := 1; w <= 6; w++ {
		if pin := g.Links[len(weights)].Pinned; pin == 0 || pin == w {
			least = min(least, cheapestSmallWeights(g, good, append(weights, w)))
		}
	}
	return least
}

func TestRealizeAgreesWithEnumeration(t *testing.T) {
	answers := map[Status]int{}
	for seed := range uint64(600) {
		g, paths := randomCase(rand.New(rand.NewPCG(seed, 0)))
		good := judge(g, paths)
		got, least := Realize(t.Context(), g, paths), cheapestSmallWeights(g, good, make([]int, 0, len(g.Links)))
		answers[got.Status]++
		if got.Status != Found {
			if got.Status == Unknown || !math.IsInf(least, 1) {
				t.Fatalf("seed %d: status %d, but small weights cost %v", seed, got.Status, least)
			}
			continue
		}
		for e, w := range got.Weights {
			if pin := g.Links[e].Pinned; w < 1 || w > model.MaxWeight || pin != 0 && w != pin {
				t.Fatalf("seed %d: link %+v has weight %d", seed, g.Links[e], w)
			}
		}
		if paid := g.changeCost(convert[float64](got.Weights)); !good(got.Weights) || paid != got.LeastChangeCost || paid > least {
			t.Fatalf("seed %d: %+v pays %v; small weights cost %v", seed, got, paid, least)
		}
	}
	if answers[Found] < 100 || answers[Impossible] < 100 {
		t.Errorf("the cases are one-sided: %v", answers)
	}
}

var square = Graph{Nodes: 4, Links: []Link{{A: 0, B: 1}, {A: 1, B: 2}, {A: 2, B: 3}, {A: 3, B: 0}}}

func TestRealizeRefusesWhatIsNoSimplePath(t *testing.T) {
	for name, p := range map[string]Path{
		"loop":      {Links: []int{0, 0, 3}, To: 3},
		"gap":       {Links: []int{0, 2}, To: 3},
		"wrong end": {Links: []int{0}, To: 2},
		"down":      {Links: []int{0}, To: 1, Down: []bool{true, false, false, false}},
	} {
		if got := Realize(t.Context(), square, []Path{p}); got.Status != Impossible {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestRealizePartsOtherPaths(t *testing.T) {
	for _, pin := range []int{0, 1} {
		g := Graph{Nodes: 4, Links: slices.Clone(square.Links)}
		g.Links[0].Pinned = pin
		got := Realize(t.Context(), g, []Path{{Links: []int{0}, To: 1}})
		if got.Status != Found || newRouter(g, false).allTies(convert[float64](got.Weights), [][]bool{nil}) > 0 {
			t.Errorf("pin %d: %+v", pin, got)
		}
	}
}

func TestAnEndedContextProvesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	both := []Path{{Links: []int{0, 1}, To: 2}, {Links: []int{3, 2}, To: 2}}
	if got := Realize(ctx, square, both); got.Status != Unknown {
		t.Errorf("got %+v", got)
	}
}

func BenchmarkRealize(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 0))
	g := ringWithChords(random, 10, 7)
	weights := make([]float64, len(g.Links))
	for e := range weights {
		weights[e] = 1 + 1000*random.Float64()
	}
	var paths []Path
	r := newRouter(g, false)
	r.setWeights(weights)
	for to := range g.Nodes {
		found := r.grow(to, nil)
		for from := range to {
			p := Path{From: from, To: to}
			for at := from; at != to; at = r.backbone.Tail(int(found.via[at])) {
				p.Links = append(p.Links, int(found.via[at]/2))
			}
			paths = append(paths, p)
		}
	}
	for b.Loop() {
		if Realize(b.Context(), g, paths).Status != Found {
			b.Fatal("shortest paths were not realised")
		}
	}
}
