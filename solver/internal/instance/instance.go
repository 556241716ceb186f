// Package instance turns a Problem into the priced choices that the searches and bounds pick from.
// The verifier does not use it.
package instance

import (
	"math"

	"github.com/netplanner/netplanner/solver/model"
)

// Instance lists every choice of a problem. A design costs BaseCost plus the Cost of its choices
// plus its weight changes. BaseCost pays for removing all that is installed and a choice refunds
// what it leaves in place, so a Cost may be negative. It is read-only and safe to share.
//
// Two departures from the problem keep an instance small and its sums exact. A prohibitive removal
// cost is capped, so a design that pays one costs more than the instance says. And very large
// bundles are offered in steps, so a proof that depends on the sizes between the smallest and the
// largest must use Relaxed.
type Instance struct {
	*model.Problem
	BaseCost float64
	// Sites follows Problem.Locations.
	Sites []Site
	// Hubs and Aggregators are the locations that can be Backbone and Aggregation, ascending.
	Hubs, Aggregators []int
	// Edges are the possible backbone links.
	Edges []Edge
	// Required are the pairs that must be linked, in the backbone or as an uplink either way.
	Required [][2]int
	// MinHubs and MaxHubs bound the backbone's size, survivability included.
	MinHubs, MaxHubs int
	// TotalSend and TotalReceive sum the gravity factors. TotalTraffic is the largest sum of a
	// matrix, exits included.
	TotalSend, TotalReceive, TotalTraffic float64
	// Matrices follows Problem.Matrices.
	Matrices []Matrix
	// Scenarios are what a design must carry. The first is the intact network.
	Scenarios []Scenario
	// HasBackups is set if some location can take a level at which it has two uplinks.
	HasBackups bool

	edgeAt map[[2]int]int
	pricing
}

// Site holds the choices of one location.
type Site struct {
	// Levels are those that the location can really take.
	Levels model.Levels
	// SiteTraffic is that of the first matrix.
	SiteTraffic
	// Peak is the most that it sends or receives in any matrix, exits included.
	Peak float64
	// Routers are indexed by level and sorted by cost.
	Routers [3][]RouterChoice
	// Uplinks are indexed by the location's own level and sorted by their least cost. Their
	// options carry at least the location's own traffic at the Access level, where the first is the
	// cheapest and each further one has less capacity.
	Uplinks [2][]Uplink
	// Backups are like Uplinks, but sized for the limit after a failure and blind to a pinned parent.
	// They are empty at a level where the location has one uplink.
	Backups [2][]Uplink
	// Edges index Instance.Edges.
	Edges []int
}

// OnlyBackbone reports whether the location is in every backbone.
func (s *Site) OnlyBackbone() bool { return s.Levels == model.LevelsOf(model.Backbone) }

// RouterChoice is a model at a location. Cost includes the site's.
type RouterChoice struct {
	Router                        int
	Cost, Capacity                float64
	MaxChildren, MaxBackboneLinks int
}

// Uplink is a possible parent, at one of its levels.
type Uplink struct {
	Parent      int
	ParentLevel model.Level
	DelayMs     float64
	// Options ascend by capacity, except at the Access level. There is at least one.
	Options []Option
}

// Option is one way to build a link. Cost includes the setup. Options that cannot beat another in
// any design are left out.
type Option struct {
	model.Circuits
	Cost, Capacity float64
}

// Edge is a possible backbone link between the locations A < B.
type Edge struct {
	A, B        int
	Km, DelayMs float64
	// Options ascend by capacity. There is at least one.
	Options []Option
	// Required edges are built whenever both ends are in the backbone.
	Required bool
	// PinnedWeight and InstalledWeight apply from A to B, and the reverse ones from B to A. Both of a
	// kind are 0, or neither.
	PinnedWeight, InstalledWeight               int
	PinnedReverseWeight, InstalledReverseWeight int
	WeightChangeCost                            float64
}

// New prices the choices of a well-formed problem.
func New(p *model.Problem) *Instance { return build(p, pricing{removalCap: removalCap(p)}) }

func build(p *model.Problem, prices pricing) *Instance {
	in := &Instance{Problem: p, Sites: make([]Site, len(p.Locations)), edgeAt: map[[2]int]int{}, pricing: prices}
	in.addTraffic()
	in.addRouters()
	in.addLinks()
	in.addScenarios()
	in.MinHubs, in.MaxHubs = max(p.Backbone.Min, 1), min(p.Backbone.Max, len(in.Hubs))
	if p.Survivability != model.Connected {
		in.MinHubs = max(in.MinHubs, 3)
	}
	return in
}

// EdgeBetween returns the index of the edge between two locations, or model.None.
func (in *Instance) EdgeBetween(a, b int) int {
	if e, ok := in.edgeAt[pairOf(a, b)]; ok {
		return e
	}
	return model.None
}

// Usable is the most that a link of this capacity may carry in the intact network.
func (in *Instance) Usable(capacity float64) float64 {
	return capacity * in.MaxUtilization * (1 + model.Slack)
}

// UsableAfterFailure is the most that a link may carry after a failure that it must withstand.
func (in *Instance) UsableAfterFailure(capacity float64) float64 {
	return capacity * in.FailureUtilization * (1 + model.Slack)
}

// LeastCost is the cost of the cheapest option.
func LeastCost(options []Option) float64 {
	least := math.Inf(1)
	for _, o := range options {
		least = min(least, o.Cost)
	}
	return least
}

func pairOf(a, b int) [2]int { return [2]int{min(a, b), max(a, b)} }
