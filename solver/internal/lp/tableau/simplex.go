//go:build cgo

package tableau

import (
	"math"
	"time"

	"github.com/netplanner/netplanner/solver/internal/lp"
)

// simplex is the dual simplex method. It needs no first phase: each column has two bounds, and each
// row is given a second that it cannot reach, so a variable can always stand where its price wants it.
type simplex struct {
	carrier
	// lower, upper and value follow the variables.
	lower, upper, value []float64
	// reduced and direction follow the tableau's columns. A direction is the sign with which the variable
	// can move, or 0 if it is fixed.
	reduced, direction []float64
	// norms follows the rows, with 0 for one that is out of date, and weights the columns.
	norms, weights    []float64
	infeasible, stale []int32
	breakpoints       []breakpoint
	products, prices  []float64

	limits             lp.Limits
	iterations, stalls int
}

func (s *simplex) solve(m *lp.Model, basis lp.Basis, limits lp.Limits) lp.Solution {
	s.turnTo(m, basis)
	s.limits, s.iterations = limits, 0
	s.lower, s.upper = append(s.lower[:0], m.Lower...), append(s.upper[:0], m.Upper...)
	for i := range m.Rows {
		s.lower, s.upper = append(s.lower, m.Rows[i].Lower), append(s.upper, m.Rows[i].Upper)
	}
	s.start()
	for range mostChecks {
		status, infeasible := s.iterate()
		if status == lp.Failed {
			break
		}
		if status == lp.Stopped {
			return s.solution(status)
		}
		switch residual := s.refinePoint(); {
		case !(residual <= mostResidual) && s.pivots > 0:
			s.keepBasis()
			s.rebuild()
			s.start()
		case math.IsNaN(residual):
			return lp.Solution{}
		case status == lp.Infeasible && s.excess(s.basic[infeasible]) != 0:
			solution := s.solution(status)
			solution.Ray = s.ray(infeasible)
			return solution
		case s.price():
			s.evaluate()
		case s.chooseLeaving() < 0:
			return s.solution(lp.Optimal)
		}
	}
	s.pivots = mostPivots
	return lp.Solution{}
}

func (s *simplex) start() {
	s.value = resized(s.value, len(s.wanted))
	s.reduced, s.direction = resized(s.reduced, s.stride), resized(s.direction, s.stride)
	s.norms, s.weights = resized(s.norms, s.rows), resized(s.weights, s.stride)
	for j, v := range s.nonbasic {
		s.weights[j] = s.weightOf(v)
		s.putAtBound(j, math.IsInf(s.lower[v], -1) || s.wanted[v] == lp.AtUpper && !math.IsInf(s.upper[v], 1))
	}
	s.price()
	s.evaluate()
}

// putAtBound sets a nonbasic variable, and leaves the basic ones as they were.
func (s *simplex) putAtBound(j int, upper bool) {
	v := s.nonbasic[j]
	s.value[v], s.direction[j] = s.lower[v], 1
	if upper {
		s.value[v], s.direction[j] = s.upper[v], -1
	}
	if s.lower[v] == s.upper[v] {
		s.direction[j] = 0
	}
	if math.IsInf(s.value[v], 0) {
		s.value[v] = math.Copysign(s.beyondReach(&s.model.Rows[int(v)-len(s.model.Cost)]), s.value[v])
	}
}

// beyondReach exceeds the size of a row's activity and of its finite bound.
func (s *simplex) beyondReach(r *lp.Row) float64 {
	size := 1.0
	for k, j := range r.Columns {
		size += math.Abs(r.Values[k]) * max(-s.lower[j], s.upper[j])
	}
	if bound := min(math.Abs(r.Lower), math.Abs(r.Upper)); !math.IsInf(bound, 1) {
		size = max(size, bound+1)
	}
	return size
}

// iterate pivots until it ends. After Infeasible it also returns the row that shows it.
func (s *simplex) iterate() (status lp.Status, infeasible int) {
	s.stalls = 0
	for ; s.iterations <= iterationsPerVariable*len(s.at); s.iterations++ {
		p := s.chooseLeaving()
		if p < 0 {
			return lp.Optimal, 0
		}
		if s.mustStop() {
			return lp.Stopped, 0
		}
		if !s.step(p) {
			return lp.Infeasible, p
		}
	}
	return lp.Failed, 0
}

