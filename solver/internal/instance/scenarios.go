package instance

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// Scenario asks that after a failure each of some matrices fits within a limit, on a backbone that
// is still connected and routes by the problem's rules.
type Scenario struct {
	Matrices []Matrix
	Failure  Failure
	// Usable is the share of a link's capacity that its load may take, tolerance included.
	Usable float64
}

// Failure is what is lost in a scenario. Which links and routers exist depends on the design, so all
// kinds but SharedRisk stand for each one of their kind in turn.
type Failure struct {
	Kind FailureKind
	// Risk indexes Problem.SharedRisks.
	Risk int
}

// FailureKind is a class of failures.
type FailureKind uint8

// The kinds of failure.
const (
	Intact FailureKind = iota
	BackboneLink
	BackboneNode
	// SharedRisk takes its backbone links, and its uplinks of locations that have two or that are a
	// parent of such a location.
	SharedRisk
	// Rehoming is the loss of a primary uplink or an aggregation router on which a location with two
	// uplinks relies. The backbone stays whole.
	Rehoming
)

func (in *Instance) addScenarios() {
	in.Scenarios = []Scenario{{Matrices: in.Matrices, Usable: in.Usable(1)}}
	if in.Survivability != model.Protected {
		return
	}
	add := func(f Failure) {
		in.Scenarios = append(in.Scenarios, Scenario{Matrices: in.Matrices, Failure: f, Usable: in.UsableAfterFailure(1)})
	}
	add(Failure{Kind: BackboneLink})
	add(Failure{Kind: BackboneNode})
	for risk := range in.SharedRisks {
		add(Failure{Kind: SharedRisk, Risk: risk})
	}
	if in.HasBackups {
		add(Failure{Kind: Rehoming})
	}
}

// ScenarioOf returns the first scenario with a kind of failure, or nil if a design need not
// withstand that kind.
func (in *Instance) ScenarioOf(kind FailureKind) *Scenario {
	for i := range in.Scenarios {
		if in.Scenarios[i].Failure.Kind == kind {
			return &in.Scenarios[i]
		}
	}
	return nil
}

// State is a scenario with one particular failure of a given backbone.
type State struct {
	*Scenario
	// Down follows the backbone's links, and is nil in the intact network.
	Down []bool
	// DownNode indexes the backbone's nodes, or is model.None.
	DownNode int
}

// BackboneStates lists the intact network and then each failure of the scenarios that takes one of
// the links. The nodes, and the ends of the links, are locations.
func (in *Instance) BackboneStates(nodes []int, links [][2]int) []State {
	states := []State{{Scenario: &in.Scenarios[0], DownNode: model.None}}
	for i := range in.Scenarios {
		scenario := &in.Scenarios[i]
		add := func(node int, takes func(link [2]int) bool) {
			down := make([]bool, len(links))
			for k, link := range links {
				down[k] = takes(link)
			}
			if slices.Contains(down, true) {
				states = append(states, State{Scenario: scenario, Down: down, DownNode: node})
			}
		}
		switch scenario.Failure.Kind {
		case BackboneLink:
			for _, lost := range links {
				add(model.None, func(link [2]int) bool { return link == lost })
			}
		case BackboneNode:
			for node, location := range nodes {
				add(node, func(link [2]int) bool { return link[0] == location || link[1] == location })
			}
		case SharedRisk:
			add(model.None, func(link [2]int) bool { return in.AtRisk(scenario.Failure.Risk, link[0], link[1]) })
		}
	}
	return states
}

// AtRisk reports whether a shared risk holds the link between two locations.
func (in *Instance) AtRisk(risk, a, b int) bool {
	links := in.SharedRisks[risk].Links
	return slices.Contains(links, [2]int{a, b}) || slices.Contains(links, [2]int{b, a})
}
