package weights

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/routing"
)

// setting gives a link its two weights.
type setting struct{ link, forward, reverse int32 }

func settingOf(weights []int32, link int32) setting {
	return setting{link, weights[2*link], weights[2*link+1]}
}

func (c setting) writeTo(weights []int32) {
	weights[2*c.link], weights[2*c.link+1] = c.forward, c.reverse
}

// active is a scenario that a state keeps routed.
type active struct {
	index  int
	routes *routing.Incremental
	// terms holds each arc's term of the p-norm, and sum their sum.
	terms     []float64
	sum, peak float64
}

// state is a set of weights, routed in the few scenarios that bind. Its congestion is the logarithm
// of the p-norm of all utilisations: close to that of the highest, but with a slope elsewhere too.
type state struct {
	*Network
	weights []int32
	// changes counts the links that differ from those in service, and departures from the installed.
	changes, departures int
	// active begins with a scenario of the intact network, which delay follows.
	active []*active
	delay  *delayCheck
	// tooSlow is the violation of the delay limits.
	tooSlow float64

	// p is 2 to the power of squarings. Terms are relative to reference, and 0 below negligible.
	squarings             int
	reference, negligible float64
	sum, peak             float64
	// aimed is the active scenario that the next change is meant to relieve.
	aimed int
	// tried is the open change, undone is what it replaced, and measured lists the destinations
	// whose delays include it.
	tried, undone setting
	triedTooSlow  float64
	measured      []int32
	// extraWork is what the routes do not count.
	extraWork int64
}

func newState(n *Network) *state {
	return &state{Network: n, weights: slices.Clone(n.allowed), reference: 1}
}

// load starts afresh from some weights.
func (s *state) load(weights []int32) {
	copy(s.weights, weights)
	s.changes, s.departures = len(changedLinks(weights, s.inService)), len(changedLinks(weights, s.installed))
	for slot, a := range s.active {
		s.route(slot, a.index)
	}
	s.setExponent(s.squarings)
}

// activate adds a scenario, in place of the least critical one if there are as many as most.
func (s *state) activate(index, most int) {
	if slices.ContainsFunc(s.active, func(a *active) bool { return a.index == index }) {
		return
	}
	slot := len(s.active)
	if slot < most {
		s.active = append(s.active, &active{routes: routing.NewIncremental(s.graph, s.exits), terms: make([]float64, s.arcs())})
	} else {
		slot = 1
		for i := 2; i < len(s.active); i++ {
			if s.urgency(s.active[i]) < s.urgency(s.active[slot]) {
				slot = i
			}
		}
	}
	s.route(slot, index)
	s.setExponent(s.squarings)
}

func (s *state) urgency(a *active) float64 {
	if a.routes.Ties > 0 && !s.allowsTies() {
		return math.Inf(1)
	}
	return a.peak
}

func (s *state) route(slot, index int) {
	a, at := s.active[slot], s.scenarioAt(index)
	a.index = index
	a.routes.Reset(s.failures[at.failure].without(s.weights), s.demandIn(at))
	a.peak = s.Network.peak(a.routes.Loads)
	if slot > 0 || s.delays == nil {
		return
	}
	if s.delay == nil {
		s.delay = newDelayCheck(s.Network, a.routes)
	}
	s.tooSlow = s.delay.updateAll()
}

// setExponent chooses p, and scales the terms so that they neither overflow nor vanish.
func (s *state) setExponent(squarings int) {
	s.squarings, s.reference = squarings, 1e-30
	s.negligible = math.Pow(1e-20, 1/s.exponent())
	for _, a := range s.active {
		s.reference = max(s.reference, a.peak)
	}
	for _, a := range s.active {
		for arc, load := range a.routes.Loads {
			a.terms[arc] = s.term(int32(arc), load)
		}
	}
	s.addUp()
}

func (s *state) exponent() float64 { return float64(int(1) << s.squarings) }

func (s *state) term(arc int32, load int64) float64 {
	x := float64(load) * s.perUnit[arc] / s.reference
	if x < s.negligible {
		return 0
	}
	for range s.squarings {
		x *= x
	}
	return x
}

func (s *state) addUp() {
	s.sum, s.peak = 0, 0
	for _, a := range s.active {
		sum := 0.0
		for _, term := range a.terms {
			sum += term
		}
		a.sum, a.peak = sum, s.Network.peak(a.routes.Loads)
		s.sum, s.peak = s.sum+a.sum, max(s.peak, a.peak)
	}
	s.extraWork += int64(len(s.active) * s.arcs() / 3)
}

