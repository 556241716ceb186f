//go:build cgo

package bound

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/netplanner/netplanner/solver/internal/testplan"
	"github.com/netplanner/netplanner/solver/model"
)

var meshPlans = flag.Int("meshes", 16, "how many all-backbone plans to audit")

// mesh is a plan whose locations are all in the backbone. Its demands are round numbers near a circuit's
// capacity, so that they often fill a link exactly.
func mesh(seed int) *model.Problem {
	random := rand.New(rand.NewPCG(uint64(seed), 7))
	nodes := 7 + random.IntN(4)
	p := testplan.Plain(nodes, 0)
	for u := range p.Locations {
		p.Locations[u].Latitude, p.Locations[u].Longitude = 5*random.Float64(), 5*random.Float64()
	}
	small := p.LinkTypes[0]
	small.MaxParallel, small.Bands = 1+random.IntN(4), []model.Band{{UpToKm: math.Inf(1), PerKm: 0.1}}
	large := small
	large.Name, large.Capacity, large.FixedCost, large.MaxParallel = "large", 4*small.Capacity, 30, 4
	large.Bands = []model.Band{{UpToKm: math.Inf(1), PerKm: 0.25}}
	p.LinkTypes = []model.LinkType{small, large}
	p.Survivability = []model.Survivability{model.Connected, model.Biconnected, model.Biconnected, model.Protected}[random.IntN(4)]
	p.Weights = []model.Weights{model.Symmetric, model.Symmetric, model.PerDirection}[random.IntN(3)]
	if random.IntN(5) == 0 {
		p.Routing = model.ECMP
	}
	bothWays, largest := random.IntN(2) == 0, 2+random.IntN(9)
	for u := range nodes {
		for v := range u {
			if rate := small.Capacity / 4 * float64(1+random.IntN(largest)); random.IntN(2) == 0 {
				p.Traffic.Pairs = append(p.Traffic.Pairs, model.Demand{From: u, To: v, Rate: rate})
				if bothWays {
					p.Traffic.Pairs = append(p.Traffic.Pairs, model.Demand{From: v, To: u, Rate: rate})
				}
			}
		}
	}
	return p
}

// With no site to attach, parity cuts, forests of large links and whole commodities all apply.
func TestNoRowCutsOffADesignOfAMesh(t *testing.T) {
	rows := 0
	for seed := range *meshPlans {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := mesh(seed)
			d := searched(t, p)
			if !useKeptOptions(p, d) {
				t.Fatal("an option that the instance leaves out has no stand-in")
			}
			if seed%2 == 1 {
				p = filled(p, d)
			}
			rows += audit(t, p, d, []float64{1e-6, 0.05}[seed/2%2], 80)
		})
	}
	if rows < 1000**meshPlans {
		t.Errorf("only %d rows were checked", rows)
	}
}
