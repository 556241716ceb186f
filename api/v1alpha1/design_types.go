package v1alpha1

// Cost is a design's cost by kind.
type Cost struct {
	// total is the sum of the others.
	Total float64 `json:"total"`

	// routers is the cost of all routers.
	Routers float64 `json:"routers"`

	// sites is the cost of the sites that get a router.
	Sites float64 `json:"sites"`

	// backboneLinks is the cost of the links between backbone locations.
	BackboneLinks float64 `json:"backboneLinks"`

	// aggregationLinks is the cost of the uplinks of Aggregation locations.
	AggregationLinks float64 `json:"aggregationLinks"`

	// accessLinks is the cost of the uplinks of Access locations.
	AccessLinks float64 `json:"accessLinks"`

	// removals is the cost of removing installed routers and links.
	// +optional
	Removals float64 `json:"removals,omitempty"`

	// weightChanges is the cost of changing installed weights.
	// +optional
	WeightChanges float64 `json:"weightChanges,omitempty"`
}

// BackboneDesign is the top level of a design.
type BackboneDesign struct {
	// nodes are the backbone's locations.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=500
	Nodes []BackboneNode `json:"nodes,omitempty"`

	// links join them.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=2000
	Links []BackboneLink `json:"links,omitempty"`

	// omitted tells that nodes and links do not fit in this object. The result has them.
	// +optional
	Omitted bool `json:"omitted,omitempty"`
}

// BackboneNode is a location in the backbone.
type BackboneNode struct {
	// name is that of the location.
	Name string `json:"name"`

	// router is the model that it gets.
	Router string `json:"router"`
}

// BackboneLink is a link between two backbone locations.
type BackboneLink struct {
	// from is the location at one end.
	From string `json:"from"`

	// to is the location at the other end.
	To string `json:"to"`

	// type is the link type.
	Type string `json:"type"`

	// count is the number of bundled circuits.
	Count int32 `json:"count"`

	// capacity is that of all circuits together, in each direction.
	Capacity Rate `json:"capacity"`

	// ospfWeight is the weight in the direction of to, and the other way too unless reverseOspfWeight is set.
	OSPFWeight int32 `json:"ospfWeight"`

	// reverseOspfWeight is the weight in the direction of from, where it differs.
	// +optional
	ReverseOSPFWeight int32 `json:"reverseOspfWeight,omitempty"`

	// utilizationPercent is that of the busier direction, on the traffic planned for.
	UtilizationPercent float64 `json:"utilizationPercent"`
}

// LinkLoad is the load of one link.
type LinkLoad struct {
	// from is the location at one end.
	From string `json:"from"`

	// to is the location at the other end.
	To string `json:"to"`

	// utilizationPercent is that of the busier direction.
	UtilizationPercent float64 `json:"utilizationPercent"`
}

// WorstFailure is the highest load that a backbone link has, intact or after any one failure.
type WorstFailure struct {
	LinkLoad `json:",inline"`

	// failure is the link, node or shared risk that fails. It is absent if no failure adds to the load.
	// +optional
	Failure string `json:"failure,omitempty"`

	// cutoffs counts the single failures that split the backbone.
	// +optional
	Cutoffs int32 `json:"cutoffs,omitempty"`
}

// WorstLoss is the single failure, of a router, link, uplink or shared risk, that loses most traffic.
type WorstLoss struct {
	// failure is what fails. It is absent if no failure loses anything.
	// +optional
	Failure string `json:"failure,omitempty"`

	// lostTrafficPercent is the share of all traffic that is lost.
	LostTrafficPercent float64 `json:"lostTrafficPercent"`

	// locationsCutOff counts the locations that it cuts off. The result names them.
	LocationsCutOff int32 `json:"locationsCutOff"`
}

// UtilizationFigures are a value of objective Utilization and its proof.
type UtilizationFigures struct {
	// percent is the highest utilisation of a backbone link, over all matrices and, if Protected, all failures.
	Percent float64 `json:"percent"`

	// lowerBoundPercent is a utilisation that no weights can beat.
	LowerBoundPercent float64 `json:"lowerBoundPercent"`
}

// Utilization is what the published weights reach on the traffic planned for.
type Utilization struct {
	UtilizationFigures `json:",inline"`

	// beforePercent is that of the weights in service before, on the same traffic.
	BeforePercent float64 `json:"beforePercent"`

	// overloaded tells that a link is past its limit even so. The weights stand all the same.
	// +optional
	Overloaded bool `json:"overloaded,omitempty"`
}
