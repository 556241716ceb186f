package plan

import (
	"slices"

	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/solver/model"
)

// maxEachEntries limits the pairs and locations of all matrices together, and so their memory.
const maxEachEntries = 3_000_000

// withMeasurements returns the declared traffic, raised to the measured: one matrix, or under Each
// one for every sampled time, with the busiest first. It returns nil after noting a fault.
func (b *builder) withMeasurements(declared model.Traffic, measured *measure.Matrix) []model.Traffic {
	ends := b.measuredEnds(measured.Names)
	if len(measured.Snapshots) == 0 {
		return []model.Traffic{raised(declared, measured.Pairs, ends)}
	}
	entries := 0
	for _, snapshot := range measured.Snapshots {
		entries += len(snapshot.Pairs) + len(declared.Pairs) + len(declared.Exits) + len(b.spec.Locations)
	}
	if entries > maxEachEntries {
		b.addf(measurementsPath.Child("statistic"), "Each gives %d matrices with %d pairs and locations in all, and the limit is %d; "+
			"shorten the window, keep coarser samples, or use Peak", len(measured.Snapshots), entries, maxEachEntries)
		return nil
	}
	matrices, busiest, most := make([]model.Traffic, len(measured.Snapshots)), 0, 0.0
	for i, snapshot := range measured.Snapshots {
		matrices[i] = raised(declared, snapshot.Pairs, ends)
		matrices[i].Name = snapshot.Name
		if total := listedTotal(matrices[i]); total > most {
			busiest, most = i, total
		}
	}
	return slices.Concat(matrices[busiest:busiest+1], matrices[:busiest], matrices[busiest+1:])
}

// measuredEnds looks the names up. A stored matrix may have some that the spec has since lost.
func (b *builder) measuredEnds(names []string) []model.Endpoint {
	ends := make([]model.Endpoint, len(names))
	for i, name := range names {
		ends[i].Index = model.None
		if u, ok := b.locations.byName[name]; ok {
			ends[i].Index = u
		} else if x, ok := b.exits.byName[name]; ok {
			ends[i] = model.Endpoint{Index: x, IsExit: true}
		}
	}
	return ends
}

// raised returns the matrix in which each pair is the larger of measured and declared. It shares
// Send and Receive with the declared one, so a measured pair lists only what it has above its gravity share.
func raised(declared model.Traffic, measured []measure.Pair, ends []model.Endpoint) model.Traffic {
	pairs := append(make([]model.Demand, 0, len(measured)+len(declared.Pairs)), declared.Pairs...)
	exits := slices.Clone(declared.Exits)
	for _, p := range measured {
		switch from, to := ends[p.From], ends[p.To]; {
		case from.Index == model.None || to.Index == model.None || from == to || from.IsExit && to.IsExit:
		case from.IsExit:
			exits = append(exits, model.ExitDemand{Exit: from.Index, Location: to.Index, In: p.Rate})
		case to.IsExit:
			exits = append(exits, model.ExitDemand{Exit: to.Index, Location: from.Index, Out: p.Rate})
		default:
			gravity := declared.Send[from.Index] * declared.Receive[to.Index]
			pairs = append(pairs, model.Demand{From: from.Index, To: to.Index, Rate: p.Rate - gravity})
		}
	}
	declared.Pairs, declared.Exits = combine(pairs, larger), joinExitDemands(exits, larger)
	return declared
}

// listedTotal is the traffic of a matrix besides its gravity part.
func listedTotal(t model.Traffic) float64 {
	total := 0.0
	for _, d := range t.Pairs {
		total += d.Rate
	}
	for _, d := range t.Exits {
		total += d.Out + d.In
	}
	return total
}
