package cli

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/netplanner/netplanner/internal/inspect"
)

const inspectedPlan = `apiVersion: netplanner.dev/v1alpha1
kind: NetworkPlan
metadata: {name: pair}
spec:
  locations:
    - {name: Manchester, latitude: 53.5, longitude: -2.2, levels: [Backbone], aliases: [192.0.2.1]}
    - {name: "=Leeds", latitude: 53.8, longitude: -1.5, levels: [Backbone], aliases: [192.0.2.2]}
  exits: [{name: internet, locations: [Manchester]}]
  demands: [{from: internet, to: Manchester, rate: 1G}]
  backbone: {survivability: Connected}
  hardware:
    routers: [{name: core, cost: 28000}]
    linkTypes: [{name: t, capacity: 10G}]
`

func TestInspectSaysWhatWasUnderstood(t *testing.T) {
	flows := saved(t, "CLASS,PEER_SRC_IP,PEER_DST_IP,SAMPLING_RATE,TIMESTAMP_START,PACKETS,BYTES\n"+
		"web,192.0.2.1,192.0.2.2,2000,2026-03-02 09:01:00,9,15000000\nweb,192.0.2.1,192.0.2.2,2000,2026-03-02 09:00:00,9,7500000\n")
	command := func(name string, more ...string) outcome {
		return netplanner(t.Context(), inspectedPlan, append([]string{name, "-f", "-", "--traffic", flows, "--traffic-interval=1m"}, more...)...)
	}
	command("inspect").expect(t, 0, "5 Gbit/s in all", "1m0s", "BYTES as traffic", "Series by  CLASS", "Ignored    PACKETS", "multiplied 2 samples")
	var report inspect.Report
	if err := json.Unmarshal([]byte(command("inspect", "-o", "json").expect(t, 0).stdout), &report); err != nil {
		t.Fatal(err)
	}
	if report.Traffic.BusiestPairs[0] != (inspect.Pair{From: "Manchester", To: "=Leeds", Rate: 4e9}) || report.Locations[0].In != 1e9 {
		t.Errorf("got %+v", report)
	}
	command("solve", "--threads=1", "--work-limit=10", "-o", "json").expect(t, 0, `"multiplied 2 samples`)

	const matrices = `time,from,to,bps
2026-03-02T09:00:00Z,Manchester,'=Leeds,2000000000
2026-03-02T09:00:00Z,internet,Manchester,1000000000
2026-03-02T09:01:00Z,Manchester,'=Leeds,4000000000
2026-03-02T09:01:00Z,internet,Manchester,1000000000
`
	if got := command("inspect", "--statistic=Each", "-o", "csv").expect(t, 0).stdout; got != matrices {
		t.Errorf("got\n%s", got)
	}
}

func TestTheWrittenMatrixReadsBack(t *testing.T) {
	write := func(more ...string) string {
		return netplanner(t.Context(), "", append([]string{"inspect", "-f", samplePath("small"), "-o", "csv"}, more...)...).expect(t, 0).stdout
	}
	if first := write(); strings.Count(first, "\n") < 10 || write("--traffic", saved(t, first)) != first {
		t.Errorf("reading it back changes\n%s", first)
	}
}

func TestErrorsNameTheLikelyMistake(t *testing.T) {
	edited := func(old, with string) string { return strings.Replace(inspectedPlan, old, with, 1) }
	for text, want := range map[string]string{
		edited("28000", "28,000"):                       "a comma in a number",
		edited("28000", "1,000,000"):                    "line 12 has a comma in a number",
		edited("10G", "2,5G"):                           "a comma in a number",
		edited("10G", `"1,500M"`):                       "has a comma",
		edited("to: Manchester", "to: Manchster"):       `did you mean "Manchester"?`,
		edited("survivability", "survivebility"):        `did you mean "survivability"?`, //nolint:misspell // The typo is the input.
		"name,lat,lon\na,1,2\n":                         "looks like a list of sites",
		`<?xml version="1.0"?><graphml></graphml>`:      "looks like GraphML",
		`{"status": "success", "resultType": "matrix"}`: "looks like measured traffic",
	} {
		netplanner(t.Context(), text, "inspect", "-f", "-").expect(t, ExitInvalid, want)
	}
	netplanner(t.Context(), inspectedPlan, "init", "-").expect(t, ExitInvalid, "looks like a NetworkPlan")
}

func TestOneWorkbookHoldsSitesAndLinks(t *testing.T) {
	book := excelize.NewFile()
	for sheet, rows := range map[string][][]any{
		"Sites": {{"Town", "Lat", "Lon", "out", "in"}, {nil, nil, nil, "Gbit/s", "Gbit/s"}, {"a", 50.125, 8, 1, 1}, {"b", 51, 9, 1.125, 1}, {"c", 52, 8, 1, 1}},
		"Links": {{"From", "To", "Capacity"}, {"a", "b", "10G"}, {"b", "c", "10G"}, {"c", "a", "10G"}},
	} {
		_, err := book.NewSheet(sheet)
		for i := 0; i < len(rows) && err == nil; i++ {
			err = book.SetSheetRow(sheet, "A"+string(rune('1'+i)), &rows[i])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	path := saved(t, data.String())
	made := netplanner(t.Context(), "", "init", path, "--links", path).expect(t, 0, "out: 1.125G", "latitude: 50.125", "installed:")
	netplanner(t.Context(), made.stdout, "verify", "-f", "-").expect(t, 0)
}
