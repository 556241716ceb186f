package bound

// These constants trade time against strength. No bound's validity depends on them.
const (
	// stepEffort is the work, roughly in microseconds, after which a step returns. Taking up a node
	// and looking for weights count as nodeEffort and realizeEffort.
	stepEffort    = 30_000
	nodeEffort    = 20
	realizeEffort = 200
	// iterationsPerPause keeps a long solve from holding up an interrupt.
	iterationsPerPause = 1000
	// mostFailures is how often a node is solved again after the engine has failed on it.
	mostFailures = 2

	// A node gets no cuts and no children while its bound leads the least by leadToWait of the gap.
	leadToWait = 0.03
	// Nodes up to abandonedMargin above an abandoned one go on, since their designs may close the gap.
	abandonedMargin = 1e-4

	// idleRounds is how long a slack row stays; children inherit only those slack for less. Up to fewRows
	// cost the solves so little that they get spareRounds more. Past mostTerms, none stays.
	idleRounds           = 3
	inheritedIdleRounds  = 1
	fewRows, spareRounds = 150, 3
	mostTerms            = 10_000_000
	// spareColumns, and one in columnsPerSpare, stay active outside the basis.
	spareColumns    = 40
	columnsPerSpare = 20

	mostRounds = 5000
	// A point that breaks more rules than mostBrokenRules, and one for each columnsPerBrokenRule, is
	// too far off for its cutset rows to last.
	mostBrokenRules      = 50
	columnsPerBrokenRule = 50
	// Where exits have most of the traffic, the slower separators wait while a round finds more than enoughExitRows.
	enoughExitRows = 5
	// A dear family of rows gets rationFactor times its share of the gains as its share of the effort,
	// and at least leastRation. Each solve leaves rationMemory of the sums before it.
	rationFactor, leastRation = 1.5, 0.06
	rationMemory              = 0.998
	// widestGap is the largest share of the bound that counts as the gap when rounds are judged.
	widestGap = 0.05

	// The best strongBranchCandidates are tried for strongBranchIterations each, until their pseudocosts
	// rest on enough trials. A trial costs far more while the backbone is undecided.
	strongBranchCandidates  = 8
	strongBranchIterations  = 35
	reliableTrials          = 4.0
	reliableTrialsUndecided = 1.0
	// Few runs close more than reachableGap of a node's gap, so a larger gain is worth no more. A gain
	// counts as at least leastGain of that, and a distance as at least leastDistance.
	reachableGap  = 0.25
	leastGain     = 1e-4
	leastDistance = 0.02

	// mostPathsToDecide limits the pairs of hubs, times the states, of a backbone whose paths are branched on.
	mostPathsToDecide = 1_000_000
	// mostSitesToSearchWeights limits the sites, times the matrices, of a plan whose weights are searched.
	mostSitesToSearchWeights = 1000

	// Routings are enumerated on links that have up to mostPathsToEnumerate simple paths. With up to
	// mostCyclesForTopologyFirst more edges than a tree, the tree decides the links before their sizes.
	mostPathsToEnumerate       = 20_000
	mostCyclesForTopologyFirst = 12
	// workPerEffort converts the enumeration's work.
	workPerEffort = 500

	// A search is divided once it has leastNodesPerPart open nodes for each part. Few subtrees hold most
	// of the work, so it goes on to nodesToDivide while the nodes below the root have taken less than effortToDivide.
	nodesToDivide, leastNodesPerPart = 512, 8
	effortToDivide                   = 1_000_000
)

// tailingRule ends the rounds of cuts at a node once that many rounds close less than a share of the gap.
type tailingRule struct {
	rounds int
	share  float64
}

// The rules for the root, for the first node of a backbone, and for other nodes.
var (
	rootRule      = tailingRule{rounds: 8, share: 0.02}
	firstRule     = tailingRule{rounds: 3, share: 0.03}
	decidedRule   = tailingRule{rounds: 1, share: 0.1}
	undecidedRule = tailingRule{rounds: 1, share: 0.07}
)

// capacityPowers are those by which guessed weights fall with a link's capacity, in the order tried.
var capacityPowers = []float64{0, 1, 0.5}
