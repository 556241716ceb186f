package netmap

import (
	"math"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/spatial/r2"
)

// Box is a rectangle that keeps its size on screen while its anchor moves with the zoom.
type Box struct {
	Anchor r2.Vec
	// Offset leads from the anchor to the middle.
	Offset        r2.Vec
	Width, Height float64
	// Zoom is the least zoom at which it shows.
	Zoom float64
}

// Visible reports whether the box shows in the overview.
func (b Box) Visible() bool { return b.Zoom <= 1 }

// clearFrom returns the zoom from which two boxes never touch. Their distance is linear in the
// zoom, so they overlap in one interval at most.
func clearFrom(a, b *Box) float64 {
	fromX, toX := overlap(a.Anchor.X-b.Anchor.X, a.Offset.X-b.Offset.X, (a.Width+b.Width)/2)
	fromY, toY := overlap(a.Anchor.Y-b.Anchor.Y, a.Offset.Y-b.Offset.Y, (a.Height+b.Height)/2)
	if end := min(toX, toY); max(fromX, fromY) < end {
		return end
	}
	return 0
}

// overlap solves |zoom·apart + offset| < reach for the zoom.
func overlap(apart, offset, reach float64) (from, to float64) {
	if apart == 0 {
		if math.Abs(offset) < reach {
			return 0, math.Inf(1)
		}
		return 0, 0
	}
	from, to = (-reach-offset)/apart, (reach-offset)/apart
	return min(from, to), max(from, to)
}

// labeller places boxes in order of importance so that none overlap at any zoom. The page then
// only compares each one's Zoom with its own.
type labeller struct{ placed []Box }

// place picks the candidate that shows earliest, and among those that show at once the first with
// the least clutter.
func (l *labeller) place(candidates []Box, clutter func(Box) float64) Box {
	var best Box
	bestScore := math.Inf(1)
	for i, c := range candidates {
		c.Zoom = l.earliest(&c)
		score := c.Zoom
		if c.Visible() {
			// Of two places with equal clutter, the one that also fits a narrow screen wins.
			score = 1 - 1/(1+clutter(c)+c.Zoom/2)
		}
		if i == 0 || score < bestScore {
			best, bestScore = c, score
		}
	}
	l.placed = append(l.placed, best)
	return best
}

// earliest returns the zoom from which a box is clear of all placed ones, or one past MaxZoom.
func (l *labeller) earliest(box *Box) float64 {
	// No two boxes further apart than this, up or down, can touch.
	const tallest = 80
	zoom := box.Zoom
	for i := range l.placed {
		other := &l.placed[i]
		if math.Abs(box.Anchor.Y-other.Anchor.Y)*zoom > tallest {
			continue
		}
		if end := clearFrom(box, other); end > other.Zoom {
			zoom = max(zoom, end)
		}
	}
	return min(math.Ceil(zoom*100)/100, MaxZoom+1)
}

// around returns positions beside a marker of the given radius: right, left, above, below, then
// the corners.
func around(box Box, radius float64) []Box {
	directions := []r2.Vec{{X: 1}, {X: -1}, {Y: -1}, {Y: 1}, {X: 1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: -1}, {X: -1, Y: 1}}
	boxes := make([]Box, len(directions))
	for i, d := range directions {
		box.Offset = rounded(r2.Vec{X: d.X * (radius + box.Width/2 + 0.5), Y: d.Y * (radius + box.Height/2 + 0.5)})
		if d.X != 0 && d.Y != 0 {
			box.Offset.X = round(d.X * box.Width / 2)
		}
		boxes[i] = box
	}
	return boxes
}

// crosses reports whether the segment from a to b runs through the box at zoom 1.
func (b Box) crosses(from, to r2.Vec) bool {
	along, start := r2.Sub(to, from), r2.Sub(from, r2.Add(b.Anchor, b.Offset))
	fromX, toX := overlap(along.X, start.X, b.Width/2)
	fromY, toY := overlap(along.Y, start.Y, b.Height/2)
	return max(0, fromX, fromY) < min(1, toX, toY)
}

// TextWidth estimates, a little high, the width of text in Helvetica or Arial.
func TextWidth(text string, size float64) float64 {
	ems := 0.0
	for _, r := range text {
		switch {
		case strings.ContainsRune("iljI.,:;'!|/ ", r):
			ems += 0.3
		case strings.ContainsRune("ftr-()", r):
			ems += 0.38
		case strings.ContainsRune("mwMW@%&", r) || r >= 0x1100:
			ems++
		case unicode.IsUpper(r):
			ems += 0.75
		default:
			ems += 0.6
		}
	}
	return math.Ceil(ems * size)
}

// Shorten cuts text to a number of characters, the last of them an ellipsis.
func Shorten(text string, limit int) string {
	if runes := []rune(text); len(runes) > limit {
		return string(runes[:limit-1]) + "…"
	}
	return text
}
