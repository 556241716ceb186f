package solver

import "math"

// history samples a search's progress in bounded memory.
type history struct {
	samples []Progress
	// step is the least share by which the gap must shrink for a new sample.
	step float64
}

func (h *history) record(p Progress) {
	const most = 300
	p.Design = nil
	if len(h.samples) > 0 && !h.worthKeeping(h.samples[len(h.samples)-1], p) {
		return
	}
	h.samples = append(h.samples, p)
	if len(h.samples) > most {
		all := h.samples
		h.samples, h.step = nil, max(2*h.step, 0.01)
		for _, sample := range all {
			h.record(sample)
		}
	}
}

func (h *history) worthKeeping(last, next Progress) bool {
	if math.IsInf(next.Cost, 1) {
		return next.LowerBound > last.LowerBound*(1+h.step)
	}
	return next.Cost-next.LowerBound < (last.Cost-last.LowerBound)*(1-h.step)
}

func (h *history) end(last Progress) []Progress { return append(h.samples, last) }
