package manifest

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"k8s.io/apiextensions-apiserver/pkg/apis/apiextensions"
	apiextensionsv1 "k8s.io/apiextensions-apiserver/pkg/apis/apiextensions/v1"
	"k8s.io/apiextensions-apiserver/pkg/apiserver/schema"
	"k8s.io/apiextensions-apiserver/pkg/apiserver/schema/defaulting"
	"k8s.io/apiextensions-apiserver/pkg/apiserver/schema/pruning"
	"k8s.io/apiextensions-apiserver/pkg/apiserver/validation"
	metavalidation "k8s.io/apimachinery/pkg/api/validation"
	"k8s.io/apimachinery/pkg/util/validation/field"
	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/config/crd"
	"github.com/netplanner/netplanner/internal/suggest"
)

// planSchema is the CRD's schema in the two forms that the API server's checks take.
type planSchema struct {
	structural *schema.Structural
	validator  validation.SchemaValidator
}

var loadSchema = sync.OnceValues(func() (planSchema, error) {
	var definition apiextensionsv1.CustomResourceDefinition
	if err := yaml.Unmarshal(crd.NetworkPlan, &definition); err != nil {
		return planSchema{}, err
	}
	var props apiextensions.JSONSchemaProps
	err := apiextensionsv1.Convert_v1_JSONSchemaProps_To_apiextensions_JSONSchemaProps(definition.Spec.Versions[0].Schema.OpenAPIV3Schema, &props, nil)
	if err != nil {
		return planSchema{}, err
	}
	structural, err := schema.NewStructural(&props)
	if err != nil {
		return planSchema{}, err
	}
	validator, _, err := validation.NewSchemaValidator(&props)
	return planSchema{structural, validator}, err
})

// decodePlan takes the API server's steps for a new object, with strict field validation. The
// schema's one CEL rule, that there are locations, is left to plan.Build.
func decodePlan(object map[string]any) (*v1alpha1.NetworkPlan, error) {
	s, err := loadSchema()
	if err != nil {
		return nil, fmt.Errorf("reading the built-in schema: %w", err)
	}
	delete(object, "status")
	var faults []string
	for _, path := range pruning.PruneWithOptions(object, s.structural, true, schema.UnknownFieldPathOptions{TrackUnknownFieldPaths: true}) {
		faults = append(faults, fmt.Sprintf("unknown field %q%s", path, suggestion(s.structural, path)))
	}
	defaulting.PruneNonNullableNullsWithoutDefaults(object, s.structural)
	if faults = append(faults, explain(validation.ValidateCustomResource(nil, object, s.validator))...); len(faults) > 0 {
		return nil, report(faults)
	}
	plan := &v1alpha1.NetworkPlan{}
	if err := decodeStrictly(object, plan); err != nil {
		return nil, err
	}
	if plan.Name == "" && plan.GenerateName != "" {
		plan.Name = strings.TrimRight(plan.GenerateName, "-")
	}
	faults = explain(metavalidation.ValidateObjectMeta(&plan.ObjectMeta, plan.Namespace != "", metavalidation.NameIsDNSSubdomain, field.NewPath("metadata")))
	if len(faults) > 0 {
		return nil, report(faults)
	}
	return plan, nil
}

// explain words the API server's errors without their repetitions, and adds the usual remedies.
func explain(errs field.ErrorList) []string {
	var faults []string
	for _, e := range errs {
		if _, detail, found := strings.Cut(e.Detail, " in body "); found {
			e.Detail = detail
		}
		switch {
		case strings.HasPrefix(e.Detail, "must be of type string") && e.BadValue != "array" && e.BadValue != "object" && e.BadValue != "null":
			faults = append(faults, fmt.Sprintf("%s: must be text, but reads as a %v; put it in quotes", e.Field, e.BadValue))
		case strings.HasPrefix(e.Detail, "must be of type integer,string"):
			faults = append(faults, e.Field+": must be a whole number, or text such as 2.4G or 500m")
		case strings.HasPrefix(e.Detail, "must be of type number") && e.BadValue == "string":
			faults = append(faults, e.Field+": must be a plain number such as 1250.5, without quotes, unit or separators such as a comma")
		case strings.Contains(e.Detail, "(ns|us|"):
			faults = append(faults, fmt.Sprintf("%s: %.70q is not a duration such as 30s, 1h30m or 7d", e.Field, e.BadValue))
		default:
			faults = append(faults, fmt.Sprintf("%.400s", e.Error()))
		}
	}
	slices.Sort(faults)
	return faults
}

// cutNumber is the path of a field that is the rest of a number, as in {cost: 28,500}.
var cutNumber = regexp.MustCompile(`\.\d[^.]*$`)

// suggestion lists the fields that the place of an unknown one takes.
func suggestion(s *schema.Structural, path string) string {
	if cutNumber.MatchString(path) {
		return "; between braces, a comma in a number ends it: " + commaAdvice
	}
	steps := strings.Split(path, ".")
	for _, step := range steps[:len(steps)-1] {
		name, _, indexed := strings.Cut(step, "[")
		child := s.Properties[name]
		if s = &child; indexed && s.Items != nil {
			s = s.Items
		}
	}
	if len(s.Properties) == 0 {
		return ""
	}
	expected := "; expected one of " + strings.Join(slices.Sorted(maps.Keys(s.Properties)), ", ")
	return expected + suggest.DidYouMean(steps[len(steps)-1], maps.Keys(s.Properties))
}

func report(faults []string) error {
	const shown = 10
	if more := len(faults) - shown; more > 0 {
		faults = append(faults[:shown], fmt.Sprintf("and %d more", more))
	}
	return errors.New(strings.Join(faults, "\n"))
}
