package measure

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/internal/textfile/savedas"
)

var locations = []v1alpha1.Location{
	{Name: "Köln", Aliases: []string{"192.0.2.1"}},
	{Name: "berlin", Aliases: []string{"192.0.2.2", "192.0.2.3"}},
	{Name: "São Paulo", Aliases: []string{"2001:DB8:0::1"}},
	{Name: "a"}, {Name: "b"},
}

// collect reads files named f1, f2 and so on.
func collect(settings Settings, files ...string) (*Matrix, error) {
	c, err := NewCollector(locations, settings)
	if err != nil {
		return nil, err
	}
	for i, text := range files {
		if err := c.Add(textfile.File{Name: fmt.Sprint("f", i+1), Data: []byte(text)}); err != nil {
			return nil, err
		}
	}
	return c.Matrix()
}

// megabits maps "from>to" to Mbit/s.
type megabits map[string]float64

func wantRates(t *testing.T, what string, want megabits, settings Settings, files ...string) *Matrix {
	t.Helper()
	m, err := collect(settings, files...)
	if err != nil {
		t.Errorf("%s: %v", what, err)
		return &Matrix{}
	}
	got := megabits{}
	for _, p := range m.Pairs {
		got[m.Names[p.From]+">"+m.Names[p.To]] = p.Rate / 1e6
	}
	if !maps.Equal(got, want) {
		t.Errorf("%s: got %v; want %v", what, got, want)
	}
	return m
}

// samples returns the same traffic in every format.
func samples(t testing.TB) map[string]string {
	paths, _ := filepath.Glob("testdata/*")
	texts := map[string]string{}
	for _, path := range paths {
		if data, err := os.ReadFile(path); err == nil {
			texts[filepath.Base(path)] = string(data)
		}
	}
	if len(texts) < 7 {
		t.Fatalf("found only %d samples", len(texts))
	}
	return texts
}

func TestEveryFormatAsPeopleSaveIt(t *testing.T) {
	want := megabits{"Köln>berlin": 1250.5, "berlin>São Paulo": 40.5, "São Paulo>Köln": 300}
	for name, text := range samples(t) {
		layouts := map[string]string{}
		if strings.HasSuffix(name, ".csv") {
			layouts = savedas.Tables(text)
		}
		layouts["plain"] = text
		for layout, text := range layouts {
			for encoding, data := range savedas.Files(text) {
				wantRates(t, name+", "+layout+", "+encoding, want, Settings{Interval: 5 * time.Minute, Echo: textfile.Verbose}, string(data))
			}
		}
	}
}

func TestSpellingsOfOneRate(t *testing.T) {
	const series = `{"metric": {"in": "a", "out": "b"}, "value": [1, "20"]}`
	labelled := Settings{FromLabel: "in", ToLabel: "out", Unit: "mbps"}
	for text, settings := range map[string]Settings{
		"from,to,rate\na,b,20M":                                {},
		"from,to,rate\na,b,20000000":                           {},
		"from,to,rate\na,b,20":                                 {Unit: "mbps"},
		"from,to,kbps\na,b,20000":                              {Unit: "gbps"},
		"from,to,rate,unit\na,b,20,Mbit/s":                     {},
		"Source;Destination;Rate (Gbit/s)\nA;B;0,02":           {},
		"src|dst|bytes|bps\na|b|7|2e7":                         {},
		"from to mbps\na   b  20":                              {},
		"# from,to,rate\na,b,20 Mbit/s\nTotal,,20M":            {},
		"date,time,from,target,mbps\n2026-01-02,10:00,a,b,20":  {},
		"from,to,value\na,b,2500000":                           {Unit: "bytesPerSecond"},
		"in,out,mbps\na,b,20":                                  labelled,
		"[" + series + "]":                                     labelled,
		`{"resultType": "vector", "result": [` + series + "]}": labelled,
		",a,b\na,-,20M\nb,0,x":                                 {},
		"no,site,b,a,Total\n1,a,20,,20\n2,b,,,\n,Total,20,,20": {Unit: "mbps"},
	} {
		wantRates(t, text, megabits{"a>b": 20}, settings, text)
	}
}

