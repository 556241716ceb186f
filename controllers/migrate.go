package controllers

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"k8s.io/apimachinery/pkg/api/meta"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
)

// podDigestPrefix marks a digest of spec.solver alone. The first release wrote none, and its digest
// also covered the operator's image.
const podDigestPrefix = "solver-"

func podDigest(spec *v1alpha1.Solver) (string, error) {
	encoded, err := json.Marshal(spec)
	return podDigestPrefix + store.Digest(encoded), err
}

// migrateJobRecords gives the first release's records the current digest, where they still stand for
// the current settings. Their own cannot be recomputed, since the old image is not known. But that
// operator compared it at the generation that it observed, and it had matched if the Job still ran or
// its failure still showed.
func migrateJobRecords(status *planStatus, generation int64, current string) {
	if status.ObservedGeneration != generation || current == "" {
		return
	}
	migrate := func(record *v1alpha1.JobRecord) {
		if !strings.HasPrefix(record.PodDigest, podDigestPrefix) {
			record.PodDigest = current
		}
	}
	if status.Job != nil {
		migrate(&status.Job.JobRecord)
	}
	ready := meta.FindStatusCondition(status.Conditions, v1alpha1.ConditionReady)
	if last := status.LastJob; last != nil && last.Failures > 0 && ready != nil && (ready.Reason == last.Outcome || ready.Reason == reasonRetrying) {
		migrate(&last.JobRecord)
	}
}

const noteOldPrices = "prices of installed equipment, such as owned circuits, have been corrected since this design was solved, " +
	"so its cost and lower bound may be too high; the annotation " + v1alpha1.ReplanAnnotation + " solves it anew"

// noteOutdatedPrices warns of a result whose prices have been corrected since. It starts no solve,
// since an upgrade must not change the design in service.
func noteOutdatedPrices(ctx context.Context, s scope, current published, status *planStatus) (stepResult, error) {
	installed := s.plan.Spec.Installed
	if current.result == nil || current.inputLost || status.ProvedBy != "" || len(installed.Links)+len(installed.Routers) == 0 ||
		s.cached.pricesChecked || slices.Contains(status.Notes, noteOldPrices) {
		return stepResult{}, nil
	}
	if err := s.heavy.acquireIf(status.Input.Bytes > heavySourceBytes); err != nil {
		return stepResult{}, err
	}
	solved, err := store.ReadInput(ctx, s.client, s.plan.Namespace, status.Input.StoredData)
	if err != nil {
		return stepResult{}, err
	}
	r, err := current.design(status)
	if err != nil {
		return stepResult{}, err
	}
	if r.BoundHolds(solved.Problem) {
		s.cached.pricesChecked = true
		return stepResult{}, nil
	}
	status.Notes = capLines(slices.Insert(status.Notes, 0, noteOldPrices))
	return warningEvent("PricesCorrected", "Note: %s.", noteOldPrices), nil
}
