package controllers

import (
	"context"
	"errors"
	"slices"
	"strings"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/internal/store"
)

// copyPrevious stores, for a Job to start from, what is known of the design in service where the
// status names no intact result. It returns nil if there is no need, or nothing is known.
func copyPrevious(ctx context.Context, s scope, index configMapIndex, current published, status *planStatus, job string) (*v1alpha1.StoredData, stepResult, error) {
	var outcome stepResult
	if status.Result != nil && !current.resultLost {
		return nil, outcome, nil
	}
	design, err := previousDesign(ctx, s, current, status)
	if err == nil && design == nil {
		var source string
		design, source, err = recoverDesign(ctx, s, index)
		outcome = normalEvent("DesignRecovered", "The solve starts from the design in ConfigMap %s, which an earlier plan of this name left.", source)
	}
	if err != nil || design == nil {
		return nil, stepResult{}, err
	}
	blob, err := store.PackResult(design)
	if err != nil {
		return nil, outcome, err
	}
	ref, err := s.children.store(ctx, blob, previousName(job))
	return &ref, outcome, err
}

// copiedDesign returns where the latest Job has its copy of the design in service, while one is needed.
func copiedDesign(status *planStatus) *v1alpha1.StoredData {
	switch {
	case status.Job != nil:
		return status.Job.Previous
	case status.LastJob != nil && status.Result == nil:
		return status.LastJob.Previous
	}
	return nil
}

// previousDesign returns the design in service, or else the latest Job's copy of it, or nil.
func previousDesign(ctx context.Context, s scope, current published, status *planStatus) (*result.Result, error) {
	design, err := current.design(status)
	copied := copiedDesign(status)
	if err != nil || design != nil || copied == nil {
		return design, err
	}
	design, err = store.ReadResult(ctx, s.client, s.plan.Namespace, *copied)
	if errors.Is(err, store.ErrLost) {
		return nil, nil
	}
	return design, err
}

// recoverDesign returns the newest result that an earlier plan of this name has left, as a restored
// backup does, and its ConfigMap's name. With no status there is no digest to check it against, so
// it can be a starting point and no more. It returns nil if there is none.
func recoverDesign(ctx context.Context, s scope, index configMapIndex) (*result.Result, string, error) {
	const mostTries = 3
	var left []*metav1.PartialObjectMetadata
	for i := range index {
		cm := &index[i]
		ofNamesake := cm.Annotations[planAnnotation] == s.plan.Name && cm.Labels[planUIDLabel] != string(s.plan.UID)
		if ofNamesake && strings.HasSuffix(cm.Name, resultName("")) && cm.DeletionTimestamp == nil {
			left = append(left, cm)
		}
	}
	slices.SortStableFunc(left, func(a, b *metav1.PartialObjectMetadata) int {
		return strings.Compare(b.Annotations[storedAtAnnotation], a.Annotations[storedAtAnnotation])
	})
	if err := s.heavy.acquireIf(len(left) > 0); err != nil {
		return nil, "", err
	}
	for _, cm := range left[:min(len(left), mostTries)] {
		r, err := store.ReadUncheckedResult(ctx, s.client, cm.Namespace, cm.Name)
		if !errors.Is(err, store.ErrLost) {
			return r, cm.Name, err
		}
	}
	return nil, "", nil
}
