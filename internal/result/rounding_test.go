package result

import (
	"math"
	"testing"
)

func TestRoughGapRoundsUp(t *testing.T) {
	for gap, want := range map[float64]string{
		0: "0%", 1e-12: "0.01%", 0.061: "0.07%", 0.419: "0.42%", 0.07: "0.07%", 4.01: "4.1%", 14.2: "15%", 250.5: "251%", math.Inf(1): "unknown",
	} {
		if got := RoughGap(gap); got != want {
			t.Errorf("a gap of %g reads as %s, want %s", gap, got, want)
		}
	}
}

func TestRoughLossHidesNoLoss(t *testing.T) {
	for loss, want := range map[float64]string{0: "0%", 0.004: "<0.1%", 2.34: "2.3%", 9.99: "10%", 77.6: "78%", 99.8: "99%", 100: "100%"} {
		if got := RoughLoss(loss); got != want {
			t.Errorf("a loss of %g reads as %s, want %s", loss, got, want)
		}
	}
}
