package relax

import (
	"math"
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
)

// demand is the traffic of one matrix at a point.
type demand struct {
	// summed says that the rest is that of the present point.
	summed bool
	matrix *instance.Matrix
	// traffic is the expected traffic between hubs. exitOut and exitIn are indexed by exit, then hub.
	traffic, exitOut, exitIn [][]float64
	// rehomed holds the share of a hub's traffic that turns to each other hub when it fails.
	rehomed [][]float64
}

// volume is a client's traffic in both directions in the first matrix, for ranking.
func (r *Relaxation) volume(u int) float64 {
	site := &r.in.Sites[u]
	return site.Out + site.In + site.ExitOut + site.ExitIn
}

func (p *Point) resetDemands() {
	if len(p.demands) != len(p.in.Matrices) {
		p.demands = make([]demand, len(p.in.Matrices))
		p.binding = []int{0}
		for m, matrix := range p.in.Matrices {
			if matrix.Total > p.in.Matrices[p.binding[0]].Total {
				p.binding[0] = m
			}
		}
	}
	for m := range p.demands {
		p.demands[m].summed = false
	}
	p.useMatrix(p.binding[0])
}

func (p *Point) useMatrix(m int) { p.demand = p.demandIn(m) }

// binds records that a matrix has given a row.
func (p *Point) binds(m int) {
	p.binding = slices.DeleteFunc(p.binding, func(other int) bool { return other == m })
	p.binding = slices.Insert(p.binding[:min(len(p.binding), bindingMatrices-1)], 0, m)
}

// demandIn sums a matrix, once for each point.
func (p *Point) demandIn(m int) *demand {
	d := &p.demands[m]
	if !d.summed {
		d.summed, d.matrix = true, &p.in.Matrices[m]
		p.sumPairs(d)
		p.sumExits(d)
		p.sumRehomed(d)
		if len(p.demands) > 1 {
			p.Effort += p.matrixEffort()
		}
	}
	return d
}

func (p *Point) matrixEffort() int {
	return 1 + (len(p.shares)+len(p.in.Traffic.Pairs)+p.hubs*p.hubs)/100
}

func (p *Point) sumPairs(d *demand) {
	send, receive := make([]float64, p.hubs), make([]float64, p.hubs)
	d.traffic = table(d.traffic, p.hubs, p.hubs)
	for _, i := range p.shares {
		u, hub := p.choices[i].client, p.hubFor(i)
		send[hub] += p.clients[u].send * p.taken[i]
		receive[hub] += p.clients[u].receive * p.taken[i]
		for _, peer := range d.matrix.Sites[u].Peers {
			d.traffic[hub][p.hubAt(peer.Location)] += peer.Out * p.taken[i]
		}
	}
	for _, h := range p.active {
		for _, g := range p.active {
			d.traffic[h][g] += p.gravity * send[h] * receive[g]
		}
		d.traffic[h][h] = 0
	}
}

func (p *Point) sumExits(d *demand) {
	d.exitOut, d.exitIn = table(d.exitOut, len(p.exits), p.hubs), table(d.exitIn, len(p.exits), p.hubs)
	for _, i := range p.shares {
		for _, own := range d.matrix.Sites[p.choices[i].client].ExitDemands {
			d.exitOut[own.Exit][p.hubFor(i)] += own.Out * p.taken[i]
			d.exitIn[own.Exit][p.hubFor(i)] += own.In * p.taken[i]
		}
	}
}

func (p *Point) sumRehomed(d *demand) {
	if len(p.dualHomed) == 0 {
		d.rehomed = nil
		return
	}
	d.rehomed = table(d.rehomed, p.hubs, p.hubs)
	total := make([]float64, p.hubs)
	for _, i := range p.shares {
		ch, hub := &p.choices[i], p.hubFor(i)
		load := d.matrix.Sites[ch.client].Load() * p.taken[i]
		total[hub] += load
		if !p.rehomes(ch, hub) {
			continue
		}
		elsewhere := 0.0
		for _, b := range p.backupsOf(ch.client) {
			if b.parent != hub {
				elsewhere += p.x[b.column]
			}
		}
		for _, b := range p.backupsOf(ch.client) {
			if b.parent != hub && b.parent < p.hubs && p.x[b.column] > tolerance {
				d.rehomed[hub][b.parent] += load * p.x[b.column] / elsewhere
			}
		}
	}
	for h, shares := range d.rehomed {
		for g := range shares {
			shares[g] /= max(total[h], math.SmallestNonzeroFloat64)
		}
	}
}

// exitLoad is a hub's traffic with all exits, in both directions.
func (d *demand) exitLoad(hub int) (load float64) {
	for exit := range d.exitIn {
		load += d.exitIn[exit][hub] + d.exitOut[exit][hub]
	}
	return load
}