func (s *simplex) mustStop() bool {
	l := &s.limits
	if l.Iterations > 0 && s.iterations >= l.Iterations || l.Cutoff != nil && s.objective() > *l.Cutoff {
		return true
	}
	if s.iterations%iterationsPerLook != 0 {
		return false
	}
	select {
	case <-l.Cancel:
		return true
	default:
		return !l.Deadline.IsZero() && time.Now().After(l.Deadline)
	}
}

func (s *simplex) objective() (total float64) {
	for j, cost := range s.model.Cost {
		total += cost * s.value[j]
	}
	return total
}

// excess is how far a variable lies above its bounds, and negative below them.
func (s *simplex) excess(v int32) float64 {
	if excess := s.value[v] - s.lower[v]; excess < -primalTolerance {
		return excess
	}
	if excess := s.value[v] - s.upper[v]; excess > primalTolerance {
		return excess
	}
	return 0
}

// chooseLeaving returns the row with the steepest edge, or -1 if the point is feasible.
func (s *simplex) chooseLeaving() int {
	s.infeasible, s.stale = s.infeasible[:0], s.stale[:0]
	for i, v := range s.basic {
		if s.excess(v) != 0 {
			if s.infeasible = append(s.infeasible, int32(i)); s.norms[i] == 0 {
				s.stale = append(s.stale, int32(i))
			}
		}
	}
	s.findNorms(s.stale, s.weights, s.norms)
	best, steepest := -1, 0.0
	for _, i := range s.infeasible {
		excess := s.excess(s.basic[i])
		if slope := excess * excess / (s.norms[i] + s.weightOf(s.basic[i])); slope > steepest {
			best, steepest = int(i), slope
		}
	}
	return best
}

func (s *simplex) weightOf(v int32) float64 {
	if s.isRow(v) {
		return 1
	}
	return columnWeight
}

// step takes the variable of row p to its bound. It reports false if nothing can.
func (s *simplex) step(p int) bool {
	leaving := s.basic[p]
	excess := s.excess(leaving)
	q, flipped := s.chooseEntering(p, excess)
	if q < 0 {
		return false
	}
	for _, b := range flipped {
		s.flip(int(b.column))
	}
	entering, target := s.nonbasic[q], s.lower[leaving]
	if excess > 0 {
		target = s.upper[leaving]
	}
	move, price := (target-s.value[leaving])/s.row(p)[q], s.reduced[q]
	if price*s.direction[q] <= 0 {
		price = 0
	}
	s.pivot(p, q)
	for i, entry := range s.column {
		if entry != 0 {
			s.value[s.basic[i]] += entry * move
			s.norms[i] = 0
		}
	}
	s.weights[q] = s.weightOf(leaving)
	s.value[entering] += move - s.column[p]*move
	s.putAtBound(q, excess > 0)
	s.reduced[q] = 0
	reduced := s.reduced[:s.columns]
	for j, entry := range s.row(p)[:s.columns] {
		reduced[j] += price * entry
	}
	s.countStall(math.Abs(price) < dualTolerance)
	return true
}

// flip takes a nonbasic variable to its other bound.
func (s *simplex) flip(j int) {
	v := s.nonbasic[j]
	before := s.value[v]
	s.putAtBound(j, s.direction[j] > 0)
	move := s.value[v] - before
	for i, basic := range s.basic {
		s.value[basic] += s.entries[i*s.stride+j] * move
	}
}

// countStall parts the reduced costs once too many ties have held the method up. price undoes that.
func (s *simplex) countStall(stalled bool) {
	if s.stalls++; !stalled {
		s.stalls = 0
	}
	if s.stalls < mostStalls {
		return
	}
	s.stalls = 0
	for j, v := range s.nonbasic {
		_, scattered := math.Modf(float64(v) * math.Phi)
		s.reduced[j] += s.direction[j] * perturbation * (1 + scattered)
	}
}
