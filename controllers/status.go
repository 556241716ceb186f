package controllers

import (
	"context"
	"encoding/json"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

const (
	// maxObjectBytes is etcd's 1.5 MiB, less room for the envelope and for the status's managed fields.
	maxObjectBytes = 1536<<10 - 8<<10
	// maxSpecBytes leaves room for metadata and a status without lists.
	maxSpecBytes = maxObjectBytes - 24<<10
)

// writeStatus writes the status if it differs from the plan's.
func writeStatus(ctx context.Context, s scope, status *planStatus, specBytes int) error {
	shrink(status, maxObjectBytes-sizeOf(&s.plan.ObjectMeta)-specBytes)
	if equal(status, &s.plan.Status) {
		return nil
	}
	// Only the operator writes the status, so an edit to the spec is no conflict. Another plan of
	// the same name is, and so is a Job that another replica has recorded.
	operations := []map[string]any{{"op": "test", "path": "/metadata/uid", "value": s.plan.UID}}
	if last := s.plan.Status.LastJob; last != nil {
		operations = append(operations, map[string]any{"op": "test", "path": "/status/lastJob/name", "value": last.Name})
	}
	patch, err := json.Marshal(append(operations, map[string]any{"op": "add", "path": "/status", "value": status}))
	if err != nil {
		return err
	}
	// Asking for the metadata alone spares both sides a copy of the spec.
	written := &metav1.PartialObjectMetadata{ObjectMeta: metav1.ObjectMeta{Namespace: s.plan.Namespace, Name: s.plan.Name}}
	written.SetGroupVersionKind(v1alpha1.GroupVersion.WithKind(v1alpha1.Kind))
	err = s.client.Status().Patch(ctx, written, client.RawPatch(types.JSONPatchType, patch))
	if apierrors.IsNotFound(err) {
		return errRequeue // The next reconcile forgets the plan.
	}
	if err == nil {
		s.plan.ResourceVersion = written.ResourceVersion
	}
	return err
}

// shrink drops detail, the least useful first, until the status fits. The result has all of it.
func shrink(s *v1alpha1.NetworkPlanStatus, room int) {
	for _, drop := range []func(){
		func() {
			for i := 1; i < len(s.History); i++ {
				s.History[i].Changes = nil
			}
		},
		func() {
			if s.Backbone != nil {
				s.Backbone = &v1alpha1.BackboneDesign{Omitted: true}
			}
		},
		func() { s.History = s.History[:min(len(s.History), 1)] },
		func() { s.Notes = nil },
	} {
		if sizeOf(s) <= room {
			return
		}
		drop()
	}
}

func sizeOf(value any) int {
	encoded, _ := json.Marshal(value) // A value that cannot be encoded fails when it is written.
	return len(encoded)
}
