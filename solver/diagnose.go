package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/netplanner/netplanner/solver/internal/diagnose"
	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// ErrTooLargeToDiagnose means that DiagnoseContext would pass its limits. Solve diagnoses any problem.
var ErrTooLargeToDiagnose = errors.New("the problem is too large for a quick diagnosis")

// Diagnose returns the obvious reasons why a problem has no valid design, quickly and without an
// LP engine. Each is a proof. A problem without any may still be infeasible, and one that fails its
// Check has the single cause InvalidProblem.
func Diagnose(p *Problem) []model.Cause {
	if err := p.Check(); err != nil {
		return invalidProblem(err)
	}
	return obviousCauses(context.Background(), p)
}

// DiagnoseContext is Diagnose within about 200 MB and a second or two of one core, whatever the
// problem. It fails with ErrTooLargeToDiagnose, or with the context's error as soon as that ends.
// The step that is under way then finishes in the background, so the problem must not be changed.
func DiagnoseContext(ctx context.Context, p *Problem) ([]model.Cause, error) {
	if err := p.Check(); err != nil {
		return invalidProblem(err), nil
	}
	if !diagnose.Affordable(p) {
		return nil, ErrTooLargeToDiagnose
	}
	found, failed := make(chan []model.Cause, 1), make(chan error, 1)
	go func() {
		// The caller could not recover from a panic on this goroutine.
		defer func() {
			if r := recover(); r != nil {
				failed <- fmt.Errorf("internal error in the diagnosis: %v", r)
			}
		}()
		found <- obviousCauses(ctx, p)
	}()
	select {
	case causes := <-found:
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		return causes, nil
	case err := <-failed:
		return nil, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

func invalidProblem(err error) []model.Cause {
	return []model.Cause{{Reason: "InvalidProblem", Message: err.Error()}}
}

func obviousCauses(ctx context.Context, p *Problem) []model.Cause {
	// Where the hardware stays and overloads are only reported, the causes take routing to find.
	if p.Objective == model.MinUtilization {
		if _, err := installedForTuning(p); err != nil {
			return invalidProblem(err)
		}
		return nil
	}
	return diagnose.ObviousContext(ctx, instance.New(p))
}
