package netmap

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"github.com/netplanner/netplanner/solver/model"
)

// The frame follows the shape of the network within these sizes, in pixels at zoom 1.
const (
	minWidth, maxWidth   = 600.0, 880.0
	minHeight, maxHeight = 440.0, 720.0
	margin               = 44.0
)

const kmPerDegree = 6371 * math.Pi / 180

// place sets the frame and each location's position in it.
func (m *Map) place() {
	located := make([]bool, len(m.problem.Locations))
	count := 0
	for u, l := range m.problem.Locations {
		if located[u] = l.HasCoordinates; located[u] {
			count++
		}
	}
	if count < 2 || 2*count < len(located) {
		m.Positions = graphLayout(m.design)
		m.fit(slices.Repeat([]bool{true}, len(located)))
		m.Note = "Graph layout: positions are not geographic"
	} else {
		m.projection = newProjection(m.problem.Locations)
		m.Positions = m.projection.positions(m.problem.Locations)
		m.fit(located)
		m.Scale = newScaleBar(m.frame.scale)
		if count < len(located) {
			m.placeBesideNeighbours(located)
			m.Note = "Locations without coordinates are drawn beside their neighbours"
		}
	}
	m.separate()
}

// projection is equirectangular, and true at the network's middle latitude.
type projection struct{ west, shrink float64 }

func newProjection(locations []model.Location) projection {
	var longitudes, latitudes []float64
	for _, l := range locations {
		if l.HasCoordinates {
			longitudes, latitudes = append(longitudes, l.Longitude), append(latitudes, l.Latitude)
		}
	}
	middle := (slices.Min(latitudes) + slices.Max(latitudes)) / 2
	return projection{westernEdge(longitudes), math.Cos(middle * math.Pi / 180)}
}

// km returns kilometres east and south.
func (p projection) km(latitude, longitude float64) r2.Vec {
	return r2.Scale(kmPerDegree, r2.Vec{X: (longitude - p.west) * p.shrink, Y: -latitude})
}

// positions puts every location east of the western edge.
func (p projection) positions(locations []model.Location) []r2.Vec {
	positions := make([]r2.Vec, len(locations))
	for u, l := range locations {
		positions[u] = p.km(l.Latitude, p.west+math.Mod(l.Longitude-p.west+360, 360))
	}
	return positions
}

// frame takes positions to pixels. Its scale is 0 if the locations all coincide.
type frame struct {
	middle, centre r2.Vec
	scale          float64
}

func (f frame) pixel(at r2.Vec) r2.Vec {
	return r2.Add(f.centre, r2.Scale(f.scale, r2.Sub(at, f.middle)))
}

// westernEdge cuts the globe at the widest gap, so that a Pacific network stays in one piece.
func westernEdge(longitudes []float64) float64 {
	slices.Sort(longitudes)
	west, widest := longitudes[0], longitudes[0]+360-longitudes[len(longitudes)-1]
	for i := 1; i < len(longitudes); i++ {
		if gap := longitudes[i] - longitudes[i-1]; gap > widest {
			west, widest = longitudes[i], gap
		}
	}
	return west
}

// fit sizes the frame for the given locations and centres them in it.
func (m *Map) fit(include []bool) {
	low, high := r2.Vec{X: math.Inf(1), Y: math.Inf(1)}, r2.Vec{X: math.Inf(-1), Y: math.Inf(-1)}
	for u, at := range m.Positions {
		if include[u] {
			low = r2.Vec{X: min(low.X, at.X), Y: min(low.Y, at.Y)}
			high = r2.Vec{X: max(high.X, at.X), Y: max(high.Y, at.Y)}
		}
	}
	size, middle, scale := r2.Sub(high, low), r2.Scale(0.5, r2.Add(low, high)), 0.0
	if r2.Norm(size) > 1e-6 {
		scale = min((maxWidth-2*margin)/size.X, (maxHeight-2*margin)/size.Y)
	}
	m.Width = math.Round(max(minWidth, size.X*scale+2*margin))
	m.Height = math.Round(max(minHeight, size.Y*scale+2*margin))
	m.frame = frame{middle, m.centre(), scale}
	for u, at := range m.Positions {
		m.Positions[u] = m.frame.pixel(at)
	}
}

func (m *Map) centre() r2.Vec { return r2.Vec{X: m.Width / 2, Y: m.Height / 2} }

// placeBesideNeighbours works outwards from the located sites. Each other one goes to the middle of
// its neighbours that have a place.
func (m *Map) placeBesideNeighbours(placed []bool) {
	neighbours := make([][]int, len(placed))
	for _, e := range edges(m.design) {
		neighbours[e[0]], neighbours[e[1]] = append(neighbours[e[0]], e[1]), append(neighbours[e[1]], e[0])
	}
	var queue []int
	for u := range placed {
		if placed[u] {
			queue = append(queue, u)
		} else {
			m.Positions[u] = m.centre()
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, u := range neighbours[queue[0]] {
			if !placed[u] {
				m.Positions[u] = m.middleOf(neighbours[u], placed)
				placed[u], queue = true, append(queue, u)
			}
		}
	}
}

// middleOf is a little off the true middle, which would lie on a link between two of them.
func (m *Map) middleOf(locations []int, placed []bool) r2.Vec {
	sum, count := r2.Vec{}, 0.0
	for _, u := range locations {
		if placed[u] {
			sum, count = r2.Add(sum, m.Positions[u]), count+1
		}
	}
	return r2.Add(r2.Scale(1/count, sum), r2.Vec{X: 14, Y: 20})
}

// separate fans out locations that share a position, as no zoom would part them, and rounds all
// positions to what the drawing stores.
func (m *Map) separate() {
	sharing := map[r2.Vec]int{}
	for _, u := range m.byImportance() {
		at, spacing := rounded(m.Positions[u]), 6.0
		if m.design.Sites[u].Level != model.Access {
			spacing = 24
		}
		m.Positions[u] = rounded(r2.Add(at, sunflower(sharing[at], spacing)))
		sharing[at]++
	}
}

func rounded(v r2.Vec) r2.Vec { return r2.Vec{X: round(v.X), Y: round(v.Y)} }

func round(x float64) float64 { return math.Round(x*100) / 100 }

// sunflower is the i-th of evenly spread points around the origin.
func sunflower(i int, spacing float64) r2.Vec {
	const goldenAngle = 2.399963229728653
	sin, cos := math.Sincos(float64(i) * goldenAngle)
	return r2.Scale(spacing*math.Sqrt(float64(i)), r2.Vec{X: cos, Y: sin})
}

// ScaleBar is a round distance and its length at zoom 1.
type ScaleBar struct{ Km, Length float64 }

func newScaleBar(pixelsPerKm float64) *ScaleBar {
	if pixelsPerKm == 0 {
		return nil
	}
	km := RoundStep(50 / pixelsPerKm)
	return &ScaleBar{km, round(km * pixelsPerKm)}
}

// RoundStep returns the least 1, 2 or 5 times a power of ten that reaches x.
func RoundStep(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}
