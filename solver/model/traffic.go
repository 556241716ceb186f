package model

// Traffic is the demand matrix, growth included. From u to v ≠ u it is Send[u]·Receive[v] plus the
// listed pair. The product stays implicit, so memory grows with the locations and not their square.
type Traffic struct {
	// Send and Receive have one entry for each location.
	Send, Receive []float64
	// Pairs holds each ordered pair of distinct locations once at most.
	Pairs []Demand
	// Exits holds each pair of an exit and a location once at most.
	Exits []ExitDemand
	// Name tells one of several matrices from the others, as by the time of its measurement.
	Name string
}

// Demand is directed traffic between two locations.
type Demand struct {
	From, To int
	Rate     float64
}

// ExitDemand is what a location sends to an exit (Out) and receives from it (In).
type ExitDemand struct {
	Exit, Location int
	Out, In        float64
}
