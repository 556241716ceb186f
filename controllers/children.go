package controllers

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"time"

	"k8s.io/apimachinery/pkg/api/equality"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/validation"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/log"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/store"
)

// The labels and the annotations of what a plan owns. None is copied from the plan, or Argo CD
// would take its children for its own and prune them.
const (
	managedByLabel = "app.kubernetes.io/managed-by"
	managedBy      = "netplanner"
	planLabel      = "netplanner.dev/plan"
	planUIDLabel   = "netplanner.dev/plan-uid"
	jobLabel       = "netplanner.dev/job"
	// planAnnotation has the plan's whole name, which a label may be too short for.
	planAnnotation = "netplanner.dev/plan"
	// imageAnnotation identifies the image settings that a Job was given, which admission may rewrite.
	imageAnnotation = "netplanner.dev/image"
	// storedAtAnnotation orders results once a backup has restored them, with new creation times.
	storedAtAnnotation = "netplanner.dev/stored-at"
)

var errNotOurs = errors.New("exists and does not belong to this plan")

// jobName is the same whenever the same attempt is made on the same input, so that no reconcile can start
// it twice. It leaves room for a pod's index and suffix within 63 characters.
func jobName(plan *v1alpha1.NetworkPlan, inputDigest string, attempt int64) string {
	return shorten(strings.ReplaceAll(plan.Name, ".", "-"), 40) + "-" + shortHash(fmt.Sprint(plan.UID, " ", inputDigest, " ", attempt))
}

func planLabelValue(name string) string {
	if len(name) <= validation.LabelValueMaxLength {
		return name
	}
	return shorten(name, 52) + "-" + shortHash(name)
}

func shorten(name string, length int) string {
	return strings.TrimRight(name[:min(len(name), length)], "-.")
}

func shortHash(text string) string { return fmt.Sprintf("%.5x", sha256.Sum256([]byte(text))) }

func isObjectName(name string) bool { return len(validation.IsDNS1123Subdomain(name)) == 0 }

func equal(a, b any) bool { return equality.Semantic.DeepEqual(a, b) }

// children writes and deletes what one plan owns.
type children struct {
	client client.Client
	plan   *v1alpha1.NetworkPlan
}

func (c children) key(name string) client.ObjectKey {
	return client.ObjectKey{Namespace: c.plan.Namespace, Name: name}
}

// meta describes an object of the plan, and of one of its Jobs unless job is empty.
func (c children) meta(name, job string) metav1.ObjectMeta {
	meta := metav1.ObjectMeta{
		Namespace: c.plan.Namespace, Name: name,
		Labels:      map[string]string{managedByLabel: managedBy, planLabel: planLabelValue(c.plan.Name), planUIDLabel: string(c.plan.UID)},
		Annotations: map[string]string{planAnnotation: c.plan.Name},
		OwnerReferences: []metav1.OwnerReference{{
			APIVersion: v1alpha1.GroupVersion.String(), Kind: v1alpha1.Kind, Name: c.plan.Name, UID: c.plan.UID, Controller: new(true),
		}},
	}
	if job != "" {
		meta.Labels[jobLabel] = job
	}
	return meta
}

// ensure creates an object, or replaces it with the one of that name that the plan already owns.
func (c children) ensure(ctx context.Context, object client.Object) error {
	if err := c.client.Create(ctx, object); !apierrors.IsAlreadyExists(err) {
		return err
	}
	// Decoding merges, so our owner reference would otherwise survive in somebody else's object.
	key, value := client.ObjectKeyFromObject(object), reflect.ValueOf(object).Elem()
	value.SetZero()
	if err := c.client.Get(ctx, key, object); err != nil {
		return err
	}
	if !metav1.IsControlledBy(object, c.plan) {
		return fmt.Errorf("%s %q %w", value.Type().Name(), key.Name, errNotOurs)
	}
	return nil
}

// get reads an object, and reports whether it exists and is the plan's.
func (c children) get(ctx context.Context, name string, object client.Object) (bool, error) {
	if err := c.client.Get(ctx, c.key(name), object); err != nil {
		return false, client.IgnoreNotFound(err)
	}
	return metav1.IsControlledBy(object, c.plan), nil
}

// remove deletes an object if it is the plan's, and with it whatever it owns in turn.
func (c children) remove(ctx context.Context, object client.Object) error {
	if !metav1.IsControlledBy(object, c.plan) || object.GetDeletionTimestamp() != nil {
		return nil
	}
	err := c.client.Delete(ctx, object, client.Preconditions{UID: new(object.GetUID())}, client.PropagationPolicy(metav1.DeletePropagationBackground))
	if apierrors.IsConflict(err) {
		return nil // Another object has taken the name.
	}
	if err == nil {
		log.FromContext(ctx).V(1).Info("Deleted an object", "kind", reflect.TypeOf(object).Elem().Name(), "object", object.GetName())
	}
	return client.IgnoreNotFound(err)
}

// store writes a blob under a name, over whatever this plan had there.
func (c children) store(ctx context.Context, blob *store.Blob, name string) (v1alpha1.StoredData, error) {
	shards, ref := blob.ConfigMaps(name)
	for _, shard := range shards {
		shard.ObjectMeta = c.meta(shard.Name, "")
		shard.Annotations[storedAtAnnotation] = time.Now().UTC().Format(metav1.RFC3339Micro)
		existing := shard.DeepCopy()
		if err := c.ensure(ctx, existing); err != nil {
			return ref, err
		}
		if equal(existing.Data, shard.Data) && equal(existing.BinaryData, shard.BinaryData) {
			continue
		}
		shard.ResourceVersion = existing.ResourceVersion
		if err := c.client.Update(ctx, shard); err != nil {
			return ref, err
		}
	}
	return ref, nil
}

func (c children) selector() []client.ListOption {
	return []client.ListOption{client.InNamespace(c.plan.Namespace), client.MatchingLabels{planUIDLabel: string(c.plan.UID)}}
}
