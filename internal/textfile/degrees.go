package textfile

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Degrees reads a latitude, whose limit is 90, or a longitude. It has no thousands, so either mark is decimal.
func Degrees(cell string, limit float64) (*float64, error) {
	positive, negative := "E", "W"
	if limit == 90 {
		positive, negative = "N", "S"
	}
	text := strings.NewReplacer(",", ".", "°", "", "−", "-", "'", "").Replace(strings.ToUpper(cell))
	text, opposite := strings.CutSuffix(strings.TrimSuffix(text, positive), negative)
	value, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(math.Abs(value) <= limit) || opposite && value < 0 || strings.ContainsAny(cell, "'′") && cell[0] != '\'' {
		return nil, fmt.Errorf("is not decimal degrees from -%g to %g", limit, limit)
	}
	if opposite {
		value = -value
	}
	return &value, nil
}
