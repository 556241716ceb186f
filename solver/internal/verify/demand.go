package verify

import (
	"context"
	"sync"

	"github.com/netplanner/netplanner/solver/model"
)

// network is a well-formed design with its traffic, intact. Several goroutines may read it.
type network struct {
	*backbone
	p *model.Problem
	d *model.Design
	// matrices counts them.
	matrices int
	// children lists the locations whose primary or backup uplink leads to each location.
	children [][]int
	pieces   partition
	demand   demand
	exits    []*exit
	// load is by arc.
	load table
	// byLocation is built on first use: only failures that move or cut off a location need it.
	byLocation func() *incidence
}

func newNetwork(ctx context.Context, p *model.Problem, d *model.Design) *network {
	n := &network{backbone: newBackbone(d), p: p, d: d, matrices: 1 + len(p.FurtherTraffic), children: make([][]int, len(d.Sites))}
	for u, site := range d.Sites {
		if site.Level != model.Backbone {
			n.children[site.Parent] = append(n.children[site.Parent], u)
		}
		if site.HasBackup() {
			n.children[site.Backup.Parent] = append(n.children[site.Backup.Parent], u)
		}
	}
	n.pieces.find(n.backbone, make([]bool, len(d.Links)))
	n.load = newTable(2*len(d.Links), n.matrices)
	n.byLocation = sync.OnceValue(func() *incidence { return newIncidence(p) })
	n.gatherDemand(ctx)
	n.gatherExits()
	return n
}

// term is a part of one matrix's traffic. The list that holds it tells one end, and other is the other.
type term struct {
	other, matrix int32
	rate          float64
}

// demand is the traffic between backbone nodes.
type demand struct {
	// send and receive are the gravity factors.
	send, receive []float64
	// listed holds the rest by destination, that of the exits included.
	listed [][]term
}

func (d *demand) add(from, to, matrix int, rate float64) {
	if from != to && rate != 0 {
		d.listed[to] = append(d.listed[to], term{int32(from), int32(matrix), rate})
	}
}

// column sets flow to what each node sends to a destination.
func (d *demand) column(to int, flow table) {
	for from, send := range d.send {
		row := flow.row(from)
		for k := range row {
			row[k] = send * d.receive[to]
		}
	}
	for _, t := range d.listed[to] {
		flow.row(int(t.other))[t.matrix] += t.rate
	}
}

func (n *network) gatherDemand(ctx context.Context) {
	nodes := len(n.locations)
	n.demand.send, _ = sumBy(n.node, nodes, n.p.Traffic.Send)
	n.demand.receive, _ = sumBy(n.node, nodes, n.p.Traffic.Receive)
	n.demand.listed = make([][]term, nodes)
	for k, t := range n.p.Matrices() {
		if ctx.Err() != nil {
			return
		}
		if len(t.Pairs) <= nodes*nodes {
			for _, d := range t.Pairs {
				n.demand.add(n.node[d.From], n.node[d.To], k, d.Rate)
			}
			continue
		}
		sums := make([]float64, nodes*nodes)
		for _, d := range t.Pairs {
			sums[n.node[d.From]*nodes+n.node[d.To]] += d.Rate
		}
		for at, rate := range sums {
			n.demand.add(at/nodes, at%nodes, k, rate)
		}
	}
}

// incidence holds the listed traffic of all matrices by location.
type incidence struct {
	out, in [][]term
	exits   [][]exitTerm
	// total is all traffic of each matrix. allSend and allReceive sum the gravity factors.
	total               []float64
	allSend, allReceive float64
}

type exitTerm struct {
	model.ExitDemand
	matrix int
}

func newIncidence(p *model.Problem) *incidence {
	n := len(p.Locations)
	x := &incidence{out: make([][]term, n), in: make([][]term, n), exits: make([][]exitTerm, n)}
	outs, ins := make([]int, n), make([]int, n)
	for _, t := range p.Matrices() {
		for _, d := range t.Pairs {
			outs[d.From]++
			ins[d.To]++
		}
	}
	gravity := 0.0
	for u := range n {
		x.out[u], x.in[u] = make([]term, 0, outs[u]), make([]term, 0, ins[u])
		gravity += p.Traffic.Send[u]*x.allReceive + p.Traffic.Receive[u]*x.allSend
		x.allSend += p.Traffic.Send[u]
		x.allReceive += p.Traffic.Receive[u]
	}
	for k, t := range p.Matrices() {
		total := gravity
		for _, d := range t.Pairs {
			x.out[d.From] = append(x.out[d.From], term{int32(d.To), int32(k), d.Rate})
			x.in[d.To] = append(x.in[d.To], term{int32(d.From), int32(k), d.Rate})
			total += d.Rate
		}
		for _, d := range t.Exits {
			x.exits[d.Location] = append(x.exits[d.Location], exitTerm{d, k})
			total += d.Out + d.In
		}
		x.total = append(x.total, total)
	}
	return x
}

func sumBy(group []int, groups int, values []float64) (sums []float64, total float64) {
	sums = make([]float64, groups)
	for u, value := range values {
		sums[group[u]] += value
		total += value
	}
	return sums, total
}
