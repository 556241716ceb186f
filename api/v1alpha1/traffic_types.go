package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// Demand is directed traffic between two locations, or a location and an exit.
type Demand struct {
	// from is the name of the sending location or exit.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	From string `json:"from"`

	// to is the name of the receiving location or exit.
	// +required
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=63
	To string `json:"to"`

	// rate is the traffic, such as 20M.
	// +required
	Rate Rate `json:"rate"`

	// maxDelayMs limits the pair's one-way delay in the intact network. Default: no limit.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000
	MaxDelayMs *float64 `json:"maxDelayMs,omitempty"`
}

// Traffic adds growth and measurements to the declared traffic.
type Traffic struct {
	// growthPercent scales the whole matrix, declared and measured. Default 0.
	// +optional
	// +kubebuilder:validation:Minimum=-100
	// +kubebuilder:validation:Maximum=1000000
	GrowthPercent float64 `json:"growthPercent,omitempty"`

	// measurements names ConfigMaps of measured traffic. A measured pair counts as the larger of
	// measured and declared.
	// +optional
	Measurements *Measurements `json:"measurements,omitempty"`
}

// Statistic reduces the samples of one pair to one rate, or keeps them all.
// +kubebuilder:validation:Enum=Peak;P95;Mean;Latest;Each
type Statistic string

// The statistics.
const (
	Peak   Statistic = "Peak"
	P95    Statistic = "P95"
	Mean   Statistic = "Mean"
	Latest Statistic = "Latest"
	Each   Statistic = "Each"
)

// Unit is the unit of bare numbers. Bytes are per interval.
// +kubebuilder:validation:Enum=bps;kbps;mbps;gbps;tbps;bytesPerSecond;bytes
type Unit string

// DecimalSeparator is the mark before a number's fraction.
// +kubebuilder:validation:Enum=Point;Comma
type DecimalSeparator string

// DateOrder tells how to read a date such as 01/02/2026.
// +kubebuilder:validation:Enum=DayFirst;MonthFirst
type DateOrder string

// Repeats tells what the rows of one pair are that have no time.
// +kubebuilder:validation:Enum=Samples;Sum
type Repeats string

// The ways to read such rows.
const (
	RepeatsSamples Repeats = "Samples"
	RepeatsSum     Repeats = "Sum"
)

// Measurements tells where measured traffic is and how to read it. Every key of data and binaryData
// is read, plain or gzipped: CSV or xlsx, a square matrix, Prometheus JSON, the output of pmacct, goflow2
// or Akvorado, or an SNDlib matrix.
type Measurements struct {
	// selector picks ConfigMaps of the same namespace by label.
	// +optional
	Selector *metav1.LabelSelector `json:"selector,omitempty"`

	// configMaps names ConfigMaps of the same namespace. Each must exist.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=1000
	// +kubebuilder:validation:items:MinLength=1
	// +kubebuilder:validation:items:MaxLength=253
	ConfigMaps []string `json:"configMaps,omitempty"`

	// statistic reduces each pair's samples to one rate: Peak, P95, Mean or Latest. Each keeps every
	// sampled time as a matrix of its own, and the design carries each. Default Peak.
	// +optional
	Statistic Statistic `json:"statistic,omitempty"`

	// window keeps the samples of this long, such as 168h or 7d, counted back from the newest.
	// Samples without a time always count. Default: all samples.
	// +optional
	Window Duration `json:"window,omitempty"`

	// unit is that of bare numbers in files that name none: bps, kbps, mbps, gbps, tbps,
	// bytesPerSecond, or bytes with an interval. Default: such numbers are refused.
	// +optional
	Unit Unit `json:"unit,omitempty"`

	// interval is the time over which byte counts, such as pmacct's, were summed. Default: they are refused.
	// +optional
	Interval Duration `json:"interval,omitempty"`

	// fromLabel is the Prometheus label, or the CSV column, that names the sender. Default: from, source or src.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	FromLabel string `json:"fromLabel,omitempty"`

	// toLabel is the Prometheus label, or the CSV column, that names the receiver. Default: to, target,
	// destination or dst.
	// +optional
	// +kubebuilder:validation:MaxLength=253
	ToLabel string `json:"toLabel,omitempty"`

	// decimalSeparator, Point or Comma, settles numbers such as 1,234 where the file does not.
	// +optional
	DecimalSeparator DecimalSeparator `json:"decimalSeparator,omitempty"`

	// dateOrder, DayFirst or MonthFirst, settles dates such as 01/02/2026 where the file does not.
	// +optional
	DateOrder DateOrder `json:"dateOrder,omitempty"`

	// maxUnknownPercent is the share of the measured traffic that may belong to unknown locations.
	// Any share is reported; a larger one is an error. Default 5.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=100
	MaxUnknownPercent *float64 `json:"maxUnknownPercent,omitempty"`

	// repeats tells what the rows of one pair are that have no time: successive Samples, or parts of
	// a Sum. Default Samples.
	// +optional
	Repeats Repeats `json:"repeats,omitempty"`

	// counters tells whether the values are running totals, whose differences are the traffic.
	// Default: their behaviour tells, and a doubt is an error.
	// +optional
	Counters *bool `json:"counters,omitempty"`

	// replicaLabels are labels or columns that tell apart copies of one measurement, which count once.
	// Those whose name ends in "replica" always do.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=100
	// +kubebuilder:validation:items:MinLength=1
	// +kubebuilder:validation:items:MaxLength=253
	ReplicaLabels []string `json:"replicaLabels,omitempty"`

	// allowPartial accepts, with a note, a Prometheus answer that has warnings or is marked as partial.
	// Default: it is an error.
	// +optional
	AllowPartial bool `json:"allowPartial,omitempty"`

	// encoding is that of files that are not Unicode, such as windows-1251 or shift_jis.
	// Default: windows-1252, with a note.
	// +optional
	// +kubebuilder:validation:MaxLength=40
	Encoding string `json:"encoding,omitempty"`

	// staleAfter is the age of the newest sample at which the operator sets MeasurementsStale. 0 never
	// does. Default: 2d or three steps, whichever is longer, for samples that have a time.
	// +optional
	StaleAfter Duration `json:"staleAfter,omitempty"`
}

// Replan tells when new measurements lead to a new design.
type Replan struct {
	// debounce is how long measurements must rest before a solve starts. Default 30s.
	// +optional
	Debounce Duration `json:"debounce,omitempty"`

	// minInterval is the least time between solves that measurements start. Default 10m.
	// +optional
	MinInterval Duration `json:"minInterval,omitempty"`

	// thresholdPercent is the drift from the traffic last planned for that starts a solve. Less drift
	// starts one only if the current design would overload. Default 5.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000000
	ThresholdPercent *float64 `json:"thresholdPercent,omitempty"`

	// minSavingsPercent is what a new design must save to replace one that still fits. Default 1.
	// +optional
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=100
	MinSavingsPercent *float64 `json:"minSavingsPercent,omitempty"`
}
