package plan

import (
	"cmp"

	"k8s.io/apimachinery/pkg/util/validation/field"
	"k8s.io/utils/ptr"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/solver/model"
)

var survivabilities = map[v1alpha1.Survivability]model.Survivability{
	v1alpha1.Connected: model.Connected, v1alpha1.Biconnected: model.Biconnected, v1alpha1.Protected: model.Protected,
}

func (b *builder) addRules() {
	p, spec := b.problem, b.spec
	p.Nearest = int(cmp.Or(spec.CandidateLinks.Nearest, 10))
	p.ListedOnly = spec.CandidateLinks.ListedOnly
	p.MaxUtilization = ptr.Deref(spec.MaxUtilizationPercent, 100) / 100
	p.FailureUtilization = ptr.Deref(spec.Backbone.FailureUtilizationPercent, 100) / 100
	p.Survivability = survivabilities[cmp.Or(spec.Backbone.Survivability, v1alpha1.Biconnected)]
	p.Backbone = b.nodeLimits(specPath.Child("backbone"), spec.Backbone.NodeLimits)
	p.Aggregation = b.nodeLimits(specPath.Child("aggregation"), spec.Aggregation)
	p.RouteFactor = spec.CandidateLinks.RouteFactor
	p.MaxDelayMs = ptr.Deref(spec.MaxDelayMs, 0)
	p.AccessUplinks, p.AggregationUplinks = int(spec.Access.Uplinks), int(spec.Aggregation.Uplinks)
	if spec.Backbone.Uplinks != 0 {
		b.addf(specPath.Child("backbone", "uplinks"), "the backbone has no uplinks; set them under access or aggregation")
	}
	if spec.Backbone.Routing == v1alpha1.ECMP {
		p.Routing = model.ECMP
	}
	if spec.Backbone.Weights == v1alpha1.PerDirection {
		p.Weights = model.PerDirection
	}
	if spec.Objective == v1alpha1.ObjectiveUtilization {
		p.Objective = model.MinUtilization
	}
	if spec.MaxWeightChanges != nil {
		p.MaxWeightChanges = ptr.To(int(*spec.MaxWeightChanges))
	}
}

func (b *builder) nodeLimits(path *field.Path, limits v1alpha1.NodeLimits) model.NodeLimits {
	out := model.NodeLimits{Min: int(limits.MinNodes), Max: limit(limits.MaxNodes)}
	if out.Min > out.Max {
		b.addf(path.Child("minNodes"), "%d is above maxNodes, %d", out.Min, out.Max)
	}
	return out
}
