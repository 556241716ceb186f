package enumerate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomNetwork is a ring with chords, whose sizes need not rise in cost.
func randomNetwork(seed, nodes, chords int) (links []Link, traffic [][]float64) {
	random := rand.New(rand.NewPCG(uint64(seed), 0))
	for len(links) < nodes+chords {
		l := Link{A: len(links), B: (len(links) + 1) % nodes}
		if len(links) >= nodes {
			l.A, l.B = random.IntN(nodes), random.IntN(nodes)
		}
		if l.A == l.B || slices.ContainsFunc(links, func(m Link) bool { return m.A == l.A && m.B == l.B || m.A == l.B && m.B == l.A }) {
			continue
		}
		size := Size{}
		for range 3 + random.IntN(nodes) {
			size = Size{size.Capacity + float64(1+random.IntN(3*nodes)), size.Cost + float64(random.IntN(20)-2)}
			l.Sizes = append(l.Sizes, size)
		}
		links = append(links, l)
	}
	for from := range nodes {
		traffic = append(traffic, make([]float64, nodes))
		for to := range nodes {
			if to != from && random.IntN(4) > 0 {
				traffic[from][to] = float64(random.IntN(8))
			}
		}
	}
	return links, traffic
}

// cheapest tries every set of paths in which any two nodes are joined the same way on all paths.
func cheapest(links []Link, traffic [][]float64) float64 {
	var pairs [][2]int
	for to := range traffic {
		for from := range to {
			if traffic[from][to]+traffic[to][from] > 0 {
				pairs = append(pairs, [2]int{from, to})
			}
		}
	}
	best := math.Inf(1)
	var extend func(done [][]int, walk []int)
	extend = func(done [][]int, walk []int) {
		switch at := walk[len(walk)-1]; {
		case slices.ContainsFunc(done, func(other []int) bool { return differ(walk, other) }):
		case at != pairs[len(done)][1]:
			for _, l := range links {
				if next := l.A + l.B - at; (l.A == at || l.B == at) && !slices.Contains(walk, next) {
					extend(done, append(slices.Clone(walk), next))
				}
			}
		case len(done)+1 < len(pairs):
			extend(append(slices.Clone(done), walk), []int{pairs[len(done)+1][0]})
		default:
			best = min(best, costOf(links, traffic, append(slices.Clone(done), walk)))
		}
	}
	extend(nil, []int{pairs[0][0]})
	return best
}

// differ reports whether two walks join the first one's last node and another in different ways.
func differ(walk, other []int) bool {
	end := slices.Index(other, walk[len(walk)-1])
	for i, node := range walk {
		start := slices.Index(other, node)
		if end < 0 || start < 0 {
			continue
		}
		part := slices.Clone(other[min(start, end) : max(start, end)+1])
		if start > end {
			slices.Reverse(part)
		}
		if !slices.Equal(part, walk[i:]) {
			return true
		}
	}
	return false
}

func costOf(links []Link, traffic [][]float64, walks [][]int) (cost float64) {
	loads := map[[2]int]float64{}
	for _, walk := range walks {
		from, to := walk[0], walk[len(walk)-1]
		for i := range walk[1:] {
			loads[[2]int{walk[i], walk[i+1]}] += traffic[from][to]
			loads[[2]int{walk[i+1], walk[i]}] += traffic[to][from]
		}
	}
	for _, l := range links {
		least := math.Inf(1)
		for _, size := range l.Sizes {
			if size.Capacity >= max(loads[[2]int{l.A, l.B}], loads[[2]int{l.B, l.A}]) {
				least = min(least, size.Cost)
			}
		}
		cost += least
	}
	return cost
}

func walksOf(links []Link, routes []Route) (walks [][]int) {
	for _, r := range routes {
		walk := []int{r.From}
		for _, link := range r.Links {
			walk = append(walk, links[link].A+links[link].B-walk[len(walk)-1])
		}
		walks = append(walks, walk)
	}
	return walks
}

func TestTheSearchFindsWhatBruteForceDoes(t *testing.T) {
	feasible := 0
	for seed := range 200 {
		links, traffic := randomNetwork(seed, 5+seed%2, 1+seed%3)
		want := cheapest(links, traffic)
		if !math.IsInf(want, 1) {
			feasible++
		}
		for _, diving := range []bool{true, false} {
			got, s := math.Inf(1), &Search{Target: min(want+float64(1+seed%4*10), 1e6)}
			s.Found = func(r Routing) bool {
				if cost := costOf(links, traffic, walksOf(links, r.Routes)); cost > r.Cost {
					t.Fatalf("seed %d: a routing that costs %v is said to cost %v", seed, cost, r.Cost)
				}
				got, s.Target = r.Cost, r.Cost
				return true
			}
			for open := []*Branch{NewNetwork(links, traffic, 1000).Root()}; len(open) > 0; {
				if !slices.ContainsFunc(open, func(b *Branch) bool { return b.Bound <= want }) && got > want {
					t.Fatalf("seed %d: every bound is above the optimum %v", seed, want)
				}
				if !diving {
					s.divePaths = 1
				}
				left, _ := s.Explore(open[0])
				open = append(open[1:], left...)
			}
			if got != want {
				t.Errorf("seed %d, diving %v: found %v, want %v", seed, diving, got, want)
			}
		}
	}
	if feasible < 100 {
		t.Errorf("only %d networks have a routing", feasible)
	}
}

func TestADiveThatRunsOutOfWorkLeavesTheRest(t *testing.T) {
	links, traffic := randomNetwork(1, 11, 7)
	s := &Search{Target: 1e6, Found: func(Routing) bool { return true }, divePaths: math.MaxInt}
	if left, ok := s.Explore(NewNetwork(links, traffic, 100_000).Root()); !ok || len(left) == 0 {
		t.Errorf("%d branches are left, and ok is %v", len(left), ok)
	}
}

func TestFoundCanEndTheSearch(t *testing.T) {
	links, traffic := randomNetwork(1, 6, 3)
	shown := 0
	s := &Search{Target: 1e6, Found: func(Routing) bool { shown++; return false }}
	if _, ok := s.Explore(NewNetwork(links, traffic, 1000).Root()); ok || shown != 1 {
		t.Errorf("ok is %v after %d routings", ok, shown)
	}
}

func TestANetworkWithTooManyPathsIsRefused(t *testing.T) {
	links, traffic := randomNetwork(1, 11, 7)
	if NewNetwork(links, traffic, 100) != nil {
		t.Error("the paths were listed")
	}
}
