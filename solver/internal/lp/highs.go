//go:build cgo && highs

package lp

/*
#cgo pkg-config: highs
#include <stdlib.h>
#include <interfaces/highs_c_api.h>

// The header defines global variables, so no other file may include it. Its other constants are
// static variables, to which cgo cannot link.
typedef struct {
  HighsInt error, lower, upper, basic, optimal[2], infeasible, stopped[5], mayInterrupt, improved;
} np_highs_codes;

static np_highs_codes np_highs_read_codes(void) {
  return (np_highs_codes){
      kHighsStatusError, kHighsBasisStatusLower, kHighsBasisStatusUpper, kHighsBasisStatusBasic,
      {kHighsModelStatusOptimal, kHighsModelStatusModelEmpty}, kHighsModelStatusInfeasible,
      {kHighsModelStatusObjectiveBound, kHighsModelStatusTimeLimit, kHighsModelStatusIterationLimit,
       kHighsModelStatusSolutionLimit, kHighsModelStatusInterrupt},
      kHighsCallbackMipInterrupt, kHighsCallbackMipImprovingSolution};
}
*/
import "C"

import (
	"math"
	"runtime"
	"slices"
	"time"
	"unsafe"
)

// Engine names the library behind New and SolveMIP. It is empty if there is none.
const Engine = "HiGHS"

var codes = C.np_highs_read_codes()

// highs is one instance of the library, silent and on one thread.
type highs struct {
	handle        unsafe.Pointer
	columns, rows int
	packed        packedRows
	// broken is set by an error, after which only a new program can be solved.
	broken bool
}

// New returns a solver that holds no program.
func New() Solver {
	h := newHighs()
	// Presolve would lose the basis and the ray.
	h.set("presolve", "off")
	h.set("solver", "simplex")
	return h
}

func newHighs() *highs {
	h := &highs{handle: C.Highs_create()}
	h.set("output_flag", false)
	h.set("threads", 1)
	return h
}

func (h *highs) Close() { C.Highs_destroy(h.handle) }

func (h *highs) check(status C.HighsInt) { h.broken = h.broken || status == codes.error }

func (h *highs) set(option string, value any) {
	name := C.CString(option)
	defer C.free(unsafe.Pointer(name))
	switch v := value.(type) {
	case bool:
		h.check(C.Highs_setBoolOptionValue(h.handle, name, map[bool]C.HighsInt{true: 1}[v]))
	case int:
		h.check(C.Highs_setIntOptionValue(h.handle, name, C.HighsInt(min(v, math.MaxInt32))))
	case float64:
		h.check(C.Highs_setDoubleOptionValue(h.handle, name, C.double(v)))
	case string:
		text := C.CString(v)
		defer C.free(unsafe.Pointer(text))
		h.check(C.Highs_setStringOptionValue(h.handle, name, text))
	}
}

// setDeadline allows for the library's clock running on from one solve to the next.
func (h *highs) setDeadline(deadline time.Time) {
	limit := math.Inf(1)
	if !deadline.IsZero() {
		limit = float64(C.Highs_getRunTime(h.handle)) + max(time.Until(deadline).Seconds(), 0)
	}
	h.set("time_limit", limit)
}

func (h *highs) Load(m *Model) {
	h.columns, h.rows, h.broken = len(m.Cost), 0, false
	h.check(C.Highs_clearModel(h.handle))
	h.check(C.Highs_addCols(h.handle, C.HighsInt(h.columns), doubles(m.Cost), doubles(m.Lower), doubles(m.Upper), 0, nil, nil, nil))
	h.AddRows(m.Rows)
}

func (h *highs) AddRows(rows []Row) {
	if len(rows) == 0 {
		return
	}
	p := h.packed.of(rows)
	h.check(C.Highs_addRows(h.handle, C.HighsInt(len(rows)), doubles(p.lower), doubles(p.upper),
		C.HighsInt(len(p.values)), ints(p.starts), ints(p.columns), doubles(p.values)))
	h.rows += len(rows)
}

func (h *highs) SetBounds(lower, upper []float64) {
	if h.columns > 0 {
		h.check(C.Highs_changeColsBoundsByRange(h.handle, 0, C.HighsInt(h.columns-1), doubles(lower[:h.columns]), doubles(upper[:h.columns])))
	}
}

func (h *highs) SetCosts(cost []float64) {
	if h.columns > 0 {
		h.check(C.Highs_changeColsCostByRange(h.handle, 0, C.HighsInt(h.columns-1), doubles(cost[:h.columns])))
	}
}

// statusOf is indexed by Place.
var statusOf = []int32{int32(codes.lower), int32(codes.upper), int32(codes.basic)}

