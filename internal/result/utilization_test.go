package result

import (
	"strings"
	"testing"

	"github.com/netplanner/netplanner/solver"
)

func TestStepsAboveBothEndsGetAWarning(t *testing.T) {
	way := func(percents ...float64) []string {
		u := Utilization{BeforePercent: 120, Percent: 80, Steps: []WeightStep{{}}}
		for _, percent := range percents {
			u.Steps = append(u.Steps, WeightStep{Percent: &percent})
		}
		return u.riskySteps()
	}
	if warnings := way(120, 90, 110, 80); warnings != nil {
		t.Errorf("got %v", warnings)
	}
	if warnings := way(110, 150, 130, 80); len(warnings) != 1 || !strings.Contains(warnings[0], "150.0%") || !strings.Contains(warnings[0], "steps 3 to 5") {
		t.Errorf("got %v", warnings)
	}
}

func TestHardwareNeededWithoutASingleCut(t *testing.T) {
	h := HardwareNeeded{
		Percent: 112.5, LimitPercent: 90, Failure: &Failure{Kind: "Node", Name: "a"}, Matrix: "noon",
		Links: []LinkEnds{{"b", "c"}, {"d", "e\x1b"}},
	}
	got := h.describe(&solver.Shortfall{})
	if !strings.HasPrefix(got, "after losing node a, in the traffic of noon, the traffic that must share 2 links (") ||
		!strings.HasSuffix(got, "to at least 112.5% whatever the weights; the limit is 90%") || strings.Contains(got, "\x1b") {
		t.Error(got)
	}
}
