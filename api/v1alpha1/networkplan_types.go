package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// NetworkPlan asks for the cheapest IP network that carries the given traffic, with a proof of how
// far from optimal the design can be.
//
// +kubebuilder:object:root=true
// +kubebuilder:resource:shortName=nplan
// +kubebuilder:subresource:status
// +kubebuilder:printcolumn:name="Ready",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].status`
// +kubebuilder:printcolumn:name="Backbone",type=integer,JSONPath=`.status.summary.backboneNodes`
// +kubebuilder:printcolumn:name="Cost",type=string,JSONPath=`.status.summary.cost`
// +kubebuilder:printcolumn:name="Gap",type=string,JSONPath=`.status.summary.gap`
// +kubebuilder:printcolumn:name="Utilization",type=string,JSONPath=`.status.summary.utilization`
// +kubebuilder:printcolumn:name="Status",type=string,JSONPath=`.status.summary.state`
// +kubebuilder:printcolumn:name="Message",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].message`,priority=1
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
type NetworkPlan struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitempty"`

	// spec states the locations, the traffic, what can be bought and the rules.
	// +required
	Spec NetworkPlanSpec `json:"spec"`

	// status holds the last good design and the state of planning.
	// +optional
	// +kubebuilder:default={observedGeneration:-1}
	Status NetworkPlanStatus `json:"status,omitzero"`
}

// NetworkPlanList is a list of NetworkPlans.
//
// +kubebuilder:object:root=true
type NetworkPlanList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitempty"`
	Items           []NetworkPlan `json:"items"`
}

// NetworkPlanSpec is a network to design. A missing cost is 0 and a missing limit is no limit.
//
// +kubebuilder:validation:XValidation:rule="has(self.locations) || has(self.locationsFrom)",message="locations or locationsFrom is required"
type NetworkPlanSpec struct {
	// locations are the sites to connect. Required unless locationsFrom is set.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=50000
	Locations []Location `json:"locations,omitempty"`

	// locationsFrom reads further locations from CSV in a ConfigMap of the same namespace.
	// +optional
	LocationsFrom *LocationsSource `json:"locationsFrom,omitempty"`

	// hardware is what can be bought.
	// +required
	Hardware Hardware `json:"hardware"`

	// objective is Cost, which designs the cheapest network, or Utilization, which leaves the installed
	// one as it is and sets its weights so that the busiest backbone link is least loaded. Default Cost.
	// +optional
	Objective Objective `json:"objective,omitempty"`

	// maxWeightChanges limits the installed links whose weights may change. Default: no limit.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=2147483647
	MaxWeightChanges *int32 `json:"maxWeightChanges,omitempty"`

	// costs names the currency and the period of all costs, for reports.
	// +optional
	Costs CostUnits `json:"costs,omitzero"`

	// candidateLinks tells which links may be built besides those under links.
	// +optional
	CandidateLinks CandidateLinks `json:"candidateLinks,omitzero"`

	// links add or override candidate links. They are undirected, and a pair appears once.
	// +optional
	// +listType=atomic
	Links []Link `json:"links,omitempty"`

	// demands are directed traffic, on top of the locations' totals. Repeats add up.
	// +optional
	// +listType=atomic
	Demands []Demand `json:"demands,omitempty"`

	// exits are outside networks, such as the Internet, that several backbone locations reach.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=1000
	Exits []Exit `json:"exits,omitempty"`

	// maxDelayMs limits the one-way delay between any two locations in the intact network. Default: no limit.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:ExclusiveMinimum=true
	// +kubebuilder:validation:Maximum=1000000
	MaxDelayMs *float64 `json:"maxDelayMs,omitempty"`

	// maxUtilizationPercent limits the load of every link in the intact network. Default 100.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:ExclusiveMinimum=true
	// +kubebuilder:validation:Maximum=1000
	MaxUtilizationPercent *float64 `json:"maxUtilizationPercent,omitempty"`

	// backbone sets the size of the backbone and the failures it must withstand.
	// +optional
	Backbone BackboneRules `json:"backbone,omitzero"`

	// aggregation sets how many locations take the Aggregation level, and their uplinks.
	// +optional
	Aggregation NodeLimits `json:"aggregation,omitzero"`

	// access sets the uplinks of the locations at the Access level.
	// +optional
	Access AccessRules `json:"access,omitzero"`

	// sharedRisks are groups of links that fail together, such as those in one duct. A Protected backbone
	// and a location with two uplinks withstand each; otherwise the failure analysis shows the effect.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=1000
	SharedRisks []SharedRisk `json:"sharedRisks,omitempty"`

	// installed is the network that is already owned, and what keeping or changing it costs.
	// +optional
	Installed InstalledNetwork `json:"installed,omitzero"`

	// installedFrom reads further installed links and routers from CSV in a ConfigMap of the same namespace.
	// +optional
	InstalledFrom *InstalledSource `json:"installedFrom,omitempty"`

	// traffic adds growth and measurements.
	// +optional
	Traffic Traffic `json:"traffic,omitzero"`

	// replan tells when new measurements lead to a new design.
	// +optional
	Replan Replan `json:"replan,omitzero"`

	// solver sets the effort of a solve and the pods that make it.
	// +optional
	Solver Solver `json:"solver,omitzero"`

	// suspend stops a running solve and starts none. The last design stays in the status. Default false.
	// +optional
	Suspend bool `json:"suspend,omitempty"`
}

// NodeLimits bound how many locations take a level.
type NodeLimits struct {
	// minNodes is the least number of locations on this level. Default: none but what survivability needs.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=2147483647
	MinNodes int32 `json:"minNodes,omitempty"`

	// maxNodes is the largest number of locations on this level. Default: no limit.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=2147483647
	MaxNodes *int32 `json:"maxNodes,omitempty"`

	// uplinks, under aggregation only, is 1, or 2 for a backup to another parent. A location may say
	// otherwise. Default 1.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=2
	Uplinks int32 `json:"uplinks,omitempty"`
}

// Survivability is what a backbone must withstand.
// +kubebuilder:validation:Enum=Connected;Biconnected;Protected
type Survivability string

// The survivabilities, weakest first.
const (
	Connected   Survivability = "Connected"
	Biconnected Survivability = "Biconnected"
	Protected   Survivability = "Protected"
)

// BackboneRules are the rules for the top level.
//
// +kubebuilder:validation:XValidation:rule="!has(self.uplinks)",message="the backbone has no uplinks; set them under access or aggregation"
type BackboneRules struct {
	NodeLimits `json:",inline"`

	// survivability is Connected; Biconnected, with three nodes or more that stay connected after
	// losing any one; or Protected, which also keeps the routing's rules and enough capacity after any one
	// link, node or shared risk fails. Default Biconnected.
	// +optional
	Survivability Survivability `json:"survivability,omitempty"`

	// routing is UniquePaths, which allows no two equally short paths, or ECMP, under which a router
	// splits traffic equally among its next hops. Default UniquePaths.
	// +optional
	Routing Routing `json:"routing,omitempty"`

	// weights is Symmetric, or PerDirection, which lets a link's two weights differ. Default Symmetric.
	// +optional
	Weights Weights `json:"weights,omitempty"`

	// failureUtilizationPercent limits the load of a Protected network's links after a failure, and
	// that of every backup uplink. Default 100.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:ExclusiveMinimum=true
	// +kubebuilder:validation:Maximum=1000
	FailureUtilizationPercent *float64 `json:"failureUtilizationPercent,omitempty"`
}
