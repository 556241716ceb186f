package solver

import "github.com/netplanner/netplanner/solver/model"

// Utilization is the outcome of a solve under model.MinUtilization. Its figures are the highest
// utilisation of a backbone link, over all matrices and, in a Protected problem, all failures.
// The weights in service are those of Options.Previous, or else the installed ones.
type Utilization struct {
	// No valid weights beat LowerBoundPercent. BeforePercent is that of the weights in service.
	Percent, LowerBoundPercent, BeforePercent float64
	// Steps lead from the weights in service to the design's, in an order that keeps the utilisation low.
	Steps []WeightStep
	// Budgets tell what a few changes would buy, whatever MaxWeightChanges says.
	Budgets []ChangeBudget
	// Shortfall is set if it is proven that no weights end an overload.
	Shortfall *Shortfall
}

// GapPercent is the gap between the utilisation and its bound.
func (u *Utilization) GapPercent() float64 { return GapPercent(u.Percent, u.LowerBoundPercent) }

// WeightStep gives one link the weights that it has in the design.
type WeightStep struct {
	// Link indexes Design.Links. The old weights are from its A to its B, and back.
	Link                        int
	OldWeight, OldReverseWeight int
	// Percent is the utilisation after this step. It is NaN if time ran out before it was known.
	Percent float64
}

// ChangeBudget is the lowest utilisation found with at most so many changed links.
type ChangeBudget struct {
	Changes int
	Percent float64
}

// Shortfall proves that, under any weights, one of some links is past its limit.
type Shortfall struct {
	// Percent is the least utilisation of the fullest of them.
	Percent, LimitPercent float64
	// Failure and Matrix, an index into Problem.Matrices, say when.
	Failure model.Failure
	Matrix  int
	// Links index Design.Links.
	Links []int
	// Side is set if the links are a single cut, and lists the backbone locations on its smaller side.
	// Traffic must then enter them, or with Outward leave them, over links of Capacity in all.
	Side              []int
	Outward           bool
	Traffic, Capacity float64
	// Unsplit is set if the capacity would do, but routers cannot divide the traffic finely enough.
	Unsplit bool
}
