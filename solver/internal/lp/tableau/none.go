//go:build !cgo

package tableau

import "github.com/netplanner/netplanner/solver/internal/lp"

// New returns the engine, since the tableau needs cgo too.
func New(engine lp.Solver) lp.Resolver { return engine }
