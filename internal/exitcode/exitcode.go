// Package exitcode defines the program's exit codes, which the operator's Jobs also go by.
package exitcode

// The exit codes besides 0.
const (
	Failure    = 1
	Invalid    = 3
	Infeasible = 4
	NoDesign   = 5
)
