package v1alpha1

import metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

// JobRecord tells why a Job was started, and on what.
type JobRecord struct {
	// name is that of the Job.
	Name string `json:"name"`

	// attempt counts the plan's Jobs from 1.
	Attempt int64 `json:"attempt"`

	// reason is why the solve was due: FirstDesign, SpecChanged, Requested, ResultLost, Overloaded,
	// InputLost, TrafficDrift or TooLargeToRoute.
	Reason string `json:"reason"`

	// cause says the reason in words.
	Cause string `json:"cause"`

	// startedAt is when the Job was created.
	StartedAt metav1.MicroTime `json:"startedAt"`

	// input is the snapshot that the Job solves.
	Input InputSnapshot `json:"input"`

	// previous is the Job's copy of the design in service, if it could not start from result: that
	// was lost, or the plan was restored from a backup.
	// +optional
	Previous *StoredData `json:"previous,omitempty"`

	// podDigest identifies the settings of the Job's pods.
	PodDigest string `json:"podDigest"`

	// workers counts the Job's pods.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=64
	Workers int32 `json:"workers"`

	// replan is the value that the netplanner.dev/replan annotation had.
	// +optional
	Replan string `json:"replan,omitempty"`
}

// RunningJob is a solve under way.
type RunningJob struct {
	JobRecord `json:",inline"`

	// progress is the best that the workers have reported.
	// +optional
	Progress *Progress `json:"progress,omitempty"`
}

// Progress is the state of a search. It is not a published design.
type Progress struct {
	// cost is that of the best design so far.
	Cost float64 `json:"cost"`

	// lowerBound is the best bound so far.
	LowerBound float64 `json:"lowerBound"`

	// utilization is the best so far, and its bound, under objective Utilization.
	// +optional
	Utilization *UtilizationFigures `json:"utilization,omitempty"`

	// backboneNodes counts the backbone's locations in that design.
	BackboneNodes int32 `json:"backboneNodes"`

	// updatedAt is when these figures were written.
	UpdatedAt metav1.MicroTime `json:"updatedAt"`
}

// EndedJob is a solve that ended.
type EndedJob struct {
	JobRecord `json:",inline"`

	// endedAt is when the operator saw it end.
	EndedAt metav1.MicroTime `json:"endedAt"`

	// outcome is Solved, Superseded, Suspended or the reason for a failure.
	Outcome string `json:"outcome"`

	// message says the outcome in words.
	// +optional
	Message string `json:"message,omitempty"`

	// failures counts the Jobs that have failed in a row.
	// +optional
	Failures int32 `json:"failures,omitempty"`
}
