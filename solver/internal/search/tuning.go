package search

// This file holds every constant that was chosen by measurement and not by a rule of the model.

// span is a range from which a setting is drawn, with a uniform logarithm.
type span struct{ least, most float64 }

// Work is counted in units of a few nanoseconds.
const (
	// workPerStep takes some tens of milliseconds.
	workPerStep = 12_000_000
	// workPerLook is how much is done between two looks at the context.
	workPerLook = 500_000
	// A slow anneal offers its best design so far after this much work, and sooner if there is no other.
	workPerCheckpoint      = 60 * workPerStep
	workPerFirstCheckpoint = 2 * workPerStep
	// Where ties have yet to be counted, a checkpoint costs more and comes later by this factor.
	lenientCheckpoints = 8
)

// The cooling schedule.
const (
	stages             = 24
	finalTemperature   = 0.012
	finalPenaltyFactor = 12
	// A backbone that is sized for failures and fed from a few exits freezes early.
	estimatedFinalTemperature = 0.03
	// After the stages comes a cold one. Repair stages follow while the network is not valid.
	coldTemperature     = finalTemperature / 8
	repairStages        = 8
	repairPenaltyGrowth = 4
	// rigid is a penalty factor at which no saving is worth a fault.
	rigid = 1e8
	// closingSweeps is how often the closing descent visits each site.
	closingSweeps = 2
	// trunkTemperature heats the moves of dear links, up to maxTrunkSize times.
	trunkTemperature = 1.2
	maxTrunkSize     = 20
	// siteTemperature cools the moves of single sites, which are many and would otherwise add up to noise.
	siteTemperature = 0.2
)

// annealSettings are the ranges from which one kind of anneal draws its schedule.
type annealSettings struct{ movesPerHub, temperature, penaltyFactor span }

var (
	// The usual penalty factors are near the real cost of removing a fault.
	usualPenaltyFactor = span{1.5, 3}

	followSettings  = annealSettings{span{600, 600}, span{0.02, 0.08}, span{2, 4}}
	exploreSettings = annealSettings{temperature: span{0.08, 0.3}, penaltyFactor: usualPenaltyFactor}
	restartSettings = annealSettings{temperature: span{0.1, 10}, penaltyFactor: span{0.5, 1000}}
	reheatSettings  = annealSettings{span{300, 4000}, span{0.02, 0.15}, span{1.5, 6}}
	// estimatedReheats are hotter, for the same reason as estimatedFinalTemperature.
	estimatedReheats = annealSettings{span{500, 3000}, span{0.06, 0.3}, span{1.5, 3}}
	kickSettings     = annealSettings{span{500, 4000}, span{0.04, 0.15}, usualPenaltyFactor}
	reviseSettings   = annealSettings{span{100, 800}, span{0.01, 0.2}, span{0.5, 4}}

	// regionHubs is how many backbone nodes a region holds.
	regionHubs = span{5, 16}
	// kickTries is among how many random changes of backbone nodes a kick chooses.
	kickTries = span{2, 30}
	// transitFactor scales what traffic with an exit is thought to cost in the backbone.
	transitFactor = span{0.8, 2}
	// unloadGrowth is the share by which a move lengthens an overloaded link.
	unloadGrowth = span{0.02, 1}
	// workShares divides the work among the purposes.
	workShares = [purposes]float64{exploring: 0.35, kicking: 0.25, reheating: 0.25, following: 0.15}
	// Where a new hub shifts the load of every failure, kicks seldom pay.
	estimatedShares = [purposes]float64{exploring: 0.5, kicking: 0.1, reheating: 0.3, following: 0.1}
)

// The plan of anneals.
const (
	eliteSize = 12
	maxHints  = 8
	// The first anneal is short, to have a valid design early. So is that of another search's design.
	firstMovesPerHub  = 40
	polishMovesPerHub = 30
	// Exploring anneals double in length, up to a multiple of the squared number of nodes.
	exploreMovesPerHub        = 250
	exploreMovesPerHubSquared = 100
	// firstExplorations come before any other purpose.
	firstExplorations = 3
	kickHubs          = 4
	// With more than manyAggregators candidates, most reheats work around one of them.
	manyAggregators = 12
	// aggregatorsPerHub is how many possible aggregators need as many moves as a backbone node.
	aggregatorsPerHub = 16
	// A plan with fewer than fullLengthSites locations gets shorter anneals.
	fullLengthSites = 20
	// All but one in freeAnneals of the exploring ones keep the natural weights for naturalStages.
	freeAnneals   = 4
	naturalStages = 8
	// One in installedAnneals of those that find no hint starts from the installed network.
	installedAnneals = 4
	// directedAnneals is one in how many anneals part the directions of links, where that is slow.
	directedAnneals = 4
)

// moveWeights says how often each kind of move is tried, where it can matter.
type moveWeights struct {
	rewirings, weights, unloads, ties, directions int
	sites, bursts, reliefs                        int
	hubs, aggregators, circuits                   int
}

