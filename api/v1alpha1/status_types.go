package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// ReplanAnnotation forces a solve each time it is given a new value.
const ReplanAnnotation = "netplanner.dev/replan"

// The types of a plan's conditions.
const (
	ConditionReady       = "Ready"
	ConditionReconciling = "Reconciling"
	ConditionStalled     = "Stalled"
	ConditionOverloaded  = "Overloaded"
	// ConditionMeasurementsStale is present only where the age of the measurements is watched.
	ConditionMeasurementsStale = "MeasurementsStale"
)

// NetworkPlanStatus is the last good design and the state of planning.
type NetworkPlanStatus struct {
	// observedGeneration is the generation of the spec that the conditions describe.
	// +optional
	// +kubebuilder:default=-1
	ObservedGeneration int64 `json:"observedGeneration,omitempty"`

	// conditions are Ready: the design answers the spec and carries the traffic; Reconciling: a solve
	// is due or running; Stalled: planning needs a person; Overloaded: the design does not carry
	// the current traffic; and MeasurementsStale: measurements have stopped arriving.
	// +optional
	// +listType=map
	// +listMapKey=type
	Conditions []metav1.Condition `json:"conditions,omitempty"`

	// summary holds the columns of kubectl get, for people. Programs should read the other fields.
	// +optional
	Summary Summary `json:"summary,omitzero"`

	// cost is that of the last good design.
	// +optional
	Cost *Cost `json:"cost,omitempty"`

	// lowerBound is a cost that no valid design for the input under input can beat.
	// +optional
	LowerBound *float64 `json:"lowerBound,omitempty"`

	// provedBy is the version of netplanner that proved the bound. It is absent if that was the first release.
	// +optional
	ProvedBy string `json:"provedBy,omitempty"`

	// utilization is what the weights reach under objective Utilization. lowerBound is then 0.
	// +optional
	Utilization *Utilization `json:"utilization,omitempty"`

	// gapPercent is 100 * (cost - lowerBound) / lowerBound, or that of the utilization where it is the
	// objective. It is absent while the bound is 0 and the objective is not.
	// +optional
	GapPercent *float64 `json:"gapPercent,omitempty"`

	// stopReason tells why the search ended, such as Optimal, TargetGap or TimeLimit.
	// +optional
	StopReason string `json:"stopReason,omitempty"`

	// backbone is the top level of the last good design.
	// +optional
	Backbone *BackboneDesign `json:"backbone,omitempty"`

	// worstFailure is the single failure that loads a backbone link most, on the traffic planned for.
	// +optional
	WorstFailure *WorstFailure `json:"worstFailure,omitempty"`

	// worstLoss is the single failure that loses most traffic, of that planned for.
	// +optional
	WorstLoss *WorstLoss `json:"worstLoss,omitempty"`

	// notes are what to know of the design, such as a search that was cut short or an overload after a failure.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=10
	Notes []string `json:"notes,omitempty"`

	// result names the ConfigMap with the whole result, which netplanner result prints.
	// +optional
	Result *StoredData `json:"result,omitempty"`

	// input names the snapshot of the spec and traffic that the design, bound and gap answer.
	// +optional
	Input *InputSnapshot `json:"input,omitempty"`

	// traffic tells how the design fares under the current input.
	// +optional
	Traffic *TrafficStatus `json:"traffic,omitempty"`

	// pending is a change that waits for a solve.
	// +optional
	Pending *PendingChange `json:"pending,omitempty"`

	// job is the solve under way.
	// +optional
	Job *RunningJob `json:"job,omitempty"`

	// lastJob is the last solve that ended.
	// +optional
	LastJob *EndedJob `json:"lastJob,omitempty"`

	// lastHandledReplan is the value of the netplanner.dev/replan annotation that the design answers.
	// +optional
	LastHandledReplan string `json:"lastHandledReplan,omitempty"`

	// history holds the last 10 solves that gave a design, newest first.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=10
	History []Revision `json:"history,omitempty"`
}

// Summary holds the columns of kubectl get.
type Summary struct {
	// state is the reason of the Ready condition, or the best cost and gap of the solve under way.
	// +optional
	State string `json:"state,omitempty"`

	// backboneNodes counts the backbone's locations.
	// +optional
	BackboneNodes int32 `json:"backboneNodes,omitempty"`

	// cost is that of the last good design or, until there is one, the best so far.
	// +optional
	Cost string `json:"cost,omitempty"`

	// utilization is that of the busiest backbone link, under objective Utilization.
	// +optional
	Utilization string `json:"utilization,omitempty"`

	// gap goes with utilization if there is one, and else with cost. It is rounded up.
	// +optional
	Gap string `json:"gap,omitempty"`
}

// StoredData names content that is kept in ConfigMaps of the plan's namespace.
type StoredData struct {
	// configMap is the name of the first ConfigMap. Further shards add -1, -2 and so on.
	ConfigMap string `json:"configMap"`

	// shards counts the ConfigMaps.
	Shards int32 `json:"shards"`

	// bytes is the size of the content, uncompressed.
	Bytes int64 `json:"bytes"`

	// digest is the SHA-256 of the content, uncompressed.
	Digest string `json:"digest"`
}

// InputSnapshot names a copy of a spec and its traffic.
type InputSnapshot struct {
	StoredData `json:",inline"`

	// specDigest covers the spec and its locations, but not the measured traffic.
	SpecDigest string `json:"specDigest"`

	// measured tells whether the snapshot has measured traffic.
	// +optional
	Measured bool `json:"measured,omitempty"`
}

// TrafficStatus tells how the design fares under the current input.
type TrafficStatus struct {
	// inputDigest identifies the current spec and traffic. It equals input.digest if the design was made for them.
	InputDigest string `json:"inputDigest"`

	// driftPercent is the summed change of all measured pairs, as a share of the traffic planned for.
	// +optional
	DriftPercent float64 `json:"driftPercent"`

	// worstLink is the busiest link of any level, in the intact network.
	// +optional
	WorstLink *LinkLoad `json:"worstLink,omitempty"`

	// unknownPercent is the share of the measured traffic that belongs to no location, and is left out.
	// +optional
	UnknownPercent float64 `json:"unknownPercent,omitempty"`

	// lastMeasuredAt is the time of the newest sample, where the age of the measurements is watched.
	// +optional
	LastMeasuredAt *metav1.Time `json:"lastMeasuredAt,omitempty"`

	// notes say what was read and what was left out.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=10
	Notes []string `json:"notes,omitempty"`
}

// PendingChange is a change that waits for a solve.
type PendingChange struct {
	// since is when a solve became due.
	Since metav1.MicroTime `json:"since"`

	// changedAt is when the input last changed.
	ChangedAt metav1.MicroTime `json:"changedAt"`

	// inputDigest identifies the input since then.
	InputDigest string `json:"inputDigest"`
}

// Revision is one solve that gave a design.
type Revision struct {
	// time is when the design was published.
	Time metav1.Time `json:"time"`

	// job is the name of the Job.
	Job string `json:"job"`

	// reason is why the solve was due, as under job.
	Reason string `json:"reason"`

	// cause says the reason in words.
	Cause string `json:"cause"`

	// cost is the design's total.
	Cost float64 `json:"cost"`

	// solveSeconds is the time that the slowest worker took.
	SolveSeconds float64 `json:"solveSeconds"`

	// summary counts the changes from the design before, as netplanner diff does.
	Summary string `json:"summary"`

	// changes lists the first 10 of them.
	// +optional
	// +listType=atomic
	// +kubebuilder:validation:MaxItems=10
	Changes []string `json:"changes,omitempty"`
}
