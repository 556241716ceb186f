package model

// Objective is what a solve minimises.
type Objective uint8

// The objectives.
const (
	MinCost Objective = iota
	// MinUtilization keeps the installed routers, links and parents, and sets the weights so that the
	// highest utilisation of a backbone link is least.
	MinUtilization
)

func (o Objective) String() string { return [...]string{"Cost", "Utilization"}[o] }

// Routing tells what routers do with equally short paths.
type Routing uint8

// The routings.
const (
	// UniquePaths allows no ties, between paths or between exits.
	UniquePaths Routing = iota
	// ECMP lets each router split a destination's traffic equally among its next hops.
	ECMP
)

func (r Routing) String() string { return [...]string{"UniquePaths", "ECMP"}[r] }

// Weights tells whether the two directions of a link may differ in weight.
type Weights uint8

// The kinds of weights.
const (
	Symmetric Weights = iota
	PerDirection
)

func (w Weights) String() string { return [...]string{"Symmetric", "PerDirection"}[w] }

// Exit is an outside network that any of its locations reaches. Traffic in both directions uses the
// location that is nearest, by weights, from the backbone node of the traffic's other end.
type Exit struct {
	Name string
	// Locations may only be Backbone.
	Locations []int
}

// DelayMsPerKm is the delay of a link that states none.
const DelayMsPerKm = 0.005

// DelayLimit limits the one-way delay of a pair in the intact network, on the slowest path in use.
type DelayLimit struct {
	From, To Endpoint
	MaxMs    float64
}

// Endpoint is a location or an exit. At most one end of a pair is an exit.
type Endpoint struct {
	// Index refers to Problem.Exits if IsExit is set, and else to Problem.Locations.
	Index  int
	IsExit bool
}
