package netmap

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/planar"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netplanner/netplanner/internal/testdesign"
)

var pathNumber = regexp.MustCompile(`-?[0-9.]+`)

// onLand reads the SVG path back, and applies its even-odd rule.
func onLand(b *Basemap, at r2.Vec) bool {
	var pen orb.Point
	inside := false
	for _, part := range strings.Split(b.Land, "m")[1:] {
		var ring orb.Ring
		for i, text := range pathNumber.FindAllString(part, -1) {
			step, _ := strconv.ParseFloat(text, 64)
			pen[i%2] += step
			if i%2 == 1 {
				ring = append(ring, pen)
			}
		}
		inside = inside != planar.RingContains(ring, orb.Point{at.X, at.Y})
	}
	return inside
}

func TestTownsStandOnLand(t *testing.T) {
	// The last place of each is at sea.
	for name, places := range map[string][5][2]float64{
		"England":      {{53.8, -1.55}, {53.48, -2.24}, {54.89, -2.93}, {53.96, -1.08}, {54.5, 0.2}},
		"the Pacific":  {{-37.8, 175.3}, {-35.3, 149.1}, {64.8, -147.7}, {66.5, -177}, {0, -170}},
		"east of 180°": {{39.7, 255}, {41.6, 266.4}, {35.1, 253.4}, {45.8, 251.5}, {35, 230}},
		"the world":    {{48.9, 2.35}, {-15.8, -47.9}, {28.6, 77.2}, {-23.7, 133.9}, {30, -150}},
	} {
		p, d := testdesign.New(5, 5, 0)
		move(p, func(u int) (float64, float64) { return places[u][0], places[u][1] })
		m := draw(p, d)
		b := m.Basemap(m.Width, m.Height)
		for u, at := range m.Positions {
			if land := onLand(b, at); land != (u < 4) {
				t.Errorf("%s: %v is on land: %t", name, places[u], land)
			}
		}
		if size := len(b.Land) + len(b.Borders); size > 70<<10 {
			t.Errorf("%s: the basemap takes %d bytes", name, size)
		}
	}
}

func TestOnlyAGeographicMapOfSomeSizeHasLand(t *testing.T) {
	for name, shape := range shapes {
		p, d := testdesign.New(150, 7, 4)
		shape(p, d)
		want := name != "no coordinates" && name != "in pieces" && name != "one spot" && name != "the pole"
		if got := draw(p, d).Basemap(0, 0) != nil; got != want {
			t.Errorf("%s has a basemap: %t", name, got)
		}
	}
	p, d := testdesign.New(5, 5, 0)
	move(p, func(u int) (float64, float64) { return 51.5 + float64(u)/100, 0 })
	if draw(p, d).Basemap(0, 0) != nil {
		t.Error("a campus is drawn on a coast that is kilometres out")
	}
}
