package measure

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/textfile"
)

// nine is 2026-03-02T09:00:00Z.
const nine = 1772442000

// answer is a Prometheus answer.
func answer(series ...string) string {
	return `{"status": "success", "data": {"resultType": "matrix", "result": [` + strings.Join(series, ",") + `]}}`
}

// polled is a series from a to berlin, with a value every step seconds from the offset on. NaN is a missed poll.
func polled(labels string, offset, step float64, values ...float64) string {
	var points []string
	for i, value := range values {
		points = append(points, fmt.Sprintf(`[%.3f, "%g"]`, nine+offset+step*float64(i), value))
	}
	return `{"metric": {"src": "a", "dst": "berlin"` + labels + `}, "values": [` + strings.Join(points, ",") + `]}`
}

// rows is a series from a to berlin as rows of time, from, to and value, one a minute.
func rows(heading string, values ...float64) string {
	text := "time,from,to," + heading + "\n"
	for i, value := range values {
		text += fmt.Sprintf("%d,a,berlin,%.0f\n", nine+60*i, value)
	}
	return text
}

// example is input with the right traffic from a to berlin, in Mbit/s, or with the reason to refuse it.
type example struct {
	files    []string
	settings Settings
	want     float64
	// says is part of a note, and refusal part of the error.
	says, refusal string
}

func check(t *testing.T, examples map[string]example) {
	t.Helper()
	for name, e := range examples {
		e.settings.Echo, e.settings.Now = textfile.Verbose, time.Unix(nine, 0).AddDate(0, 0, 30)
		m, err := collect(e.settings, e.files...)
		if err != nil || e.refusal != "" {
			if err == nil || e.refusal == "" || !strings.Contains(err.Error(), e.refusal) {
				t.Errorf("%s: got error %v; want %q", name, err, e.refusal)
			}
			continue
		}
		got := 0.0
		for _, p := range m.Pairs {
			if m.Names[p.From] == "a" && m.Names[p.To] == "berlin" {
				got = p.Rate / 1e6
			}
		}
		if notes := strings.Join(m.Summary.Notes(), "\n"); math.Abs(got-e.want) > 1e-9*e.want || !strings.Contains(notes, e.says) {
			t.Errorf("%s: got %v; want %v and a note with %q among\n%s", name, got, e.want, e.says, notes)
		}
	}
}

func files(texts ...string) []string { return texts }

func with(s Settings, statistic v1alpha1.Statistic) Settings {
	s.Statistic = statistic
	return s
}

var (
	inMbps   = Settings{Unit: "mbps"}
	byMinute = Settings{Interval: time.Minute}
)

const r1, r2 = `, "instance": "r1"`, `, "instance": "r2"`

