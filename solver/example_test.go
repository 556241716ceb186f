package solver_test

import (
	"context"
	"fmt"
	"math"

	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

// Three cities form the backbone, and a town attaches to the nearest of them.
func ExampleSolve() {
	backbone, access := model.LevelsOf(model.Backbone), model.LevelsOf(model.Access)
	bands := []model.Band{{UpToKm: math.Inf(1), PerKm: 100}}
	problem := &solver.Problem{
		Locations: []model.Location{
			{Name: "berlin", HasCoordinates: true, Latitude: 52.52, Longitude: 13.41, Levels: backbone},
			{Name: "hamburg", HasCoordinates: true, Latitude: 53.55, Longitude: 9.99, Levels: backbone},
			{Name: "munich", HasCoordinates: true, Latitude: 48.14, Longitude: 11.58, Levels: backbone},
			{Name: "kiel", HasCoordinates: true, Latitude: 54.32, Longitude: 10.13, Levels: access},
		},
		Routers: []model.Router{{
			Name: "core", Levels: backbone, Cost: 50_000,
			Capacity: math.Inf(1), MaxChildren: model.Unlimited, MaxBackboneLinks: model.Unlimited,
		}},
		LinkTypes: []model.LinkType{{
			Name: "10ge", Capacity: 10e9, Levels: model.AllLevels, FixedCost: 4000, Bands: bands, MaxKm: math.Inf(1), MaxParallel: 4,
		}},
		Traffic: model.Traffic{
			Send: make([]float64, 4), Receive: make([]float64, 4),
			Pairs: []model.Demand{{From: 0, To: 3, Rate: 15e9}},
		},
		Nearest:        3,
		MaxUtilization: 0.8,
		Backbone:       model.NodeLimits{Max: model.Unlimited},
		Survivability:  model.Biconnected,
	}

	solution, err := solver.Solve(context.Background(), problem, solver.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	kiel := solution.Design.Sites[3]
	fmt.Printf("kiel attaches to %s with %d circuits\n", problem.Locations[kiel.Parent].Name, kiel.Uplink.Count)
	fmt.Printf("%s, with a gap of %g%%\n", solution.Stop, solver.GapPercent(solution.Evaluation.Cost.Total, solution.LowerBound))
	// Output:
	// kiel attaches to hamburg with 2 circuits
	// Optimal, with a gap of 0%
}
