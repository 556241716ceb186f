// Package model holds the data that the solver reads and writes. Locations, routers and link
// types are referred to by their index in the Problem. Rates are bits per second.
package model

import (
	"cmp"
	"math"
)

// None marks an absent index.
const None = -1

// Unlimited is a count that never binds. Rates and lengths use +Inf.
const Unlimited = math.MaxInt32

// MaxWeight is the largest OSPF weight; the smallest is 1.
const MaxWeight = 65533

// Slack is the share by which a load may exceed its limit, to absorb rounding.
const Slack = 1e-9

// Level is a location's place in the hierarchy.
type Level uint8

// The levels, lowest first.
const (
	Access Level = iota
	Aggregation
	Backbone
)

func (l Level) String() string { return [...]string{"Access", "Aggregation", "Backbone"}[l] }

// Levels is a set of levels.
type Levels uint8

// AllLevels holds every level.
const AllLevels Levels = 1<<Access | 1<<Aggregation | 1<<Backbone

// LevelsOf returns the set of the given levels.
func LevelsOf(levels ...Level) Levels {
	var set Levels
	for _, l := range levels {
		set |= 1 << l
	}
	return set
}

// Has reports whether the set holds l.
func (s Levels) Has(l Level) bool { return s&(1<<l) != 0 }

// Survivability is what the backbone must withstand.
type Survivability uint8

// The survivabilities, weakest first.
const (
	Connected Survivability = iota
	Biconnected
	Protected
)

func (s Survivability) String() string {
	return [...]string{"Connected", "Biconnected", "Protected"}[s]
}

// Problem is a network to design. A zero limit is a limit of zero, unless its field says otherwise.
type Problem struct {
	Locations []Location
	Routers   []Router
	LinkTypes []LinkType
	// Links add to or override the generated candidates. A pair appears once at most.
	Links []Link
	// Nearest is how many Backbone and how many Aggregation locations each location may reach.
	Nearest    int
	ListedOnly bool
	// RouteFactor is the km of fibre for each km of great circle. 0 counts as 1.
	RouteFactor float64
	Traffic     Traffic
	// FurtherTraffic holds more matrices, each of which the design carries as it does Traffic.
	// All have the same Send and Receive.
	FurtherTraffic []Traffic
	Exits          []Exit
	// MaxUtilization and FailureUtilization are shares: 1 is a full link.
	MaxUtilization     float64
	FailureUtilization float64
	Backbone           NodeLimits
	Aggregation        NodeLimits
	Survivability      Survivability
	// SharedRisks are further failures that a Protected backbone must withstand.
	SharedRisks []SharedRisk
	Installed   Installed
	// PinnedParents force locations below the backbone, under the given parents.
	PinnedParents []PinnedParent

	Objective Objective
	Routing   Routing
	Weights   Weights
	// MaxWeightChanges limits the installed links that stay in the backbone with other weights.
	// Nil is no limit.
	MaxWeightChanges *int
	// AccessUplinks and AggregationUplinks are 1 or 2, for the locations that do not say. 0 counts as 1.
	AccessUplinks, AggregationUplinks int
	// MaxDelayMs limits the one-way delay between any two locations. 0 is no limit.
	MaxDelayMs  float64
	DelayLimits []DelayLimit
}

// Matrices returns Traffic and then each of FurtherTraffic.
func (p *Problem) Matrices() []*Traffic {
	matrices := []*Traffic{&p.Traffic}
	for i := range p.FurtherTraffic {
		matrices = append(matrices, &p.FurtherTraffic[i])
	}
	return matrices
}

// UplinkCount returns how many uplinks a location has at a level: 1 or 2, or 0 in the backbone.
func (p *Problem) UplinkCount(location int, level Level) int {
	switch level {
	case Access:
		return cmp.Or(p.Locations[location].Uplinks, p.AccessUplinks, 1)
	case Aggregation:
		return cmp.Or(p.Locations[location].Uplinks, p.AggregationUplinks, 1)
	default:
		return 0
	}
}

// NodeLimits bound how many locations take a level.
type NodeLimits struct{ Min, Max int }

// Location is a site of the network.
type Location struct {
	Name                string
	HasCoordinates      bool
	Latitude, Longitude float64
	Levels              Levels
	// SiteCost is paid when the location gets a router and has none installed.
	SiteCost float64
	// Routers are the models that fit here; nil means all.
	Routers []int
	// Uplinks is 1 or 2, and counts below the backbone. 0 leaves it to the level.
	Uplinks int
}

// Router is a router model.
type Router struct {
	Name   string
	Levels Levels
	Cost   float64
	// Capacity limits the summed capacity of all attached links.
	Capacity         float64
	MaxChildren      int
	MaxBackboneLinks int
}

// LinkType is a kind of circuit and its tariff.
type LinkType struct {
	Name     string
	Capacity float64
	// Levels are those of a link's lower end.
	Levels    Levels
	FixedCost float64
	// Bands price each km. With bands, the type is not offered past the last one.
	Bands       []Band
	MaxKm       float64
	MaxParallel int
}

// Band prices the kilometres between the previous band's end and UpToKm.
type Band struct{ UpToKm, PerKm float64 }

// Link is a listed, undirected candidate link.
type Link struct {
	A, B int
	// Km overrides the great-circle distance and the route factor.
	Km *float64
	// DelayMs overrides DelayMsPerKm.
	DelayMs *float64
	// Offers restrict the types; nil means all.
	Offers              []Offer
	SetupCost           float64
	Required, Forbidden bool
	// PinnedWeight is the OSPF weight if the link is built in the backbone; 0 leaves it free.
	PinnedWeight int
	// PinnedReverseWeight is that from B to A. 0 counts as PinnedWeight.
	PinnedReverseWeight int
}

// Offer is a type available on a listed link.
type Offer struct {
	Type int
	// Cost is per circuit; nil means the tariff's.
	Cost *float64
}

// SharedRisk is a group of links that fail together. A design must withstand the loss of those in
// the backbone and of those on which a location with two uplinks relies.
type SharedRisk struct {
	Name  string
	Links [][2]int
}

// PinnedParent fixes where a location attaches. It does not make the link a candidate.
type PinnedParent struct{ Location, Parent int }

// Installed is the network that is already owned.
type Installed struct {
	Routers []InstalledRouter
	// Links lists a location's primary uplink before its backup.
	Links []InstalledLink
}

// InstalledRouter costs KeepCost while the location keeps this model, ChangeCost plus the new
// model's cost when it gets another, and RemoveCost when it ends with none. The model may be
// kept even if Location.Routers omits it.
type InstalledRouter struct {
	Location, Router                 int
	KeepCost, ChangeCost, RemoveCost float64
	// Level is where it serves today. Access stands for the highest level that both the model and the
	// location allow. It binds no design of least cost.
	Level Level
}

// InstalledLink costs KeepCost while its type and count stay, and RemoveCost when it is not built.
// Any other bundle costs ChangeCost, the share of KeepCost of the circuits that stay, and the price
// of the added ones. It pays no setup cost. It is a candidate like a listed link, unless one forbids
// it. Its circuits may be kept at any level that their type serves, whatever the offers, the length
// limits and MaxParallel say.
type InstalledLink struct {
	A, B int
	Circuits
	KeepCost, ChangeCost, RemoveCost float64
	// Weight is today's OSPF weight, or 0. A backbone link with another pays WeightChangeCost.
	Weight           int
	WeightChangeCost float64
	// ReverseWeight is today's weight from B to A. 0 counts as Weight.
	ReverseWeight int
}
