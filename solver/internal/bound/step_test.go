package bound

import "testing"

// A design may cost what the program does not know, so the best cost need not be a multiple of the step.
func TestTheCutoffSparesEveryMultipleOfTheStepBelowTheBest(t *testing.T) {
	const step = objectiveStep(100)
	for best, below := range map[float64]float64{1000: 900, 1001: 1000, 1099.5: 1000} {
		if cutoff := step.cutoff(best); cutoff <= below || cutoff > below+1 {
			t.Errorf("cutoff %v for the best cost %v, want just above %v", cutoff, best, below)
		}
	}
	if up, stay := step.roundUp(901), step.roundUp(900.01); up != 1000 || stay != 900.01 {
		t.Errorf("901 and 900.01 round to %v and %v", up, stay)
	}
}
