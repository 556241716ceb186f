package controllers

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/controller-runtime/pkg/client"
)

const (
	// longestCacheLag is how long a new Job may be missing from the cache.
	longestCacheLag = time.Minute
	// ticketLifetime frees the place of a plan that has stopped asking, as one that errs does.
	ticketLifetime = 3 * pollInterval
	// queueRecovery is how long the waiting plans get to rejoin the queue of a new operator.
	queueRecovery = 3 * time.Second
)

// slots cap the Jobs that run at once, and serve the plans that wait in order.
type slots struct {
	mutex               sync.Mutex
	total, perNamespace int
	// granted holds the Jobs that are too new for the cache, and when each got its slot.
	granted map[client.ObjectKey]time.Time
	queue   map[client.ObjectKey]ticket
	// recoveredAt is when the queue of the operator before is taken to be whole again.
	recoveredAt time.Time
}

// ticket is a plan's request for a slot.
type ticket struct {
	plan, job client.ObjectKey
	// dueAt orders the queue. The status keeps it, so the order outlives the operator.
	dueAt, askedAt time.Time
	// queued tells that the plan's status says so.
	queued bool
}

func newSlots(total, perNamespace int) *slots {
	return &slots{total: total, perNamespace: perNamespace, granted: map[client.ObjectKey]time.Time{}, queue: map[client.ObjectKey]ticket{}}
}

// acquire reports whether a plan may start a Job. If not, the plan joins the queue, and should ask
// again at the time that is returned.
func (s *slots) acquire(ctx context.Context, cache client.Reader, t ticket) (granted bool, again time.Time, _ error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	now := t.askedAt
	if _, known := s.queue[t.plan]; t.queued && !known && s.recoveredAt.IsZero() {
		s.recoveredAt = now.Add(queueRecovery)
	}
	s.queue[t.plan] = t
	if now.Before(s.recoveredAt) {
		return false, s.recoveredAt, nil
	}
	used, err := s.usage(ctx, cache, t.job, now)
	if err != nil {
		return false, again, err
	}
	// Each plan ahead that could start has a slot set aside. One whose namespace is full holds up no other.
	for _, waiting := range s.inOrder() {
		namespace := waiting.plan.Namespace
		if now.Sub(waiting.askedAt) > ticketLifetime || !s.hasRoom(used, namespace) {
			continue
		}
		if waiting.plan == t.plan {
			s.granted[t.job] = now
			delete(s.queue, t.plan)
			return true, again, nil
		}
		used.active[namespace]++
	}
	return false, now.Add(pollInterval), nil
}

func (s *slots) inOrder() []ticket {
	return slices.SortedFunc(maps.Values(s.queue), func(a, b ticket) int {
		return cmp.Or(a.dueAt.Compare(b.dueAt), cmp.Compare(a.plan.String(), b.plan.String()))
	})
}

// slotUsage counts the unfinished Jobs of each namespace. Only active ones hold a slot.
type slotUsage struct{ active, idle map[string]int }

// hasRoom allows a namespace twice as many unfinished Jobs as slots, so that idle ones cannot pile up.
func (s *slots) hasRoom(used slotUsage, namespace string) bool {
	total := 0
	for _, active := range used.active {
		// Anyone can label a Job as ours, but can thereby take no more than a namespace's share.
		total += min(active, s.perNamespace)
	}
	active := used.active[namespace]
	return total < s.total && active < s.perNamespace && active+used.idle[namespace] < 2*s.perNamespace
}

func (s *slots) usage(ctx context.Context, cache client.Reader, except client.ObjectKey, now time.Time) (slotUsage, error) {
	used := slotUsage{active: map[string]int{}, idle: map[string]int{}}
	var jobs batchv1.JobList
	if err := cache.List(ctx, &jobs, client.MatchingLabels{managedByLabel: managedBy}, client.UnsafeDisableDeepCopy); err != nil {
		return used, err
	}
	for i := range jobs.Items {
		job := &jobs.Items[i]
		key := client.ObjectKeyFromObject(job)
		delete(s.granted, key)
		if jobEnded(job) || key == except {
			continue
		}
		idle, err := isIdle(ctx, cache, job, now)
		if err != nil {
			return used, err
		}
		if idle {
			used.idle[key.Namespace]++
		} else {
			used.active[key.Namespace]++
		}
	}
	for key, at := range s.granted {
		if now.Sub(at) > longestCacheLag {
			delete(s.granted, key)
		} else if key != except {
			used.active[key.Namespace]++
		}
	}
	return used, nil
}

// isIdle tells whether a Job, past its first minute, is suspended or cannot start a pod.
func isIdle(ctx context.Context, cache client.Reader, job *batchv1.Job, now time.Time) (bool, error) {
	if now.Sub(job.CreationTimestamp.Time) < blockedGrace {
		return false, nil
	}
	if ptr.Deref(job.Spec.Suspend, false) {
		return true, nil
	}
	pods, err := podsOf(ctx, cache, job)
	if err != nil || slices.ContainsFunc(pods, isRunning) {
		return false, err
	}
	gated := func(pod corev1.Pod) bool {
		return slices.ContainsFunc(pod.Status.Conditions, func(c corev1.PodCondition) bool { return c.Reason == corev1.PodReasonSchedulingGated })
	}
	return len(pods) == 0 || blockedPod(pods) != nil || slices.ContainsFunc(pods, gated), nil
}

// release frees a Job's slot, and returns the plans that wait for one.
func (s *slots) release(job client.ObjectKey) []client.ObjectKey {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.granted, job)
	return slices.Collect(maps.Keys(s.queue))
}

func (s *slots) leaveQueue(plan client.ObjectKey) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.queue, plan)
}
