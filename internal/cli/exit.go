package cli

import (
	"errors"

	"github.com/netplanner/netplanner/internal/exitcode"
	"github.com/netplanner/netplanner/solver"
)

// The exit codes besides 0.
const (
	ExitFailure    = exitcode.Failure
	ExitInvalid    = exitcode.Invalid
	ExitInfeasible = exitcode.Infeasible
	ExitNoDesign   = exitcode.NoDesign
)

// invalidError marks a fault of the user's input.
type invalidError struct{ error }

func (e invalidError) Unwrap() error { return e.error }

// invalid gives an error, unless it is nil, the exit code of invalid input.
func invalid(err error) error {
	if err == nil {
		return nil
	}
	return invalidError{err}
}

// ExitCode returns the exit code for a command's error. An error may bring its own, as a method.
func ExitCode(err error) int {
	var own interface{ ExitCode() int }
	switch {
	case err == nil:
		return 0
	case errors.As(err, new(invalidError)):
		return ExitInvalid
	case errors.As(err, new(*solver.InfeasibleError)):
		return ExitInfeasible
	case errors.Is(err, solver.ErrNoDesign):
		return ExitNoDesign
	case errors.As(err, &own):
		return own.ExitCode()
	}
	return ExitFailure
}
