package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/internal/result"
)

// solvedSample returns the arguments that name a sample and a result for it, changed by edit.
func solvedSample(t *testing.T, name string, edit func(*result.Result)) []string {
	t.Helper()
	r, err := result.Parse([]byte(solveBriefly(t, "", "-f", samplePath(name), "-o", "json").expect(t, 0).stdout))
	if err != nil {
		t.Fatal(err)
	}
	edit(r)
	data, err := json.Marshal(r)
	if err != nil {
		t.Fatal(err)
	}
	return []string{"-f", samplePath(name), "--result", saved(t, string(data))}
}

func asSolved(*result.Result) {}

// on runs a command, given as words parted by spaces, with further arguments.
func on(t *testing.T, command string, design []string, args ...string) outcome {
	return netplanner(t.Context(), "", append(append(strings.Fields(command), design...), args...)...)
}

// fileAt lets a file's content be checked like a command's output.
func fileAt(t *testing.T, path string) outcome {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return outcome{stdout: string(data)}
}

func TestReportFiles(t *testing.T) {
	design, folder := solvedSample(t, "small", asSolved), filepath.Join(t.TempDir(), "new")
	page, poster := filepath.Join(folder, "report.html"), filepath.Join(folder, "map.SVG")
	on(t, "report", design, "--out", page, "--previous", design[3]).expect(t, 0)
	fileAt(t, page).expect(t, 0, "<!DOCTYPE html>", "It is proven", "no changes", "Cost and bound over time")
	solveBriefly(t, "", "-f", samplePath("small"), "--report", poster).expect(t, 0)
	if svg := fileAt(t, poster).stdout; !strings.HasPrefix(svg, "<svg xmlns") {
		t.Errorf("the map starts with %.40q", svg)
	}
	on(t, "report --out -", solvedSample(t, "brownfield", asSolved)).expect(t, 0, "Changes to the installed network", "(installed)")
}

func TestReportTrustsOnlyTheDesign(t *testing.T) {
	cheaper := solvedSample(t, "small", func(r *result.Result) { r.Cost.Total /= 2 })
	on(t, "report --out -", cheaper).expect(t, ExitInvalid, "This design is not valid", "states a cost of", "no lower bound")
	otherTraffic := solvedSample(t, "small", func(r *result.Result) { r.Backbone.Links[0].Load *= 2 })
	on(t, "report --out -", otherTraffic).expect(t, 0, "solved for other traffic", "no lower bound")
	orphan := solvedSample(t, "small", func(r *result.Result) { r.Access[0].Parent = r.Access[0].Name })
	if o := on(t, "report --out -", orphan).expect(t, ExitInvalid, "the design is invalid"); o.stdout != "" {
		t.Error("a malformed design was drawn")
	}
}

func TestReportRefusals(t *testing.T) {
	design := solvedSample(t, "small", asSolved)
	on(t, "report", nil).expect(t, ExitInvalid, "give either -f FILE")
	on(t, "report --out -", design[:2]).expect(t, ExitInvalid, "--result")
	on(t, "report", design, "--out", filepath.Join(t.TempDir(), "report.pdf")).expect(t, ExitInvalid, "print the report")
	on(t, "report", design, "--out", design[3]).expect(t, ExitInvalid, "would overwrite an input")
}

func TestExportFormats(t *testing.T) {
	design := solvedSample(t, "small", asSolved)
	for format, part := range map[string]string{
		"bom": "Router,Backbone", "links": "ospfWeight", "geojson": "FeatureCollection", "interfaces": "router,neighbor,interface",
		"frr": "ip ospf cost", "bird": "type ptp; cost", "junos": " metric ", "iosxr": "router ospf 1",
	} {
		on(t, "export "+format, design).expect(t, 0, part)
	}
	on(t, "export eigrp", design).expect(t, ExitInvalid, "bom, links, geojson")
	on(t, "export frr --router nowhere", design).expect(t, ExitInvalid, `no backbone router at "nowhere"`)

	invalid := solvedSample(t, "small", func(r *result.Result) { r.Backbone.Links[0].OSPFWeight = 0 })
	if o := on(t, "export frr", invalid).expect(t, ExitInvalid, "the design is invalid"); o.stdout != "" {
		t.Errorf("an invalid design was exported:\n%s", o.stdout)
	}
}

func TestExportToAFolder(t *testing.T) {
	design, folder := solvedSample(t, "small", asSolved), t.TempDir()
	rows := strings.Split(on(t, "export interfaces", design).expect(t, 0).stdout, "\n")
	first := strings.Split(rows[1], ",")
	partial := saved(t, rows[0]+"\n"+first[0]+","+first[1]+",eth7\n")
	on(t, "export bird", design, "--interfaces", partial, "--out", folder).expect(t, 0, "names no interface from")
	written := filepath.Join(folder, first[0]+".conf")
	fileAt(t, written).expect(t, 0, `interface "eth7"`)

	outside := saved(t, "untouched")
	if err := os.Remove(written); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(outside, written); err != nil {
		t.Fatal(err)
	}
	on(t, "export bird", design, "--out", folder).expect(t, ExitFailure)
	fileAt(t, outside).expect(t, 0, "untouched")
}
