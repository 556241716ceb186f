package relax

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/bound/program"
	"github.com/netplanner/netplanner/solver/internal/bound/routes"
	"github.com/netplanner/netplanner/solver/model"
)

// Routing is what a node with fixed links has decided of its paths.
type Routing struct {
	// Edges are the links, as Topology returned them.
	Edges []int
	Arcs  iter.Seq[*routes.Arc]
}

// Point is a solution of a relaxation, seen as a fractional network. The zero value is ready to Read.
type Point struct {
	*Relaxation
	// Routing is nil after Read.
	Routing *Routing
	// Effort grows with the work done on points, by about one for each microsecond.
	Effort int

	interrupted func() bool
	lp          *program.Workspace
	state       *program.State
	x           []float64
	// budget is what a better design can cost above the bound.
	budget float64

	// open follows parents. hubOf maps a hub to itself and an aggregator to its likeliest hub: its
	// children count as attached there, and its moving elsewhere is accounted for separately.
	open  []float64
	hubOf []int
	// active are the hubs that are open at all; standIn maps each hub to the nearest of them.
	active, standIn []int
	// taken and excess follow choices. excess is what taking one uses of the budget, or +Inf.
	taken, excess []float64
	// shares holds the choices that are taken at all, divided those taken in part, and likeliest each
	// client's largest.
	shares, divided, likeliest []int
	// choiceHub and clientHub back hubFor and hubAt.
	choiceHub, clientHub []int32
	// mobile are the clients that can still go to more than one hub, or may carry a group.
	mobile  []int
	canMove []bool
	// built and capacity follow edges. support holds the edges that are built at all.
	built, capacity []float64
	support         []int
	// demand is that of the matrix at hand, which useMatrix picks from demands.
	*demand
	demands []demand
	// binding lists the matrices that have lately given rows, the latest first.
	binding []int
	shadows shadows
}

func resized[T any](values []T, n int) []T {
	values = slices.Grow(values[:0], n)[:n]
	clear(values)
	return values
}

// Read takes the point that w has just found for a state. Designs from cutoff up are of no interest.
// Once the context ends, the search for rows is cut short.
func (p *Point) Read(ctx context.Context, r *Relaxation, s *program.State, w *program.Workspace, cutoff float64) {
	p.Relaxation = r
	p.Routing = nil
	p.interrupted = func() bool { return ctx.Err() != nil }
	p.lp, p.state, p.x = w, s, w.X
	p.budget = cutoff - w.Bound
	p.fillShadows()
	p.readClients(w.Reduced)
	p.readParents()
	p.readEdges()
	p.findMobile()
	p.resetDemands()
	p.Effort += (len(r.Cost) + len(r.in.Traffic.Pairs)) / 50
}

// Integral reports whether every choice of the point is 0 or 1.
func (p *Point) Integral() bool {
	return !slices.ContainsFunc(p.x[:p.IntegerColumns], isFractional)
}

// ruleViolation is the least violation of a rule on traffic that counts. Only an integral point, which
// is taken for a design, must meet those exactly.
func (p *Point) ruleViolation() float64 {
	if p.Integral() {
		return minRuleViolation
	}
	return minViolation
}

func (p *Point) readClients(reduced []float64) {
	p.taken, p.excess = resized(p.taken, len(p.choices)), resized(p.excess, len(p.choices))
	p.shares, p.likeliest = p.shares[:0], resized(p.likeliest, len(p.clients))
	for u := range p.clients {
		c := &p.clients[u]
		left, forgone, settled := 1.0, 0.0, false
		for i := c.first; i < c.end; i++ {
			column := p.choices[i].column
			switch {
			case column == model.None:
				continue
			case p.state.Free(column):
				p.excess[i] = reduced[column]
				forgone -= min(reduced[column], 0)
			case p.state.IsZero(column):
				p.excess[i] = math.Inf(1)
			default:
				settled = true
			}
			p.taken[i] = p.x[column]
			left -= p.x[column]
		}
		if c.implied {
			p.taken[c.first] = max(left, 0)
			if settled {
				p.excess[c.first] = math.Inf(1)
			}
		}
		p.likeliest[u] = c.first
		for i := c.first; i < c.end; i++ {
			p.excess[i] += forgone
			if p.taken[i] > tolerance {
				p.shares = append(p.shares, i)
				p.excess[i] = min(p.excess[i], p.budget)
			} else if p.excess[i] > p.budget {
				p.excess[i] = math.Inf(1)
			}
			if p.taken[i] > p.taken[p.likeliest[u]] {
				p.likeliest[u] = i
			}
		}
	}
}

