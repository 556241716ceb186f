package weights

// The shares of the moves.
var (
	// repairShare aims at a broken rule while there is one, and randomShare at any arc.
	repairShare = 0.7
	randomShare = 0.15
	// The other moves start from a busy arc: by its term of the norm, or as the winner of a tournament.
	tournamentShare = 0.3
	tournamentSize  = 8
	// nudgeShare raises that arc by a random step, and exitShare aims at the choice of a gateway.
	nudgeShare = 0.1
	exitShare  = 0.2
	// upstreamShare is the chance to look for a detour one hop farther back, and downstreamShare
	// that of changing a weight past the first arc.
	upstreamShare   = 0.5
	downstreamShare = 0.25
	// overlookShare is the chance to overlook a detour, and tieShare that of splitting over it.
	overlookShare = 0.2
	tieShare      = 0.5
	// A change passes its breakpoint by up to the weight over marginDivisor.
	marginDivisor = int32(30)
	// revertShare gives a changed link its old weights.
	revertShare = 0.1
)

// The course of an annealing run. Temperatures and prices are shares of the utilisation.
var (
	hot, warm, cold = 1e-2, 3e-3, 2e-4
	// Temperatures are for typicalArcs. Each arc of a larger network matters less.
	typicalArcs = 150.0
	sizePower   = 1.0
	// The exponent of the norm rises from 2^firstSquarings to 2^lastSquarings.
	firstSquarings, warmSquarings, lastSquarings = 3, 4, 7
	// changePrice is what a changed link costs, in temperatures, and pruningPrice what it costs once
	// the utilisation is good enough. priceStep adjusts the latter after each batch.
	changePrice      = 1.0
	pruningPrice     = 5.0
	priceStep        = 1.03
	freshScale       = 20.0
	firstMovesPerArc = 20
)

const (
	// batchMoves are made between two updates of the temperature.
	batchMoves = 32
	// swapCandidates is how many changed links are tried as the one that makes room for another.
	swapCandidates = 10
	// mostActive limits the scenarios that a search keeps routed, and fewScenarios are all kept.
	mostActive, fewScenarios = 32, 8
	// stepWork is one step of a work limit: some tens of milliseconds. The clock is read after tickWork.
	stepWork, tickWork = 4_000_000, 100_000
	// surveyPause is the work of a search between two surveys, as a multiple of that of one.
	surveyPause = 3
	// searchShare of a limit goes to the utilisation, and the rest to making do with fewer changes.
	searchShare = 0.8
	// aboutAsGood is the share of utilisation that is given up for fewer changes, unless a policy says.
	aboutAsGood = 0.002
	// optimalGap is the share by which a bound may fall short, through rounding, of a proven optimum.
	optimalGap = 1e-6
)
