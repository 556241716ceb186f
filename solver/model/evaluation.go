package model

// Evaluation is the verifier's account of a design. It is filled as far as the design allows: an
// overloaded design, or one with tied paths, still has its costs and loads.
type Evaluation struct {
	Faults []Fault
	Cost   Cost
	// Uplinks, Backups and RouterCosts follow Design.Sites; Links follows Design.Links.
	Uplinks     []LinkUse
	Backups     []LinkUse
	RouterCosts []float64
	Links       []LinkUse
	// Cutoffs are the failures that split the backbone. Only the failure analysis fills it.
	Cutoffs []Failure
}

// Valid reports whether the design meets every rule of the problem.
func (e *Evaluation) Valid() bool { return len(e.Faults) == 0 }

// FaultKind classifies a fault.
type FaultKind string

// The kinds of fault.
const (
	// Malformed designs break the hierarchy or an index range; nothing else is evaluated.
	Malformed    FaultKind = "Malformed"
	NotAllowed   FaultKind = "NotAllowed"
	Overloaded   FaultKind = "Overloaded"
	TiedPaths    FaultKind = "TiedPaths"
	Disconnected FaultKind = "Disconnected"
	RouterLimit  FaultKind = "RouterLimit"
)

// Fault is one broken rule, in words that name the place and the numbers.
type Fault struct {
	Kind    FaultKind
	Message string
}

// Cost is a design's cost by kind. Total is the sum of the others.
type Cost struct {
	Total                                        float64
	Routers, Sites                               float64
	BackboneLinks, AggregationLinks, AccessLinks float64
	// Removals pays for installed routers and links that go; WeightChanges for changed weights.
	Removals, WeightChanges float64
}

// LinkUse is the length, cost and load of one built link.
type LinkUse struct {
	Km, Cost, Capacity float64
	// Forward is the load from A to B, or towards the parent, in the intact network.
	Forward, Backward float64
	// WorstLoad is the largest load in either direction, intact or after any one failure, and
	// WorstFailure its cause. Only the failure analysis fills them, for backbone links.
	WorstLoad    float64
	WorstFailure Failure
}

// Utilization is the share of the capacity that the busier direction takes.
func (u LinkUse) Utilization() float64 { return max(u.Forward, u.Backward) / u.Capacity }

// FailureKind tells what a Failure's index refers to.
type FailureKind uint8

// The kinds of failure.
const (
	NoFailure   FailureKind = iota
	LinkFailure             // an index into Design.Links
	NodeFailure             // a location
	RiskFailure             // an index into Problem.SharedRisks
)

// Failure is one state of the backbone. The zero value is the intact network.
type Failure struct {
	Kind  FailureKind
	Index int
}

// Cause is a proven reason why a problem has no valid design.
type Cause struct {
	// Reason is a stable CamelCase word for programs.
	Reason string
	// Message names the place and the numbers.
	Message string
}
