package v1alpha1

// Level is a place in the hierarchy.
// +kubebuilder:validation:Enum=Backbone;Aggregation;Access
type Level string

// The levels, highest first.
const (
	LevelBackbone    Level = "Backbone"
	LevelAggregation Level = "Aggregation"
	LevelAccess      Level = "Access"
)

// Location is a site of the network.
type Location struct {
	// name is any text of up to 63 characters, unique among the locations.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	Name string `json:"name"`

	// aliases are other names under which measurements know this location, such as router addresses.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:items:MinLength=1
	// +kubebuilder:validation:items:MaxLength=253
	Aliases []string `json:"aliases,omitempty"`

	// latitude is in degrees north. A location without coordinates has only its listed links.
	// +optional
	// +kubebuilder:validation:Minimum=-90
	// +kubebuilder:validation:Maximum=90
	Latitude *float64 `json:"latitude,omitempty"`

	// longitude is in degrees east.
	// +optional
	// +kubebuilder:validation:Minimum=-180
	// +kubebuilder:validation:Maximum=180
	Longitude *float64 `json:"longitude,omitempty"`

	// levels are what the location may become: Backbone, Aggregation, Access. Default [Access].
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MinItems=1
	Levels []Level `json:"levels,omitempty"`

	// traffic is the location's totals, which the gravity model spreads over all other locations.
	// +optional
	Traffic LocationTraffic `json:"traffic,omitzero"`

	// siteCost is paid when the location gets a router and has none installed. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000000000000
	SiteCost float64 `json:"siteCost,omitempty"`

	// routers names the router models that fit here. Default: all.
	// +optional
	// +listType=atomic
	Routers []string `json:"routers,omitzero"`

	// parent pins the location below the backbone, attached to the named location.
	// +optional
	// +kubebuilder:validation:MaxLength=63
	Parent string `json:"parent,omitempty"`

	// uplinks is 1, or 2 for a backup to another parent. It counts while the location is below the
	// backbone. Default: that of its level.
	// +optional
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=2
	Uplinks int32 `json:"uplinks,omitempty"`
}

// LocationTraffic is what a location sends and receives in all.
type LocationTraffic struct {
	// out is the rate that the location sends, such as 400M. Default 0.
	// +optional
	Out Rate `json:"out,omitempty"`

	// in is the rate that the location receives, such as 380M. Default 0.
	// +optional
	In Rate `json:"in,omitempty"`
}

// LocationsSource names CSV or xlsx with a name column and any of latitude, longitude, levels, out, in,
// siteCost, routers, aliases, parent and uplinks.
type LocationsSource struct {
	// configMap is the name of the ConfigMap.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=253
	ConfigMap string `json:"configMap"`

	// key is the entry to read. Default: every entry.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	Key string `json:"key,omitempty"`

	// unit is that of bare numbers under out and in, where the header names none. Default: they are refused.
	// +optional
	Unit Unit `json:"unit,omitempty"`

	// decimalSeparator, Point or Comma, settles numbers such as 1,234 where the file does not.
	// +optional
	DecimalSeparator DecimalSeparator `json:"decimalSeparator,omitempty"`

	// encoding is that of a file that is not Unicode, such as windows-1251 or shift_jis.
	// Default: windows-1252, with a note.
	// +optional
	// +kubebuilder:validation:MaxLength=40
	Encoding string `json:"encoding,omitempty"`
}
