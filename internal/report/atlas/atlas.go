// Package atlas holds the world's coasts and borders at 1:50 million. They are Natural Earth's, which
// is in the public domain, by way of npm's world-atlas: see NOTICE. hack/basemap writes world.bin.
package atlas

import (
	_ "embed" // for world.bin
	"encoding/binary"
	"math"

	"github.com/paulmach/orb"
)

// Credit goes on every map that shows the atlas.
const Credit = "Made with Natural Earth"

// World has points of longitude and latitude. A line that crosses the 180th meridian runs on past it.
type World struct {
	// Land has closed rings. A point is on land if an odd number of them surround it.
	Land    []orb.LineString
	Borders []orb.LineString
}

// stepsPerDegree gives a grid of about 550 m, which is finer than the source is accurate.
const stepsPerDegree = 200

//go:embed world.bin
var stored []byte

// Load returns a copy of the world that the caller may change.
func Load() World { return decode(stored) }

// Encode writes the land and then the borders as varints: the number of lines, and for each the number
// of its points and the steps on the grid from one to the next.
func Encode(w World) []byte {
	var data []byte
	for _, lines := range [][]orb.LineString{w.Land, w.Borders} {
		data = binary.AppendVarint(data, int64(len(lines)))
		for _, line := range lines {
			steps := gridSteps(line)
			data = binary.AppendVarint(data, int64(len(steps)))
			for _, step := range steps {
				data = binary.AppendVarint(data, step[0])
				data = binary.AppendVarint(data, step[1])
			}
		}
	}
	return data
}

func gridSteps(line orb.LineString) [][2]int64 {
	var (
		steps [][2]int64
		at    [2]int64
	)
	for i, p := range line {
		next := [2]int64{int64(math.Round(p[0] * stepsPerDegree)), int64(math.Round(p[1] * stepsPerDegree))}
		if i == 0 || next != at {
			steps = append(steps, [2]int64{next[0] - at[0], next[1] - at[1]})
		}
		at = next
	}
	return steps
}

func decode(data []byte) World {
	next := func() int64 {
		value, size := binary.Varint(data)
		data = data[size:]
		return value
	}
	readLines := func() []orb.LineString {
		lines := make([]orb.LineString, next())
		for i := range lines {
			lines[i] = make(orb.LineString, next())
			var x, y int64
			for k := range lines[i] {
				x += next()
				y += next()
				lines[i][k] = orb.Point{float64(x) / stepsPerDegree, float64(y) / stepsPerDegree}
			}
		}
		return lines
	}
	land := readLines()
	return World{Land: land, Borders: readLines()}
}
