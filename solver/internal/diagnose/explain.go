package diagnose

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

// relaxation loosens one family of limits in a shallow copy of a problem, cloning what it changes.
// It returns the words for what it did, or "" if there was nothing to loosen.
type relaxation struct {
	reason string
	loosen func(p *model.Problem) string
}

// relaxations with the same reason go from mild to drastic, and the first that helps is named.
var relaxations = []relaxation{
	{"Routing", withECMP},
	{"Routing", withWeightsPerDirection},
	{"DelayLimit", withoutPairDelayLimits},
	{"DelayLimit", withoutDelayLimits},
	{"Uplinks", withOneUplink},
	{"WeightChanges", withoutMaxWeightChanges},
	{"Survivability", withoutSharedRisks},
	{"Survivability", survivability(model.Biconnected)},
	{"Survivability", survivability(model.Connected)},
	{"NodeLimits", withoutMaxNodes},
	{"NodeLimits", withoutMinNodes},
	{"RouterLimits", withoutRouterLimit("maxChildren", func(r *model.Router) { r.MaxChildren = model.Unlimited })},
	{"RouterLimits", withoutRouterLimit("maxBackboneLinks", func(r *model.Router) { r.MaxBackboneLinks = model.Unlimited })},
	{"RouterLimits", withoutRouterLimit("capacity", func(r *model.Router) { r.Capacity = math.Inf(1) })},
	{"RouterLimits", withoutRouterLimit("limits", func(r *model.Router) {
		r.Capacity, r.MaxChildren, r.MaxBackboneLinks = math.Inf(1), model.Unlimited, model.Unlimited
	})},
	{"Utilization", fullLinks},
	{"RequiredLink", withoutLinkRule("required link", func(l *model.Link) bool { was := l.Required; l.Required = false; return was })},
	{"ForbiddenLink", withoutLinkRule("forbidden link", func(l *model.Link) bool { was := l.Forbidden; l.Forbidden = false; return was })},
	{"Pins", withoutLinkRule("pinned weight", unpin)},
	{"Pins", withoutPinnedParents},
	{"LinkCapacity", lessTraffic(0.9)},
	{"LinkCapacity", lessTraffic(0.5)},
	{"LinkCapacity", lessTraffic(0.1)},
}

// Explain returns at least one cause for a problem that is proven infeasible. Unless one is obvious,
// it names each family of limits without which feasible, a short search, finds a design.
func Explain(ctx context.Context, in *instance.Instance, feasible func(*model.Problem) bool) []model.Cause {
	causes := Obvious(in)
	if len(causes) > 0 {
		return causes
	}
	for _, r := range relaxations {
		if ctx.Err() != nil || len(causes) > 0 && causes[len(causes)-1].Reason == r.reason {
			continue
		}
		loose := *in.Problem
		if change := r.loosen(&loose); change != "" && len(Obvious(instance.New(&loose))) == 0 && feasible(&loose) {
			causes = append(causes, model.Cause{Reason: r.reason, Message: "no design meets all limits, but one exists " + change})
		}
	}
	if len(causes) == 0 {
		causes = []model.Cause{{Reason: "NoValidDesign", Message: "the search ruled out every design, and found no single family of limits to blame; " +
			"allow more backbone locations, candidate links or larger link types"}}
	}
	return causes
}

func withoutSharedRisks(p *model.Problem) string {
	n := len(p.SharedRisks)
	if n == 0 || !sizesForFailures(p) {
		return ""
	}
	p.SharedRisks = nil
	return "without the " + words.Count(n, "shared risk")
}

func survivability(weaker model.Survivability) func(*model.Problem) string {
	return func(p *model.Problem) string {
		was := p.Survivability
		if p.Survivability = weaker; was <= weaker {
			return ""
		}
		return fmt.Sprintf("with survivability %s in place of %s", weaker, was)
	}
}

func withoutMaxNodes(p *model.Problem) string {
	return withoutNodeLimit(p, "maxNodes", model.Unlimited, &p.Backbone.Max, &p.Aggregation.Max)
}

func withoutMinNodes(p *model.Problem) string {
	return withoutNodeLimit(p, "minNodes", 0, &p.Backbone.Min, &p.Aggregation.Min)
}

func withoutNodeLimit(p *model.Problem, field string, none int, backbone, aggregation *int) string {
	var dropped []string
	if *backbone != none {
		dropped = append(dropped, fmt.Sprintf("backbone.%s (%d)", field, *backbone))
	}
	if *aggregation != none && slices.ContainsFunc(p.Locations, func(l model.Location) bool { return l.Levels.Has(model.Aggregation) }) {
		dropped = append(dropped, fmt.Sprintf("aggregation.%s (%d)", field, *aggregation))
	}
	if *backbone, *aggregation = none, none; len(dropped) == 0 {
		return ""
	}
	return "without " + words.List(dropped)
}

func withoutRouterLimit(field string, drop func(*model.Router)) func(*model.Problem) string {
	return func(p *model.Problem) string {
		var changed []string
		p.Routers = slices.Clone(p.Routers)
		for i, was := range p.Routers {
			if drop(&p.Routers[i]); p.Routers[i] != was {
				changed = append(changed, words.Name(was.Name))
			}
		}
		if len(changed) == 0 {
			return ""
		}
		return fmt.Sprintf("without the %s of the router %s", field, words.List(changed))
	}
}

func fullLinks(p *model.Problem) string {
	var raised []string
	if p.MaxUtilization < 1 {
		raised = append(raised, fmt.Sprintf("maxUtilizationPercent (now %.4g)", 100*p.MaxUtilization))
	}
	if p.FailureUtilization < 1 && sizesForFailures(p) {
		raised = append(raised, fmt.Sprintf("failureUtilizationPercent (now %.4g)", 100*p.FailureUtilization))
	}
	if p.MaxUtilization, p.FailureUtilization = max(1, p.MaxUtilization), max(1, p.FailureUtilization); len(raised) == 0 {
		return ""
	}
	return "with " + words.List(raised) + " at 100"
}

func withoutLinkRule(noun string, drop func(*model.Link) bool) func(*model.Problem) string {
	return func(p *model.Problem) string {
		var changed []string
		p.Links = slices.Clone(p.Links)
		for i, l := range p.Links {
			if drop(&p.Links[i]) {
				changed = append(changed, words.Name(p.Locations[l.A].Name)+" - "+words.Name(p.Locations[l.B].Name))
			}
		}
		if len(changed) == 0 {
			return ""
		}
		return fmt.Sprintf("if the rule on %s is lifted (%s)", words.Count(len(changed), noun), words.List(changed))
	}
}

func withoutPinnedParents(p *model.Problem) string {
	var pinned []string
	for _, pin := range p.PinnedParents {
		pinned = append(pinned, words.Name(p.Locations[pin.Location].Name))
	}
	if p.PinnedParents = nil; len(pinned) == 0 {
		return ""
	}
	return "without the pinned parent of " + words.List(pinned)
}

// lessTraffic raises the limits on load, which comes to the same as scaling the matrix.
func lessTraffic(share float64) func(*model.Problem) string {
	return func(p *model.Problem) string {
		p.MaxUtilization, p.FailureUtilization = p.MaxUtilization/share, p.FailureUtilization/share
		return fmt.Sprintf("for %s of the traffic, so larger link types or a higher maxParallel may help", words.Percent(share))
	}
}
