package result

import (
	"math"
	"strconv"
)

// RoughGap writes a gap in percent to two digits, rounded up so that it never claims more than is proven.
func RoughGap(percent float64) string {
	switch {
	case math.IsInf(percent, 0) || math.IsNaN(percent):
		return "unknown"
	case percent <= 0:
		return "0%"
	}
	const noise = 1e-9
	decimals := min(max(1-math.Floor(math.Log10(percent)), 0), 2)
	scale := math.Pow(10, decimals)
	return strconv.FormatFloat(max(1, math.Ceil(percent*scale-noise))/scale, 'f', -1, 64) + "%"
}

// RoughLoss writes lost traffic in percent. Only no loss at all reads as 0%, and only all of it as 100%.
func RoughLoss(percent float64) string {
	const noise = 1e-6
	switch {
	case percent <= 0:
		return "0%"
	case percent < 0.1:
		return "<0.1%"
	case percent < 10:
		return strconv.FormatFloat(round(percent, 1), 'f', -1, 64) + "%"
	case percent < 100-noise:
		return strconv.FormatFloat(min(99, math.Round(percent)), 'f', 0, 64) + "%"
	}
	return "100%"
}