var (
	usualMix = moveWeights{
		rewirings: 40, weights: 10, unloads: 3, ties: 5, directions: 8, sites: 18, reliefs: 5, hubs: 2, aggregators: 16, circuits: 3,
	}
	// With the estimator's kept loads a move of sites is so cheap that they come in bursts.
	estimatedMix = moveWeights{
		rewirings: 40, weights: 6, unloads: 2, ties: 3, directions: 8, bursts: 1, hubs: 8, aggregators: 16, circuits: 2,
	}
)

const (
	sitesPerBurst = 150
	// An anneal of bursts alone makes movesPerBurst times fewer moves.
	movesPerBurst = 6
	// Moves of backbone nodes get more weight where they are cheap: without traffic, or with few sites.
	cheapHubsWeight = 22
	fewSites        = 40
)

// The moves.
const (
	// maxTries bounds a search by rejection.
	maxTries = 24
	// sitesPerMove is how many sites one move looks at. Most are dismissed at a glance.
	sitesPerMove = 4
	// One move in unscreenedMoves is evaluated in full, whatever the estimates say.
	unscreenedMoves = 64
	// neighbourRank is the mean rank, by cost, of the hub that a new link leads to.
	neighbourRank = 2.5
	// weightStep is the spread of a small change of weight, as a share of the range.
	weightStep = 0.15
	// uniqueWeightRange makes chance ties rare and leaves room for the sum of two weights.
	uniqueWeightRange = 30000
	// A link to a near neighbour has naturalWeightShare of the range, and up to naturalWeightNoise more.
	naturalWeightShare = 0.3
	naturalWeightNoise = 0.005
	// ecmpWeightRange makes them common.
	ecmpWeightRange = 24
)

// Penalties, at a factor of 1, as shares of the typical cost of a hub, a link or a site.
const (
	faultPenalty           = 2e-4
	uplinkOverloadPenalty  = 2
	routerCapacityPenalty  = 0.3
	tiePenalty             = 0.05
	aggregatorChildPenalty = 0.5
	hubChildPenalty        = 0.1
	// ownRatePenalty is a share of the overloaded link's own price for the excess.
	ownRatePenalty = 1
	// allBackbonePenalty scales the penalties of overloads where only paths can move.
	allBackbonePenalty = 0.5
	// delayPenalty is for twice the delay limit.
	delayPenalty        = 3
	exposurePenalty     = 1
	weightChangePenalty = 0.5
	// hubCostShare of the cost for each backbone node is what moves of whole nodes are measured against.
	hubCostShare = 0.12
	// A price of prohibitive times the median is a way of saying "never".
	prohibitive = 1e6
)

// The pressure on links that stay overloaded. An anneal adapts it pressureChecks times.
const (
	pressureChecks  = 200
	pressureGrowth  = 1.2
	pressureFade    = 0.95
	maxPressure     = 100
	minPressedMoves = 2000
)

// The active set of matrices and failures, and the estimate of the loads.
const (
	stagesPerAudit = 4
	// maxReopenings is how often a closing anneal goes back to work on what an audit found.
	maxReopenings = 2
	// An active set with more matrices or failures than these is built afresh before an anneal.
	maxActiveMatrices = 10
	maxActiveFailures = 16
	// The loads are estimated from the exits' traffic if that is at least this share, among this many hubs.
	estimatedExitShare = 0.75
	estimatedHubs      = 8
	// maxEstimatedMoves is how many moves of sites are kept before the loads are computed again. One
	// of links counts as estimatedLinkMove more.
	maxEstimatedMoves = 200
	estimatedLinkMove = 7
	// From firstCheckedStage on, moves of links are checked by exact loads, but only one in neutralMoves
	// of those that seem to change nothing.
	firstCheckedStage = 6
	neutralMoves      = 32
	// leastGain is the share of the cost below which a change counts as none.
	leastGain = 1e-9
	// criticalMemory is for how many changes of links a failure that decided a need stays critical.
	criticalMemory = 6
	// localSlack is the share of a link's cost that a move may yet save in failures far from it.
	localSlack = 0.25
)

// Large backbones.
const (
	// From largeBackbone nodes, many weights are repaired at once before an anneal.
	largeBackbone = 40
	repairRounds  = 40
	// So are the ties that are left after an anneal, if there are more than manyTies.
	manyTies = 16
	// unloadStep is the share by which a repair lengthens a link that carries twice its limit.
	unloadStep = 0.3
	// The search for weights alone gets rebalanceSteps of its own steps at first, and then twice as many.
	rebalanceSteps        = 40
	maxRebalanceDoublings = 2
	rebalanceMemory       = 1 << 28
	// From hugeBackbone nodes that must be in it, all pairs of them take too long to route one by one.
	// Where there are failures to try, that pays for longer.
	hugeBackbone          = 200
	hugeProtectedBackbone = 500
)

// Revisions.
const (
	// roundsPerSite spares small plans most of the work.
	roundsPerSite    = 12
	maxRevisionMoves = 20_000
	// reweightShare is what a new weight counts while annealing, next to a change of hardware.
	reweightShare = 0.05
	// tieBreakPrice is the share of a part's cost at which a change only decides between equal costs.
	tieBreakPrice = 1e-4
	// A change is priced between these shares of the cheapest part's cost and of a hub's.
	leastChangePrice = 0.03
	mostChangePrice  = 2
)
