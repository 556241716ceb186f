// Package incumbent keeps the best verified design and the best bound of a run.
package incumbent

import (
	"math"
	"sync"

	"github.com/netplanner/netplanner/solver/model"
)

// Incumbent is the best design and bound so far. It is safe for concurrent use.
type Incumbent struct {
	verify   func(*model.Design) *model.Evaluation
	onChange func(design *model.Design, cost, bound float64)

	mu          sync.Mutex
	design      *model.Design
	cost, bound float64
}

// New returns an empty incumbent that admits only what verify finds valid. It calls onChange, if
// set, with its lock held.
func New(verify func(*model.Design) *model.Evaluation, onChange func(design *model.Design, cost, bound float64)) *Incumbent {
	if onChange == nil {
		onChange = func(*model.Design, float64, float64) {}
	}
	return &Incumbent{verify: verify, onChange: onChange, cost: math.Inf(1)}
}

// Offer verifies a design and keeps a copy if it is the cheapest so far.
func (c *Incumbent) Offer(d *model.Design) *model.Evaluation {
	evaluation := c.verify(d)
	c.mu.Lock()
	defer c.mu.Unlock()
	if evaluation.Valid() && evaluation.Cost.Total < c.cost {
		c.design, c.cost = d.Clone(), evaluation.Cost.Total
		c.onChange(c.design, c.cost, min(c.bound, c.cost))
	}
	return evaluation
}

// Best returns the cheapest design, which must not be changed, or nil and +Inf.
func (c *Incumbent) Best() (*model.Design, float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.design, c.cost
}

// RaiseBound records a proven bound on the whole problem. +Inf means that it is infeasible.
func (c *Incumbent) RaiseBound(bound float64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if bound > c.bound {
		c.bound = bound
		c.onChange(c.design, c.cost, min(c.bound, c.cost))
	}
}

// Bound returns the best bound, and no more than the best cost.
func (c *Incumbent) Bound() float64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	return min(c.bound, c.cost)
}