func TestSeriesAddUpOnOneGrid(t *testing.T) {
	nan := math.NaN()
	const classes = "time,from,to,class,mbps\n60,a,berlin,voice,400\n60,a,berlin,video,400\n60,a,berlin,web,400\n"
	check(t, map[string]example{
		"equal classes":                     {files: files(classes), want: 1200, says: "series that differ in class add up"},
		"classes and their total":           {files: files(classes + "60,a,berlin,Total,1200"), want: 1200, says: "as the sum of the others"},
		"a file for each class":             {files: files("time,from,to,class,mbps\n60,a,berlin,x,4", "CLASS;To;From;Time;Mbps\ny;berlin;a;60;4"), want: 8},
		"classes without a time":            {files: files("from,to,class,mbps\na,berlin,voice,4\na,berlin,web,4"), want: 8},
		"polled seconds apart":              {files: files(answer(polled(r1, 0.1, 60, 700, 700, 700), polled(r2, 7.4, 60, 700, 700, 700))), settings: inMbps, want: 1400},
		"across the minute":                 {files: files(answer(polled(r1, 59, 60, 1, 9, 2), polled(r2, 61, 60, 1, 9, 2))), settings: with(inMbps, v1alpha1.Mean), want: 8},
		"polled once":                       {files: files(answer(polled(r1, 59, 0, 5), polled(r2, 66, 0, 5))), settings: inMbps, want: 10},
		"different steps":                   {files: files(answer(polled(r1, 0, 60, 1, 1, 8, 1, 1, 1), polled(r2, 3, 300, 5, 5))), settings: inMbps, want: 13, says: "stood in"},
		"a missed poll":                     {files: files(answer(polled(r1, 0, 60, 1, 2, 9, 1, 1), polled(r2, 0, 60, 5, 5, nan, 5, 5))), settings: inMbps, want: 14},
		"cut between two polls":             {files: files(answer(polled(r1, 0, 60, 1, 2, 1), polled(r2, 2, 60, 5, 5))), settings: with(inMbps, v1alpha1.Latest), want: 6},
		"one follows another":               {files: files(answer(polled(r1, 0, 60, 5, 5, 5), polled(r2, 180, 60, 5, 5, 5))), settings: inMbps, want: 5},
		"one follows another, out of phase": {files: files(answer(polled(r1, 7, 60, 5, 5, 5), polled(r2, 180, 60, 5, 5, 5), polled(`, "x": "y"`, 0, 60, 1, 1, 1, 1, 1, 1))), settings: inMbps, want: 6},
		"twins":                             {files: files(answer(polled(r1, 0, 60, 1, 3, 2), polled(r2, 0, 60, 1, 3, 2))), settings: inMbps, want: 6, says: "if they are copies"},
		"peaks at different times":          {files: files(answer(polled(r1, 0, 60, 9, 1, 1), polled(r2, 5, 60, 1, 9, 1))), settings: inMbps, want: 10},
		"a label that changes": {
			files: files("time,from,to,state,mbps\n0,a,berlin,ok,5\n60,a,berlin,ok,5\n120,a,berlin,busy,6\n180,a,berlin,ok,5\n240,a,berlin,busy,6"), want: 6,
		},
		"a second measure": {
			files: files("time,from,to,delay,mbps\n0,a,berlin,1.5,5\n10,a,berlin,1.7,6\n20,a,berlin,1.6,5"), want: 6, says: "ignored delay",
		},
		"a date and an hour":         {files: files("date,hour,from,to,mbps\n2026-03-02,0,a,berlin,5\n2026-03-02,1,a,berlin,6"), want: 6},
		"a date and a clock":         {files: files("Date,Uhrzeit,from,to,mbps\n2026-03-02,09:00,a,berlin,5\n2026-03-02,09:05,a,berlin,6"), want: 6},
		"a workbook's date and time": {files: files("date,time,from,to,mbps\n46083,0.5,a,berlin,5\n46084,0.5,a,berlin,6"), want: 6},
		"files that disagree":        {files: files(rows("mbps", 5), rows("mbps", 7)), want: 7, says: "give each a column"},
		"a row of units":             {files: files("from,to,traffic\n,,Mbit/s\na,berlin,1500"), want: 1500},
		"units over a matrix":        {files: files(",a,berlin\n,Gbit/s,Gbit/s\na,0,2\nberlin,1,0"), want: 2000},
		"a routing unit":             {files: files("?SNDlib\nMETA (\nunit = MBITPERSEC\n)\nDEMANDS (\n d ( a berlin ) 155 4 UNLIMITED\n)"), want: 620},
		"a forgotten unit":           {files: files("from,to,rate\na,berlin,2G\nberlin,a,16"), want: 2000, says: "line 3: a bare number"},
		"a misspelt name":            {files: files("from,to,rate\na,berln,2G"), refusal: `for "berln", did you mean "berlin"?`},
		"another format":             {files: files(`<graphml><graph/></graphml>`), refusal: "looks like GraphML"},
	})
}

func TestRowsWithoutATime(t *testing.T) {
	const named = "source\tdest\ttraffic\tname\na\tberlin\t500\tvpn\na\tberlin\t450\tinternet\na\tberlin\t300\tmobile\n"
	sum := Settings{Unit: "mbps", Repeats: v1alpha1.RepeatsSum}
	check(t, map[string]example{
		"successive":       {files: files(named), settings: inMbps, want: 500, says: "--repeats) to Sum"},
		"summed":           {files: files(named), settings: sum, want: 1250},
		"summed, if equal": {files: files("from,to,mbps\na,berlin,4\na,berlin,4", "from,to,mbps\na,berlin,4"), settings: sum, want: 12},
		"summed flows":     {files: files("from,to,bytes\na,berlin,3e9\na,berlin,3e9"), settings: Settings{Interval: time.Minute, Repeats: sum.Repeats}, want: 800},
	})
	m := wantRates(t, "each", megabits{"a>b": 3, "b>a": 2}, Settings{Statistic: v1alpha1.Each}, "from,to,mbps\na,b,1\na,b,3", "from,to,mbps\nb,a,2")
	if len(m.Snapshots) != 2 || total(m.Snapshots[0].Pairs) != 3e6 || total(m.Snapshots[1].Pairs) != 2e6 {
		t.Errorf("two files give the matrices %v", m.Snapshots)
	}
}

