package solver

import (
	"context"
	"errors"
	"time"
)

// Utilization is the outcome of a solve under model.MinUtilization.
type Utilization struct{}

func solveUtilization(context.Context, *Problem, Options, time.Time) (*Solution, error) {
	return nil, errors.New("the objective Utilization is not supported")
}
