package weights

// The shares of the moves.
const (
	// repairShare aims at a broken rule while there is one, and randomShare at any arc.
	repairShare, randomShare = 0.7, 0.15
	// The other moves start from a busy arc: by its term of the norm, or as the winner of a tournament.
	tournamentShare, tournamentSize = 0.3, 8
	// nudgeShare raises that arc by a random step, and exitShare aims at the choice of a gateway.
	nudgeShare, exitShare = 0.1, 0.2
	// upstreamShare is the chance to look for a detour one hop farther back, and downstreamShare
	// that of changing a weight past the first arc.
	upstreamShare, downstreamShare = 0.5, 0.25
	// overlookShare is the chance to overlook a detour, and turnBackShare that of trying one that
	// starts with a node whose own path leads back.
	overlookShare, turnBackShare = 0.2, 0.2
	// tieShare splits traffic over a detour. Other changes pass their breakpoint by up to the weight
	// over marginDivisor.
	tieShare, marginDivisor = 0.5, 30
	// revertShare gives a changed link its old weights, or in partWayShare of cases moves it towards them.
	revertShare, partWayShare = 0.15, 0.5
	// swapCandidates is how many changed links are tried as the one to revert.
	swapCandidates = 10
	// hopelessMargin is the share by which a part of a trial may pass the sum that would be accepted.
	hopelessMargin = 0.02
)

// The course of an annealing run. Temperatures are shares of the utilisation.
const (
	// A run cools from hot, or from warm if it starts at the best weights, to cold. One that only
	// sheds changes stays at mild.
	hot, warm, mild, cold = 1e-2, 3e-3, 1e-3, 2e-4
	// Temperatures are for up to typicalArcs. Each arc of a larger network matters less.
	typicalArcs = 150
	// The exponent of the norm rises from 2^firstSquarings, or 2^warmSquarings, to 2^lastSquarings.
	firstSquarings, warmSquarings, lastSquarings = 3, 4, 7
	// A changed link costs changePrice temperatures, or pruningPrice in a run that sheds changes.
	changePrice, pruningPrice = 1, 4
	// distancePrice is what a weight costs, in changed links, for each factor of e from its old value.
	distancePrice = 1
	// batchMoves are made between two updates of the temperature.
	batchMoves = 32
)

// Fresh weights.
const (
	// A typical link gets a weight between these.
	leastScale, greatestScale = 10, 2000
	// Under unique paths the weights vary by noise, and start with tiesPerLink at most.
	noise, tiesPerLink = 0.4, 8
	// Weights follow the capacity to a power between these, up to widestRatio.
	leastPower, greatestPower, widestRatio = 0.2, 0.7, 15
	// slowestRatio is the weight of the slowest link, in typical ones, where weights follow the delay.
	slowestRatio = 10
)

// The course of a search.
const (
	// The first runs make firstMovesPerArc, and each round growth times as many. After lateShare of
	// a phase, no run starts afresh.
	firstMovesPerArc, growth, lateShare = 20, 3, 0.75
	// searchShare of a limit goes to the utilisation, and the rest, but for tidyShare, to making do
	// with fewer changes.
	searchShare, tidyShare = 0.8, 0.02
	// mostActive limits the scenarios that a search keeps routed, and fewScenarios are all kept.
	mostActive, fewScenarios = 32, 8
	// surveyPause is the work of a search between two surveys, as a multiple of that of one.
	surveyPause = 3
	// stepWork is one step of a work limit: some tens of milliseconds. The clock is read after tickWork.
	stepWork, tickWork = 4_000_000, 100_000
	// aboutAsGood is the share of utilisation that is given up for fewer changes, unless a policy says.
	aboutAsGood = 0.002
	// optimalGap is the share by which a bound may fall short, through rounding, of a proven optimum.
	optimalGap = 1e-6
)
