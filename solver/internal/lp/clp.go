//go:build cgo && !highs

package lp

// #cgo pkg-config: clp
// #cgo CXXFLAGS: -O2 -std=c++14
// #include "clp.h"
import "C"

import (
	"math"
	"time"
	"unsafe"
)

// Engine names the library behind New and SolveMIP. It is empty if there is none.
const Engine = "COIN-OR"

type clpSolver struct {
	handle        unsafe.Pointer
	columns, rows int
	packed        packedRows
}

// New returns a solver that holds no program.
func New() Solver { return &clpSolver{handle: C.np_clp_new()} }

func (s *clpSolver) Close() { C.np_clp_free(s.handle) }

func (s *clpSolver) Load(m *Model) {
	s.columns, s.rows = len(m.Cost), 0
	C.np_clp_load(s.handle, C.int(s.columns), doubles(m.Cost), doubles(m.Lower), doubles(m.Upper))
	s.AddRows(m.Rows)
}

func (s *clpSolver) AddRows(rows []Row) {
	if len(rows) == 0 {
		return
	}
	p := s.packed.of(rows)
	C.np_clp_add_rows(s.handle, C.int(len(rows)), doubles(p.lower), doubles(p.upper), ints(p.starts), ints(p.columns), doubles(p.values))
	s.rows += len(rows)
}

func (s *clpSolver) SetBounds(lower, upper []float64) {
	C.np_clp_set_bounds(s.handle, doubles(lower[:s.columns]), doubles(upper[:s.columns]))
}

func (s *clpSolver) SetCosts(cost []float64) { C.np_clp_set_costs(s.handle, doubles(cost[:s.columns])) }

func (s *clpSolver) Basis() Basis {
	b := Basis{make([]Place, s.columns), make([]Place, s.rows)}
	C.np_clp_basis(s.handle, places(b.Columns), places(b.Rows))
	return b
}

func (s *clpSolver) SetBasis(b Basis) {
	C.np_clp_set_basis(s.handle, places(b.Columns[:s.columns]), places(b.Rows[:s.rows]))
}

func (s *clpSolver) Solve(limits Limits) Solution {
	iterations, seconds, cutoff := math.MaxInt32, -1.0, math.MaxFloat64
	if limits.Iterations > 0 {
		iterations = limits.Iterations
	}
	if !limits.Deadline.IsZero() {
		seconds = max(time.Until(limits.Deadline).Seconds(), 1e-6)
	}
	if limits.Cutoff != nil {
		cutoff = min(*limits.Cutoff, cutoff)
	}
	solution := Solution{Primal: make([]float64, s.columns), Duals: make([]float64, s.rows)}
	if limits.Cancel != nil {
		defer s.interruptOn(limits.Cancel)()
	}
	var objective C.double
	var spent C.int
	switch C.np_clp_solve(s.handle, C.int(iterations), C.double(seconds), C.double(cutoff),
		doubles(solution.Primal), doubles(solution.Duals), &objective, &spent) {
	case 0:
		solution.Status = Optimal
	case 1:
		solution.Status = Infeasible
		if ray := make([]float64, s.rows); C.np_clp_ray(s.handle, doubles(ray)) != 0 {
			solution.Ray = ray
		}
	case 3:
		solution.Status = Stopped
	}
	solution.Objective, solution.Iterations = float64(objective), int(spent)
	return solution
}

// interruptOn passes a cancellation on to the engine, until the function that it returns is called.
func (s *clpSolver) interruptOn(cancel <-chan struct{}) (stop func()) {
	// A solve that ends within this time is not worth a goroutine.
	const grace = 20 * time.Millisecond
	solved, ended := make(chan struct{}), make(chan struct{})
	timer := time.AfterFunc(grace, func() {
		defer close(ended)
		select {
		case <-cancel:
			C.np_clp_interrupt(s.handle, 1)
		case <-solved:
		}
	})
	return func() {
		if !timer.Stop() {
			close(solved)
			<-ended
			C.np_clp_interrupt(s.handle, 0)
		}
	}
}

func doubles(v []float64) *C.double { return (*C.double)(unsafe.SliceData(v)) }
func ints(v []int32) *C.int         { return (*C.int)(unsafe.SliceData(v)) }
func places(v []Place) *C.uchar     { return (*C.uchar)(unsafe.SliceData(v)) }
