//go:build cgo

package tableau

// These constants trade time against accuracy. The caller proves its bounds from the multipliers.
const (
	// mostEntries is the size of tableau from which the sparse engine is quicker.
	mostEntries = 600_000
	// columnWeight is what a column counts in a row's norm, where a tight row counts 1.
	columnWeight = 0.1
	// rebuildShare is the cost of a pivot in building a tableau afresh, against one in changing it.
	rebuildShare = 0.5

	primalTolerance = 2e-8
	dualTolerance   = 1e-7
	// An entry counts as 0 below negligible. It can be a pivot from leastPivot, and is gladly one from
	// soundPivot of the largest that could be.
	negligible = 1e-11
	leastPivot = 1e-8
	soundPivot = 1e-2
	// leastBasisPivot is the least pivot on the way to a given basis.
	leastBasisPivot = 1e-7

	// A tableau is built afresh after mostPivots, or once it misses a row by mostResidual.
	mostPivots   = 3000
	mostResidual = 1e-7
	// mostChecks limits how often a solve may seem to have ended.
	mostChecks = 6
	// A solve fails after so many iterations for each row and column.
	iterationsPerVariable = 10

	// After mostStalls steps that gain nothing, the costs are perturbed by about this share.
	mostStalls   = 20
	perturbation = 1e-6

	iterationsPerLook = 32
)
