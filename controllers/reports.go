package controllers

import (
	"context"
	"errors"
	"slices"
	"time"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
)

// jobReports is what a Job's workers have written.
type jobReports struct {
	// byWorker is nil for a worker with no report that can be believed.
	byWorker []*store.Report
	// rejection is why a report is not believed.
	rejection error
	// keyLost tells that the Job's account, and with it the key of the HMAC, is gone.
	keyLost bool
}

func readReports(ctx context.Context, s scope, job *v1alpha1.JobRecord) (jobReports, error) {
	reports, account := jobReports{byWorker: make([]*store.Report, job.Workers)}, &corev1.ServiceAccount{}
	if err := s.heavy.acquireIf(int64(job.Workers)*job.Input.Bytes > heavySourceBytes); err != nil {
		return reports, err
	}
	owned, err := s.children.get(ctx, job.Name, account)
	if err != nil || !owned {
		reports.keyLost = true
		return reports, err
	}
	for i := range reports.byWorker {
		ref := store.ReportRef{Namespace: s.plan.Namespace, Job: job.Name, Worker: i, InputDigest: job.Input.Digest, Key: hmacKey(account)}
		reports.byWorker[i], err = ref.Read(ctx, s.client)
		if apierrors.IsNotFound(err) {
			// The worker cannot create it, and may yet have something to say.
			err = ensureReport(ctx, s.children, store.ReportName(job.Name, i), job.Name)
		}
		if errors.Is(err, store.ErrRejected) || errors.Is(err, errNotOurs) {
			reports.rejection = err
		} else if err != nil {
			return reports, err
		}
	}
	return reports, nil
}

// complete tells that there is nothing more to wait for, whatever the pods do.
func (r jobReports) complete() bool {
	return !slices.ContainsFunc(r.byWorker, func(report *store.Report) bool { return report == nil || report.State == store.Searching })
}

// first returns the first report in a state, or nil.
func (r jobReports) first(state store.State) *store.Report {
	for _, report := range r.byWorker {
		if report != nil && report.State == state {
			return report
		}
	}
	return nil
}

func hasDesign(r *store.Report) bool { return r != nil && r.Design != nil }

// progress is the best that the workers have, or nil.
func (r jobReports) progress(now time.Time) *v1alpha1.Progress {
	var best *store.Report
	bound := 0.0
	for _, report := range r.byWorker {
		if !hasDesign(report) {
			continue
		}
		bound = max(bound, report.LowerBound)
		if best == nil || report.Objective() < best.Objective() {
			best = report
		}
	}
	if best == nil {
		return nil
	}
	bound = min(bound, best.Objective())
	progress := &v1alpha1.Progress{Cost: best.Cost, BackboneNodes: backboneNodes(best.Design), UpdatedAt: metav1.NewMicroTime(now)}
	if best.UtilizationPercent == nil {
		progress.LowerBound = bound
	} else {
		progress.Utilization = &v1alpha1.UtilizationFigures{Percent: *best.UtilizationPercent, LowerBoundPercent: bound}
	}
	return progress
}

// throttledProgress returns the progress to show, which changes no more often than one worker
// reports. If it holds the latest back, it also returns until when.
func throttledProgress(job *v1alpha1.RunningJob, latest *v1alpha1.Progress, now time.Time) (*v1alpha1.Progress, time.Time) {
	shown := job.Progress
	if shown == nil {
		return latest, time.Time{}
	}
	if latest == nil || describeProgress(shown) == describeProgress(latest) {
		return shown, time.Time{}
	}
	if next := shown.UpdatedAt.Add(store.ReportInterval(shown.UpdatedAt.Sub(job.StartedAt.Time))); now.Before(next) {
		return shown, next
	}
	return latest, time.Time{}
}
