package controllers

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/store"
)

// configMapIndex is the metadata of a namespace's ConfigMaps, sorted by name. It must not be changed.
type configMapIndex []metav1.PartialObjectMetadata

func listConfigMaps(ctx context.Context, cache client.Reader, namespace string, options ...client.ListOption) (configMapIndex, error) {
	list := &metav1.PartialObjectMetadataList{}
	list.SetGroupVersionKind(corev1.SchemeGroupVersion.WithKind("ConfigMapList"))
	if err := cache.List(ctx, list, append(options, client.InNamespace(namespace), client.UnsafeDisableDeepCopy)...); err != nil {
		return nil, err
	}
	slices.SortFunc(list.Items, func(a, b metav1.PartialObjectMetadata) int { return strings.Compare(a.Name, b.Name) })
	return list.Items, nil
}

// versions identifies the state of the wanted ConfigMaps.
func (index configMapIndex) versions(wanted func(metav1.Object) bool) string {
	var versions []byte
	for i := range index {
		if cm := &index[i]; wanted(cm) {
			versions = fmt.Appendf(versions, "%s@%s ", cm.Name, cm.ResourceVersion)
		}
	}
	return store.Digest(versions)
}

func (index configMapIndex) measurementNames(spec *v1alpha1.NetworkPlanSpec) []string {
	names := slices.Clone(spec.Traffic.Measurements.ConfigMaps)
	for i := range index {
		if cm := &index[i]; measuredIn(spec, cm) {
			names = append(names, cm.Name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func reads(spec *v1alpha1.NetworkPlanSpec, cm metav1.Object) bool {
	return spec.LocationsFrom != nil && spec.LocationsFrom.ConfigMap == cm.GetName() ||
		spec.InstalledFrom != nil && spec.InstalledFrom.ConfigMap == cm.GetName() ||
		measuredIn(spec, cm)
}

// measuredIn leaves out the operator's own ConfigMaps, which a broad selector would match.
func measuredIn(spec *v1alpha1.NetworkPlanSpec, cm metav1.Object) bool {
	selected, _ := plan.Selects(spec, cm) // ReadSettings reports a bad selector.
	return selected && cm.GetLabels()[planUIDLabel] == ""
}

// sourceReader reads the ConfigMaps that a spec names.
type sourceReader struct {
	client    client.Reader
	namespace string
	heavy     *permit
	// bytes is what all that was read may unpack to.
	bytes int
}

func (r *sourceReader) get(ctx context.Context, field, name string) (*corev1.ConfigMap, error) {
	const expansion = 100
	if !isObjectName(name) {
		return nil, &inputError{reasonInvalidSpec, fmt.Sprintf("%s: %q is not the name of a ConfigMap in the plan's namespace.", field, name)}
	}
	cm := &corev1.ConfigMap{}
	err := r.client.Get(ctx, client.ObjectKey{Namespace: r.namespace, Name: name}, cm)
	if apierrors.IsNotFound(err) {
		return nil, &inputError{reasonConfigMapMissing, fmt.Sprintf("%s: ConfigMap %q is missing. Create it, or correct the name.", field, name)}
	}
	if err != nil {
		return nil, err
	}
	for _, text := range cm.Data {
		r.bytes += len(text)
	}
	for _, data := range cm.BinaryData {
		r.bytes += expansion * len(data)
	}
	return cm, r.heavy.acquireIf(r.bytes > heavySourceBytes)
}

// resolve returns the spec with what it takes from ConfigMaps inline, and notes on reading them.
func (r *sourceReader) resolve(ctx context.Context, spec *v1alpha1.NetworkPlanSpec) (_ *v1alpha1.NetworkPlanSpec, notes []string, err error) {
	var sites, installed *corev1.ConfigMap
	if source := spec.LocationsFrom; source != nil {
		if sites, err = r.get(ctx, "spec.locationsFrom", source.ConfigMap); err != nil {
			return nil, nil, err
		}
	}
	if spec, notes, err = plan.ResolveSites(spec, sites, plan.Discreet); err != nil {
		return nil, nil, faultOf(reasonInvalidSpec, err)
	}
	if source := spec.InstalledFrom; source != nil {
		if installed, err = r.get(ctx, "spec.installedFrom", source.ConfigMap); err != nil {
			return nil, nil, err
		}
	}
	spec, ofInstalled, err := plan.ResolveInstalled(spec, installed, plan.Discreet)
	if err != nil {
		return nil, nil, faultOf(reasonInvalidSpec, err)
	}
	return spec, append(notes, ofInstalled...), r.heavy.acquireIf(len(spec.Locations) > heavyLocations)
}

// measurements holds one ConfigMap at a time. The matrix is nil if there is nothing to read.
// writtenAt is when the last of them was written.
func (r *sourceReader) measurements(ctx context.Context, spec *v1alpha1.NetworkPlanSpec, index configMapIndex) (_ *measure.Matrix, writtenAt time.Time, _ error) {
	if spec.Traffic.Measurements == nil {
		return nil, writtenAt, nil
	}
	collector, err := plan.NewCollector(spec, plan.Discreet)
	if err != nil {
		return nil, writtenAt, faultOf(reasonInvalidSpec, err)
	}
	files := 0
	for _, name := range index.measurementNames(spec) {
		cm, err := r.get(ctx, "spec.traffic.measurements", name)
		if errors.As(err, new(*inputError)) && !slices.Contains(spec.Traffic.Measurements.ConfigMaps, name) {
			continue // It was selected, and has just been deleted.
		}
		if err != nil {
			return nil, writtenAt, err
		}
		if t := lastWritten(cm); t.After(writtenAt) {
			writtenAt = t
		}
		for _, file := range plan.Files(cm) {
			if err := collector.Add(file); err != nil {
				return nil, writtenAt, faultOf(reasonInvalidMeasurements, err)
			}
			files++
		}
	}
	if files == 0 {
		return nil, writtenAt, nil
	}
	matrix, err := collector.Matrix()
	if err != nil {
		return nil, writtenAt, faultOf(reasonInvalidMeasurements, err)
	}
	return matrix, writtenAt, nil
}

func lastWritten(object metav1.Object) time.Time {
	last := object.GetCreationTimestamp().Time
	for _, entry := range object.GetManagedFields() {
		if entry.Time != nil && entry.Time.After(last) {
			last = entry.Time.Time
		}
	}
	return last
}
