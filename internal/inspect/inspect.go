// Package inspect says what was understood of a plan and its traffic, before any solve.
package inspect

import (
	"cmp"
	"slices"
	"time"

	"github.com/netplanner/netplanner/internal/export"
	"github.com/netplanner/netplanner/internal/measure"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/solver/model"
)

// Report is the input as the solver will see it. Rates are in bits per second, after growth.
type Report struct {
	Plan      string     `json:"plan"`
	Locations []Location `json:"locations"`
	// Measurements is nil without any.
	Measurements *Measurements `json:"measurements,omitempty"`
	Traffic      Traffic       `json:"traffic"`
	Notes        []string      `json:"notes,omitempty"`
}

// Location has its traffic in the busiest matrix.
type Location struct {
	Name      string   `json:"name"`
	Levels    []string `json:"levels"`
	Latitude  *float64 `json:"latitude,omitempty"`
	Longitude *float64 `json:"longitude,omitempty"`
	Out       float64  `json:"out"`
	In        float64  `json:"in"`
}

// Measurements tells how the files were read.
type Measurements struct {
	Statistic   string           `json:"statistic"`
	Sources     []measure.Source `json:"sources"`
	Series      int              `json:"series"`
	Samples     int              `json:"samples"`
	Times       int              `json:"times"`
	StepSeconds float64          `json:"stepSeconds,omitempty"`
	Oldest      time.Time        `json:"oldest,omitzero"`
	Newest      time.Time        `json:"newest,omitzero"`
}

// Traffic describes the busiest matrix, declared and measured.
type Traffic struct {
	Matrices int `json:"matrices"`
	// Busiest names it, if there are several.
	Busiest      string  `json:"busiest,omitempty"`
	Total        float64 `json:"total"`
	Pairs        int     `json:"pairs"`
	BusiestPairs []Pair  `json:"busiestPairs"`
}

// Pair is directed traffic. One end may be an exit.
type Pair struct {
	From string  `json:"from"`
	To   string  `json:"to"`
	Rate float64 `json:"rate"`
}

// pairsShown is the number of busiest pairs.
const pairsShown = 10

// New describes a loaded plan.
func New(loaded *plan.Loaded) *Report {
	p := loaded.Problem
	r := &Report{Plan: loaded.Plan.Name, Notes: loaded.Notes}
	for _, l := range p.Locations {
		r.Locations = append(r.Locations, describe(l))
	}
	if loaded.Matrix != nil {
		s := loaded.Matrix.Summary
		r.Measurements = &Measurements{
			Statistic: string(s.Statistic), Sources: s.Sources, Series: s.Series, Samples: s.Samples, Times: s.Times,
			StepSeconds: s.Step.Seconds(), Oldest: s.Oldest, Newest: s.Newest,
		}
	}
	r.addTraffic(p)
	return r
}

func describe(l model.Location) Location {
	location := Location{Name: l.Name}
	for _, level := range []model.Level{model.Backbone, model.Aggregation, model.Access} {
		if l.Levels.Has(level) {
			location.Levels = append(location.Levels, level.String())
		}
	}
	if l.HasCoordinates {
		location.Latitude, location.Longitude = new(l.Latitude), new(l.Longitude)
	}
	return location
}

func (r *Report) addTraffic(p *model.Problem) {
	n := len(p.Locations)
	r.Traffic = Traffic{Matrices: len(p.Matrices()), Busiest: p.Traffic.Name, BusiestPairs: []Pair{}}
	var busiest []model.Demand
	for d := range export.Demands(&p.Traffic) {
		r.Traffic.Total += d.Rate
		r.Traffic.Pairs++
		if d.From < n {
			r.Locations[d.From].Out += d.Rate
		}
		if d.To < n {
			r.Locations[d.To].In += d.Rate
		}
		if len(busiest) < pairsShown || d.Rate > busiest[pairsShown-1].Rate {
			busiest = append(busiest[:min(len(busiest), pairsShown-1)], d)
			slices.SortStableFunc(busiest, func(a, b model.Demand) int { return cmp.Compare(b.Rate, a.Rate) })
		}
	}
	name := func(end int) string {
		if end >= n {
			return p.Exits[end-n].Name
		}
		return p.Locations[end].Name
	}
	for _, d := range busiest {
		r.Traffic.BusiestPairs = append(r.Traffic.BusiestPairs, Pair{From: name(d.From), To: name(d.To), Rate: d.Rate})
	}
}
