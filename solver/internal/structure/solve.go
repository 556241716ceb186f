package structure

import (
	"context"
	"math"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/lp"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/model"
)

// Solve runs the engine under the given costs, one for each column. It scales them to the size that
// the engine's tolerances are made for, and lowers the bound by more than those can hide.
func (p *Program) Solve(ctx context.Context, cost []float64, options lp.MIPOptions) lp.MIPSolution {
	const largestScaled, margin = 1e6, 1e-8
	largest := 0.0
	for _, c := range cost {
		largest = max(largest, math.Abs(c))
	}
	if largest == 0 {
		largest = 1
	}
	scaled := p.Model
	scaled.Cost = make([]float64, len(cost))
	for j, c := range cost {
		scaled.Cost[j] = c / largest * largestScaled
	}
	s := lp.SolveMIP(ctx, &scaled, options)
	s.Objective, s.Bound = s.Objective/largestScaled*largest, s.Bound/largestScaled*largest
	if !math.IsInf(s.Bound, 0) {
		s.Bound -= margin * max(largest, math.Abs(s.Bound))
	}
	return s
}

// Ceiling is a cost that no point of the program exceeds.
func (p *Program) Ceiling() (sum float64) {
	for _, c := range p.Cost {
		sum += max(c, 0)
	}
	return sum
}

// Hint describes an integer point to the primal search. weight gives a built edge's, or 0.
func (p *Program) Hint(x []float64, weight func(edge int) int) search.Hint {
	h := search.Hint{Parents: make([]int, len(p.Gates))}
	for u, gates := range p.Gates {
		h.Parents[u] = model.None
		for _, g := range gates {
			switch n := p.Nodes[g.Node]; {
			case x[g.Column] < 0.5:
			case n.Location != u:
				h.Parents[u] = n.Location
			case n.Level == model.Backbone:
				h.Hubs = append(h.Hubs, u)
			default:
				h.Aggregators = append(h.Aggregators, u)
			}
		}
	}
	for i, l := range p.Trunks {
		from, to := p.Nodes[l.From].Location, p.Nodes[l.To].Location
		switch {
		case x[l.Built] < 0.5:
		case i < len(p.in.Edges):
			h.Links = append(h.Links, model.BackboneLink{A: from, B: to, Weight: weight(i)})
		default:
			h.Parents[from] = to
		}
	}
	return h
}

// BaseCost is the instance's, less what rounding can have added to it and to the refunds of the choices.
func BaseCost(in *instance.Instance) float64 {
	const rounding = 1e-13
	return in.BaseCost * (1 - rounding)
}
