package search

import (
	"math"
)

// reach is how much an anneal may change. Each includes those before it.
type reach int

const (
	belowBackbone reach = iota
	backboneLinks
	backboneNodes
)

// schedule describes one anneal. Over its stages the temperature falls and the penalty factor rises,
// both geometrically.
type schedule struct {
	moves                      int
	temperature, penaltyFactor float64
	reach                      reach
	// giveUp ends the anneal early if, late in it, the value is still above.
	giveUp float64
	// keepStart lets the anneal end where it began. Others would rather end somewhere new.
	keepStart bool
	// natural holds the weights at their natural values during the first stages.
	natural bool
}

// annealing is an anneal in progress, which can be paused after any move.
type annealing struct {
	schedule
	start            score
	stage, movesLeft int
	reopenings       int
	// pressed is set if the pressure on overloaded links adapts.
	pressed bool
	// swept counts the sites that the closing descent has visited.
	swept   int
	closing bool
}

func (w *walker) begin(s schedule) *annealing {
	w.best.score = worstScore
	w.dropPressure()
	w.shrinkActiveSet()
	w.audit()
	w.natural = s.natural
	w.weighMoves(s.reach)
	w.record()
	return &annealing{schedule: s, start: w.score(), stage: -1, pressed: s.moves > minPressedMoves}
}

// advanceFor does some work on an anneal, and reports whether it is over. The network is then its result.
func (w *walker) advanceFor(a *annealing, work int) (over bool) {
	for end := w.work + work; w.work < end && w.ctx.Err() == nil; {
		if w.advance(a) {
			return true
		}
	}
	return false
}

func (w *walker) advance(a *annealing) (over bool) {
	switch {
	case a.movesLeft > 0:
		a.movesLeft--
		w.move()
		if a.pressed && a.movesLeft%(a.moves/pressureChecks+1) == 0 {
			w.adaptPressure()
		}
	case !a.closing:
		return !w.nextStage(a)
	case a.swept < closingSweeps*len(w.focus.sites):
		w.prepareSiteMoves()
		w.sweep(w.focus.sites[a.swept%len(w.focus.sites)])
		a.swept++
	default:
		w.returnToBest()
		w.conclude()
		return true
	}
	return false
}

// nextStage cools the anneal, and reports whether it is worth going on.
func (w *walker) nextStage(a *annealing) bool {
	if w.hopeless(a) {
		return false
	}
	a.stage++
	a.movesLeft = a.moves/stages + 1
	if a.stage == stages/3 && !a.keepStart && !w.best.score.beats(a.start) {
		w.best.score = worstScore
	}
	if w.natural && a.stage == 0 {
		w.takeNaturalWeights()
	} else if w.natural && a.stage == naturalStages {
		w.natural = false
		w.weighMoves(a.reach)
	}
	w.dropRoundingErrors()
	if a.stage > 0 && a.stage%stagesPerAudit == 0 && w.audit() {
		w.rescoreBest()
	}
	w.caution = caution(count(a.stage >= firstCheckedStage) + count(a.stage > stages))
	if w.estimated > 0 {
		w.force()
		w.record()
	}
	final := max(a.penaltyFactor, finalPenaltyFactor)
	switch repairs := a.stage - stages; {
	case repairs < 0:
		progress := float64(a.stage) / (stages - 1)
		w.temperature = a.temperature * math.Pow(min(1, w.lastTemperature()/a.temperature), progress)
		w.setPenaltyFactor(a.penaltyFactor * math.Pow(final/a.penaltyFactor, progress*progress))
	case repairs == 0:
		w.temperature = coldTemperature
	case !w.valid() && repairs <= repairStages:
		w.setPenaltyFactor(final * math.Pow(repairPenaltyGrowth, float64(repairs)))
	default:
		w.close(a)
	}
	return true
}

// close starts the closing descent from the best network. If an audit of that finds more to carry,
// the last stages run again instead.
func (w *walker) close(a *annealing) {
	w.temperature = 0
	w.setPenaltyFactor(rigid)
	w.returnToBest()
	a.closing = true
	if !w.audit() {
		return
	}
	w.best.score = worstScore
	w.record()
	if a.reopenings < maxReopenings {
		a.reopenings++
		a.closing, a.stage, a.movesLeft = false, stages-stagesPerAudit, 0
	}
}

// hopeless reports whether an anneal has set too far above its goal for the rest of the cooling to matter.
func (w *walker) hopeless(a *annealing) bool {
	thermal := w.temperature * w.scales.hubCost * float64(2*w.focus.openHubs)
	return a.stage > stages/2 && w.temperature < 2*w.lastTemperature() && min(w.value()-thermal, w.best.score.cost) > a.giveUp
}

// lastTemperature is that of the last stage before the cold one.
func (w *walker) lastTemperature() float64 {
	if w.estimator != nil {
		return estimatedFinalTemperature
	}
	return finalTemperature
}

func (w *walker) setPenaltyFactor(factor float64) {
	p := w.scales.penalties(factor)
	if w.fixedHubs == len(w.Sites) {
		p.overload, p.ownRate = p.overload*allBackbonePenalty, p.ownRate*allBackbonePenalty
	}
	w.setPenalties(p)
}

func (w *walker) returnToBest() {
	if w.best.score.beats(w.score()) {
		w.restore(&w.best)
	}
}

// visitBest calls visit while the network is the anneal's best, with rigid penalties.
func (w *walker) visitBest(visit func()) {
	factor := w.penalties.factor
	w.save(&w.scratch)
	w.setPenaltyFactor(rigid)
	w.restore(&w.best)
	visit()
	w.setPenaltyFactor(factor)
	w.restore(&w.scratch)
}

// rescoreBest judges the best network by an active set that has grown.
func (w *walker) rescoreBest() {
	if w.best.score.valid() {
		w.visitBest(func() {
			w.best.score = worstScore
			w.record()
		})
	}
}

// dropRoundingErrors sums the cost afresh if the network has paid a price that swallows the others.
func (w *walker) dropRoundingErrors() {
	if w.largestCost > w.ordinaryCost && w.largestCost > prohibitive*math.Abs(w.cost) {
		w.save(&w.scratch)
		w.restore(&w.scratch)
		w.rescoreBest()
	}
}

// conclude makes the network's price and validity those that the verifier would find.
func (w *walker) conclude() {
	w.dropRoundingErrors()
	w.audit()
	w.untie()
}

// untie nudges weights until no paths tie. Chance ties are too rare to look for after every move.
func (w *walker) untie() {
	if w.strict || !w.valid() {
		return
	}
	w.strict = true
	w.force()
	if w.hubs >= largeBackbone && w.ties > manyTies {
		w.partTies(repairRounds)
	}
	for try := 0; w.ties > 0 && try < 64+4*len(w.backbone.Links.Members) && w.ctx.Err() == nil; try++ {
		limit, e, reach := w.value(), w.tied.Members[len(w.tied.Members)-1], 1+try/4
		w.build(e, w.weight(e)+w.random.IntN(2*reach+1)-reach)
		if !w.decide(true, limit, math.Inf(1)) {
			w.force()
		}
	}
	w.strict = false
}