func (h *highs) Basis() Basis {
	// Before the first solve the library leaves these as they are.
	columns, rows := slices.Repeat(statusOf[AtLower:AtLower+1], h.columns), slices.Repeat(statusOf[Basic:], h.rows)
	C.Highs_getBasis(h.handle, ints(columns), ints(rows))
	places := make([]Place, 0, h.columns+h.rows)
	for _, status := range slices.Concat(columns, rows) {
		places = append(places, Place(max(slices.Index(statusOf, status), int(AtLower))))
	}
	return Basis{places[:h.columns:h.columns], places[h.columns:]}
}

func (h *highs) SetBasis(b Basis) {
	statuses := make([]int32, 0, h.columns+h.rows)
	for _, place := range slices.Concat(b.Columns[:h.columns], b.Rows[:h.rows]) {
		statuses = append(statuses, statusOf[place])
	}
	// A refused basis costs only the warm start.
	C.Highs_setBasis(h.handle, ints(statuses), ints(statuses[h.columns:]))
}

func (h *highs) Solve(limits Limits) Solution {
	// The library's scheduler belongs to the thread, and the ray may need it again.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	iterations, cutoff := math.MaxInt32, math.Inf(1)
	if limits.Iterations > 0 {
		iterations = limits.Iterations
	}
	if limits.Cutoff != nil {
		cutoff = *limits.Cutoff
	}
	h.set("simplex_iteration_limit", iterations)
	h.set("objective_bound", cutoff)
	h.setDeadline(limits.Deadline)
	s := Solution{Primal: make([]float64, h.columns), Duals: make([]float64, h.rows)}
	s.Status = h.solve()
	if s.Status == Failed {
		return s
	}
	C.Highs_getSolution(h.handle, doubles(s.Primal), nil, nil, doubles(s.Duals))
	s.Objective, s.Iterations = float64(C.Highs_getObjectiveValue(h.handle)), h.iterations()
	if s.Status == Infeasible {
		var found C.HighsInt
		if ray := make([]float64, h.rows); C.Highs_getDualRay(h.handle, &found, doubles(ray)) != codes.error && found != 0 {
			s.Ray = ray
		}
	}
	return s
}

func (h *highs) iterations() int {
	name := C.CString("simplex_iteration_count")
	defer C.free(unsafe.Pointer(name))
	var count C.HighsInt
	C.Highs_getIntInfoValue(h.handle, name, &count)
	return max(int(count), 0)
}

func (h *highs) solve() Status {
	if h.broken || C.Highs_run(h.handle) == codes.error {
		return Failed
	}
	switch status := C.Highs_getModelStatus(h.handle); {
	case slices.Contains(codes.optimal[:], status):
		return Optimal
	case status == codes.infeasible:
		return Infeasible
	case slices.Contains(codes.stopped[:], status):
		return Stopped
	}
	return Failed
}

func (h *highs) makeInteger(m *Model, start []float64) {
	h.check(C.Highs_changeColsIntegralityByRange(h.handle, 0, C.HighsInt(h.columns-1), ints(m.integrality())))
	if m.admits(start) {
		C.Highs_setSolution(h.handle, doubles(m.rounded(start)), nil, nil, nil)
	}
}

func (h *highs) watch(callback C.HighsCCallbackType, data unsafe.Pointer) {
	h.check(C.Highs_setCallback(h.handle, callback, data))
	for _, event := range []C.HighsInt{codes.mayInterrupt, codes.improved} {
		h.check(C.Highs_startCallback(h.handle, event))
	}
}

func (h *highs) primal() (point []float64, objective float64) {
	point = make([]float64, h.columns)
	C.Highs_getSolution(h.handle, doubles(point), nil, nil, nil)
	return point, float64(C.Highs_getObjectiveValue(h.handle))
}

// dualBound reports false after a program without integers, which is solved with no search.
func (h *highs) dualBound() (float64, bool) {
	nodesName, boundName := C.CString("mip_node_count"), C.CString("mip_dual_bound")
	defer C.free(unsafe.Pointer(nodesName))
	defer C.free(unsafe.Pointer(boundName))
	nodes, bound := C.int64_t(-1), C.double(math.Inf(-1))
	C.Highs_getInt64InfoValue(h.handle, nodesName, &nodes)
	C.Highs_getDoubleInfoValue(h.handle, boundName, &bound)
	return float64(bound), nodes >= 0 && !math.IsInf(float64(bound), 1)
}

func doubles(v []float64) *C.double { return (*C.double)(unsafe.SliceData(v)) }

// ints does not compile against a library built with 64-bit indices.
func ints(v []int32) *C.HighsInt { return (*C.HighsInt)(unsafe.SliceData(v)) }
