// Package plan turns a NetworkPlan, its ConfigMaps and traffic files into a solver.Problem. The
// command line, the operator and the Job all come this way.
//
// Load does it all. Its steps are ReadSettings, ResolveSites, ResolveInstalled, NewCollector, Build and Notes.
package plan

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/internal/suggest"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/solver"
)

// Discreet messages name the ConfigMap, key, line, column and cause, but repeat no content, for
// whoever may create plans and not read ConfigMaps. Verbose ones also quote the value.
const (
	Discreet = textfile.Discreet
	Verbose  = textfile.Verbose
)

// MaxKeyBytes limits one entry of a ConfigMap once it is decompressed.
const MaxKeyBytes = 32 << 20

// Input is everything that a user hands to the command line.
type Input struct {
	Plan *v1alpha1.NetworkPlan
	// ConfigMaps may include some that the plan does not use.
	ConfigMaps []*corev1.ConfigMap
	// Traffic adds measurements, and stands in for named ConfigMaps that are absent.
	Traffic []textfile.File
}

// Loaded is a plan that is ready to solve.
type Loaded struct {
	// Plan has the locations of locationsFrom inline.
	Plan     *v1alpha1.NetworkPlan
	Problem  *solver.Problem
	Settings Settings
	// Matrix is nil without measurements.
	Matrix *measure.Matrix
	// Notes tell the user what was read and what was left out.
	Notes []string
}

// Load builds the problem. Every error is a fault of the input.
func Load(in Input) (*Loaded, error) {
	settings, err := ReadSettings(&in.Plan.Spec)
	if err != nil {
		return nil, err
	}
	var sites *corev1.ConfigMap
	if source := in.Plan.Spec.LocationsFrom; source != nil {
		sites = in.configMap(source.ConfigMap)
	}
	spec, siteNotes, err := ResolveSites(&in.Plan.Spec, sites, Verbose)
	if err != nil {
		return nil, err
	}
	var installed *corev1.ConfigMap
	if source := spec.InstalledFrom; source != nil {
		installed = in.configMap(source.ConfigMap)
	}
	spec, installedNotes, err := ResolveInstalled(spec, installed, Verbose)
	if err != nil {
		return nil, err
	}
	resolved := *in.Plan
	joined, _ := JoinNamesakes(spec)
	resolved.Spec = *joined
	loaded := &Loaded{Plan: &resolved, Settings: settings}
	if loaded.Matrix, loaded.Notes, err = in.measure(spec); err != nil {
		return nil, err
	}
	if loaded.Problem, err = Build(spec, loaded.Matrix); err != nil {
		return nil, err
	}
	if t := loaded.Problem.Traffic; spec.Traffic.Measurements != nil && loaded.Matrix == nil && len(t.Pairs)+len(t.Exits) == 0 && slices.Max(t.Send) == 0 {
		return nil, fmt.Errorf("%s: no ConfigMap matches and the plan declares no traffic; pass the ConfigMaps with -f, or files with --traffic", measurementsPath)
	}
	loaded.Notes = slices.Concat(Notes(spec, loaded.Matrix, loaded.Problem), loaded.Notes, siteNotes, installedNotes)
	return loaded, nil
}

func (in Input) sameNamespace(cm *corev1.ConfigMap) bool {
	return cm.Namespace == in.Plan.Namespace || cm.Namespace == "" || in.Plan.Namespace == ""
}

func (in Input) configMap(name string) *corev1.ConfigMap {
	for _, cm := range in.ConfigMaps {
		if cm.Name == name && in.sameNamespace(cm) {
			return cm
		}
	}
	return nil
}

func (in Input) configMapNames(yield func(string) bool) {
	for _, cm := range in.ConfigMaps {
		if in.sameNamespace(cm) && !yield(cm.Name) {
			return
		}
	}
}

func (in Input) measure(spec *v1alpha1.NetworkPlanSpec) (*measure.Matrix, []string, error) {
	files, notes, err := in.measurementFiles(spec)
	if err != nil || len(files) == 0 {
		return nil, notes, err
	}
	collector, err := NewCollector(spec, Verbose)
	if err != nil {
		return nil, nil, err
	}
	for _, file := range files {
		if err := collector.Add(file); err != nil {
			return nil, nil, err
		}
	}
	matrix, err := collector.Matrix()
	if err != nil {
		return nil, nil, err
	}
	return matrix, notes, nil
}

func (in Input) measurementFiles(spec *v1alpha1.NetworkPlanSpec) (files []textfile.File, notes []string, err error) {
	sources := spec.Traffic.Measurements
	if sources == nil {
		return in.Traffic, nil, nil
	}
	for i, name := range sources.ConfigMaps {
		switch {
		case in.configMap(name) != nil:
		case len(in.Traffic) > 0:
			notes = append(notes, fmt.Sprintf("ConfigMap %q was not given; the traffic files stand in for it", name))
		default:
			return nil, nil, fmt.Errorf("%s.configMaps[%d]: ConfigMap %q was not given; pass it with -f, or files with --traffic%s",
				measurementsPath, i, name, suggest.DidYouMean(name, in.configMapNames))
		}
	}
	byName := func(a, b *corev1.ConfigMap) int { return cmp.Compare(a.Name, b.Name) }
	for _, cm := range slices.SortedFunc(slices.Values(in.ConfigMaps), byName) {
		selected, err := Selects(&in.Plan.Spec, cm)
		if err != nil {
			return nil, nil, err
		}
		if selected && in.sameNamespace(cm) {
			files = append(files, Files(cm)...)
		}
	}
	if files = append(files, in.Traffic...); len(files) == 0 {
		notes = append(notes, "no measurements were given, so only the declared traffic counts")
	}
	return files, notes, nil
}

// Selects reports whether the spec takes measurements from a ConfigMap of the plan's namespace.
func Selects(spec *v1alpha1.NetworkPlanSpec, cm metav1.Object) (bool, error) {
	sources := spec.Traffic.Measurements
	if sources == nil {
		return false, nil
	}
	selector, err := metav1.LabelSelectorAsSelector(sources.Selector)
	if err != nil {
		return false, fmt.Errorf("%s.selector: %w", measurementsPath, err)
	}
	return slices.Contains(sources.ConfigMaps, cm.GetName()) || selector.Matches(labels.Set(cm.GetLabels())), nil
}

// Files returns the entries of a ConfigMap's data and binaryData, in the order of their keys.
func Files(cm *corev1.ConfigMap) []textfile.File {
	entries := map[string][]byte{}
	maps.Copy(entries, cm.BinaryData)
	for key, text := range cm.Data {
		entries[key] = []byte(text)
	}
	var files []textfile.File
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		files = append(files, textfile.File{Name: entryName(cm, key), Data: entries[key], Limit: MaxKeyBytes})
	}
	return files
}

func entryName(cm *corev1.ConfigMap, key string) string {
	return fmt.Sprintf("ConfigMap %q, key %q", cm.Name, key)
}
