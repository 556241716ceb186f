package main

import (
	"encoding/json"
	"math"

	"github.com/paulmach/orb"

	"github.com/netplanner/netplanner/internal/report/atlas"
)

// topology is the part of TopoJSON that world-atlas uses. Shapes are lists of shared arcs, and an
// arc's points are steps on a grid.
type topology struct {
	Transform struct{ Scale, Translate [2]float64 }
	Arcs      [][][2]float64
	Objects   struct{ Land, Countries collection }
}

type collection struct {
	Geometries []struct {
		Type string
		Arcs json.RawMessage
	}
}

// rings returns the arcs of every ring. The index ^i stands for arc i backwards.
func (c collection) rings() ([][]int, error) {
	var rings [][]int
	for _, g := range c.Geometries {
		polygons := make([][][]int, 1)
		var target any = &polygons
		if g.Type == "Polygon" {
			target = &polygons[0]
		}
		if err := json.Unmarshal(g.Arcs, target); err != nil {
			return nil, err
		}
		for _, polygon := range polygons {
			rings = append(rings, polygon...)
		}
	}
	return rings, nil
}

func (t *topology) world() (atlas.World, error) {
	var world atlas.World
	coasts, err := t.Objects.Land.rings()
	if err != nil {
		return world, err
	}
	for _, ring := range coasts {
		world.Land = append(world.Land, closed(t.line(ring...)))
	}
	countries, err := t.Objects.Countries.rings()
	if err != nil {
		return world, err
	}
	uses := make([]int, len(t.Arcs))
	for _, ring := range countries {
		for _, arc := range ring {
			uses[max(arc, ^arc)]++
		}
	}
	for arc, count := range uses {
		if count > 1 {
			world.Borders = append(world.Borders, t.line(arc))
		}
	}
	return world, nil
}

// line joins arcs. Its longitudes run on past ±180°, so that no step crosses the whole map.
func (t *topology) line(arcs ...int) orb.LineString {
	var line orb.LineString
	for _, arc := range arcs {
		for _, p := range t.points(arc) {
			if len(line) > 0 {
				p[0] += 360 * math.Round((line[len(line)-1][0]-p[0])/360)
			}
			line = append(line, p)
		}
	}
	return line
}

func (t *topology) points(arc int) orb.LineString {
	var (
		points orb.LineString
		x, y   float64
	)
	scale, origin := t.Transform.Scale, t.Transform.Translate
	for _, step := range t.Arcs[max(arc, ^arc)] {
		x += step[0]
		y += step[1]
		// The conversions forbid a fused multiply-add, so every processor writes the same file.
		points = append(points, orb.Point{float64(x*scale[0]) + origin[0], float64(y*scale[1]) + origin[1]})
	}
	if arc < 0 {
		points.Reverse()
	}
	return points
}

// closed leads a coast that circles the globe, as Antarctica's does, back by way of the south pole.
func closed(coast orb.LineString) orb.LineString {
	first, last := coast[0], coast[len(coast)-1]
	if math.Abs(first[0]-last[0]) < 180 {
		return coast
	}
	return append(coast, orb.Point{last[0], -90}, orb.Point{first[0], -90}, first)
}
