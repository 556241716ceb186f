package plan

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/solver/model"
)

func (b *builder) addTraffic(measured *measure.Matrix) {
	n := len(b.spec.Locations)
	out, in := make([]float64, n), make([]float64, n)
	for i, l := range b.spec.Locations {
		path := specPath.Child("locations").Index(i).Child("traffic")
		out[i], in[i] = b.rate(path.Child("out"), l.Traffic.Out, 0), b.rate(path.Child("in"), l.Traffic.In, 0)
	}
	listed, withExits := b.demands()
	if b.count > 0 {
		return
	}
	for x, exit := range b.spec.Exits {
		share := exit.SharePercent / 100
		for u := range n {
			withExits = append(withExits, model.ExitDemand{Exit: x, Location: u, Out: out[u] * share, In: in[u] * share})
		}
	}
	rest := 1 - b.exitShare()
	if rest < model.Slack {
		clear(out)
		clear(in)
		rest = 0
	}
	send, receive, misfit := fitGravity(out, in)
	if misfit != nil {
		b.addf(specPath.Child("locations").Index(misfit.location).Child("traffic"), "%q %s", b.spec.Locations[misfit.location].Name, misfit.cause)
		return
	}
	for u := range send {
		send[u] *= rest
	}
	declared := model.Traffic{Send: send, Receive: receive, Pairs: listed, Exits: joinExitDemands(withExits, sum)}
	matrices := []model.Traffic{declared}
	if measured != nil {
		if matrices = b.withMeasurements(declared, measured); matrices == nil {
			return
		}
	}
	growth := 1 + b.spec.Traffic.GrowthPercent/100
	floats.Scale(growth, send)
	for _, traffic := range matrices {
		for i := range traffic.Pairs {
			traffic.Pairs[i].Rate *= growth
		}
		for i := range traffic.Exits {
			traffic.Exits[i].Out *= growth
			traffic.Exits[i].In *= growth
		}
	}
	b.problem.Traffic = matrices[0]
	if len(matrices) > 1 {
		b.problem.FurtherTraffic = matrices[1:]
	}
}

func sum(a, b float64) float64    { return a + b }
func larger(a, b float64) float64 { return max(a, b) }

// demands returns the listed traffic between locations and with exits, and adds its delay limits.
func (b *builder) demands() (pairs []model.Demand, withExits []model.ExitDemand) {
	pairs = make([]model.Demand, 0, len(b.spec.Demands))
	for i, d := range b.spec.Demands {
		path := specPath.Child("demands").Index(i)
		if d.Rate == "" {
			b.addf(path.Child("rate"), "is empty")
		}
		from, to := b.endpoints(path, d.From, d.To)
		switch bps := b.rate(path.Child("rate"), d.Rate, 0); {
		case from.IsExit:
			withExits = append(withExits, model.ExitDemand{Exit: from.Index, Location: to.Index, In: bps})
		case to.IsExit:
			withExits = append(withExits, model.ExitDemand{Exit: to.Index, Location: from.Index, Out: bps})
		default:
			pairs = append(pairs, model.Demand{From: from.Index, To: to.Index, Rate: bps})
		}
		if d.MaxDelayMs != nil {
			b.problem.DelayLimits = append(b.problem.DelayLimits, model.DelayLimit{From: from, To: to, MaxMs: *d.MaxDelayMs})
		}
	}
	return combine(pairs, sum), withExits
}

// joinExitDemands sorts the demands in place, and joins those of one exit and location.
func joinExitDemands(demands []model.ExitDemand, join func(a, b float64) float64) []model.ExitDemand {
	slices.SortStableFunc(demands, func(a, b model.ExitDemand) int { return cmp.Or(a.Exit-b.Exit, a.Location-b.Location) })
	var joined []model.ExitDemand
	for _, d := range demands {
		if last := len(joined) - 1; last >= 0 && joined[last].Exit == d.Exit && joined[last].Location == d.Location {
			joined[last].Out = join(joined[last].Out, d.Out)
			joined[last].In = join(joined[last].In, d.In)
		} else if d.Out+d.In > 0 {
			joined = append(joined, d)
		}
	}
	return joined
}

// combine sorts the positive demands in place, and joins those of one pair.
func combine(demands []model.Demand, join func(a, b float64) float64) []model.Demand {
	demands = slices.DeleteFunc(demands, func(d model.Demand) bool { return d.Rate <= 0 })
	slices.SortFunc(demands, func(a, b model.Demand) int {
		return cmp.Or(a.From-b.From, a.To-b.To, cmp.Compare(a.Rate, b.Rate))
	})
	joined := demands[:0]
	for _, d := range demands {
		if last := len(joined) - 1; last >= 0 && joined[last].From == d.From && joined[last].To == d.To {
			joined[last].Rate = join(joined[last].Rate, d.Rate)
		} else {
			joined = append(joined, d)
		}
	}
	return joined
}
