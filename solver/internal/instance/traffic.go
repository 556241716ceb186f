package instance

import (
	"slices"

	"github.com/netplanner/netplanner/solver/model"
)

// Matrix is one traffic matrix, arranged by location.
type Matrix struct {
	*model.Traffic
	// Sites follows Problem.Locations.
	Sites []SiteTraffic
	// Total sums the matrix, exits included.
	Total float64
}

// SiteTraffic is the traffic of one location in one matrix.
type SiteTraffic struct {
	// Out and In are its traffic with other locations.
	Out, In float64
	// Peers are the locations with which it has listed traffic.
	Peers []Peer
	// ExitOut and ExitIn are its traffic with all exits together, and ExitDemands that with each.
	ExitOut, ExitIn float64
	ExitDemands     []model.ExitDemand
}

// Peer is the listed traffic to (Out) and from (In) another location.
type Peer struct {
	Location int
	Out, In  float64
}

// Load is that of the busier direction of an uplink that carries this location alone.
func (t *SiteTraffic) Load() float64 { return max(t.Out+t.ExitOut, t.In+t.ExitIn) }

func (in *Instance) addTraffic() {
	for u := range in.Sites {
		in.TotalSend += in.Traffic.Send[u]
		in.TotalReceive += in.Traffic.Receive[u]
	}
	for _, t := range in.Problem.Matrices() {
		matrix := in.arrange(t)
		in.Matrices = append(in.Matrices, matrix)
		in.TotalTraffic = max(in.TotalTraffic, matrix.Total)
		for u := range in.Sites {
			in.Sites[u].Peak = max(in.Sites[u].Peak, matrix.Sites[u].Load())
		}
	}
	for u := range in.Sites {
		in.Sites[u].SiteTraffic = in.Matrices[0].Sites[u]
	}
}

func (in *Instance) arrange(t *model.Traffic) Matrix {
	m := Matrix{Traffic: t, Sites: make([]SiteTraffic, len(in.Sites))}
	for u := range m.Sites {
		m.Sites[u].Out = t.Send[u] * (in.TotalReceive - t.Receive[u])
		m.Sites[u].In = t.Receive[u] * (in.TotalSend - t.Send[u])
	}
	for _, d := range t.Pairs {
		if d.Rate == 0 {
			continue
		}
		from, to := &m.Sites[d.From], &m.Sites[d.To]
		from.Out += d.Rate
		to.In += d.Rate
		from.Peers = append(from.Peers, Peer{Location: d.To, Out: d.Rate})
		to.Peers = append(to.Peers, Peer{Location: d.From, In: d.Rate})
	}
	for _, d := range t.Exits {
		site := &m.Sites[d.Location]
		site.ExitOut += d.Out
		site.ExitIn += d.In
		site.ExitDemands = append(site.ExitDemands, d)
	}
	for u := range m.Sites {
		site := &m.Sites[u]
		site.Peers = mergePeers(site.Peers)
		m.Total += site.Out + site.ExitOut + site.ExitIn
	}
	return m
}

// mergePeers joins the two directions of each pair.
func mergePeers(peers []Peer) []Peer {
	slices.SortFunc(peers, func(a, b Peer) int { return a.Location - b.Location })
	merged := peers[:0]
	for _, p := range peers {
		if last := len(merged) - 1; last >= 0 && merged[last].Location == p.Location {
			merged[last].Out += p.Out
			merged[last].In += p.In
		} else {
			merged = append(merged, p)
		}
	}
	return slices.Clone(merged)
}

// TrafficBetween is Between in the first matrix.
func (in *Instance) TrafficBetween(group []int, groups int) [][]float64 {
	return in.Matrices[0].Between(group, groups)
}

// Between returns the traffic between groups of locations, with a zero diagonal and without exits.
// group maps each location to a number below groups.
func (m *Matrix) Between(group []int, groups int) [][]float64 {
	send, receive := make([]float64, groups), make([]float64, groups)
	for u, g := range group {
		send[g] += m.Send[u]
		receive[g] += m.Receive[u]
	}
	matrix := make([][]float64, groups)
	for g := range matrix {
		matrix[g] = make([]float64, groups)
		for h := range groups {
			matrix[g][h] = send[g] * receive[h]
		}
	}
	for _, d := range m.Pairs {
		matrix[group[d.From]][group[d.To]] += d.Rate
	}
	for g := range matrix {
		matrix[g][g] = 0
	}
	return matrix
}
