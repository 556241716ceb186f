package lagrangian

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	mostPlanes = 30
	// mixSteps limits the work on one proposal, which need not be exact.
	mixSteps = 200
	// converged is the share of the value below which a promised rise is not worth a step.
	converged = 1e-6
	// mostIdleSteps ends an ascent whose steps keep failing.
	mostIdleSteps = 100
)

// plane is a linear function that lies on or above the concave one to be raised.
type plane struct {
	value float64
	slope []float64
}

// bundle is the proximal bundle method. It steps to the point that maximises the lowest of the
// planes seen so far, less a quadratic penalty for leaving the centre, and moves the centre there if
// the function rises by a fair share of what the planes promised.
type bundle struct {
	// scale weighs each coordinate in the penalty. The first signed coordinates stay at 0 or more.
	scale  []float64
	signed int

	centre []float64
	value  float64
	// planes hold their values at the centre. mix is the convex combination behind the last step.
	planes []plane
	mix    []float64

	stride, promised float64
	idleSteps        int
}

func newBundle(scale []float64, signed int, start []float64, at plane) *bundle {
	b := &bundle{scale: scale, signed: signed, centre: slices.Clone(start), value: at.value, planes: []plane{at}, mix: []float64{1}}
	// The first step promises a rise of at most one percent.
	if steepness := b.squaredNorm(at.slope); steepness > 0 {
		b.stride = 0.01 * max(math.Abs(at.value), 1) / steepness
	}
	return b
}

func (b *bundle) squaredNorm(slope []float64) (sum float64) {
	for j, s := range slope {
		sum += s * s / b.scale[j]
	}
	return sum
}

// propose writes the next point, and reports false once there is nothing to gain.
//
// The best step runs along some mix of the slopes. The mix is found by shifting weight from the
// highest plane in it to the lowest plane, until they meet.
func (b *bundle) propose(ctx context.Context, point []float64) bool {
	direction, step, gap := b.mixed().slope, make([]float64, len(point)), make([]float64, len(point))
	for round := 0; ctx.Err() == nil; round++ {
		for j := range step {
			step[j] = b.stride * direction[j] / b.scale[j]
			if j < b.signed {
				step[j] = max(step[j], -b.centre[j])
			}
		}
		low, high, heights := b.extremes(step)
		spread := heights[high] - heights[low]
		if round == mixSteps || spread <= 0.02*(heights[high]-b.value) || spread <= 0 {
			floats.AddTo(point, b.centre, step)
			b.promised = floats.Dot(b.mix, heights) - b.value
			return b.promised > converged*max(math.Abs(b.value), 1) && b.idleSteps < mostIdleSteps
		}
		floats.SubTo(gap, b.planes[low].slope, b.planes[high].slope)
		shift := min(b.mix[high], spread/(b.stride*b.squaredNorm(gap)))
		b.mix[low], b.mix[high] = b.mix[low]+shift, b.mix[high]-shift
		floats.AddScaled(direction, shift, gap)
	}
	return false
}

// extremes returns the lowest plane after a step, the highest one in the mix, and all heights.
func (b *bundle) extremes(step []float64) (low, high int, heights []float64) {
	heights, high = make([]float64, len(b.planes)), -1
	for i, p := range b.planes {
		heights[i] = p.value + floats.Dot(p.slope, step)
		if b.mix[i] > 0 && (high < 0 || heights[i] > heights[high]) {
			high = i
		}
	}
	return floats.MinIdx(heights), high, heights
}

func (b *bundle) mixed() plane {
	sum := plane{slope: make([]float64, len(b.centre))}
	for i, p := range b.planes {
		sum.value += b.mix[i] * p.value
		floats.AddScaled(sum.slope, b.mix[i], p.slope)
	}
	return sum
}

// learn takes the function's plane at the proposed point.
func (b *bundle) learn(point []float64, at plane) {
	b.makeRoom()
	step, rise := floats.SubTo(make([]float64, len(point)), point, b.centre), at.value-b.value
	b.planes, b.mix = append(b.planes, plane{at.value - floats.Dot(at.slope, step), at.slope}), append(b.mix, 0)
	b.idleSteps++
	switch {
	case rise >= 0.1*b.promised:
		for i, p := range b.planes {
			b.planes[i].value += floats.Dot(p.slope, step)
		}
		copy(b.centre, point)
		b.value, b.idleSteps = at.value, 0
		if rise >= 0.4*b.promised {
			b.stride *= 2
		}
	case rise < -b.promised && b.idleSteps%3 == 0:
		b.stride *= 0.7
	}
	// A subproblem that stopped early overstates the value, which a later plane can show.
	b.value = min(b.value, b.planes[len(b.planes)-1].value)
}

// makeRoom drops the oldest plane outside the mix, or else replaces all by the mix.
func (b *bundle) makeRoom() {
	if len(b.planes) < mostPlanes {
		return
	}
	if i := slices.Index(b.mix, 0); i >= 0 {
		b.planes, b.mix = slices.Delete(b.planes, i, i+1), slices.Delete(b.mix, i, i+1)
		return
	}
	b.planes, b.mix = []plane{b.mixed()}, []float64{1}
}
