package controllers

import "testing"

func TestChoiceAmongWorkers(t *testing.T) {
	offers := []offer{
		{objective: 1000, best: 1000},
		{objective: 996, best: 996, weightChanges: 1},
		{objective: 993, best: 991, changes: 1},
	}
	for _, c := range []struct {
		replanning       bool
		minSavings, want float64
	}{{false, 1, 993}, {true, 1, 1000}, {true, 0.8, 996}, {true, 0, 993}} {
		if got := choose(offers, c.replanning, c.minSavings).objective; got != c.want {
			t.Errorf("with minSavingsPercent %g, the design that costs %g is chosen; want %g", c.minSavings, got, c.want)
		}
	}
	alike := []offer{{objective: 5, best: 5, weightChanges: 3}, {objective: 5, best: 5, weightChanges: 2}}
	if got := choose(alike, false, 1); got.weightChanges != 2 {
		t.Errorf("of equal designs, %+v is chosen", got)
	}
}