func TestPrometheusAnswers(t *testing.T) {
	whole := answer(polled("", 0, 60, 600, 700))
	marked := func(mark string) []string { return files(strings.Replace(whole, `"data"`, mark+`, "data"`, 1)) }
	replica := func(label, name string, offset float64) string {
		return polled(fmt.Sprintf(`, %q: %q`, label, name), offset, 60, 600, 700)
	}
	check(t, map[string]example{
		"replicas": {
			files: files(answer(replica("prometheus_replica", "0", 0), replica("prometheus_replica", "1", 23))), settings: inMbps, want: 700, says: "replicas",
		},
		"a file for each replica": {files: files(answer(replica("replica", "0", 0)), whole), settings: with(inMbps, v1alpha1.Mean), want: 650},
		"named replicas": {
			files: files(answer(replica("pod", "0", 0), replica("pod", "1", 0))), settings: Settings{Unit: "mbps", ReplicaLabels: []string{"pod"}}, want: 700,
		},
		"joined answers":  {files: files(whole + whole), settings: inMbps, want: 700},
		"a warning":       {files: marked(`"warnings": ["store eu-2 did not answer"]`), settings: inMbps, refusal: "may be partial"},
		"isPartial":       {files: marked(`"isPartial": true`), settings: inMbps, refusal: "may be partial"},
		"allowed":         {files: marked(`"isPartial": true`), settings: Settings{Unit: "mbps", AllowPartial: true}, want: 700, says: "may be partial"},
		"a whole one":     {files: marked(`"isPartial": false, "warnings": ["PromQL info: style"], "infos": ["x"]`), settings: inMbps, want: 700},
		"a further label": {files: files(answer(polled(`, "target": "b"`, 0, 60, 5))), settings: inMbps, want: 5},
		"a missing label": {files: files(whole), settings: Settings{Unit: "mbps", ToLabel: "site"}, refusal: `has no label or column "site"`},
		"a mix of formats": {
			files:    files(rows("mbps", 5), `[{"metric": {"src": "b", "site": "a"}, "value": [1, "1"]}]`),
			settings: Settings{Unit: "mbps", ToLabel: "site"}, want: 5, says: "the usual names stand in",
		},
		"a series without an end": {
			files:    files(answer(`{"metric": {"src": "a"}, "value": [1, "1"]}`, polled("", 0, 60, 100))),
			settings: Settings{Unit: "mbps", MaxUnknownPercent: 5}, want: 100, says: "unknown location (no name)",
		},
		"sliding windows": {files: files(answer(polled("", 0, 15, 3e9, 3e9, 2e9, 3e9))), settings: Settings{Unit: "bytes", Interval: time.Minute}, want: 400},
	})
}

func TestCounters(t *testing.T) {
	const octets = `, "__name__": "ifHCOutOctets"`
	counter := []float64{91e9, 94e9, 97e9, 100e9, 103e9, 106e9}
	var long []float64
	for i := range 30 {
		long = append(long, 3e9*float64(i))
	}
	raw := func(labels string, values ...float64) []string {
		return files(answer(polled(labels, 0, 60, values...)))
	}
	counts, totals := Settings{Interval: time.Minute, Counters: new(false)}, Settings{Counters: new(true)}
	check(t, map[string]example{
		"by name":              {files: raw(octets, counter...), settings: byMinute, want: 400, says: "differences"},
		"by its suffix":        {files: raw(`, "__name__": "flow_bytes_total"`, 0, 3e9), want: 400},
		"by behaviour":         {files: raw("", counter...), settings: Settings{Unit: "bytes"}, want: 400},
		"as it was scraped":    {files: raw(`, "__name__": "sent_bytes"`, counter[:3]...), settings: byMinute, want: 400},
		"from zero, for long":  {files: files(rows("bytes", long...)), settings: byMinute, want: 400},
		"across a reset":       {files: files(rows("bytes", 91e9, 94e9, 97e9, 1e9, 4e9, 7e9)), settings: with(byMinute, v1alpha1.Mean), want: 400, says: "reset"},
		"across a bad reading": {files: raw(octets, 91e9, 94e9, 97e9, 0, 103e9, 106e9), want: 400},
		"a file for each poll": {files: files(answer(polled(octets, 0, 0, 91e9)), answer(polled(octets, 60, 0, 94e9))), want: 400},
		"replicas":             {files: files(answer(polled(octets+`, "replica": "0"`, 0, 60, counter...), polled(octets+`, "replica": "1"`, 9, 60, counter...))), want: 400},
		"declared":             {files: files(rows("bytes", 1e9, 4e9)), settings: totals, want: 400},
		"in doubt":             {files: files(rows("bytes", counter...)), settings: byMinute, refusal: "--counters) to true"},
		"denied":               {files: files(rows("bytes", 3e9, 3.1e9, 3.2e9, 3.3e9)), settings: counts, want: 440},
		"as a rate":            {files: raw("", counter...), settings: Settings{Unit: "bps"}, refusal: "as a counter does"},
		"under a rate's name":  {files: files(rows("bps", long...)), refusal: "as a counter does"},
		"with no unit":         {files: raw(`, "__name__": "traffic_total"`, counter...), refusal: "a counter with no unit"},
		"that wraps often":     {files: raw(`, "__name__": "ifOutOctets"`, 4e9, 3e9, 2e9, 3.5e9, 1e9), refusal: "64-bit"},
		"too short to tell":    {files: files(rows("bytes", 91e9, 94e9)), refusal: "if the counts are running totals"},
		"rising rates":         {files: files(rows("mbps", 600, 610, 620, 630, 640, 650)), want: 650, says: "only ever rise"},
		"a ramp":               {files: raw("", 100, 200, 300, 400, 500, 600), settings: inMbps, want: 600},
		"rising counts":        {files: files(rows("bytes", 3e9, 6e9, 9e9, 12e9)), settings: byMinute, want: 1600, says: "only ever rise"},
	})
}

