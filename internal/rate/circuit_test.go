package rate

import "testing"

func TestOfCircuit(t *testing.T) {
	for text, want := range map[string]Circuit{
		"Lit Fibre (10 Gbps)": {1e10, 1, false},
		"45 Mbps DS-3":        {45e6, 1, false},
		"100GE":               {1e11, 1, false},
		"10 GbE":              {1e10, 1, false},
		"2x10Gb/s":            {1e10, 2, false},
		"10GEx4":              {1e10, 4, false},
		"8*GbE":               {1e9, 8, false},
		"STM-64x2":            {9953.28e6, 2, false},
		"OC192/STM64":         {9953.28e6, 1, false},
		"E1":                  {2.048e6, 1, false},
		"< 2.5 Gbps":          {2.5e9, 1, true},
		"10-34 Mb/s":          {1e7, 1, true},
		"300M-1Gb/s":          {3e8, 1, true},
	} {
		if got, ok := OfCircuit(text); !ok || got != want {
			t.Errorf("%q gives %+v, want %+v", text, got, want)
		}
	}
	for _, text := range []string{"", "Green Link", "SeaMeWe-3", "Completion 2007-2008", "12 km", "1Q 2003", "0G", "2,5 Gbps", "0x10G"} {
		if got, ok := OfCircuit(text); ok {
			t.Errorf("%q gives %+v", text, got)
		}
	}
}
