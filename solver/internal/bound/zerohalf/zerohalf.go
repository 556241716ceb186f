// Package zerohalf finds sets of rows whose sum, halved and rounded, cuts off a point. The rows have
// whole coefficients over columns that are 0 or 1. It eliminates columns modulo 2, as Koster, Zymolka
// and Kutschka (2009) do.
package zerohalf

import (
	"cmp"
	"math/bits"
	"slices"
)

// mostRows are the tightest rows that take part.
const mostRows = 512

// leastViolation is twice what a cut must be violated by.
const leastViolation = 0.05

// Term is a coefficient of a row.
type Term struct{ Column, Value int }

// System holds rows of the form Σ terms ≥ least, modulo 2. Columns that are 0 at the point can be left out.
type System struct {
	x []float64
	// loss is what rounding an odd coefficient gives away. A column above a half is complemented.
	loss []float64
	rows []row
}

// row is a sum of the given rows.
type row struct {
	// odd holds the columns with odd coefficients, and parts the given rows.
	odd, parts set
	oddLeast   bool
	slack      float64
	given      int
}

type set []uint64

func newSet(size int) set { return make(set, (size+63)/64) }

func (s set) has(i int) bool { return s[i/64]>>(i%64)&1 == 1 }

func (s set) toggle(i int) { s[i/64] ^= 1 << (i % 64) }

func (s set) add(t set) {
	for i := range s {
		s[i] ^= t[i]
	}
}

func (s set) members(yield func(int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(64*i + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}

// Reset turns to a point.
func (s *System) Reset(x []float64) {
	s.x, s.loss, s.rows = x, s.loss[:0], s.rows[:0]
	for _, value := range x {
		s.loss = append(s.loss, max(min(value, 1-value), 0))
	}
}

// Add appends a row. Rows are numbered from 0.
func (s *System) Add(terms []Term, least int) {
	r := row{odd: newSet(len(s.x)), oddLeast: least%2 != 0, slack: -float64(least), given: len(s.rows)}
	for _, t := range terms {
		r.slack += float64(t.Value) * s.x[t.Column]
		if t.Value%2 == 0 {
			continue
		}
		r.oddLeast = r.oddLeast != (s.x[t.Column] > 0.5)
		if s.loss[t.Column] > 1e-6 {
			r.odd.toggle(t.Column)
		}
	}
	r.slack = max(r.slack, 0)
	s.rows = append(s.rows, r)
}

// Separate returns sets of up to mostParts rows that give violated cuts, the most promising first. The
// system must be reset afterwards.
func (s *System) Separate(mostParts int) [][]int {
	slices.SortStableFunc(s.rows, func(a, b row) int { return cmp.Compare(a.slack, b.slack) })
	f := finder{System: s, given: slices.Clone(s.rows[:min(len(s.rows), mostRows)]), mostParts: mostParts, seen: map[uint64]bool{}}
	rows := s.rows[:len(f.given)]
	for i := range rows {
		rows[i].parts = newSet(len(rows))
		rows[i].parts.toggle(i)
	}
	columns := make([]int, len(s.x))
	for j := range columns {
		columns[j] = j
	}
	slices.SortStableFunc(columns, func(i, j int) int { return cmp.Compare(s.loss[j], s.loss[i]) })
	for _, j := range columns {
		rows = f.eliminate(rows, j)
	}
	slices.SortStableFunc(f.found, func(a, b combination) int { return cmp.Compare(b.score, a.score) })
	sets := make([][]int, len(f.found))
	for i, c := range f.found {
		sets[i] = c.rows
	}
	return sets
}

type combination struct {
	rows  []int
	score float64
}

type finder struct {
	*System
	given     []row
	mostParts int
	seen      map[uint64]bool
	found     []combination
}

// eliminate adds the tightest row that is odd in a column to all others that are, and returns those others.
func (f *finder) eliminate(rows []row, column int) []row {
	pivot := -1
	for i := range rows {
		if rows[i].odd.has(column) && (pivot < 0 || rows[i].slack < rows[pivot].slack) {
			pivot = i
		}
	}
	if pivot < 0 {
		return rows
	}
	added := rows[pivot]
	rows = slices.Delete(rows, pivot, pivot+1)
	for i := range rows {
		if r := &rows[i]; r.odd.has(column) {
			r.odd.add(added.odd)
			r.parts.add(added.parts)
			r.oddLeast = r.oddLeast != added.oddLeast
			f.examine(r)
		}
	}
	return rows
}

// examine renews a sum's slack, and keeps the sum if it gives a cut.
func (f *finder) examine(r *row) {
	// Of equally tight sums, those with fewer parts make better pivots.
	const perPart = 1e-3
	parts, key := 0, uint64(0)
	r.slack = 0
	for i := range r.parts.members {
		parts, key, r.slack = parts+1, (key+uint64(i)+1)*0x9e3779b97f4a7c15, r.slack+f.given[i].slack+perPart
	}
	violation := 1 - r.slack
	if !r.oddLeast || parts > f.mostParts || violation < leastViolation {
		return
	}
	for j := range r.odd.members {
		if violation -= f.loss[j]; violation < leastViolation {
			return
		}
	}
	if f.seen[key] {
		return
	}
	f.seen[key] = true
	c := combination{score: violation * violation / float64(parts)}
	for i := range r.parts.members {
		c.rows = append(c.rows, f.given[i].given)
	}
	f.found = append(f.found, c)
}
