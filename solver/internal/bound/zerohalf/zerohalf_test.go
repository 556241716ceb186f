package zerohalf

import (
	"math"
	"math/rand/v2"
	"testing"
)

// cover returns the rows "each node of a cycle has one of its two edges", at the point of halves.
func cover(nodes int) *System {
	x, s := make([]float64, nodes), &System{}
	for j := range x {
		x[j] = 0.5
	}
	s.Reset(x)
	for j := range nodes {
		s.Add([]Term{{j, 1}, {(j + 1) % nodes, 1}}, 1)
	}
	return s
}

func TestOnlyAnOddCycleGivesACut(t *testing.T) {
	if sets := cover(7).Separate(7); len(sets) != 1 || len(sets[0]) != 7 {
		t.Errorf("a cycle of 7 gives %v", sets)
	}
	if sets := cover(8).Separate(8); len(sets) > 0 {
		t.Errorf("a cycle of 8 gives %v", sets)
	}
	if sets := cover(7).Separate(6); len(sets) > 0 {
		t.Errorf("sums of 6 rows give %v", sets)
	}
}

func TestEachSetGivesAViolatedCut(t *testing.T) {
	const columns = 70
	random, found := rand.New(rand.NewPCG(1, 1)), 0
	for range 50 {
		x, s := make([]float64, columns), &System{}
		for j := range x {
			x[j] = []float64{0.1, 0.5, 0.5, 0.9, 1}[random.IntN(5)]
		}
		s.Reset(x)
		var rows [][]Term
		var leasts []int
		for range 150 {
			terms, activity := []Term{}, 0.0
			for _, j := range random.Perm(columns)[:3] {
				terms = append(terms, Term{j, 1 + random.IntN(3)})
				activity += x[j] * float64(terms[len(terms)-1].Value)
			}
			rows, leasts = append(rows, terms), append(leasts, int(activity+1e-9))
			s.Add(terms, leasts[len(leasts)-1])
		}
		for _, set := range s.Separate(15) {
			found++
			if violation := halved(x, rows, leasts, set); violation < leastViolation/2-1e-9 {
				t.Fatalf("rows %v are violated by %v", set, violation)
			}
		}
	}
	if found == 0 {
		t.Error("no set was found")
	}
}

func halved(x []float64, rows [][]Term, leasts, set []int) (violation float64) {
	sum, least := make([]int, len(x)), 0
	for _, r := range set {
		least += leasts[r]
		for _, term := range rows[r] {
			sum[term.Column] += term.Value
		}
	}
	for j, value := range sum {
		if value%2 == 1 && x[j] > 0.5 {
			value, least = value-1, least-1
		}
		violation -= float64((value+1)/2) * x[j]
	}
	return violation + math.Ceil(float64(least)/2)
}
