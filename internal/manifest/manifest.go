// Package manifest reads NetworkPlans and ConfigMaps from YAML or JSON, and checks them as the
// API server would.
package manifest

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

// Bundle is the objects of some files. Other kinds, as in the output of kustomize, are passed over.
type Bundle struct {
	Plans      []*v1alpha1.NetworkPlan
	ConfigMaps []*corev1.ConfigMap
	// Notes tell of anything that was assumed.
	Notes []string
}

// Read decodes every document and List in the files.
func Read(files ...textfile.File) (*Bundle, error) {
	b := &Bundle{}
	for _, file := range files {
		doc, err := file.Decode(textfile.Verbose)
		if err != nil {
			return nil, err
		}
		b.Notes = append(b.Notes, doc.EncodingNotes("--encoding")...)
		objects, err := documents(doc)
		if err != nil {
			return nil, fmt.Errorf("%w%s", err, otherFormat(doc))
		}
		for _, object := range objects {
			if err := b.add(object.value); err != nil {
				if len(objects) == 1 {
					object.line = 0
				}
				if errors.Is(err, errNoObject) || errors.Is(err, errNoKind) {
					return nil, doc.Errorf(object.line, "%w%s", err, otherFormat(doc))
				}
				return nil, doc.Errorf(object.line, "%w", err)
			}
		}
	}
	return b, nil
}

var (
	errNoObject = errors.New("is not a Kubernetes object; expected apiVersion, kind, metadata and spec")
	errNoKind   = fmt.Errorf("needs apiVersion and kind; a plan has %s and %s", v1alpha1.GroupVersion, v1alpha1.Kind)
)

func otherFormat(doc *textfile.Document) string {
	if strings.Contains(doc.Text, "apiVersion") {
		return ""
	}
	return doc.OtherFormat("JSON", "a NetworkPlan")
}

// Plan returns the named plan, or the only one if the name is empty.
func (b *Bundle) Plan(name string) (*v1alpha1.NetworkPlan, error) {
	var names []string
	for _, plan := range b.Plans {
		if plan.Name == name || name == "" && len(b.Plans) == 1 {
			return plan, nil
		}
		names = append(names, plan.Name)
	}
	switch {
	case len(names) == 0:
		return nil, errors.New("the files hold no NetworkPlan")
	case name == "":
		return nil, fmt.Errorf("the files hold several NetworkPlans (%s); choose one with --plan", strings.Join(names, ", "))
	}
	return nil, fmt.Errorf("the files hold no NetworkPlan %q, only %s", name, strings.Join(names, ", "))
}

func (b *Bundle) add(value any) error {
	fields, ok := value.(map[string]any)
	if !ok {
		return errNoObject
	}
	object := unstructured.Unstructured{Object: fields}
	kind, version := object.GetKind(), object.GetAPIVersion()
	switch {
	case kind == "" || version == "":
		return errNoKind
	case strings.HasSuffix(kind, "List") && object.IsList():
		return b.addList(object)
	case kind == "ConfigMap" && version == "v1":
		return b.addConfigMap(object)
	case kind == v1alpha1.Kind && version == v1alpha1.GroupVersion.String():
		return b.addPlan(object)
	case strings.EqualFold(kind, v1alpha1.Kind) || strings.HasPrefix(version, v1alpha1.GroupVersion.Group):
		return fmt.Errorf("kind %q of apiVersion %q is unknown; a plan is %s of %s", kind, version, v1alpha1.Kind, v1alpha1.GroupVersion)
	}
	return nil
}

func (b *Bundle) addList(list unstructured.Unstructured) error {
	items, _ := list.Object["items"].([]any)
	for i, item := range items {
		// The API server leaves the kind out of the items of a typed list.
		if fields, ok := item.(map[string]any); ok && fields["kind"] == nil {
			fields["kind"], fields["apiVersion"] = strings.TrimSuffix(list.GetKind(), "List"), list.GetAPIVersion()
		}
		if err := b.add(item); err != nil {
			return fmt.Errorf("items[%d]: %w", i, err)
		}
	}
	return nil
}

func (b *Bundle) addConfigMap(object unstructured.Unstructured) error {
	cm := &corev1.ConfigMap{}
	if err := decodeStrictly(object.Object, cm); err != nil {
		return fmt.Errorf("ConfigMap %q: %w", object.GetName(), err)
	}
	for key := range cm.Data {
		if _, twice := cm.BinaryData[key]; twice {
			return fmt.Errorf("ConfigMap %q: key %q is in both data and binaryData", cm.Name, key)
		}
	}
	if slices.ContainsFunc(b.ConfigMaps, func(o *corev1.ConfigMap) bool { return o.Name == cm.Name && o.Namespace == cm.Namespace }) {
		return fmt.Errorf("ConfigMap %q is given twice", cm.Name)
	}
	b.ConfigMaps = append(b.ConfigMaps, cm)
	return nil
}

func (b *Bundle) addPlan(object unstructured.Unstructured) error {
	plan, err := decodePlan(object.Object)
	if err != nil {
		return fmt.Errorf("NetworkPlan %q is invalid:\n%w", object.GetName(), err)
	}
	if slices.ContainsFunc(b.Plans, func(o *v1alpha1.NetworkPlan) bool { return o.Name == plan.Name && o.Namespace == plan.Namespace }) {
		return fmt.Errorf("NetworkPlan %q is given twice", plan.Name)
	}
	b.Plans = append(b.Plans, plan)
	return nil
}
