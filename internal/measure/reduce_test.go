package measure

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
	"github.com/netplanner/netplanner/internal/textfile/savedas"
)

func TestStatisticsOverTheWindow(t *testing.T) {
	// Hour h of 40 has the rate 40 - h, newest first. The other pair fell silent early.
	text := "time,from,to,mbps\n1970-01-01T01:00:00Z,b,a,7\n"
	for hour := 39; hour >= 0; hour-- {
		text += fmt.Sprintf("%s,a,b,%d\n", time.Unix(int64(hour)*3600, 0).UTC().Format(time.RFC3339), 40-hour)
	}
	for statistic, want := range map[v1alpha1.Statistic][2]float64{
		v1alpha1.Peak: {40, 3}, v1alpha1.P95: {38, 3}, v1alpha1.Mean: {20.5, 2}, v1alpha1.Latest: {1, 1},
	} {
		wantRates(t, string(statistic), megabits{"a>b": want[0], "b>a": 7}, Settings{Statistic: statistic}, text)
		m := wantRates(t, string(statistic)+" of 2h", megabits{"a>b": want[1]}, Settings{Statistic: statistic, Window: 2 * time.Hour}, text)
		if m.Summary.Samples != 3 || m.Summary.Expired != 38 {
			t.Errorf("got %+v", m.Summary)
		}
	}
}

func TestWhatAddsUp(t *testing.T) {
	const timed, untimed, flows = "time,from,to,mbps\n", "from,to,mbps\n", "PEER_SRC_IP,PEER_DST_IP,BYTES\n"
	for name, c := range map[string]struct {
		files      []string
		peak, mean float64
	}{
		"two routers of a location":   {[]string{timed + "1,a,192.0.2.2,5\n1,a,192.0.2.3,5"}, 10, 10},
		"the same in two files":       {[]string{timed + "1,a,192.0.2.2,5", timed + "1,a,192.0.2.3,5"}, 10, 10},
		"the same without times":      {[]string{untimed + "a,192.0.2.2,5\na,192.0.2.3,5"}, 10, 10},
		"classes of traffic":          {[]string{timed + "1,a,berlin,5\n1,a,berlin,3"}, 8, 8},
		"overlapping files":           {[]string{timed + "1,a,berlin,2\n2,a,berlin,6", timed + "2,a,BERLIN,6"}, 6, 4},
		"overlapping files, joined":   {[]string{timed + "1,a,berlin,2\n2,a,berlin,6\n" + timed + "2,a,berlin,6"}, 6, 4},
		"snapshots in two files":      {[]string{untimed + "a,berlin,6", untimed + "a,berlin,2"}, 6, 4},
		"snapshots in one file":       {[]string{untimed + "a,berlin,6\na,berlin,2"}, 6, 4},
		"flows":                       {[]string{"time," + flows + "5,a,berlin,250000\n5,a,berlin,250000"}, 4, 4},
		"intervals of flows, joined":  {[]string{flows + "a,berlin,750000\n" + flows + "a,berlin,250000"}, 6, 4},
		"times in a remarked heading": {[]string{"Time (local),from,to,mbps\n1,a,berlin,2\n2,a,berlin,6"}, 6, 4},
	} {
		wantRates(t, name, megabits{"a>berlin": c.peak}, Settings{Interval: time.Second}, c.files...)
		wantRates(t, name+", mean", megabits{"a>berlin": c.mean}, Settings{Interval: time.Second, Statistic: v1alpha1.Mean}, c.files...)
	}
	wantRates(t, "the last row is the latest", megabits{"a>b": 2}, Settings{Statistic: v1alpha1.Latest}, untimed+"a,b,1", untimed+"a,b,6\na,b,2")
}

func TestNothingIsDroppedSilently(t *testing.T) {
	const text = "from,to,mbps\na,b,96\na,paris,3\nrome,b,1\nb,a,NaN\nberlin,192.0.2.2,50\n"
	m := wantRates(t, "within the limit", megabits{"a>b": 96}, Settings{MaxUnknownPercent: 4}, text)
	want := []string{
		"measured traffic: Peak of 3 samples for 1 pair, from 1 file",
		"left out 1 sample without a value",
		"left out 1 sample within one location",
		`4% of the measured traffic belongs to 2 unknown locations ("paris", "rome") and is left out`,
	}
	if got := m.Summary.Notes(); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if _, err := collect(Settings{MaxUnknownPercent: 3.9}, text); err == nil || !strings.Contains(err.Error(), "above the limit of 3.9%") {
		t.Errorf("past the limit, got %v", err)
	}
}

func TestAnUnclearDateMattersOnlyWhereOrderDoes(t *testing.T) {
	m := wantRates(t, "peak", megabits{"a>b": 2}, Settings{}, "time,from,to,mbps\n01/02/2026,a,b,1\n02/01/2026,a,b,2")
	if !m.Summary.Newest.IsZero() {
		t.Errorf("a guessed date is reported: %v", m.Summary.Newest)
	}
}

func TestNamesThatDifferOnlyInCaseStayApart(t *testing.T) {
	d := newDirectory([]v1alpha1.Location{{Name: "ab"}, {Name: "AB"}})
	if i, ok := d.find("AB"); !ok || i != 1 || d.knows("Ab") {
		t.Errorf("AB is %d, %v; Ab is known: %v", i, ok, d.knows("Ab"))
	}
}

func TestLimitsSpanAllFiles(t *testing.T) {
	file := textfile.File{Name: "f", Data: []byte("from,to,mbps\na,b,1\nb,a,1\n")}
	for want, c := range map[string]*Collector{
		"f, line 3: takes the measurements past their limit of 5,000,000 samples": {rows: MaxSamples - 1},
		"f: takes the measurements past their limit of 512 MiB":                   {bytes: MaxTotalBytes - 10},
	} {
		c.names = newDirectory(locations)
		if err := c.Add(file); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v; want %s", err, want)
		}
	}
}

// BenchmarkDenseMatrix reads all 759 × 758 pairs from gzipped CSV in 16 shards.
func BenchmarkDenseMatrix(b *testing.B) {
	const n, shards = 759, 16
	sites, texts := make([]v1alpha1.Location, n), make([][]byte, shards)
	for i := range sites {
		sites[i].Name = fmt.Sprint("location-", i)
	}
	for u, from := range sites {
		for v, to := range sites {
			if u != v {
				texts[u%shards] = fmt.Appendf(texts[u%shards], "2026-03-02T09:00:00Z,%s,%s,%.3f\n", from.Name, to.Name, float64((u*7919+v*104729)%99991+1)/1000)
			}
		}
	}
	var files []textfile.File
	for _, text := range texts {
		files = append(files, textfile.File{Data: savedas.Gzip(append([]byte("time,from,to,kbps\n"), text...))})
	}
	b.ReportAllocs()
	for b.Loop() {
		c, _ := NewCollector(sites, Settings{})
		for _, file := range files {
			if err := c.Add(file); err != nil {
				b.Fatal(err)
			}
		}
		if m, err := c.Matrix(); err != nil || len(m.Pairs) != n*(n-1) {
			b.Fatal("pairs are missing:", err)
		}
	}
}