func (p *Point) readParents() {
	p.open, p.hubOf, p.active = resized(p.open, len(p.parents)), resized(p.hubOf, len(p.parents)), p.active[:0]
	for i := range p.parents {
		parent := &p.parents[i]
		p.open[i] = p.x[parent.open]
		if i < p.hubs && p.open[i] > tolerance {
			p.active = append(p.active, i)
		}
		if parent.hub != model.None {
			p.hubOf[i] = parent.hub
			continue
		}
		likeliest := math.Inf(-1)
		c := &p.clients[parent.location]
		for k := c.first; k < c.end; k++ {
			// An unused aggregator counts with its nearest open hub.
			if ch := &p.choices[k]; ch.level == model.Aggregation {
				if likelihood := p.taken[k] + 1e-9*math.Round(p.open[ch.parent]); likelihood > likeliest {
					likeliest, p.hubOf[i] = likelihood, ch.parent
				}
			}
		}
	}
}

func (p *Point) readEdges() {
	p.built, p.capacity, p.support = resized(p.built, len(p.edges)), resized(p.capacity, len(p.edges)), p.support[:0]
	for i, e := range p.edges {
		for k := range e.Options {
			p.built[i] += p.x[e.first+k]
			p.capacity[i] += p.x[e.first+k] * e.Options[k].Capacity
		}
		if p.built[i] > tolerance {
			p.support = append(p.support, i)
		}
	}
	p.standIn = resized(p.standIn, p.hubs)
	for h := range p.hubs {
		p.standIn[h] = h
		if p.open[h] > tolerance {
			continue
		}
		p.standIn[h] = p.active[0]
		nearest := math.Inf(1)
		for _, i := range p.parents[h].edges {
			e := p.edges[i]
			if other := e.a + e.b - h; p.open[other] > tolerance && e.Options[0].Cost < nearest {
				nearest, p.standIn[h] = e.Options[0].Cost, other
			}
		}
	}
}

func (p *Point) possible(choice int) bool { return p.excess[choice] <= math.MaxFloat64 }

// hubFor returns the hub with which a choice counts.
func (p *Point) hubFor(choice int) int { return int(p.choiceHub[choice]) }

// hubAt returns the hub with which a client's likeliest choice counts.
func (p *Point) hubAt(client int) int { return int(p.clientHub[client]) }

func (p *Point) findMobile() {
	p.choiceHub, p.clientHub = resized(p.choiceHub, len(p.choices)), resized(p.clientHub, len(p.clients))
	for i := range p.choices {
		p.choiceHub[i] = int32(p.hubOf[p.choices[i].parent])
	}
	p.mobile, p.divided, p.canMove = p.mobile[:0], p.divided[:0], resized(p.canMove, len(p.clients))
	for _, i := range p.shares {
		if p.taken[i] < 1-tolerance {
			p.divided = append(p.divided, i)
		}
	}
	for u := range p.clients {
		c, hub := &p.clients[u], p.hubFor(p.likeliest[u])
		p.clientHub[u] = int32(hub)
		for i := c.first; i < c.end; i++ {
			if p.possible(i) && p.hubFor(i) != hub {
				p.mobile, p.canMove[u] = append(p.mobile, u), true
				break
			}
		}
	}
}

func isIntegral(value float64) bool { return math.Abs(value-math.Round(value)) <= tolerance }

func isFractional(value float64) bool { return !isIntegral(value) }

func table[T any](rows [][]T, n, width int) [][]T {
	for cap(rows) < n {
		rows = append(rows[:cap(rows)], nil)
	}
	rows = rows[:n]
	for i := range rows {
		rows[i] = resized(rows[i], width)
	}
	return rows
}

// Objective returns what the program says that the point costs.
func (p *Point) Objective() float64 {
	total := p.Offset
	for column, cost := range p.Cost {
		total += cost * p.x[column]
	}
	return total
}
