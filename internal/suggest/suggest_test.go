package suggest

import (
	"slices"
	"testing"
)

func TestNearest(t *testing.T) {
	padded := "MANCHESTER "
	names := slices.Values([]string{"Manchester", "Winchester", "Köln", "York", "a", "10G", "100G"})
	for name, want := range map[string]string{
		"Manchster": "Manchester", padded: "Manchester", "koln": "Köln", "Koeln": "Köln", "Yrok": "York",
		"100g": "100G", "A": "a", "b": "", "Hull": "", "": "",
	} {
		if got := Nearest(name, names); got != want {
			t.Errorf("Nearest(%q) = %q; want %q", name, got, want)
		}
	}
}