func TestFlowCollectors(t *testing.T) {
	const (
		pmacct  = "PEER_SRC_IP,PEER_DST_IP,PACKETS,BYTES\n"
		stamped = "PEER_SRC_IP,PEER_DST_IP,TIMESTAMP_START,TIMESTAMP_END,PACKETS,BYTES\n"
		row     = "a,berlin,9,3000000000\n"
		other   = "b,a,9,5\n"
		block   = "--START (41)--\n" + pmacct + row + "--END (41)--\n"
		idle    = "time,from,to,bytes\n0,a,berlin,3e9\n0,b,a,5\n60,b,a,4\n120,b,a,5\n180,b,a,4\n"
	)
	purge := func(fields string) string {
		return `{"event_type": "purge", "peer_ip_src": "a", "peer_ip_dst": "192.0.2.2", "packets": 9, ` + fields + "}\n"
	}
	const open, shut = `{"event_type": "purge_init", "writer_id": "p/1"}` + "\n", `{"event_type": "purge_close", "purged_entries": 1}` + "\n"
	goflow := func(second int) string {
		return fmt.Sprintf(`{"type":"SFLOW_5","time_received_ns":%d000000000,"sequence_num":%d,"sampling_rate":1000,"sampler_address":"a",`+
			`"bytes":1500000,"packets":1,"src_addr":"10.0.0.1","dst_addr":"10.0.0.2","next_hop":"192.0.2.2","bgp_next_hop":"","as_path":[1,2]}`+"\n", nine+second, second)
	}
	mean := with(byMinute, v1alpha1.Mean)
	check(t, map[string]example{
		"sampled":           {files: files("PEER_SRC_IP,PEER_DST_IP,SAMPLING_RATE,PACKETS,BYTES\na,berlin,2000,15000,15000000"), settings: byMinute, want: 4000, says: "sampling rate"},
		"several rates":     {files: files("PEER_SRC_IP,PEER_DST_IP,SAMPLING_RATE,BYTES\na,berlin,0,3e9\na,berlin,1,3e9\na,berlin,1:1000,3e6"), settings: byMinute, want: 1200},
		"a grouped rate":    {files: files("from;to;sampling;bytes\na;berlin;2.000;15.000.000"), settings: byMinute, want: 4000},
		"a bad rate":        {files: files("from,to,sampling,bytes\na,berlin,often,3"), settings: byMinute, refusal: "is not a sampling rate"},
		"records":           {files: files("time,from,to,bytes\n1,a,berlin,3e9\n12,a,berlin,3.1e9\n40,a,berlin,3.2e9\n61,a,berlin,3e9"), settings: byMinute, want: 1240},
		"equal records":     {files: files("time,from,to,bytes\n1,a,berlin,3e9\n1,a,berlin,3e9"), settings: byMinute, want: 800},
		"polls with jitter": {files: files("time,from,to,bytes\n59.9,a,berlin,3e9\n120.1,a,berlin,3e9\n179.9,a,berlin,3e9"), settings: byMinute, want: 400},
		"pmacct's times": {
			files: files(stamped + "a,berlin,2026-03-02 09:00:00.000000,0000-00-00 00:00:00.000000,9,3e9\n" +
				"a,berlin,2026-03-02 10:00:00.000000,1970-01-01 00:00:00.000000,9,3.3e9"),
			settings: byMinute, want: 440, says: "taken as UTC",
		},
		"a long flow":      {files: files(stamped + "a,berlin,2026-03-02 09:00:00,2026-03-02 09:10:00,9,30e9"), settings: byMinute, want: 400, says: "spread"},
		"an unlisted time": {files: files("when,from,to,bytes\n2026-03-02 09:00,a,berlin,3e9\n2026-03-02 09:01,a,berlin,3e9"), settings: byMinute, want: 400, says: "holds times"},
		"Akvorado": {
			files: files("TimeReceived,SamplingRate,ExporterAddress,ExporterName,NextHop,Bytes,Packets\n" +
				"2026-03-02 09:00:01,1000,::ffff:10.9.9.9,a,::ffff:192.0.2.2,3e6,9\n2026-03-02 09:00:31,1000,::ffff:10.9.9.9,a,::ffff:192.0.2.3,3e6,9"),
			settings: byMinute, want: 800,
		},
		"goflow2":     {files: files(goflow(1) + goflow(30) + goflow(70)), settings: byMinute, want: 400},
		"in an array": {files: files("[" + goflow(1) + "," + goflow(30) + "]"), settings: byMinute, want: 400},
		"cut off":     {files: files(goflow(1) + goflow(30)[:40]), settings: byMinute, refusal: "line 2: the JSON ends too early"},
		"pmacct's JSON": {
			files:    files(purge(`"stamp_inserted": "2026-03-02 09:00:00", "bytes": 3000000000`) + purge(`"stamp_inserted": "2026-03-02 09:01:00", "bytes": 4500000000`)),
			settings: byMinute, want: 600,
		},
		"JSON markers":       {files: files(open + purge(`"bytes": 3000000000`) + shut + open + shut), settings: mean, want: 200},
		"markers":            {files: files(block + block), settings: byMinute, want: 400},
		"an empty interval":  {files: files("--START (41)--\n" + pmacct + "--END (41)--\n" + block), settings: mean, want: 200},
		"appended":           {files: files(pmacct + strings.Repeat(row+other, 12)), settings: mean, want: 400, says: "appends"},
		"a file each router": {files: files(pmacct+"a,192.0.2.2,9,3e9", pmacct+"a,192.0.2.2,9,6e9", pmacct+"a,192.0.2.3,9,3e9", pmacct+"a,192.0.2.3,9,3e9"), settings: byMinute, want: 1200},
		"the same, for Each": {files: files(pmacct+"a,192.0.2.2,9,3e9", pmacct+"a,192.0.2.3,9,3e9"), settings: with(byMinute, v1alpha1.Each), want: 800},
		"idle, mean":         {files: files(idle), settings: mean, want: 100, says: "as zero"},
		"idle, latest":       {files: files(idle), settings: with(byMinute, v1alpha1.Latest), want: 0},
		"idle, P95":          {files: files(pmacct + row + strings.Repeat(other, 20)), settings: with(byMinute, v1alpha1.P95), want: 0},
		"idle in a file":     {files: files(pmacct+row+other, pmacct+other), settings: mean, want: 200},
		"all zero":           {files: files(pmacct + "a,berlin,9000000,0"), settings: byMinute, want: 0, says: "is zero for all pairs"},
	})
}

func TestTheFutureExpiresNothing(t *testing.T) {
	const text = "time,from,to,mbps\n2026-03-02T09:00:00Z,a,berlin,2400\n2026-03-02T09:05:00Z,a,berlin,2300\n2062-03-02T09:10:00Z,a,berlin,10\n"
	week := Settings{Window: 7 * 24 * time.Hour}
	check(t, map[string]example{
		"window":              {files: files(text), settings: week, want: 2400, says: "future, up to 2062"},
		"latest":              {files: files(text), settings: Settings{Statistic: v1alpha1.Latest}, want: 2300},
		"far ahead, yet past": {files: files(strings.NewReplacer("2026", "2005", "2062", "2025").Replace(text)), settings: week, refusal: "correct that date"},
		"a forecast":          {files: files(strings.ReplaceAll(text, "2026", "2030")), settings: week, want: 2400},
	})
	m, err := collect(Settings{Now: time.Unix(nine+600, 0)}, text)
	if err != nil || m.Summary.Newest.Unix() != nine+300 || m.Summary.Step != 5*time.Minute {
		t.Errorf("got %+v, %v", m, err)
	}
}
