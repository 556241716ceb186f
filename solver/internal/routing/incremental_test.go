package routing

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// tangle is a random backbone with traffic between all nodes, and with one exit.
type tangle struct {
	graph    *Adjacency
	gateways []int32
	weights  []int32
	demand   Demand
}

func newTangle(random *rand.Rand, nodes int, heaviest int32) *tangle {
	var links [][2]int
	for v := 1; v < nodes; v++ {
		for _, u := range random.Perm(v)[:min(v, 1+random.IntN(3))] {
			links = append(links, [2]int{u, v})
		}
	}
	n := &tangle{graph: NewAdjacency(nodes, links), gateways: []int32{0, int32(nodes / 2), int32(nodes - 1)}}
	for range n.graph.Head {
		n.weights = append(n.weights, 1+random.Int32N(heaviest))
	}
	for range nodes * nodes {
		n.demand.Pairs = append(n.demand.Pairs, random.Int64N(1<<40))
	}
	for range nodes {
		n.demand.Exits = append(n.demand.Exits, ExitFlow{1 + random.Int64N(1<<40), random.Int64N(1 << 40)})
	}
	return n
}

// recount routes by Floyd and Warshall's algorithm and by recursion.
func (n *tangle) recount(weights []int32) (loads []float64, ties int) {
	nodes := len(n.graph.Out)
	distance := make([][]int32, nodes)
	for u := range distance {
		distance[u] = slices.Repeat([]int32{Down}, nodes)
		distance[u][u] = 0
		for _, out := range n.graph.Out[u] {
			distance[u][out.Node] = weights[out.Arc]
		}
	}
	for via := range nodes {
		for u := range nodes {
			for v := range nodes {
				distance[u][v] = min(distance[u][v], distance[u][via]+distance[via][v])
			}
		}
	}
	hops := func(u, t int32) []Neighbor {
		return slices.DeleteFunc(slices.Clone(n.graph.Out[u]), func(out Neighbor) bool {
			return distance[u][t] == Down || weights[out.Arc]+distance[out.Node][t] != distance[u][t]
		})
	}
	loads = make([]float64, len(weights))
	var send func(u, t int32, rate float64)
	send = func(u, t int32, rate float64) {
		next := hops(u, t)
		for _, out := range next {
			loads[out.Arc] += rate / float64(len(next))
			send(out.Node, t, rate/float64(len(next)))
		}
	}
	for u := range int32(nodes) {
		for t := range int32(nodes) {
			send(u, t, float64(n.demand.Pairs[int(t)*nodes+int(u)]))
			ties += max(len(hops(u, t))-1, 0)
		}
		nearest := slices.DeleteFunc(slices.Clone(n.gateways), func(g int32) bool {
			return distance[u][g] == Down || slices.ContainsFunc(n.gateways, func(h int32) bool { return distance[u][h] < distance[u][g] })
		})
		for _, g := range nearest {
			send(u, g, float64(n.demand.Exits[u].Out)/float64(len(nearest)))
			send(g, u, float64(n.demand.Exits[u].In)/float64(len(nearest)))
		}
		ties += max(len(nearest)-1, 0)
	}
	return loads, ties
}

func TestIncrementalAgreesWithARecount(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		heaviest := []int32{2, 6, 60}[seed%3]
		n := newTangle(random, 4+random.IntN(9), heaviest)
		r := NewIncremental(n.graph, [][]int32{n.gateways})
		r.Reset(n.weights, &n.demand)
		for step := range 150 {
			for range 1 + random.IntN(3) {
				weight := 1 + random.Int32N(heaviest)
				if random.IntN(5) == 0 {
					weight = Down
				}
				if !r.SetWeightWhile(random.Int32N(int32(len(n.weights))), weight, func() bool { return random.IntN(20) > 0 }) {
					r.Rollback()
				}
			}
			if random.IntN(2) == 0 {
				r.AddDemand(0, 1, 1<<30)
				r.AddExitDemand(0, 2, ExitFlow{1 << 30, 1 << 31})
				r.Rollback()
			}
			r.Commit()
			loads, ties := n.recount(r.Weights)
			for arc, load := range loads {
				if math.Abs(load-float64(r.Loads[arc])) > 1000 || ties != r.Ties {
					t.Fatalf("seed %d, step %d: arc %d has %d, not %v; %d ties, not %d", seed, step, arc, r.Loads[arc], load, r.Ties, ties)
				}
			}
		}
		fresh := NewIncremental(n.graph, [][]int32{n.gateways})
		fresh.Reset(r.Weights, &n.demand)
		if !slices.Equal(fresh.Loads, r.Loads) {
			t.Errorf("seed %d: the loads have drifted", seed)
		}
	}
}

func BenchmarkIncremental(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	n := newTangle(random, 300, 100)
	r := NewIncremental(n.graph, nil)
	r.Reset(n.weights, &n.demand)
	for b.Loop() {
		r.SetWeight(random.Int32N(int32(len(n.weights))), 1+random.Int32N(100))
		r.Rollback()
	}
}
