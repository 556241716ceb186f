package report

import (
	"fmt"
	"strings"
)

// The poster is the map alone. The key figures are at its left, and the legend is below.
const (
	posterMargin                = 290
	figuresTop, figureHeight    = 116, 70
	failureHeight               = 17
	legendWidth, legendHeight   = 236, 92
	posterPadding, posterFooter = 18, 22
)

// PosterFigures are the headline numbers that fit the margin.
func (v *view) PosterFigures() []figure {
	figures := v.Figures()
	return figures[:min(len(figures), 4)]
}

// PosterFailures are the failures that lose the most.
func (v *view) PosterFailures() []suggestion { return v.WorstLosses() }

// FailuresTop is where their list starts.
func (v *view) FailuresTop() int { return figuresTop + figureHeight*len(v.PosterFigures()) + 4 }

// MapHeight is that of the map, or of the margin beside it.
func (v *view) MapHeight() float64 {
	return max(v.Map.Height, float64(v.FailuresTop()+failureHeight*len(v.PosterFailures())+posterPadding+4))
}

// MapTop centres a map that is lower than its margin.
func (v *view) MapTop() float64 { return (v.MapHeight() - v.Map.Height) / 2 }

func (v *view) legendColumns() int {
	return (int(v.Map.Width) + posterMargin - posterPadding) / legendWidth
}

// LegendPlace is the corner of a part of the legend.
func (v *view) LegendPlace(i int) string {
	columns := v.legendColumns()
	return fmt.Sprint(i%columns*legendWidth, int(v.MapHeight())+posterPadding+i/columns*legendHeight)
}

// PosterHeight adds the legend and a last line to the map.
func (v *view) PosterHeight() float64 {
	rows := (len(v.Legend())-1)/v.legendColumns() + 1
	return v.MapHeight() + float64(posterPadding+rows*legendHeight+posterFooter)
}

// Omitted tells how many labels the overview has no room for.
func (v *view) Omitted() string {
	names, links := v.Map.Omitted()
	var parts []string
	if names > 0 {
		parts = append(parts, count(names)+" of "+counted(len(v.Design.Sites), "location name"))
	}
	if links > 0 {
		parts = append(parts, count(links)+" of "+counted(len(v.Design.Links), "backbone link label"))
	}
	if len(parts) == 0 {
		return "Every location and backbone link has its label."
	}
	return "Left out for lack of room: " + strings.Join(parts, " and ") + "."
}

// LinkTitle describes a backbone link, whose label may have no room.
func (v *view) LinkTitle(i int) string {
	l := v.Design.Links[i]
	return fmt.Sprintf("%s: %s, weight %s, %s full", v.linkName(l), v.circuits(l.Circuits), weightText(l.Weights()), percent(v.Evaluation.Links[i].Utilization()))
}
