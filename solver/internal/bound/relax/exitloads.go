package relax

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// exitLoads are continuous columns that sum the exit traffic that surely leads to each hub, in the
// busier direction of the matrix with most of it. They keep the rows of exitCutsets sparse.
type exitLoads struct {
	matrix  int
	inbound bool
	// total follows the exits. The column of an exit and a hub is first + exit·hubs + hub, and holds at
	// least the hub's share of the total.
	total []float64
	first int
}

// rate is a client's traffic with an exit, in the direction of the loads.
func (l *exitLoads) rate(d *model.ExitDemand) float64 {
	if l.inbound {
		return d.In
	}
	return d.Out
}

func (r *Relaxation) loadColumn(exit, hub int) int { return r.loads.first + exit*r.hubs + hub }

func (a *assembly) addExitLoads() {
	l, most := &a.loads, 0.0
	for m, matrix := range a.in.Matrices {
		out, in := 0.0, 0.0
		for _, d := range matrix.Exits {
			out, in = out+d.Out, in+d.In
		}
		if max(out, in) > most {
			l.matrix, l.inbound, most = m, in >= out, max(out, in)
		}
	}
	l.first, l.total = len(a.Cost), make([]float64, len(a.exits))
	for _, d := range a.in.Matrices[l.matrix].Exits {
		l.total[d.Exit] += l.rate(&d) * (1 + 1e-12)
	}
	for range len(a.exits) * a.hubs {
		a.column(0)
	}
}

// eachExitLoad visits the choices that surely lead to a hub, with their traffic with an exit.
func (r *Relaxation) eachExitLoad(exit, hub int, visit func(choice int, rate float64)) {
	p := &r.parents[hub]
	own := r.clients[p.location].end - 1
	choices := append(slices.Clone(p.children), own)
	for i := r.hubs; i < len(r.parents); i++ {
		if r.parents[i].hub == hub {
			choices = append(choices, r.parents[i].children...)
		}
	}
	for _, i := range choices {
		for _, d := range r.in.Matrices[r.loads.matrix].Sites[r.choices[i].client].ExitDemands {
			if d.Exit == exit {
				visit(i, r.loads.rate(&d))
			}
		}
	}
}

func (a *assembly) sumExitLoads() {
	for exit, total := range a.loads.total {
		for hub := 0; hub < a.hubs && total > 0; hub++ {
			a.eachExitLoad(exit, hub, func(choice int, rate float64) { a.addChoice(&a.sum, choice, -rate) })
			a.sum.Add(a.loadColumn(exit, hub), total)
			if len(a.pools) > 0 {
				a.lazy = append(a.lazy, a.sum.AtLeast(0, nil))
			} else {
				a.keepAtLeast(0)
			}
		}
	}
}

// ExitsDominate reports whether most of the traffic is with exits.
func (r *Relaxation) ExitsDominate() bool {
	total := 0.0
	for _, load := range r.loads.total {
		total += load
	}
	return total > r.in.TotalTraffic/2
}
