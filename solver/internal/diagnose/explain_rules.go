package diagnose

import (
	"fmt"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/words"
	"github.com/netplanner/netplanner/solver/model"
)

func withECMP(p *model.Problem) string {
	if p.Routing == model.ECMP {
		return ""
	}
	p.Routing = model.ECMP
	return "with backbone.routing ECMP, which allows paths to tie and splits traffic over them"
}

func withWeightsPerDirection(p *model.Problem) string {
	if p.Weights == model.PerDirection {
		return ""
	}
	p.Weights = model.PerDirection
	return "with backbone.weights PerDirection"
}

func withoutPairDelayLimits(p *model.Problem) string {
	n := len(p.DelayLimits)
	if n == 0 {
		return ""
	}
	p.DelayLimits = nil
	return "without the maxDelayMs of " + words.Count(n, "demand")
}

func withoutDelayLimits(p *model.Problem) string {
	if p.MaxDelayMs == 0 {
		return ""
	}
	change := fmt.Sprintf("without maxDelayMs (%g)", p.MaxDelayMs)
	if len(p.DelayLimits) > 0 {
		change += " and that of the demands"
	}
	p.MaxDelayMs, p.DelayLimits = 0, nil
	return change
}

func withOneUplink(p *model.Problem) string {
	var names []string
	for _, u := range withTwoUplinks(p) {
		names = append(names, words.Name(p.Locations[u].Name))
	}
	if len(names) == 0 {
		return ""
	}
	p.Locations = slices.Clone(p.Locations)
	for u := range p.Locations {
		p.Locations[u].Uplinks = 1
	}
	return "with one uplink in place of two at " + words.List(names)
}

// withTwoUplinks lists the locations that may take a level at which they have a backup.
func withTwoUplinks(p *model.Problem) []int {
	var found []int
	for u, l := range p.Locations {
		twoAt := func(level model.Level) bool { return l.Levels.Has(level) && p.UplinkCount(u, level) == 2 }
		if twoAt(model.Access) || twoAt(model.Aggregation) {
			found = append(found, u)
		}
	}
	return found
}

// sizesForFailures reports whether the shared risks and the limit after a failure can bind.
func sizesForFailures(p *model.Problem) bool {
	return p.Survivability == model.Protected || len(withTwoUplinks(p)) > 0
}

func withoutMaxWeightChanges(p *model.Problem) string {
	limit := p.MaxWeightChanges
	if limit == nil {
		return ""
	}
	p.MaxWeightChanges = nil
	return fmt.Sprintf("without maxWeightChanges (%d)", *limit)
}

func unpin(l *model.Link) bool {
	pinned := l.PinnedWeight != 0
	l.PinnedWeight, l.PinnedReverseWeight = 0, 0
	return pinned
}
