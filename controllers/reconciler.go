package controllers

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/util/wait"
	"k8s.io/client-go/tools/events"
	"k8s.io/utils/clock"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/log"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// errorGrace is how long an error is retried before it shows in the status.
const errorGrace = 30 * time.Second

type reconciler struct {
	// client reads from the API server. cache has Jobs, Pods and the metadata of ConfigMaps.
	client   client.Client
	cache    client.Reader
	recorder events.EventRecorder
	clock    clock.PassiveClock
	options  Options
	budget   budget

	plans   *planCaches
	metrics *planMetrics
	slots   *slots
	// reconciles admits a reconcile, and heavyWork the part of one that needs much memory or time.
	reconciles, heavyWork *semaphore
}

func newReconciler(live client.Client, cache client.Reader, recorder events.EventRecorder, clock clock.PassiveClock, o Options) *reconciler {
	return &reconciler{
		client: live, cache: cache, recorder: recorder, clock: clock, options: o, budget: defaultBudget,
		plans: newPlanCaches(), metrics: newPlanMetrics(), slots: newSlots(o.MaxJobs, o.MaxJobsPerNamespace),
		reconciles: newSemaphore(concurrentReconciles, reconcilesPerNamespace), heavyWork: newSemaphore(heavyReconciles, 1),
	}
}

// Reconcile writes a plan's status once if anything changed, and then does what must not happen
// unless that write did.
func (r *reconciler) Reconcile(ctx context.Context, request reconcile.Request) (reconcile.Result, error) {
	if !r.reconciles.tryAcquire(request.Namespace) {
		return requeueShortly(), nil
	}
	defer r.reconciles.release(request.Namespace)
	plan := &v1alpha1.NetworkPlan{}
	err := r.client.Get(ctx, request.NamespacedName, plan)
	if client.IgnoreNotFound(err) != nil {
		return reconcile.Result{}, err
	}
	if err != nil || !plan.DeletionTimestamp.IsZero() {
		r.forget(request.NamespacedName)
		return reconcile.Result{}, nil
	}
	s := r.newScope(plan)
	defer s.heavy.release()

	status, outcome, err := r.sync(ctx, s)
	if errors.Is(err, errRequeue) {
		return requeueShortly(), nil
	}
	if lasting := s.cached.syncError.record(err, s.now); lasting || apierrors.IsForbidden(err) {
		return r.stall(ctx, s, err)
	}
	if err != nil {
		return reconcile.Result{}, err
	}
	r.announce(ctx, plan, status, outcome)
	collectAt, err := collectGarbage(ctx, s, status)
	if lasting := s.cached.gcError.record(err, s.now); err != nil && !lasting {
		return reconcile.Result{}, err
	} else if lasting {
		log.FromContext(ctx).Error(err, "Cannot delete old objects")
		collectAt = s.now.Add(pollInterval)
	}
	return requeueAt(earliest(outcome.requeueAt, collectAt), s.now), nil
}

// sync runs the steps and writes the status that they give. Each step can be repeated, so it may
// end at any point: nothing counts until the status says so.
func (r *reconciler) sync(ctx context.Context, s scope) (status *planStatus, outcome stepResult, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
			log.FromContext(ctx).Error(err, "Recovered from a panic", "stack", string(debug.Stack()))
		}
	}()
	status = s.plan.Status.DeepCopy()
	in, err := observeInput(ctx, s)
	if err != nil {
		return nil, outcome, err
	}
	migrateJobRecords(status, s.plan.Generation, in.podDigest)
	current, restored, err := checkPublished(ctx, s, in, status)
	if err != nil {
		return nil, outcome, err
	}
	current, followed, err := followJob(ctx, s, in, current, status)
	if err != nil {
		return nil, outcome, err
	}
	repriced, err := noteOutdatedPrices(ctx, s, current, status)
	if err != nil {
		return nil, outcome, err
	}
	assessed, err := assessTraffic(ctx, s, in, current, status)
	if err != nil {
		return nil, outcome, err
	}
	freshness := checkFreshness(s, in.observation, status)
	decided, err := decide(ctx, s, in, current, followed.state, status)
	if err != nil {
		return nil, outcome, err
	}
	outcome = merge(restored, followed, repriced, assessed, freshness, decided)
	if gcError := s.cached.gcError.lasting(s.now); gcError != nil {
		outcome.state.message += fmt.Sprintf(" Old objects cannot be deleted: %v.", gcError)
	}
	setConditions(s, status, outcome.state, in.fault == nil)
	return status, outcome, writeStatus(ctx, s, status, in.specBytes)
}

// stall reports an error that needs a person, and leaves the rest of the status as it was. It
// collects no garbage, since the next reconcile would only create it again.
func (r *reconciler) stall(ctx context.Context, s scope, cause error) (reconcile.Result, error) {
	state := stalled(reasonReconcileError, "The operator keeps failing: %v. It tries again every %s; see its log.", cause, pollInterval)
	if apierrors.IsForbidden(cause) {
		state = stalled(reasonForbidden, "The API server refused the operator: %v. Check the namespace's quota and the operator's role.", cause)
	}
	status := s.plan.Status.DeepCopy()
	setConditions(s, status, state, false)
	if err := writeStatus(ctx, s, status, sizeOf(&s.plan.Spec)); err != nil {
		return reconcile.Result{}, errors.Join(cause, err)
	}
	r.announce(ctx, s.plan, status, stepResult{state: state})
	return reconcile.Result{RequeueAfter: pollInterval}, nil
}

// errRequeue ends a reconcile that should start afresh in a moment.
var errRequeue = errors.New("requeue")

func requeueShortly() reconcile.Result {
	return reconcile.Result{RequeueAfter: wait.Jitter(100*time.Millisecond, 3)}
}

func requeueAt(t, now time.Time) reconcile.Result {
	if t.IsZero() {
		return reconcile.Result{}
	}
	return reconcile.Result{RequeueAfter: max(t.Sub(now), time.Millisecond)}
}

func (r *reconciler) forget(key client.ObjectKey) {
	r.plans.forget(key)
	r.metrics.forget(key)
	r.slots.leaveQueue(key)
}
