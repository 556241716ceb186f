package measure

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/netplanner/netplanner/api/v1alpha1"
)

// reading is the traffic of one part of a pair in one round of polls.
type reading struct {
	from, to, part string
	// at is in Unix seconds. total is the bytes of all rounds so far, and of some before.
	at, bps, total float64
}

const stepSeconds = 300

func (r reading) bytes() float64 { return r.bps * stepSeconds / 8 }
func (r reading) clock() string  { return time.Unix(int64(r.at), 0).UTC().Format(time.DateTime) }

func each(readings []reading, format func(reading) string) []string {
	var lines []string
	for _, r := range readings {
		lines = append(lines, format(r))
	}
	return lines
}

func lines(header string, format func(reading) string) func([]reading) string {
	return func(readings []reading) string { return header + strings.Join(each(readings, format), "\n") }
}

func promAnswer(metric string, value func(reading) float64) func([]reading) string {
	return func(readings []reading) string {
		return answer(each(readings, func(r reading) string {
			return fmt.Sprintf(`{"metric": {"__name__": %q, "src": %q, "dst": %q, "class": %q}, "values": [[%.0f, "%.0f"]]}`,
				metric, r.from, r.to, r.part, r.at, value(r))
		})...)
	}
}

func asWorkbook(readings []reading) string {
	book := excelize.NewFile()
	_ = book.SetSheetRow("Sheet1", "A1", &[]any{"Time", "From", "To", "Class", "Mbit/s"})
	for i, r := range readings {
		_ = book.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &[]any{time.Unix(int64(r.at), 0).UTC(), r.from, r.to, r.part, r.bps / 1e6})
	}
	data, _ := book.WriteToBuffer() // A fault shows as a wrong matrix.
	return data.String()
}

// format writes readings as a file.
type format struct {
	name  string
	write func([]reading) string
	// flows leave an idle series out. A counter needs a reading before the first round.
	flows, counter bool
}

var formats = []format{
	{name: "CSV", write: lines("time,from,to,class,bps\n", func(r reading) string {
		return fmt.Sprintf("%s,%s,%s,%s,%.0f", r.clock(), r.from, r.to, r.part, r.bps)
	})},
	{name: "xlsx", write: asWorkbook},
	{name: "Prometheus", write: promAnswer("traffic_bits_per_second", func(r reading) float64 { return r.bps })},
	{name: "a counter", counter: true, write: promAnswer("traffic_bytes_total", func(r reading) float64 { return r.total })},
	{name: "pmacct CSV", flows: true, write: lines("CLASS,PEER_SRC_IP,PEER_DST_IP,SAMPLING_RATE,TIMESTAMP_START,PACKETS,BYTES\n", func(r reading) string {
		return fmt.Sprintf("%s,%s,%s,100,%s,7,%.0f", r.part, r.from, r.to, r.clock(), r.bytes()/100)
	})},
	{name: "pmacct JSON", flows: true, write: lines("", func(r reading) string {
		return fmt.Sprintf(`{"event_type": "purge", "class": %q, "peer_ip_src": %q, "peer_ip_dst": %q, "stamp_inserted": %q, "bytes": %.0f}`,
			r.part, r.from, r.to, r.clock(), r.bytes())
	})},
	{name: "goflow2", flows: true, write: lines("", func(r reading) string {
		record := func(at float64) string {
			return fmt.Sprintf(`{"time_received_ns": %.0f000000000, "sampler_address": %q, "bgp_next_hop": %q, "proto": %q, "sampling_rate": 50, "bytes": %.0f}`,
				at, r.from, r.to, r.part, r.bytes()/100)
		}
		return record(r.at) + "\n" + record(r.at+100)
	})},
}

