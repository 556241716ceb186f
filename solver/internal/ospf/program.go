package ospf

import (
	"context"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/lp"
	"github.com/netplanner/netplanner/solver/model"
)

// Status is the answer to whether weights exist.
type Status uint8

// The answers. Impossible is a proof; a limit or an engine's failure gives Unknown.
const (
	Unknown Status = iota
	Found
	Impossible
)

// solveWork is what one solve of the program counts, besides its rows. A unit is a few nanoseconds.
const solveWork = 30_000

const iterationsPerTurn = 300

// program minimises the sum of the weights, between bounds, over the rows found so far.
type program struct {
	*separator
	engine       lp.Solver
	rows         []lp.Row
	lower, upper []float64
	// conflict marks the links whose bounds took part in a proof of impossibility.
	conflict  []bool
	workLimit int
}

func newProgram(r *router, w wanted, workLimit int) *program {
	links := len(r.Links)
	p := &program{
		separator: newSeparator(r, w), workLimit: workLimit,
		lower: make([]float64, links), upper: make([]float64, links), conflict: make([]bool, links),
	}
	for e, l := range r.Links {
		p.fix(e, l.Pinned)
	}
	return p
}

func (p *program) close() {
	if p.engine != nil {
		p.engine.Close()
	}
}

// fix gives a link one weight or, with 0, lets it take any.
func (p *program) fix(e, weight int) {
	if p.lower[e], p.upper[e] = float64(weight), float64(weight); weight == 0 {
		p.lower[e], p.upper[e] = 1, model.MaxWeight
	}
}

func (p *program) fixed(e int) bool { return p.lower[e] == p.upper[e] }

func (p *program) exhausted(ctx context.Context) bool {
	return p.work > p.workLimit || ctx.Err() != nil
}

// relax returns fractional weights that meet all rows.
func (p *program) relax(ctx context.Context) ([]float64, Status) {
	weights := slices.Clone(p.lower)
	for !p.exhausted(ctx) {
		if len(p.rows) > 0 {
			p.engine.SetBounds(p.lower, p.upper)
			solution := p.solve(ctx, p.engine)
			p.work += solveWork + (20+solution.Iterations)*10*len(p.rows)
			if solution.Status == lp.Infeasible && (p.refutes(solution.Ray) || p.refutes(p.elasticDuals(ctx))) {
				return nil, Impossible
			} else if solution.Status != lp.Optimal {
				break
			}
			weights = solution.Primal
		}
		rows := p.violated(weights, rowsPerRound)
		if len(rows) == 0 {
			return weights, Found
		}
		p.add(rows)
	}
	return nil, Unknown
}

// solve runs an engine in turns, so that it stops soon after the context ends.
func (p *program) solve(ctx context.Context, engine lp.Solver) lp.Solution {
	for done := 0; ; {
		solution := engine.Solve(lp.Limits{Iterations: iterationsPerTurn})
		paused := solution.Status != lp.Optimal && solution.Status != lp.Infeasible && solution.Iterations >= iterationsPerTurn
		done += solution.Iterations
		if !paused || done > 1000+50*len(p.Links) || ctx.Err() != nil {
			solution.Iterations = done
			return solution
		}
	}
}

func (p *program) add(rows []lp.Row) {
	if p.engine == nil {
		p.engine = lp.New()
		p.engine.Load(&lp.Model{Cost: slices.Repeat([]float64{1}, len(p.Links)), Lower: p.lower, Upper: p.upper})
	}
	p.rows = append(p.rows, rows...)
	p.engine.AddRows(rows)
}

// refutes checks, without trusting the engine, that a sum of rows cannot be met within the bounds.
func (p *program) refutes(multipliers []float64) bool {
	total, asked, combined := 0.0, 0.0, make([]float64, len(p.Links))
	for i, y := range multipliers {
		total += math.Abs(y)
		asked += math.Abs(y) * p.rows[i].Lower
		for k, e := range p.rows[i].Columns {
			combined[e] += math.Abs(y) * p.rows[i].Values[k]
		}
	}
	most := 0.0
	for e, c := range combined {
		most += max(c*p.lower[e], c*p.upper[e])
	}
	// The margin also covers the links that are left out of the conflict.
	negligible := total * 1e-7 / model.MaxWeight / float64(len(p.Links))
	if proven := most < asked-total*1e-6; !proven {
		return false
	}
	for e, c := range combined {
		p.conflict[e] = p.conflict[e] || math.Abs(c) > negligible
	}
	return true
}

// elasticDuals returns the multipliers that prove how far the rows must give way.
func (p *program) elasticDuals(ctx context.Context) []float64 {
	m := &lp.Model{}
	for e := range p.Links {
		m.AddColumn(0, p.lower[e], p.upper[e], false)
	}
	give := m.AddColumn(1, 0, math.Inf(1), false)
	for _, row := range p.rows {
		row.Columns, row.Values = slices.Clip(row.Columns), slices.Clip(row.Values)
		row.Add(give, 1)
		m.Rows = append(m.Rows, row)
	}
	engine := lp.New()
	defer engine.Close()
	engine.Load(m)
	p.work += 4 * solveWork
	return p.solve(ctx, engine).Duals
}

// wholeSearch is a depth-first branch and bound for whole weights.
type wholeSearch struct {
	*program
	best []float64
	// least goes on after the first weights, for a smaller sum.
	least     bool
	nodesLeft int
	unsettled bool
}

// whole returns whole weights within the bounds.
func (p *program) whole(ctx context.Context, least bool, nodes int) ([]float64, Status) {
	s := &wholeSearch{program: p, least: least, nodesLeft: nodes}
	switch s.branch(ctx); {
	case s.best != nil:
		return s.best, Found
	case s.unsettled:
		return nil, Unknown
	}
	return nil, Impossible
}

func (s *wholeSearch) branch(ctx context.Context) {
	if s.best != nil && !s.least {
		return
	}
	if s.nodesLeft--; s.nodesLeft < 0 {
		s.unsettled = true
		return
	}
	weights, status := s.relax(ctx)
	s.unsettled = s.unsettled || status == Unknown
	if status != Found || s.best != nil && sum(weights) > sum(s.best)-1+tolerance {
		return
	}
	if s.best == nil {
		s.best = s.scaled(weights)
	}
	e := slices.IndexFunc(weights, func(w float64) bool { return math.Abs(w-math.Round(w)) > tolerance })
	if e == none {
		if rounded := s.rounded(weights, 1); rounded != nil {
			s.best = rounded
		} else {
			s.unsettled = true
		}
		return
	}
	lower, upper := s.lower[e], s.upper[e]
	s.lower[e] = math.Ceil(weights[e])
	s.branch(ctx)
	s.lower[e], s.upper[e] = lower, math.Floor(weights[e])
	s.branch(ctx)
	s.upper[e] = upper
}

// scaled returns the first multiple of the weights that survives rounding, or nil. If no weight is
// fixed, a factor above the number of nodes always does.
func (p *program) scaled(weights []float64) []float64 {
	for factor := 1.0; factor <= float64(2*p.Nodes+2); factor = math.Ceil(1.3 * factor) {
		if rounded := p.rounded(weights, factor); rounded != nil {
			return rounded
		}
	}
	return nil
}

// rounded returns a multiple of the weights, rounded and within the bounds, if it meets all rows.
func (p *program) rounded(weights []float64, factor float64) []float64 {
	rounded := make([]float64, len(weights))
	for e, w := range weights {
		rounded[e] = min(max(math.Round(factor*w), p.lower[e]), p.upper[e])
	}
	if !p.holds(rounded) {
		return nil
	}
	return rounded
}
