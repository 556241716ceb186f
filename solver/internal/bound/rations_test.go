package bound

import (
	"testing"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/relax"
)

// idle is a family that takes time and finds nothing.
type idle struct{}

func (idle) Separate(p *relax.Point) []*program.Row {
	p.Effort += 100
	return nil
}

func TestAFamilyThatGainsNothingKeepsOnlyTheLeastRation(t *testing.T) {
	r, p, others := newRations([]relax.Separator{idle{}}), &relax.Point{}, 0
	for range 2000 {
		r.separate(p, nil)
		others += 100
		r.solved(nil, 1, p.Effort+others)
	}
	if share := float64(p.Effort) / float64(p.Effort+others); share < leastRation/2 || share > 2*leastRation {
		t.Errorf("it got %.3f of the effort", share)
	}
}