// scatter splits each pair's rates into series, shifts each by seconds, and shuffles the readings.
func scatter(rng *rand.Rand, truth map[[2]string][]float64, ends [][2]string, f format) []reading {
	var readings []reading
	// Flows belong to the interval of the clock. Polls may straddle it.
	start := float64(nine)
	if !f.flows {
		start += float64(rng.IntN(stepSeconds))
	}
	for _, pair := range ends {
		left, parts := slices.Clone(truth[pair]), 1+rng.IntN(3)
		for part := range parts {
			r := reading{from: pair[0], to: pair[1], part: fmt.Sprint("class-", part), at: start + float64(rng.IntN(70)-stepSeconds), total: 1e12}
			if f.counter {
				readings = append(readings, r)
			}
			for round := range left {
				r.bps = left[round]
				if part < parts-1 {
					r.bps = 1e6 * math.Floor(rng.Float64()*left[round]/1e6)
				}
				left[round] -= r.bps
				r.at += stepSeconds
				r.total += r.bytes()
				if r.bps > 0 || !f.flows {
					readings = append(readings, r)
				}
			}
		}
	}
	rng.Shuffle(len(readings), func(i, j int) { readings[i], readings[j] = readings[j], readings[i] })
	return readings
}

// inFiles deals the readings out to files, and repeats some in another.
func inFiles(rng *rand.Rand, readings []reading, f format) []string {
	parts := make([][]reading, 1+rng.IntN(4))
	for _, r := range readings {
		i := rng.IntN(len(parts))
		parts[i] = append(parts[i], r)
		if j := rng.IntN(2 * len(parts)); j < len(parts) && j != i {
			parts[j] = append(parts[j], r)
		}
	}
	var texts []string
	for _, part := range parts {
		if len(part) > 0 {
			texts = append(texts, f.write(part))
		}
	}
	return texts
}

func TestSplitShiftedReorderedAndDuplicatedSeriesGiveTheSameMatrix(t *testing.T) {
	ends := [][2]string{{"a", "b"}, {"b", "a"}, {"a", "berlin"}, {"Köln", "b"}}
	reducers := map[v1alpha1.Statistic]func([]float64) float64{
		v1alpha1.Peak: slices.Max[[]float64], v1alpha1.Each: slices.Max[[]float64],
		v1alpha1.Latest: func(rates []float64) float64 { return rates[len(rates)-1] },
		v1alpha1.P95: func(rates []float64) float64 {
			return slices.Sorted(slices.Values(rates))[int(math.Ceil(0.95*float64(len(rates))))-1]
		},
		v1alpha1.Mean: func(rates []float64) (mean float64) {
			for _, bps := range rates {
				mean += bps / float64(len(rates))
			}
			return mean
		},
	}
	statistics := []v1alpha1.Statistic{v1alpha1.Peak, v1alpha1.Each, v1alpha1.Latest, v1alpha1.P95, v1alpha1.Mean}
	for seed := range 6 * len(formats) * len(statistics) {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		f, statistic, rounds := formats[seed%len(formats)], statistics[seed%len(statistics)], 2+rng.IntN(22)
		truth := map[[2]string][]float64{}
		for i, pair := range ends {
			for range rounds {
				busy := i == 0 || rng.IntN(4) > 0
				truth[pair] = append(truth[pair], 1e6*float64(btoi(busy)*(1+rng.IntN(900))))
			}
		}
		m, err := collect(Settings{Statistic: statistic, Interval: stepSeconds * time.Second}, inFiles(rng, scatter(rng, truth, ends, f), f)...)
		if err != nil {
			t.Fatalf("seed %d, %s: %v", seed, f.name, err)
		}
		compare := func(what string, pairs []Pair, reduce func([]float64) float64) {
			got := map[[2]string]float64{}
			for _, p := range pairs {
				got[[2]string{m.Names[p.From], m.Names[p.To]}] = p.Rate
			}
			for _, pair := range ends {
				if want := reduce(truth[pair]); math.Abs(got[pair]-want) > 1e-9*want {
					t.Errorf("seed %d, %s, %s of %v: got %v; want %v", seed, f.name, what, pair, got[pair], want)
				}
			}
		}
		compare(string(statistic), m.Pairs, reducers[statistic])
		if statistic == v1alpha1.Each && len(m.Snapshots) != rounds {
			t.Fatalf("seed %d, %s: %d rounds give %d matrices", seed, f.name, rounds, len(m.Snapshots))
		}
		for round, snapshot := range m.Snapshots {
			compare(snapshot.Name, snapshot.Pairs, func(rates []float64) float64 { return rates[round] })
		}
	}
}
