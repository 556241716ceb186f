package netmap

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netplanner/netplanner/internal/testdesign"
	"github.com/netplanner/netplanner/solver"
	"github.com/netplanner/netplanner/solver/model"
)

func draw(p *model.Problem, d *model.Design) *Map { return New(p, d, solver.AnalyzeFailures(p, d)) }

func move(p *model.Problem, to func(u int) (latitude, longitude float64)) {
	for u := range p.Locations {
		p.Locations[u].Latitude, p.Locations[u].Longitude = to(u)
	}
}

var shapes = map[string]func(*model.Problem, *model.Design){
	"scattered":      func(*model.Problem, *model.Design) {},
	"hostile names":  func(p *model.Problem, _ *model.Design) { testdesign.MakeHostile(p) },
	"no coordinates": func(p *model.Problem, d *model.Design) { testdesign.Unlocate(p, d, 0) },
	"some unplaced":  func(p *model.Problem, d *model.Design) { testdesign.Unlocate(p, d, 100) },
	"in pieces":      func(p *model.Problem, d *model.Design) { d.Links = d.Links[:2]; testdesign.Unlocate(p, d, 0) },
	"one spot":       func(p *model.Problem, _ *model.Design) { move(p, func(int) (float64, float64) { return 50, 8 }) },
	"one meridian": func(p *model.Problem, _ *model.Design) {
		move(p, func(u int) (float64, float64) { return float64(u) / 2, 8 })
	},
	"the pole": func(p *model.Problem, _ *model.Design) {
		move(p, func(u int) (float64, float64) { return 90, float64(u) })
	},
}

func TestEveryLocationHasItsOwnPlaceInTheFrame(t *testing.T) {
	for name, shape := range shapes {
		p, d := testdesign.New(150, 7, 4)
		shape(p, d)
		m, taken := draw(p, d), map[r2.Vec]bool{}
		for u, at := range m.Positions {
			if inside := at.X > 0 && at.X < m.Width && at.Y > 0 && at.Y < m.Height; !inside || taken[at] {
				t.Errorf("%s: location %d is at %v in a frame of %g by %g", name, u, at, m.Width, m.Height)
			}
			taken[at] = true
		}
	}
}

func TestNoTwoLabelsOverlapAtAnyZoom(t *testing.T) {
	for name, shape := range shapes {
		p, d := testdesign.New(150, 7, 4)
		shape(p, d)
		m := draw(p, d)
		var boxes []Box
		for _, n := range m.Names {
			boxes = append(boxes, n.Box)
		}
		for _, l := range m.Links {
			boxes = append(boxes, l.Label)
		}
		for _, l := range m.UplinkLabels {
			boxes = append(boxes, l.Box)
		}
		if len(m.Names) < 140 {
			t.Errorf("%s: only %d names ever show", name, len(m.Names))
		}
		for zoom := MinZoom; zoom <= MaxZoom; zoom *= 1.15 {
			for i, a := range boxes {
				for _, b := range boxes[:i] {
					apart := r2.Add(r2.Scale(zoom, r2.Sub(a.Anchor, b.Anchor)), r2.Sub(a.Offset, b.Offset))
					if max(a.Zoom, b.Zoom) <= zoom && 2*math.Abs(apart.X) < a.Width+b.Width-1e-6 && 2*math.Abs(apart.Y) < a.Height+b.Height-1e-6 {
						t.Fatalf("%s: at zoom %g, %+v overlaps %+v", name, zoom, a, b)
					}
				}
			}
		}
	}
}

func TestNorthIsUpAndThePacificIsOnePiece(t *testing.T) {
	p, d := testdesign.New(5, 5, 0)
	move(p, func(u int) (float64, float64) { return float64(u), math.Remainder(170+5*float64(u), 360) })
	m := draw(p, d)
	for u := 1; u < 5; u++ {
		if step := r2.Sub(m.Positions[u], m.Positions[u-1]); step.X <= 0 || step.Y >= 0 {
			t.Errorf("location %d lies %v from the one to its south-west", u, step)
		}
	}
	km := r2.Norm(r2.Sub(m.Positions[0], m.Positions[1])) * m.Scale.Km / m.Scale.Length
	if want := m.evaluation.Links[0].Km; math.Abs(km/want-1) > 0.01 {
		t.Errorf("by the scale, a link of %.0f km measures %.0f km", want, km)
	}
}

func TestNearestRoutersDifferInColour(t *testing.T) {
	m := draw(testdesign.New(200, 20, 20))
	for _, a := range m.Routers {
		for _, b := range m.Routers {
			if a.Location < b.Location && a.Colour == b.Colour && a.Colour != childless && r2.Norm(r2.Sub(a.At, b.At)) < 80 {
				t.Errorf("%s and %s are neighbours of one colour", a.Name, b.Name)
			}
		}
	}
}
