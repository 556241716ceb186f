package v1alpha1

// Objective is what a plan minimises.
// +kubebuilder:validation:Enum=Cost;Utilization
type Objective string

// The objectives.
const (
	ObjectiveCost        Objective = "Cost"
	ObjectiveUtilization Objective = "Utilization"
)

// Routing tells what routers do with equally short paths.
// +kubebuilder:validation:Enum=UniquePaths;ECMP
type Routing string

// The routings.
const (
	UniquePaths Routing = "UniquePaths"
	ECMP        Routing = "ECMP"
)

// Weights tells whether the two directions of a link may differ in weight.
// +kubebuilder:validation:Enum=Symmetric;PerDirection
type Weights string

// The kinds of weights.
const (
	Symmetric    Weights = "Symmetric"
	PerDirection Weights = "PerDirection"
)

// AccessRules are the rules for the lowest level.
type AccessRules struct {
	// uplinks is 1, or 2 for a backup to another parent. A location may say otherwise. Default 1.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=2
	Uplinks int32 `json:"uplinks,omitempty"`
}

// Exit is an outside network. A location's traffic with it, both ways, uses the nearest of its
// locations that is in service.
type Exit struct {
	// name is any text of up to 63 characters that no location or other exit has. It may be one end
	// of a demand or a measurement.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	Name string `json:"name"`

	// locations reach the exit. Each must have levels: [Backbone].
	// +required
	// +listType=atomic
	// +kubebuilder:validation:MinItems=1
	// +kubebuilder:validation:items:MinLength=1
	// +kubebuilder:validation:items:MaxLength=63
	Locations []string `json:"locations"`

	// sharePercent of every location's out goes to the exit, and of its in comes from it. The gravity
	// model spreads the rest. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=100
	SharePercent float64 `json:"sharePercent,omitempty"`
}

// CostUnits label costs. They change no figure.
type CostUnits struct {
	// currency is text such as EUR.
	// +optional
	// +kubebuilder:validation:MaxLength=16
	Currency string `json:"currency,omitempty"`

	// period is the time that a cost pays for, as text such as "year" or "5 years".
	// +optional
	// +kubebuilder:validation:MaxLength=32
	Period string `json:"period,omitempty"`
}
