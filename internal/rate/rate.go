// Package rate reads and writes bit rates such as 155M and 2.4 Gbit/s.
package rate

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Max is the largest rate accepted, in bits per second. It keeps all sums finite.
const Max = 1e18

// The reasons to refuse a rate. None repeats the text, which the caller may not be free to show.
var (
	ErrSyntax   = errors.New("is not a rate; write bits per second as in 128K, 2.4G or 155 Mbit/s")
	ErrBytes    = errors.New("looks like bytes; write bits per second as in 800M or 800 Mbit/s")
	ErrComma    = errors.New("has a comma; write no thousands separator, and a point before a fraction, as in 1500M or 1.5G")
	ErrNegative = errors.New("is negative")
	ErrTooLarge = errors.New("is above the largest rate, 1000000T")
)

const prefixes = "kmgt"

// Parse returns the bits per second of a number with an optional decimal prefix and unit.
func Parse(text string) (float64, error) {
	number, unit := Split(strings.TrimSpace(text))
	if strings.Contains(number, ",") {
		return 0, ErrComma
	}
	exponent, err := Exponent(unit)
	if err != nil {
		return 0, err
	}
	return Scale(number, exponent)
}

// Split parts a rate into its number and what follows the number's last digit.
func Split(text string) (number, unit string) {
	end := len(text)
	for end > 0 && text[end-1] != '.' && (text[end-1] < '0' || text[end-1] > '9') {
		end--
	}
	return text[:end], strings.TrimSpace(text[end:])
}

// Exponent returns the power of ten that turns a unit, such as M or Gbit/s, into bits per second.
func Exponent(unit string) (int, error) {
	exponent := 0
	if unit != "" {
		if i := strings.IndexByte(prefixes, unit[0]|0x20); i >= 0 {
			exponent, unit = 3*(i+1), unit[1:]
		}
	}
	switch unit {
	case "B", "Bps", "B/s", "B/S":
		return 0, ErrBytes
	}
	switch strings.ToLower(unit) {
	case "", "bps", "bit/s", "b/s", "bit", "bits/s", "bit/sec", "bits/sec", "b":
		return exponent, nil
	}
	return 0, ErrSyntax
}

// Scale returns number·10^exponent as a rate. It rounds once, so 8.2M is exactly 8200000.
func Scale(number string, exponent int) (float64, error) {
	if strings.ContainsAny(number, "xX_") {
		return 0, ErrSyntax
	}
	if exponent != 0 && !strings.ContainsAny(number, "eE") {
		number, exponent = number+"e"+strconv.Itoa(exponent), 0
	}
	value, err := strconv.ParseFloat(number, 64)
	value *= math.Pow10(exponent)
	switch {
	case value < 0:
		return 0, ErrNegative
	case value > Max:
		return 0, ErrTooLarge
	case err != nil || math.IsNaN(value):
		return 0, ErrSyntax
	}
	return math.Abs(value), nil
}

// Format writes a rate as a plan would, such as 155M or 2.4G, without losing a whole bit.
func Format(bps float64) string {
	value, prefix := reduce(math.Round(bps))
	return strconv.FormatFloat(value, 'f', -1, 64) + prefix
}

// Human writes a rate to about three digits, such as 7.71 Gbit/s.
func Human(bps float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(bps, 'e', 2, 64), 64)
	value, prefix := reduce(rounded)
	return strconv.FormatFloat(value, 'f', -1, 64) + " " + prefix + "bit/s"
}

func reduce(bps float64) (float64, string) {
	for i, prefix := range []string{"T", "G", "M", "k"} {
		if unit := math.Pow10(12 - 3*i); bps >= unit {
			return bps / unit, prefix
		}
	}
	return bps, ""
}
