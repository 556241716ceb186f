//go:build cgo && !highs

package lp

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestACancelledSolveStopsAndTheNextOneRuns(t *testing.T) {
	const size = 1200
	random := rand.New(rand.NewPCG(1, 1))
	m := &Model{}
	for range size {
		m.AddColumn(1+random.Float64(), 0, 1, false)
		row := Row{Lower: 1, Upper: math.Inf(1)}
		for _, column := range random.Perm(size)[:size/10] {
			row.Add(column, random.Float64())
		}
		m.Rows = append(m.Rows, row)
	}
	s := New()
	defer s.Close()
	s.Load(m)
	cancelled := make(chan struct{})
	close(cancelled)
	if solution := s.Solve(Limits{Cancel: cancelled}); solution.Status != Stopped {
		t.Errorf("status %v after %d iterations", solution.Status, solution.Iterations)
	}
	if solution := s.Solve(Limits{Iterations: 5}); solution.Iterations < 5 {
		t.Errorf("the next solve ended after %d iterations", solution.Iterations)
	}
}
