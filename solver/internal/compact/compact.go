// Package compact is the baseline that hands one integer program to the engine: the structure, and a
// splittable flow from each location. It knows nothing of shortest paths or of loads after a failure,
// so its optimum is a bound, and its solutions are hints for the primal search.
package compact

import (
	"context"
	"time"

	"github.com/netplanner/netplanner/solver/internal/incumbent"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/lp"
	"github.com/netplanner/netplanner/solver/internal/search"
	"github.com/netplanner/netplanner/solver/internal/structure"
)

// The engine reports only when it returns, so it is run under node limits that grow.
const (
	firstNodes = 100
	nodeGrowth = 8
	mostNodes  = 1 << 27
)

// Run posts bounds and suggests solutions until the program is solved, ctx ends, or more, which it
// calls before each run of the engine, says no. It proves nothing if the program is too large.
func Run(ctx context.Context, in *instance.Instance, best *incumbent.Incumbent, more func() bool, suggest func(search.Hint)) {
	program := structure.New(in)
	if program == nil || !addFlows(ctx, program, in) {
		return
	}
	// The last solution is of use only if there is time left to find it weights.
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, deadline.Add(-time.Until(deadline)/20))
		defer cancel()
	}
	options := lp.MIPOptions{Nodes: firstNodes}
	for ctx.Err() == nil && more() {
		s := program.Solve(ctx, program.Cost, options)
		best.RaiseBound(structure.BaseCost(in) + s.Bound)
		options.Start = s.Primal
		if s.Primal != nil {
			suggest(program.Hint(s.Primal, func(int) int { return 0 }))
			if program.AddConnectivityCuts(s.Primal) {
				options.Start = nil
				continue
			}
		}
		if s.Status != lp.Stopped {
			return
		}
		options.Nodes = min(options.Nodes, mostNodes) * nodeGrowth
	}
}
