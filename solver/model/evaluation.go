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

	// Utilization is the highest of a backbone link, as a share of its capacity, over all matrices
	// and, in a Protected problem, all failures. It is what MinUtilization minimises.
	Utilization float64
	// Overloads are the links past their limits under MinUtilization, where they are no faults.
	Overloads []Fault
	// ChangedWeights counts the installed links that stay in the backbone with other weights.
	ChangedWeights int
	// Slowest is the pair of locations with the longest delay. It is zero if no link has a delay.
	Slowest Delay
	// LimitedDelays follows Problem.DelayLimits, in milliseconds.
	LimitedDelays []float64
	// Exits has an entry for each location of each exit.
	Exits []ExitUse
	// Impacts has an entry for each router, link, uplink and backup, and for each shared risk with a
	// link that is built. Only the failure analysis fills it.
	Impacts []Impact
	// Peak is set by the failure analysis of a problem with several matrices.
	Peak *PeakSizing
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
	TooSlow      FaultKind = "TooSlow"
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
	// Forward is the load from A to B, or towards the parent, in the intact network. Each direction
	// has its highest over the matrices. A backup has the load that it takes over from the primary.
	Forward, Backward float64
	// WorstLoad is the largest load in either direction, intact or after any one failure, and
	// WorstFailure its cause. Only the failure analysis fills them.
	WorstLoad    float64
	WorstFailure Failure
	DelayMs      float64
}

// Delay is the one-way delay between two locations in the intact network, on the slowest path in use.
type Delay struct {
	From, To int
	Ms       float64
}

// ExitUse is what passes one location of an exit in the intact network.
type ExitUse struct {
	Exit, Location int
	// Out leaves the network and In enters it. Each is the highest over the matrices.
	Out, In float64
	// Nodes are the backbone locations to which this one is nearest.
	Nodes []int
}

// Impact is what one failure loses.
type Impact struct {
	Failure
	// CutOff lists the failed router's location, those left with no way to a backbone node, and
	// those outside the piece of the backbone that keeps the most locations.
	CutOff []int
	// Lost is the traffic that no longer arrives, and LostShare its share of all traffic, in the
	// matrix where that share is highest.
	Lost, LostShare float64
	// Utilization is the highest of a backbone link, or of an uplink that takes moved traffic.
	Utilization float64
}

// PeakSizing is a design sized, on the same routing, for one matrix of each pair's highest rate.
type PeakSizing struct {
	// Cost is the total once each link and router that is too small is the cheapest that will do.
	Cost float64
	// Savings is how much less the same takes for the problem's own matrices.
	Savings float64
	// Unfit counts the links and routers for which nothing on offer will do. Cost has them unchanged.
	Unfit int
	// Utilization is Evaluation.Utilization for that matrix, on the links as they are.
	Utilization float64
}

// Utilization is the share of the capacity that the busier direction takes.
func (u LinkUse) Utilization() float64 { return max(u.Forward, u.Backward) / u.Capacity }

// FailureKind tells what a Failure's index refers to.
type FailureKind uint8

// The kinds of failure.
const (
	NoFailure     FailureKind = iota
	LinkFailure               // an index into Design.Links
	NodeFailure               // a location
	RiskFailure               // an index into Problem.SharedRisks
	UplinkFailure             // a location, whose primary uplink fails
	BackupFailure             // a location, whose backup fails
)

// Failure is one state of the network. The zero value is the intact network.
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
