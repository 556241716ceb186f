package solver

import (
	"errors"

	"github.com/netplanner/netplanner/solver/internal/installed"
)

// InstalledDesign returns a problem's installed network as a design, for Verify. It may be overloaded
// or have tied paths, but it must be a hierarchy that reaches every location. The error has one line
// for each entry that is in the way.
func InstalledDesign(p *Problem) (*Design, error) {
	if err := p.Check(); err != nil {
		return nil, err
	}
	design, faults := installed.Design(p)
	if len(faults) > 0 {
		return nil, errors.Join(faults...)
	}
	return design, nil
}
