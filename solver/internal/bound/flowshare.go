package bound

import (
	"math"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
)

// flowShare rations the flow inequalities below the first node of a program. They are the dearest rows,
// and vital on some plans but idle on others. So their share of a worker's effort follows their share
// of what the bounds gain.
type flowShare struct {
	// The sums fade, so that the share follows the search.
	gain, flowGain     float64
	effort, flowEffort float64
	// booked is the worker's effort at the last solve, and added holds the flow rows found since.
	booked int
	added  []violated
}

type violated struct {
	row *program.Row
	by  float64
}

func (s *flowShare) due() bool {
	return s.flowEffort <= leastFlowShare*s.effort || s.flowEffort*s.gain < flowShareFactor*s.flowGain*s.effort
}

// found books a search for flow rows at the point x.
func (s *flowShare) found(rows []*program.Row, x []float64, effort int) {
	s.flowEffort += float64(effort)
	for _, row := range rows {
		s.added = append(s.added, violated{row, row.Violation(x)})
	}
}

// solved books what a solve has gained. Of that, a new row has brought at most its violation times its multiplier.
func (s *flowShare) solved(solve *program.Workspace, gain float64, effort int) {
	flowGain := 0.0
	for _, v := range s.added {
		flowGain += v.by * solve.Multiplier(v.row)
	}
	if gain > 0 && !math.IsInf(gain, 1) {
		s.gain, s.flowGain = flowMemory*s.gain+gain, flowMemory*s.flowGain+min(flowGain, gain)
	}
	s.effort, s.flowEffort = flowMemory*s.effort+float64(effort-s.booked), flowMemory*s.flowEffort
	s.booked, s.added = effort, s.added[:0]
}
