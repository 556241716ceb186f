package testplan

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// rule is Σ rule[i]·weight[i] + rule[n] ≥ 0, for n weights.
type rule []float64

// limited adds sign·(weight[i] − value) ≥ 0.
func limited(rules []rule, n, i int, sign, value float64) []rule {
	r := make(rule, n+1)
	r[i], r[n] = sign, -sign*value
	return append(slices.Clip(rules), r)
}

func fixed(rules []rule, n, i, weight int) []rule {
	return limited(limited(rules, n, i, 1, float64(weight)), n, i, -1, float64(weight))
}

// wholeWeights returns n OSPF weights that obey the rules, or nil if there are none. It branches
// breadth first, since a dive can follow a fractional ray all the way to the largest weight. It gives
// up once spend refuses another linear program.
func wholeWeights(n int, rules []rule, spend func() bool) []int {
	for queue := [][]rule{rules}; len(queue) > 0 && spend(); queue = queue[1:] {
		point := leastWeights(n, queue[0])
		if point == nil {
			continue
		}
		if i := slices.IndexFunc(point, func(w float64) bool { return w > model.MaxWeight+0.5 }); i >= 0 {
			queue = append(queue, limited(queue[0], n, i, -1, model.MaxWeight))
			continue
		}
		if i := slices.IndexFunc(point, func(w float64) bool { return math.Abs(w-math.Round(w)) > 1e-6 }); i >= 0 {
			queue = append(queue, limited(queue[0], n, i, -1, math.Floor(point[i])), limited(queue[0], n, i, 1, math.Ceil(point[i])))
			continue
		}
		whole := make([]int, n)
		for i, w := range point {
			whole[i] = int(math.Round(w))
		}
		return whole
	}
	return nil
}

// leastWeights returns the lexicographically least real weights of 1 or more that obey the rules, or
// nil. It is the lexicographic dual simplex method, which cannot cycle; the LP engine is under test
// too, and so is not used. Each row is an affine function of n variables that are 0 at the present
// point and may only grow. The first n rows are the weights less 1.
func leastWeights(n int, rules []rule) []float64 {
	const tiny = 1e-9
	rows := make([]rule, n, n+len(rules))
	for i := range rows {
		rows[i] = make(rule, n+1)
		rows[i][i] = 1
	}
	for _, r := range rules {
		r = slices.Clone(r)
		for _, factor := range r[:n] {
			r[n] += factor
		}
		rows = append(rows, r)
	}
	for {
		broken := slices.IndexFunc(rows, func(r rule) bool { return r[n] < -1e-7 })
		if broken < 0 {
			break
		}
		row, enter := slices.Clone(rows[broken]), -1
		for j := range n {
			if row[j] > tiny && (enter < 0 || raisesLess(rows[:n], row, j, enter)) {
				enter = j
			}
		}
		if enter < 0 {
			return nil
		}
		pivot(rows, row, enter)
	}
	point := make([]float64, n)
	for i := range point {
		point[i] = 1 + rows[i][n]
	}
	return point
}

// raisesLess compares what mending a row through the variables j and k does to the weights.
func raisesLess(weights []rule, row rule, j, k int) bool {
	for _, w := range weights {
		if difference := w[j]/row[j] - w[k]/row[k]; math.Abs(difference) > 1e-9 {
			return difference < 0
		}
	}
	return false
}

// pivot replaces a variable by the value of a row.
func pivot(rows []rule, row rule, variable int) {
	for _, r := range rows {
		if factor := r[variable] / row[variable]; factor != 0 {
			for j := range r {
				r[j] -= factor * row[j]
			}
			r[variable] = factor
		}
	}
}
