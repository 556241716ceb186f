package relax

// These constants trade time against strength. No bound's validity depends on them.
const (
	// tolerance is how far a value may be from an integer, or a row from being met.
	tolerance = 1e-6

	// A row is worth its place from these violations: a rule of the model, most cuts, a cutset row.
	minRuleViolation    = tolerance / 10
	minViolation        = 1e-3
	minCutsetViolation  = 0.005
	minExitCutViolation = 1e-4
	// minPartitionLack is the least number of missing links for which a partition is tried.
	minPartitionLack = 0.01

	// mostPartitionTerms limits the edges, summed over a round's partitions.
	mostPartitionTerms = 500_000

	// mostSitesUnpooled is the size of plan up to which every site has columns of its own.
	mostSitesUnpooled = 150
	// Rows on exit traffic lose much when they are projected, so plans with exits pool later.
	mostSitesUnpooledWithExits = 1500
	// Past mostHubsUnpooled hubs, the sites that could be hubs are pooled too.
	mostHubsUnpooled = 100
	// mostTiedAggregators limits the parents that stand for an aggregator under one hub.
	mostTiedAggregators = 200
	// steepestPoolRate limits how much a projected row leans on a pool's cost.
	steepestPoolRate = 1000

	// The first program has each site's cheapest choices, and the first options of each hub's cheapest edges.
	startChoices = 3
	startEdges   = 4
	startOptions = 5

	// Up to mostHubsToEnumerate open hubs, every cut is examined. Beyond, each way of finding cuts
	// gets effortPerCutSource, and growthNoise makes each round look at other sets.
	mostHubsToEnumerate = 8
	effortPerCutSource  = 50_000
	growthNoise         = 0.3
	// shareGrownForPairs is the share of sets that are grown without regard to the exits.
	shareGrownForPairs = 0.2
	// variationsPerCut is how many neighbours of a useful cut are examined.
	variationsPerCut = 3
	// A round adds leastCutsets rows and cutsetsPerTenHubs more, from triesPerCutset times as many cuts.
	leastCutsets      = 4
	cutsetsPerTenHubs = 3
	triesPerCutset    = 3
	// A cut is screened, and its row built, only if both its sides are present to these shares.
	minPresenceToScreen = 0.05
	minPresenceToCut    = 0.02
	// sparsityPreference is the power of the number of its links by which a cut's rank is divided.
	sparsityPreference = 0.25
	// A round adds a rounded exit cutset for each open hub, and a linear one for each hubsPerLinearExitCut.
	hubsPerLinearExitCut = 3
	// optionalHubScore ranks the failure of a hub that need not be open, which the program routes around cheaply.
	optionalHubScore = 0.2
	// coreViolation is the share of its violation that a row keeps when it is cut down to a few clients.
	coreViolation = 0.5
	// Rounding to more than mostRoundedLinks gains too little.
	mostRoundedLinks = 30
	// A parity cut sums up to mostCutsetsInSum rows, each with a slack of at most mostSlackInSum.
	mostCutsetsInSum = 15
	mostSlackInSum   = 0.8
	// mostCircuitClasses is the number of circuit capacities that a cutset row tells apart.
	mostCircuitClasses = 5
	// mostCreditHeldBack and mostInteractingMass shape the weights of moves; see cutRelief and relievedLoad.
	mostCreditHeldBack  = 0.15
	mostInteractingMass = 0.1

	// Cuts are screened in the bindingMatrices that have lately given rows, and in newMatrices others.
	// Summing yet more matrices for the suspects may take effortForMatrices.
	bindingMatrices   = 6
	newMatrices       = 3
	effortForMatrices = 2000

	// A round looks for exit flow rows in this many states of the backbone.
	exitFlowsPerRound = 6
	// Each miss in a row, up to mostExitFlowMisses, doubles the time for which a state waits.
	mostExitFlowMisses = 5
	// mostRemembered limits the commodities whose potentials are kept for the next round.
	mostRemembered = 30_000

	// Among fewer open hubs than fewestHubsForFlows, cutsets say nearly all that flows do.
	fewestHubsForFlows = 7
	mostPotentials     = 5_000_000
	ascentIterations   = 50
	// mostOptionsInAscent limits the options of a link that the ascent looks at.
	mostOptionsInAscent = 16
	// linkGive is the share of a link that the program is taken to add for an excess of its whole cost.
	linkGive = 7

	// mostLargeDemands limits the demands for which a path of large links is sought.
	mostLargeDemands = 8
	// Forests of large links take cubic time in the hubs.
	mostHubsForForests = 40

	// Delay rows take cubic time in the hubs, and count an edge as built from leastLinkForDelays.
	mostHubsForDelays  = 170
	leastLinkForDelays = 0.2

	// With fewMobileSites left to place, each has so much of the traffic that no inequality on the
	// links is tight until they are placed.
	fewMobileSites = 8
	// These limit the branching candidates of a kind.
	mostAttachmentCandidates = 6
	mostCutCandidates        = 100
)
