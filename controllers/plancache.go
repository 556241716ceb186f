package controllers

import (
	"sync"
	"time"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/types"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
)

// planCache spares a reconcile the work of the one before. It holds no problem and no traffic, and
// the operator is correct without it.
type planCache struct {
	uid types.UID
	// sources has the parts of the spec that name ConfigMaps. The watch reads it, under the lock of planCaches.
	sources v1alpha1.NetworkPlanSpec

	input *observation
	// infeasible holds the obvious causes, if any, of the input whose digest is diagnosed.
	diagnosed, infeasible string
	// checked has the resource versions at which stored data was last found intact.
	checked map[string]string
	// result is a copy of the published result, from which a damaged one is restored.
	result *store.Blob
	// pricesChecked tells that a result of the first release has been found to have today's prices.
	pricesChecked bool
	// collectedAt names the running and the last Job at the time when identities were last collected.
	collectedAt string

	syncError, gcError errorStreak
}

// errorStreak is an unbroken run of errors.
type errorStreak struct {
	since  time.Time
	latest error
}

// record ends the streak if err is nil, and reports whether it has outlasted errorGrace.
func (e *errorStreak) record(err error, now time.Time) (lasting bool) {
	if e.latest == nil {
		e.since = now
	}
	e.latest = err
	return e.lasting(now) != nil
}

func (e *errorStreak) lasting(now time.Time) error {
	if now.Sub(e.since) < errorGrace {
		return nil
	}
	return e.latest
}

type planCaches struct {
	mutex       sync.Mutex
	byNamespace map[string]map[string]*planCache
}

func newPlanCaches() *planCaches {
	return &planCaches{byNamespace: map[string]map[string]*planCache{}}
}

// of returns a plan's cache. From then on, a change to a ConfigMap that the plan reads wakes it.
func (c *planCaches) of(p *v1alpha1.NetworkPlan) (found *planCache, fresh bool) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.byNamespace[p.Namespace] == nil {
		c.byNamespace[p.Namespace] = map[string]*planCache{}
	}
	found = c.byNamespace[p.Namespace][p.Name]
	fresh = found == nil || found.uid != p.UID
	if fresh {
		found = &planCache{uid: p.UID, checked: map[string]string{}}
		c.byNamespace[p.Namespace][p.Name] = found
	}
	found.sources = v1alpha1.NetworkPlanSpec{LocationsFrom: p.Spec.LocationsFrom, InstalledFrom: p.Spec.InstalledFrom, Traffic: p.Spec.Traffic}
	return found, fresh
}

func (c *planCaches) forget(key client.ObjectKey) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	delete(c.byNamespace[key.Namespace], key.Name)
	if len(c.byNamespace[key.Namespace]) == 0 {
		delete(c.byNamespace, key.Namespace)
	}
}

func (c *planCaches) readersOf(cm metav1.Object) []client.ObjectKey {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	var readers []client.ObjectKey
	for name, cached := range c.byNamespace[cm.GetNamespace()] {
		if reads(&cached.sources, cm) {
			readers = append(readers, client.ObjectKey{Namespace: cm.GetNamespace(), Name: name})
		}
	}
	return readers
}
