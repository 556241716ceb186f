package v1alpha1

// CandidateLinks tells which links are generated among the locations with coordinates. Every pair
// that may both be Backbone is one.
type CandidateLinks struct {
	// nearest is how many possible Backbone locations, and how many possible Aggregation locations,
	// each location may link to. Default 10.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=2147483647
	Nearest int32 `json:"nearest,omitempty"`

	// listedOnly generates none, which leaves the listed and the installed links. Default false.
	// +optional
	ListedOnly bool `json:"listedOnly,omitempty"`

	// routeFactor is the km of fibre for each km of great circle, on links that state no km. Default 1.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=100
	RouteFactor float64 `json:"routeFactor,omitempty"`
}

// Link adds or overrides a candidate link.
type Link struct {
	// from is the name of the location at one end.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	From string `json:"from"`

	// to is the name of the location at the other end.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	To string `json:"to"`

	// km is the length. Default: the great circle times the route factor, or 0 without coordinates.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000
	Km *float64 `json:"km,omitempty"`

	// delayMs is the one-way delay. Default: 0.005 for each km.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000
	DelayMs *float64 `json:"delayMs,omitempty"`

	// options are the only link types on offer here. Default: all, at the tariff.
	// +optional
	// +listType=atomic
	Options []LinkOption `json:"options,omitzero"`

	// setupCost is paid once if the link is built and not yet installed. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000000
	SetupCost float64 `json:"setupCost,omitempty"`

	// required makes every design build the link. Default false.
	// +optional
	Required bool `json:"required,omitempty"`

	// forbidden keeps every design from building the link. Default false.
	// +optional
	Forbidden bool `json:"forbidden,omitempty"`

	// ospfWeight pins the weight, from 1 to 65533, if the link is built in the backbone. Default: free.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=65533
	OSPFWeight int32 `json:"ospfWeight,omitempty"`

	// reverseOspfWeight is the pinned weight from to to from, under PerDirection weights. Default: ospfWeight.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=65533
	ReverseOSPFWeight int32 `json:"reverseOspfWeight,omitempty"`
}

// LinkOption is a link type on offer on one link.
type LinkOption struct {
	// type is the name of the link type.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	Type string `json:"type"`

	// cost is the price of one circuit. Default: the type's tariff.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000000
	Cost *float64 `json:"cost,omitempty"`
}

// SharedRisk is a group of links that fail together.
type SharedRisk struct {
	// name is any text of up to 63 characters, unique among the shared risks.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	Name string `json:"name"`

	// links are the members. Those that a design builds count.
	// +required
	// +listType=atomic
	// +kubebuilder:validation:MinItems=1
	Links []LinkEnds `json:"links"`
}

// LinkEnds names a link.
type LinkEnds struct {
	// from is the name of the location at one end.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	From string `json:"from"`

	// to is the name of the location at the other end.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	To string `json:"to"`
}
