package netmap

import (
	"math"
	"strconv"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/simplify"

	"github.com/netplanner/netplanner/internal/report/atlas"
)

// Basemap is the land and its borders, as SVG paths.
type Basemap struct {
	Land, Borders, Credit string
	// MaxZoom is that past which the coast is too coarse to tell which side a location is on.
	MaxZoom float64
}

const (
	// maxPixelsPerKm is the largest scale at which the atlas is drawn.
	maxPixelsPerKm = 25
	// basemapPoints keeps the page small: coasts are simplified until they have no more.
	basemapPoints = 7000
	// finestDetail is the least deviation, in pixels, that simplifying keeps.
	finestDetail = 0.2
)

// Basemap returns what lies under the frame and the given margins around it. It is nil if the
// positions are not geographic, or span only a town.
func (m *Map) Basemap(marginX, marginY float64) *Basemap {
	if m.Scale == nil || m.frame.scale > maxPixelsPerKm {
		return nil
	}
	bound := orb.Bound{Min: orb.Point{-marginX, -marginY}, Max: orb.Point{m.Width + marginX, m.Height + marginY}}
	world := atlas.Load()
	var land, borders []orb.LineString
	for _, coast := range m.inSight(world.Land, bound) {
		land = append(land, orb.LineString(clip.Ring(bound, orb.Ring(coast))))
	}
	for _, border := range m.inSight(world.Borders, bound) {
		borders = append(borders, clip.LineString(bound, border)...)
	}
	for detail := finestDetail; ; detail *= 1.3 {
		coarseLand, coarseBorders := simplified(land, detail, 4), simplified(borders, detail, 2)
		if countPoints(coarseLand)+countPoints(coarseBorders) <= basemapPoints {
			return &Basemap{relativePath(coarseLand), relativePath(coarseBorders), atlas.Credit, round(maxPixelsPerKm / m.frame.scale)}
		}
	}
}

// inSight returns, in pixels, the lines that may reach into the bound. The globe repeats sideways.
func (m *Map) inSight(lines []orb.LineString, bound orb.Bound) []orb.LineString {
	var seen []orb.LineString
	for _, line := range lines {
		extent := line.Bound()
		for turn := -720.0; turn <= 720; turn += 360 {
			pixel := func(p orb.Point) orb.Point {
				at := m.frame.pixel(m.projection.km(p.Lat(), p.Lon()+turn))
				return orb.Point{at.X, at.Y}
			}
			if !bound.Intersects(orb.MultiPoint{pixel(extent.Min), pixel(extent.Max)}.Bound()) {
				continue
			}
			drawn := make(orb.LineString, len(line))
			for i, p := range line {
				drawn[i] = pixel(p)
			}
			seen = append(seen, drawn)
		}
	}
	return seen
}

// simplified drops the lines that keep fewer than the least points, such as rings around specks.
func simplified(lines []orb.LineString, detail float64, least int) []orb.LineString {
	var kept []orb.LineString
	for _, line := range lines {
		if coarse := simplify.DouglasPeucker(detail).LineString(line.Clone()); len(coarse) >= least {
			kept = append(kept, coarse)
		}
	}
	return kept
}

func countPoints(lines []orb.LineString) int {
	count := 0
	for _, line := range lines {
		count += len(line)
	}
	return count
}

// relativePath writes steps in tenths of a pixel, which take half the room of positions.
func relativePath(lines []orb.LineString) string {
	var (
		path []byte
		at   orb.Point
	)
	for _, line := range lines {
		path = append(path, 'm')
		for _, p := range line {
			for axis := range p {
				tenths := math.Round(10 * p[axis])
				if tenths >= at[axis] {
					path = append(path, ' ')
				}
				path = strconv.AppendFloat(path, float64(int(tenths-at[axis]))/10, 'f', -1, 64)
				at[axis] = tenths
			}
		}
	}
	return string(path)
}
