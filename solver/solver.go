// Package solver designs hierarchical IP networks and proves how far from optimal a design can be.
// It knows nothing of Kubernetes, files or flags.
package solver

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/netplanner/netplanner/solver/model"
)

// Problem is a network to design.
type Problem = model.Problem

// Design is an answer to a Problem.
type Design = model.Design

// Method chooses how the lower bound is proven.
type Method string

// The methods. The last two are baselines for the first.
const (
	BranchAndCut Method = "branch-and-cut"
	Lagrangian   Method = "lagrangian"
	CompactMIP   Method = "compact"
)

// Options steer Solve. The time limit is the context's deadline.
type Options struct {
	// Method defaults to BranchAndCut.
	Method Method
	// TargetGapPercent ends the search once it is proven. 0 asks for the optimum.
	TargetGapPercent float64
	Seed             int64
	// Threads defaults to GOMAXPROCS.
	Threads int
	// WorkLimit, if positive, ends the search after that many steps of some tens of milliseconds.
	// With one thread and no deadline, a run then repeats exactly.
	WorkLimit int
	// MemoryLimit is the number of bytes within which the search tree is kept; 1 GiB by default.
	MemoryLimit int64
	// Previous is the design in service, in this problem's indices. It need not be valid any more;
	// a location that is new since then is an Access site whose parent is model.None.
	// It is kept while it fits and nothing saves MinSavingsPercent. Otherwise the design with the
	// fewest changes among those within MinSavingsPercent of the best is returned.
	Previous          *Design
	MinSavingsPercent float64
	// Start is a design to begin from, such as one that an interrupted run saved. It earns no
	// preference, and is ignored unless it is valid.
	Start *Design
	// Parts, if above 1, splits the proof into disjoint parts, of which this run takes number Part,
	// counted from 0. CombineBounds joins them.
	Part, Parts int
	// OnProgress is told of each better design or bound, one call at a time. It must be quick.
	OnProgress func(Progress)
}

// Progress is the state of a search.
type Progress struct {
	Elapsed time.Duration
	// Design is the best verified design, which must not be changed. Until there is one it is nil
	// and Cost is +Inf.
	Design           *Design
	Cost, LowerBound float64
	// UtilizationPercent and its bound take the place of LowerBound under model.MinUtilization.
	UtilizationPercent, UtilizationBoundPercent float64
}

// StopReason tells why a search ended.
type StopReason string

// The reasons to stop.
const (
	Optimal     StopReason = "Optimal"
	TargetGap   StopReason = "TargetGap"
	TimeLimit   StopReason = "TimeLimit"
	WorkLimit   StopReason = "WorkLimit"
	Interrupted StopReason = "Interrupted"
	// Exhausted means that the method, or this part of the search, can prove no more.
	Exhausted StopReason = "Exhausted"
)

// Solution is a verified design with its proof.
type Solution struct {
	Design *Design
	// Evaluation includes the failure analysis.
	Evaluation *model.Evaluation
	// LowerBound holds for the whole problem. PartBound holds for this run's part alone.
	LowerBound, PartBound float64
	// Utilization is set under model.MinUtilization, where both bounds on the cost are 0.
	Utilization *Utilization
	// Split identifies how the search was divided. It is empty if it was not.
	Split   string
	Stop    StopReason
	Elapsed time.Duration
	// History samples cost and bound over time, without designs, in a few hundred entries at most.
	History []Progress
}

// GapPercent is 100·(cost − bound)/bound. It is +Inf while the bound is 0 and the cost is not.
func GapPercent(cost, bound float64) float64 {
	if cost <= bound {
		return 0
	}
	return 100 * (cost - bound) / bound
}

// PartProof is what one part of a split search proved.
type PartProof struct {
	Part                  int
	Split                 string
	LowerBound, PartBound float64
}

// CombineBounds returns a bound for the whole problem from the parts that reported. A missing part
// leaves only what the others proved of the whole. So does a part that divided the search
// differently, as it may on another kind of processor.
func CombineBounds(parts int, proofs []PartProof) float64 {
	whole, byPart := 0.0, make([]float64, max(parts, 1))
	for _, p := range proofs {
		whole = max(whole, p.LowerBound)
		if p.Part >= 0 && p.Part < len(byPart) && p.Split == proofs[0].Split {
			byPart[p.Part] = max(byPart[p.Part], p.PartBound)
		}
	}
	return max(whole, slices.Min(byPart))
}

// ErrNoDesign means that the search ended with no design and no proof that none exists.
var ErrNoDesign = errors.New("no design found in time; the plan may still be feasible")

// InfeasibleError is a proof that the problem has no valid design.
type InfeasibleError struct{ Causes []model.Cause }

func (e *InfeasibleError) Error() string {
	messages := make([]string, len(e.Causes))
	for i, c := range e.Causes {
		messages[i] = c.Message
	}
	return "infeasible: " + strings.Join(messages, "; ")
}
