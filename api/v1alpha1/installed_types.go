package v1alpha1

// InstalledNetwork is the network that is already owned.
type InstalledNetwork struct {
	// routers are the routers in service, one a location at most.
	// +optional
	// +listType=atomic
	Routers []InstalledRouter `json:"routers,omitempty"`

	// links are the links in service, on any level. Each is a candidate unless it is forbidden.
	// Of two uplinks of one location, the first is the primary. Entries for one pair that have the same
	// type and weights are one bundle.
	// +optional
	// +listType=atomic
	Links []InstalledLink `json:"links,omitempty"`
}

// InstalledRouter is a router in service.
type InstalledRouter struct {
	// location is the name of the location where the router stands.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	Location string `json:"location"`

	// router is the name of its model, under hardware.routers.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	Router string `json:"router"`

	// level is where it serves today, Backbone or Aggregation, for netplanner verify. It does not bind
	// a design. Default: the highest level that both the model and the location allow.
	// +optional
	Level Level `json:"level,omitempty"`

	// keepCost is paid, in place of the model's cost, while the router stays. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000000
	KeepCost float64 `json:"keepCost,omitempty"`

	// changeCost is paid, besides the new model's cost, when another model replaces it. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000000
	ChangeCost float64 `json:"changeCost,omitempty"`

	// removeCost is paid when the location ends with no router. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000000
	RemoveCost float64 `json:"removeCost,omitempty"`
}

// InstalledLink is a link in service.
type InstalledLink struct {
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

	// type is the name of its link type, under hardware.linkTypes.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	Type string `json:"type"`

	// count is the number of bundled circuits. Default 1.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=10000
	Count int32 `json:"count,omitempty"`

	// ospfWeight is today's weight of a backbone link. To pin it, set ospfWeight under links.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=65533
	OSPFWeight int32 `json:"ospfWeight,omitempty"`

	// reverseOspfWeight is today's weight from to to from. Default: ospfWeight.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=65533
	ReverseOSPFWeight int32 `json:"reverseOspfWeight,omitempty"`

	// keepCost is paid for the whole link, in place of the tariff, while its circuits stay. A smaller
	// bundle pays its share. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000000
	KeepCost float64 `json:"keepCost,omitempty"`

	// changeCost is paid, besides the price of the added circuits, when its type or count changes. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000000
	ChangeCost float64 `json:"changeCost,omitempty"`

	// removeCost is paid when the link goes. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000000
	RemoveCost float64 `json:"removeCost,omitempty"`

	// weightChangeCost is paid when the link stays in the backbone with another weight. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000000
	WeightChangeCost float64 `json:"weightChangeCost,omitempty"`
}

// InstalledSource names CSV of links, with the columns from, to, and type or capacity, and CSV of
// routers, with the columns location and router. Other fields of installed links and routers may be
// columns too, as may a link's km and delayMs.
type InstalledSource struct {
	// configMap is the name of the ConfigMap.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=253
	ConfigMap string `json:"configMap"`

	// key is the entry to read. Default: every entry.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Key string `json:"key,omitempty"`

	// unit is that of bare numbers under capacity, where the header names none. Default: they are refused.
	// +optional
	Unit Unit `json:"unit,omitempty"`

	// decimalSeparator, Point or Comma, settles numbers such as 1,234 where the file does not.
	// +optional
	DecimalSeparator DecimalSeparator `json:"decimalSeparator,omitempty"`

	// encoding is that of entries that are not Unicode, such as windows-1251. Default: windows-1252, with a note.
	// +optional
	// +kubebuilder:validation:MaxLength=40
	Encoding string `json:"encoding,omitempty"`
}
