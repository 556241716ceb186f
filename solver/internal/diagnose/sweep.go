package diagnose

import (
	"slices"

	"github.com/netplanner/netplanner/solver/internal/instance"
	"github.com/netplanner/netplanner/solver/model"
)

// sweepSteps bounds the search for cuts, to keep the diagnosis within its second.
const sweepSteps = 20_000_000

// sweptCuts grows a side from each of some nodes, always by the node most tightly linked to it,
// which leaves the narrow places for last, and tries the cut after each step.
func (q *inquiry) sweptCuts() {
	n, steps := len(q.Hubs), 0
	for _, m := range q.Matrices {
		steps += len(m.Pairs) + len(m.Exits) + len(m.Sites)
	}
	for _, tops := range q.tops {
		steps += len(tops)
	}
	sweeps := min(n, max(1, sweepSteps/(steps+n*n+4*len(q.Edges))))
	for i := 0; i < sweeps && q.ctx.Err() == nil; i++ {
		cuts, step := q.sweep(q.Hubs[i*n/sweeps])
		spans := q.spans(step)
		for k := range q.Matrices {
			q.addTraffic(&q.Matrices[k], cuts, spans)
			if slices.ContainsFunc(cuts[:n-1], q.tooNarrow) {
				return
			}
		}
	}
}

// sweep returns the cuts after each step, without their traffic, and the step of each node.
func (q *inquiry) sweep(start int) ([]cut, []int) {
	order, cuts := make([]int, 0, len(q.Hubs)), make([]cut, len(q.Hubs))
	step, pull, widest := slices.Repeat([]int{model.None}, len(q.Sites)), make([]float64, len(q.Sites)), make([]float64, len(q.Sites))
	links := make([]int, len(q.Sites))
	for next := start; next != model.None; {
		step[next], order = len(order), append(order, next)
		for _, e := range q.Sites[next].Edges {
			v := q.across(e, next)
			pull[v], widest[v], links[v] = pull[v]+q.widest(e), max(widest[v], q.widest(e)), links[v]+1
		}
		c := &cuts[step[next]]
		c.side, next = order, model.None
		for _, v := range q.Hubs {
			if step[v] != model.None {
				continue
			}
			c.total, c.widest, c.links = c.total+pull[v], max(c.widest, widest[v]), c.links+links[v]
			if next == model.None || pull[v] > pull[next] {
				next = v
			}
		}
	}
	return cuts, step
}

// span places an end in a sweep: it is surely outside before the first step, and surely inside from
// the last.
type span struct{ first, last int }

// spans returns those of the locations, and then those of the exits.
func (q *inquiry) spans(step []int) []span {
	var spans []span
	add := func(tops []int) {
		s := span{first: len(q.Hubs)}
		for _, h := range tops {
			s = span{min(s.first, step[h]), max(s.last, step[h])}
		}
		spans = append(spans, s)
	}
	for _, tops := range q.tops {
		add(tops)
	}
	for _, exit := range q.Exits {
		add(exit.Locations)
	}
	return spans
}

// addTraffic fills in one matrix's traffic across all cuts of a sweep at once.
func (q *inquiry) addTraffic(m *instance.Matrix, cuts []cut, spans []span) {
	type sums struct{ send, receive, out, in float64 }
	joins, outside := make([]sums, len(cuts)), make([]sums, len(cuts)+1)
	for u := range q.Sites {
		for _, s := range []*sums{&joins[spans[u].last], &outside[spans[u].first]} {
			s.send, s.receive = s.send+m.Send[u], s.receive+m.Receive[u]
		}
	}
	add := func(source, target span, rate float64) {
		if from, until := source.last, target.first; from < until {
			joins[from].out, joins[until].out = joins[from].out+rate, joins[until].out-rate
		}
		if from, until := target.last, source.first; from < until {
			joins[from].in, joins[until].in = joins[from].in+rate, joins[until].in-rate
		}
	}
	for _, d := range m.Pairs {
		add(spans[d.From], spans[d.To], d.Rate)
	}
	for _, d := range m.Exits {
		location, exit := spans[d.Location], spans[len(q.Sites)+d.Exit]
		add(location, exit, d.Out)
		add(exit, location, d.In)
	}
	for k := len(cuts) - 1; k >= 0; k-- {
		outside[k].send, outside[k].receive = outside[k].send+outside[k+1].send, outside[k].receive+outside[k+1].receive
	}
	var inside sums
	for k, joined := range joins {
		inside = sums{inside.send + joined.send, inside.receive + joined.receive, inside.out + joined.out, inside.in + joined.in}
		cuts[k].matrix = m
		cuts[k].out, cuts[k].in = inside.out+inside.send*outside[k+1].receive, inside.in+inside.receive*outside[k+1].send
	}
}
