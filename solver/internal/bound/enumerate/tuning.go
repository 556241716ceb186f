package enumerate

// These constants trade time against strength. No bound's validity depends on them.
const (
	// The prices get so many steps at the root, at a branch, and at a node of a dive.
	rootSteps, branchSteps, diveSteps = 200, 30, 8
	// A step aims at overshoot above the target, and keeps deflection of the direction before it.
	overshoot, deflection = 0.003, 0.5

	// diveWork is what a dive may take. The number of open paths up to which one is tried starts at
	// firstDivePaths, grows with each dive that ends in time and shrinks with each that does not.
	diveWork                      = 5_000_000
	firstDivePaths                = 1000
	divePathsGrowth, divePathsCut = 1.03, 1.2
)
