package lagrangian

import (
	"context"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/internal/structure"
)

// relaxation holds the priced rows. Prices are per bit per second, and come in this order:
//
//   - for each direction of each trunk, load ≤ capacity, at a price of 0 or more;
//   - for each gate, traffic entering = the location's traffic if it uses the gate, and likewise
//     leaving, at prices of either sign. Without these, each demand could pick its own gates.
type relaxation struct {
	*structure.Program
	in *instance.Instance
	// gatePrices is the index of each location's first gate price. Entering comes before leaving.
	gatePrices []int
	// scale is the size of each row's violations, by which the bundle method divides its steps.
	scale []float64
}

func newRelaxation(in *instance.Instance, p *structure.Program) *relaxation {
	r := &relaxation{Program: p, in: in}
	for _, l := range p.Trunks {
		size := max(p.Carries(l.Options[len(l.Options)-1]), 1)
		r.scale = append(r.scale, size, size)
	}
	for u, site := range in.Sites {
		r.gatePrices = append(r.gatePrices, len(r.scale))
		for range p.Gates[u] {
			r.scale = append(r.scale, max(site.Out, 1), max(site.In, 1))
		}
	}
	return r
}

// eachSupply visits every column's share in every priced row: the traffic that it makes room for.
func (r *relaxation) eachSupply(visit func(row, column int, traffic float64)) {
	for i, l := range r.Trunks {
		for k, o := range l.Options {
			visit(2*i, l.First+k, r.Carries(o))
			visit(2*i+1, l.First+k, r.Carries(o))
		}
	}
	for u, site := range r.in.Sites {
		for k, g := range r.Gates[u] {
			visit(r.gatePrices[u]+2*k, g.Column, site.Out)
			visit(r.gatePrices[u]+2*k+1, g.Column, site.In)
		}
	}
}

func (r *relaxation) costs(prices []float64) []float64 {
	costs := slices.Clone(r.Cost)
	r.eachSupply(func(row, column int, traffic float64) { costs[column] -= prices[row] * traffic })
	return costs
}

func (r *relaxation) subtractSupply(x, slope []float64) {
	r.eachSupply(func(row, column int, traffic float64) { slope[row] -= x[column] * traffic })
}

// route sends each demand its cheapest way and adds its traffic to the rows that it uses. The cost
// is +Inf if some demand has no way. It gives up when ctx ends.
func (r *relaxation) route(ctx context.Context, prices, use []float64) (cost float64, done bool) {
	paths, n := r.shortestPaths(prices), len(r.Nodes)
	reach, gate, rates := make([]float64, n), make([]int, n), make([]float64, len(r.Gates))
	between := make([]float64, n*n)
	for u := range r.Gates {
		if ctx.Err() != nil {
			return 0, false
		}
		r.reachFrom(u, prices, paths, reach, gate)
		r.ratesFrom(u, rates)
		for v, rate := range rates {
			if rate == 0 {
				continue
			}
			exit, least := r.cheapestExit(v, prices, reach)
			if math.IsInf(least, 1) {
				return least, true
			}
			to := r.Gates[v][exit].Node
			cost += rate * least
			use[r.gatePrices[u]+2*gate[to]] += rate
			use[r.gatePrices[v]+2*exit+1] += rate
			between[r.Gates[u][gate[to]].Node*n+to] += rate
		}
	}
	paths.load(between, use)
	return cost, true
}

// ratesFrom fills in one row of the matrix, which is never held whole.
func (r *relaxation) ratesFrom(u int, rates []float64) {
	for v, receive := range r.in.Traffic.Receive {
		rates[v] = r.in.Traffic.Send[u] * receive
	}
	for _, peer := range r.in.Sites[u].Peers {
		rates[peer.Location] += peer.Out
	}
	rates[u] = 0
}

// reachFrom finds the price from a location to each node, and the gate that gives it.
func (r *relaxation) reachFrom(u int, prices []float64, paths paths, reach []float64, gate []int) {
	for to := range reach {
		reach[to] = math.Inf(1)
		for k, g := range r.Gates[u] {
			if price := prices[r.gatePrices[u]+2*k] + paths[g.Node].Distance[to]; price < reach[to] {
				reach[to], gate[to] = price, k
			}
		}
	}
}

func (r *relaxation) cheapestExit(v int, prices, reach []float64) (exit int, least float64) {
	least, prices = math.Inf(1), prices[r.gatePrices[v]:]
	for k, g := range r.Gates[v] {
		if price := reach[g.Node] + prices[2*k+1]; price < least {
			exit, least = k, price
		}
	}
	return exit, least
}

// weights scales the prices of a structure's backbone links to small whole numbers. The primal
// search breaks their ties.
func (r *relaxation) weights(prices, x []float64) func(edge int) int {
	const heaviest = 100
	highest := 0.0
	for e := range r.in.Edges {
		highest = max(highest, x[r.Trunks[e].Built]*(prices[2*e]+prices[2*e+1]))
	}
	return func(e int) int {
		if highest == 0 {
			return 0
		}
		return 1 + int((heaviest-1)*(prices[2*e]+prices[2*e+1])/highest)
	}
}

// tariffPrices prices each trunk at a share of its least cost per bit. Each gate is priced at the way
// to it from the gate that the structure x uses, so that no demand gains by choosing another.
func (r *relaxation) tariffPrices(share float64, x []float64) []float64 {
	prices := make([]float64, len(r.scale))
	for i, l := range r.Trunks {
		least := math.Inf(1)
		for _, o := range l.Options {
			least = min(least, max(o.Cost, 0)/max(r.Carries(o), 1))
		}
		prices[2*i], prices[2*i+1] = share*least/2, share*least/2
	}
	paths := r.shortestPaths(prices)
	for u, gates := range r.Gates {
		used := gates[slices.IndexFunc(gates, func(g structure.Gate) bool { return x[g.Column] > 0.5 })]
		for k, g := range gates {
			if price := paths[used.Node].Distance[g.Node]; !math.IsInf(price, 1) {
				prices[r.gatePrices[u]+2*k], prices[r.gatePrices[u]+2*k+1] = price, price
			}
		}
	}
	return prices
}
