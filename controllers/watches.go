package controllers

import (
	"context"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/client-go/util/workqueue"
	"sigs.k8s.io/controller-runtime/pkg/builder"
	"sigs.k8s.io/controller-runtime/pkg/cache"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/controller"
	"sigs.k8s.io/controller-runtime/pkg/event"
	"sigs.k8s.io/controller-runtime/pkg/handler"
	"sigs.k8s.io/controller-runtime/pkg/manager"
	"sigs.k8s.io/controller-runtime/pkg/predicate"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// +kubebuilder:rbac:groups=netplanner.dev,resources=networkplans,verbs=get;list;watch
// +kubebuilder:rbac:groups=netplanner.dev,resources=networkplans/status,verbs=patch
// +kubebuilder:rbac:groups="",resources=configmaps,verbs=get;list;watch;create;update;patch;delete
// +kubebuilder:rbac:groups="",resources=pods,verbs=list;watch
// +kubebuilder:rbac:groups="",resources=serviceaccounts,verbs=get;list;create;delete
// +kubebuilder:rbac:groups="",resources=events;limitranges,verbs=list
// +kubebuilder:rbac:groups=events.k8s.io,resources=events,verbs=create;patch
// +kubebuilder:rbac:groups=batch,resources=jobs,verbs=get;list;watch;create;delete
// +kubebuilder:rbac:groups=rbac.authorization.k8s.io,resources=roles;rolebindings,verbs=get;list;create;delete

// watch wires the reconciler. Plans and ConfigMaps are watched by their metadata and read live: the
// cache then stays small, no stale status can start a Job twice, and no plan can break the watch.
func (r *reconciler) watch(mgr manager.Manager) error {
	edited := predicate.Or[client.Object](predicate.GenerationChangedPredicate{}, predicate.AnnotationChangedPredicate{}, recreated)
	return builder.ControllerManagedBy(mgr).
		For(&v1alpha1.NetworkPlan{}, builder.OnlyMetadata, builder.WithPredicates(edited)).
		WatchesMetadata(&corev1.ConfigMap{}, handler.EnqueueRequestsFromMapFunc(r.plansOfConfigMap)).
		Watches(&corev1.Pod{}, handler.EnqueueRequestsFromMapFunc(planOfChild)).
		Watches(&batchv1.Job{}, handler.EnqueueRequestsFromMapFunc(planOfChild)).
		Watches(&batchv1.Job{}, r.wakeQueuedPlans()).
		WithOptions(controller.Options{MaxConcurrentReconciles: concurrentReconciles}).
		Complete(r)
}

// recreated catches a deletion and a creation that a broken watch reports as one update.
var recreated = predicate.Funcs{UpdateFunc: func(e event.UpdateEvent) bool { return e.ObjectOld.GetUID() != e.ObjectNew.GetUID() }}

func planOfChild(_ context.Context, child client.Object) []reconcile.Request {
	name := child.GetAnnotations()[planAnnotation]
	if name == "" {
		return nil
	}
	return []reconcile.Request{{NamespacedName: client.ObjectKey{Namespace: child.GetNamespace(), Name: name}}}
}

// plansOfConfigMap is called for both the old and the new labels of a ConfigMap.
func (r *reconciler) plansOfConfigMap(ctx context.Context, cm client.Object) []reconcile.Request {
	return append(requests(r.plans.readersOf(cm)), planOfChild(ctx, cm)...)
}

func (r *reconciler) wakeQueuedPlans() handler.EventHandler {
	type queue = workqueue.TypedRateLimitingInterface[reconcile.Request]
	wake := func(job client.Object, q queue) {
		for _, request := range requests(r.slots.release(client.ObjectKeyFromObject(job))) {
			q.Add(request)
		}
	}
	return handler.Funcs{
		UpdateFunc: func(_ context.Context, e event.UpdateEvent, q queue) {
			if job, ok := e.ObjectNew.(*batchv1.Job); ok && jobEnded(job) {
				wake(job, q)
			}
		},
		DeleteFunc: func(_ context.Context, e event.DeleteEvent, q queue) { wake(e.Object, q) },
	}
}

func requests(keys []client.ObjectKey) []reconcile.Request {
	all := make([]reconcile.Request, len(keys))
	for i, key := range keys {
		all[i].NamespacedName = key
	}
	return all
}

func cacheOptions(namespaces []string) cache.Options {
	ours := cache.ByObject{Label: labels.SelectorFromSet(labels.Set{managedByLabel: managedBy})}
	options := cache.Options{
		ByObject:         map[client.Object]cache.ByObject{&batchv1.Job{}: ours, &corev1.Pod{}: ours},
		DefaultTransform: slim,
		// Or else one careless read would start to cache every ConfigMap whole.
		ReaderFailOnMissingInformer: true,
	}
	if len(namespaces) > 0 {
		options.DefaultNamespaces = map[string]cache.Config{}
		for _, namespace := range namespaces {
			options.DefaultNamespaces[namespace] = cache.Config{}
		}
	}
	return options
}

// slim drops what the operator never reads. After a client-side apply, an annotation alone holds
// a copy of the whole object.
func slim(cached any) (any, error) {
	switch o := cached.(type) {
	case *corev1.Pod:
		o.Spec = corev1.PodSpec{}
	case *batchv1.Job:
		o.Spec.Template = corev1.PodTemplateSpec{}
	}
	if o, ok := cached.(metav1.Object); ok {
		var kept map[string]string
		for _, key := range []string{planAnnotation, storedAtAnnotation, v1alpha1.ReplanAnnotation} {
			if value, ok := o.GetAnnotations()[key]; ok {
				kept = labels.Merge(kept, labels.Set{key: value})
			}
		}
		o.SetAnnotations(kept)
		o.SetManagedFields(nil)
	}
	return cached, nil
}
