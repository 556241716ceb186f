package routing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func complete(nodes int) (ends [][2]int) {
	for b := range nodes {
		for a := range b {
			ends = append(ends, [2]int{a, b})
		}
	}
	return ends
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// treeTo returns the distances towards a node, from a Tree on the reversed arcs.
func treeTo(g *Graph, f *Forwarding, target int) []float64 {
	lengths := make([]float64, 2*len(g.Ends))
	for arc := range lengths {
		lengths[arc] = float64(f.Weight(arc ^ 1))
	}
	tree := NewTree(g)
	tree.Grow(target, lengths, nil)
	return tree.Distance
}

// spread sends traffic hop by hop, as the definition of ECMP has it.
func spread(g *Graph, f *Forwarding, distance, loads []float64, from int, rate float64) {
	next := slices.DeleteFunc(slices.Clone(g.Out[from]), func(a Arc) bool {
		return distance[a.To]+float64(f.Weight(int(a.ID))) != distance[from] || math.IsInf(distance[from], 1)
	})
	for _, a := range next {
		loads[a.ID] += rate / float64(len(next))
		spread(g, f, distance, loads, int(a.To), rate/float64(len(next)))
	}
}

func requireSameLoads(t *testing.T, got, want []float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
		t.Fatalf("loads %v, want %v", got, want)
	}
}

func TestForwardingFollowsChangesAndRollBacks(t *testing.T) {
	const nodes = 8
	random, g := rand.New(rand.NewPCG(1, 0)), NewEmptyGraph(nodes, complete(nodes))
	f := NewForwarding(g)
	for range 1500 {
		for _, e := range random.Perm(len(g.Ends))[:1+random.IntN(4)] {
			built := random.IntN(3) == 0
			g.Build(e, built)
			if built {
				f.SetWeights(e, 1+random.IntN(3), 1+random.IntN(3))
			} else {
				f.SetWeights(e, 0, 0)
			}
		}
		f.Reroute(upTo(nodes))
		if random.IntN(3) == 0 {
			f.RollBack(ForwardingMark{})
			for e := range g.Ends {
				g.Build(e, f.Weight(2*e) != 0)
			}
		}
		f.Commit()
		for target := range nodes {
			distance, dag := treeTo(g, f, target), f.To(target)
			got, want, reached := make([]float64, 2*len(g.Ends)), make([]float64, 2*len(g.Ends)), 0
			for from, d := range distance {
				if min(d, Unreachable) != float64(dag.Distance[from]) {
					t.Fatalf("distances %v, want %v", dag.Distance, distance)
				}
				if d < Unreachable {
					reached++
				}
				spread(g, f, distance, want, from, 1)
			}
			dag.Carry(slices.Repeat([]float64{1}, nodes), got)
			requireSameLoads(t, got, want)
			if (dag.Splits > 0) != (len(dag.Hops) >= reached) {
				t.Fatalf("%d splits among %d hops of %d nodes", dag.Splits, len(dag.Hops), reached)
			}
		}
	}
}

func TestAllPairsAgreesWithTrees(t *testing.T) {
	const nodes = 8
	random, set, traffic := rand.New(rand.NewPCG(2, 0)), NewSet(nodes), NewTraffic(nodes)
	for v := range nodes {
		set.Put(v, true)
		traffic.Send[v], traffic.Receive[v] = random.Float64(), random.Float64()
	}
	r := NewAllPairs(nodes, complete(nodes), &set, &traffic)
	r.Reset()
	for range 1000 {
		r.Mark()
		r.SetWeight(random.IntN(len(r.Ends)), random.IntN(2)*random.IntN(60_000))
		r.Carry()
		if random.IntN(3) == 0 {
			r.RollBack(AllPairsMark{})
		}
		r.Commit()
		if tied := NewSet(len(r.Ends)); r.Ties(&tied) > 0 {
			continue
		}
		tree, lengths, want := NewTree(&r.Graph), make([]float64, 2*len(r.Ends)), make([]float64, 2*len(r.Ends))
		for arc := range lengths {
			lengths[arc] = float64(r.Weight(arc / 2))
		}
		for s := range nodes {
			rates := make([]float64, nodes)
			for v := range rates {
				rates[v] = traffic.Between(s, v)
			}
			tree.Grow(s, lengths, nil)
			tree.Carry(rates, want)
		}
		for _, e := range r.Links.Members {
			requireSameLoads(t, []float64{r.Busiest(e)}, []float64{max(want[2*e], want[2*e+1])})
		}
	}
}

func TestASquareTiesAcrossItsDiagonal(t *testing.T) {
	g, lengths := NewGraph(4, [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}}), slices.Repeat([]float64{1}, 8)
	tree := NewTree(g)
	tree.Grow(0, lengths, nil)
	if ties, at := tree.Ties(lengths, nil); ties != 1 || at != 2 {
		t.Errorf("%d ties, at %d", ties, at)
	}
	tree.Transit = 1
	if tree.Grow(0, lengths, nil); tree.Via[2] != None {
		t.Error("a path leads through a node that takes no transit")
	}

	f := NewForwarding(g)
	for e := range g.Ends {
		f.SetWeights(e, 1, 1)
	}
	f.Reroute(upTo(4))
	slowest := make([]float64, 4)
	f.To(2).Slowest([]float64{1, 2, 3, 4}, slowest)
	if nearest := f.Nearest(nil, 0, []int{1, 2, 3}); !slices.Equal(nearest, []int{1, 3}) || !slices.Equal(slowest, []float64{7, 2, 0, 3}) {
		t.Errorf("nearest %v, slowest %v", nearest, slowest)
	}
}