func TestErrorsNameThePlaceAndTheRemedy(t *testing.T) {
	prometheus := func(labels, value string) string {
		return `{"data": {"result": [` + "\n" + `{"metric": {` + labels + `}, "value": [1, "` + value + `"]}]}}`
	}
	for text, want := range map[string]string{
		"from,to,value\na,b,20":                 `f1, line 2, column 3: "20" has no unit; write one, as in 20M, or set spec.traffic.measurements.unit (or --traffic-unit)`,
		"from,to,rate\n\na,b,20.5":              `line 3, column 3: "20.5" has no unit`,
		",a,b\na,0,20\nb,5,0":                   `line 2, column 3: "20" has no unit`,
		",a,b,berlin\na,0,20M":                  `line 2: has only 3 of the header's 4 cells`,
		"PEER_SRC_IP,PEER_DST_IP,BYTES\na,b,20": "no interval; set spec.traffic.measurements.interval",
		"from;to;mbps\na;b;1.234":               "set spec.traffic.measurements.decimalSeparator",
		"from,to,mbps\na,b,1,5":                 "line 2: has 4 cells",
		"from,to,mbps\na,b,-1":                  "is negative",
		"from,to,rate\na,b,5MB/s":               "looks like bytes",
		"from,to,mbps\na,,1":                    "line 2, column 2: the location is missing",
		"from,to,packets\na,b,1":                "line 1: is not traffic: the header has no rate column",
		"from,to,in_mbps,out_mbps\na,b,1,2":     "columns 3 and 4 may both hold the traffic",
		"from,to,to,mbps\na,b,a,1":              "a later column has the same name",
		"from,to,mbps\n":                        "hold no samples",
		"a,b,20M\n":                             "f1, line 1: is not traffic",

		"time,from,to,mbps\nsoon,a,b,1":       `line 2, column 1: "soon" is not a date`,
		"time,from,to,mbps\n01/02/2026,a,b,1": "set spec.traffic.measurements.dateOrder",

		prometheus(`"src": "a", "dst": "b"`, "5"):                            `line 2: "5" has no unit`,
		prometheus(`"x": "a", "y": "b"`, "5"):                                "set spec.traffic.measurements.fromLabel",
		prometheus(`"__name__": "bytes_total", "src": "a", "dst": "b"`, "5"): "are a counter",
		prometheus(`"src": "a", "dst": "b"`, "5M")[:40]:                      "ends too early",
		`{"status": "error", "error": "timeout"}`:                            `the query failed: "timeout"`,
		`{"data": {"resultType": "scalar", "result": [1, "2"]}}`:             "the query gave one value",
		`{"kind": "Pod"}`:          "not a Prometheus answer",
		strings.Repeat("<a>", 200): "nested too deeply",
		"<html></html>":            "not an SNDlib matrix",
		"<network>\n<demands><demand><source>a</source></demand>":              "line 2: a demand needs",
		"?SNDlib\nDEMANDS (\n d ( a b ) 1 5 UNLIMITED\n)":                      `line 3: "5" has no unit`,
		"?SNDlib\nMETA (\nunit = MBITPERSEC\n)\nDEMANDS (\n d ( a b ) 1 5 9\n": "without a whole DEMANDS section",
	} {
		_, err := collect(Settings{Window: time.Hour, Echo: textfile.Verbose}, text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v; want one with %q", text, err, want)
		}
	}
}

func TestDiscreetMessagesRepeatNothing(t *testing.T) {
	// Whoever writes the plan chooses the labels and the locations.
	for _, limit := range []float64{0, 100} {
		settings := Settings{FromLabel: "user", ToLabel: "password", Unit: "bps", MaxUnknownPercent: limit}
		for _, text := range []string{
			"hunter2", "password=hunter2", `{"hunter2": hunter2}`, `{"error": "hunter2"}`, `[{"metric": {"hunter2": "x"}}]`,
			`[{"metric": {"user": "a", "password": "hunter2"}, "value": [1, "hunter2"]}]`, "<hunter2></x>",
			"user,password\na,hunter2", "user,password,value\na,hunter2,1", "user,password,value\na,b,hunter2",
			"id,a,b\nhunter2,1,2", "id,a,b\na,0,hunter2", "time,user,password,value\nhunter2,a,b,1",
		} {
			m, err := collect(settings, text)
			said := fmt.Sprint(err)
			if err == nil {
				said = fmt.Sprint(m.Summary, m.Summary.Notes())
			}
			if strings.Contains(said, "hunter") {
				t.Errorf("%q leaks: %s", text, said)
			}
		}
	}
}

func FuzzFiles(f *testing.F) {
	for _, text := range samples(f) {
		f.Add(text)
	}
	f.Add("Date;Time;SRC;DST;Rate;Unit\n1/2/26;2:30 pm;a;b;\"1.234,5\";kbps\n")
	f.Fuzz(func(t *testing.T, text string) {
		m, err := collect(Settings{Interval: time.Minute, Window: time.Hour, MaxUnknownPercent: 100}, text)
		if err != nil {
			return
		}
		data, _ := m.MarshalBinary()
		var again Matrix
		if err := again.UnmarshalBinary(data); err != nil || DriftPercent(m, &again) != 0 {
			t.Errorf("the matrix %v does not survive storing: %v", m.Pairs, err)
		}
	})
}