func (s *state) ties() (ties int) {
	if s.allowsTies() {
		return 0
	}
	for _, a := range s.active {
		ties += a.routes.Ties
	}
	return ties
}

// valid reports whether the weights keep the rules on ties and delays, as far as the state can see.
func (s *state) valid() bool { return s.ties() == 0 && s.tooSlow == 0 }

func (s *state) congestion(sum float64) float64 {
	return math.Log(s.reference) + math.Log(max(sum, 1e-30))/s.exponent()
}

// energy is what a search lowers. One broken rule outweighs any likely gain in congestion.
func (s *state) energy() float64 { return s.congestion(s.sum) + float64(s.ties()) + s.tooSlow }

// try makes a change and returns the energy, or +Inf once that is likely to pass the ceiling. Call
// accept or reject next.
func (s *state) try(c setting, ceiling float64) float64 {
	s.tried, s.undone = c, settingOf(s.weights, c.link)
	s.triedTooSlow, s.measured = s.tooSlow, s.measured[:0]
	s.extraWork += 60
	// A part of the destinations or scenarios that makes things clearly worse ends the trial.
	hopeless := math.Exp((ceiling-math.Log(s.reference))*s.exponent()) * (1 + hopelessMargin)
	sum := s.sum
	for i := range s.active {
		a := s.active[(s.aimed+i)%len(s.active)]
		if !s.apply(a, c, func() bool { return sum+s.gain(a) <= hopeless }) {
			return math.Inf(1)
		}
		sum += s.gain(a)
		if sum > hopeless {
			return math.Inf(1)
		}
	}
	// What is left of a sum that has nearly cancelled is noise.
	energy := s.congestion(max(sum, s.sum*1e-12)) + float64(s.ties())
	if energy > ceiling {
		return math.Inf(1)
	}
	if s.delay != nil {
		s.measured = append(s.measured, s.active[0].routes.Rerouted()...)
		s.triedTooSlow = s.delay.update(s.measured)
	}
	return energy + s.triedTooSlow
}

// apply opens a change in one scenario, unless promising says no on the way.
func (s *state) apply(a *active, c setting, promising func() bool) bool {
	r := a.routes
	return r.Weights[2*c.link] == routing.Down ||
		r.SetWeightWhile(2*c.link, c.forward, promising) && r.SetWeightWhile(2*c.link+1, c.reverse, promising)
}

// gain is what the open change adds to a scenario's terms.
func (s *state) gain(a *active) (sum float64) {
	for _, changed := range a.routes.ChangedLoads() {
		sum += s.term(changed.Arc, a.routes.Loads[changed.Arc]) - a.terms[changed.Arc]
	}
	s.extraWork += int64(len(a.routes.ChangedLoads()))
	return sum
}

// accept keeps a change for which try returned a finite energy.
func (s *state) accept() {
	s.changes += s.added(s.tried, s.inService)
	s.departures += s.added(s.tried, s.installed)
	s.tried.writeTo(s.weights)
	s.tooSlow = s.triedTooSlow
	moved := false
	for _, a := range s.active {
		for _, changed := range a.routes.ChangedLoads() {
			moved = true
			a.terms[changed.Arc] = s.term(changed.Arc, a.routes.Loads[changed.Arc])
		}
		a.routes.Commit()
	}
	if !moved {
		return
	}
	s.addUp()
	if s.sum < 1e-6 || s.sum > 1e12 {
		s.setExponent(s.squarings)
	}
}

func (s *state) reject() {
	for _, a := range s.active {
		a.routes.Rollback()
	}
	if len(s.measured) > 0 {
		s.delay.update(s.measured)
	}
}

// probe returns the peak and the sum of the terms that a change would give.
func (s *state) probe(c setting) (peak, sum float64) {
	for _, a := range s.active {
		s.apply(a, c, nil)
		sum += a.sum + s.gain(a)
		peak = max(peak, s.Network.peak(a.routes.Loads))
		a.routes.Rollback()
	}
	s.extraWork += int64(60 + len(s.active)*s.arcs()/3)
	return peak, sum
}

// force makes a change whatever it does to the energy.
func (s *state) force(c setting) {
	s.try(c, math.Inf(1))
	s.accept()
}

// added is by how much a change would alter the number of links that differ from some weights.
func (s *state) added(c setting, base []int32) (count int) {
	if c != settingOf(base, c.link) {
		count++
	}
	if differs(s.weights, base, c.link) {
		count--
	}
	return count
}

func (s *state) work() int64 {
	work := s.extraWork
	for _, a := range s.active {
		work += a.routes.Work
	}
	return work
}
