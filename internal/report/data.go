package report

import (
	"math"

	"github.com/netplanner/netplanner/internal/report/netmap"
	"github.com/netplanner/netplanner/solver/model"
)

// The types of this file are those of assets/data.js, which explains their fields.

type site struct {
	Name    string  `json:"name"`
	X       float64 `json:"x"`
	Y       float64 `json:"y"`
	Level   string  `json:"level"`
	Router  string  `json:"router,omitempty"`
	Uplink  *uplink `json:"uplink,omitempty"`
	Backup  *uplink `json:"backup,omitempty"`
	Send    digits  `json:"send,omitempty"`
	Receive digits  `json:"receive,omitempty"`
}

type bundle struct {
	Circuits string  `json:"circuits"`
	Capacity float64 `json:"capacity"`
	Km       float64 `json:"km"`
	Ms       float64 `json:"ms"`
}

type uplink struct {
	Parent int `json:"parent"`
	bundle
}

type link struct {
	A       int    `json:"a"`
	B       int    `json:"b"`
	Weights [2]int `json:"weights"`
	bundle
}

type exit struct {
	Name      string `json:"name"`
	Locations []int  `json:"locations"`
}

type delayLimit struct {
	From int     `json:"from"`
	To   int     `json:"to"`
	Ms   float64 `json:"ms"`
}

// Data is what the page's script needs to trace paths and move loads.
func (v *view) Data() any {
	links, exits, limits := []link{}, []exit{}, []delayLimit{}
	for i, l := range v.Design.Links {
		// An invalid design may have a weight below 1, which the verifier routes as 1.
		forward, reverse := l.Weights()
		links = append(links, link{l.A, l.B, [2]int{max(1, forward), max(1, reverse)}, v.bundle(l.Circuits, v.Evaluation.Links[i])})
	}
	for _, x := range v.Problem.Exits {
		exits = append(exits, exit{x.Name, append([]int{}, x.Locations...)})
	}
	for _, limit := range v.Problem.DelayLimits {
		limits = append(limits, delayLimit{v.endNumber(limit.From), v.endNumber(limit.To), limit.MaxMs})
	}
	return map[string]any{
		"sites": v.sites(), "links": links, "exits": exits, "traffic": v.listedTraffic(), "failures": v.failures,
		"delayLimits": limits, "maxDelayMs": v.Problem.MaxDelayMs, "failureLimit": v.failureLimit(),
		"bands": v.Map.Bands(), "minZoom": netmap.MinZoom, "maxZoom": netmap.MaxZoom,
	}
}

func (v *view) endNumber(end model.Endpoint) int {
	if end.IsExit {
		return len(v.Design.Sites) + end.Index
	}
	return end.Index
}

func (v *view) bundle(c model.Circuits, use model.LinkUse) bundle {
	return bundle{v.circuits(c), use.Capacity, math.Round(use.Km*10) / 10, math.Round(use.DelayMs*1e6) / 1e6}
}

func (v *view) sites() []site {
	sites := make([]site, len(v.Design.Sites))
	for u, s := range v.Design.Sites {
		at, traffic := v.Map.Positions[u], v.Problem.Traffic
		entry := site{Name: v.Network.Name(u), X: at.X, Y: at.Y, Level: s.Level.String(), Send: digits(traffic.Send[u]), Receive: digits(traffic.Receive[u])}
		if s.Level != model.Access {
			entry.Router = v.Problem.Routers[s.Router].Name
		}
		if s.Level != model.Backbone {
			entry.Uplink = &uplink{s.Parent, v.bundle(s.Uplink, v.Evaluation.Uplinks[u])}
		}
		if s.HasBackup() {
			entry.Backup = &uplink{s.Backup.Parent, v.bundle(s.Backup.Circuits, v.Evaluation.Backups[u])}
		}
		sites[u] = entry
	}
	return sites
}

// Times are the names of the matrices, if there are several.
func (v *view) Times() []string {
	if len(v.Problem.FurtherTraffic) == 0 {
		return nil
	}
	var names []string
	for i, m := range v.Problem.Matrices() {
		name := printable(m.Name)
		if name == "" {
			name = "Matrix " + count(i+1)
		}
		names = append(names, name)
	}
	return names
}
