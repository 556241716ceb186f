package rate

import (
	"errors"
	"math"
	"testing"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]float64{
		"0": 0, "1500": 1500, "128K": 128e3, "128k": 128e3, "155m": 155e6, "2.4G": 2.4e9, "8.2M": 8200000, "1T": 1e12,
		"155 Mbit/s": 155e6, "10Gbps": 10e9, "10 GBPS": 10e9, "64 kb/s": 64e3, "300bps": 300, " 5M ": 5e6, ".5G": 5e8,
		"10000000000": 1e10, "1e9": 1e9,
	} {
		if got, err := Parse(text); err != nil || got != want {
			t.Errorf("Parse(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]error{
		"": ErrSyntax, "fast": ErrSyntax, "M": ErrSyntax, "1,5G": ErrComma, "1Gi": ErrSyntax, "NaN": ErrSyntax, "Inf": ErrSyntax,
		"0x10": ErrSyntax, "1_000": ErrSyntax, "1.2.3": ErrSyntax, "10MB/s": ErrBytes, "10MBps": ErrBytes, "-1M": ErrNegative,
		"1e400": ErrTooLarge, "2000000T": ErrTooLarge,
	} {
		if _, err := Parse(text); !errors.Is(err, want) {
			t.Errorf("Parse(%q) fails with %v; want %v", text, err, want)
		}
	}
}

func TestFormat(t *testing.T) {
	for bps, want := range map[float64][2]string{
		0: {"0", "0 bit/s"}, 128e3: {"128k", "128 kbit/s"}, 2488320000: {"2.48832G", "2.49 Gbit/s"}, 999999: {"999.999k", "1 Mbit/s"},
	} {
		if got := [2]string{Format(bps), Human(bps)}; got != want {
			t.Errorf("%v is written as %q; want %q", bps, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("2.4 Gbit/s")
	f.Add("123456789012")
	f.Fuzz(func(t *testing.T, text string) {
		bps, err := Parse(text)
		if err != nil {
			return
		}
		again, err := Parse(Format(bps))
		if !(bps >= 0 && bps <= Max) || err != nil || math.Abs(again-bps) > 0.5+1e-15*bps {
			t.Errorf("%q reads as %v, and once written as %v, %v", text, bps, again, err)
		}
	})
}
