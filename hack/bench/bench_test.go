package main

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// standInSolver answers as netplanner would. Each of two parts proves 1,900 for itself, the compact
// method finds nothing, and verify rejects the Lagrangian's design.
const standInSolver = `#!/bin/sh
case "$*" in
  verify*lagrangian*) echo overloaded; exit 3 ;;
  verify*) exit 0 ;;
  *compact*) exit 5 ;;
  "solve -f - "*) grep -q '"ospfWeight": *4' && echo '{"backbone": {"nodes": [{"name": "a"}]}, "utilization": {"percent": 120}}'; exit ;;
  *tiny*) echo '{"backbone": {"nodes": [{"name": "a"}]}, "utilization": {"percent": 91, "lowerBoundPercent": 90, "beforePercent": 150}}'; exit ;;
esac
echo '{"cost": {"total": 2000}, "lowerBound": 1600, "partBound": 1900, "split": "s", "elapsedSeconds": 1000,
  "backbone": {"nodes": [{"name": "a"}]},
  "history": [{"seconds": 1}, {"seconds": 2, "cost": 4000}, {"seconds": 7, "cost": 2000, "lowerBound": 1850}]}'
`

func benchIn(t *testing.T, folder string, args ...string) (string, error) {
	t.Helper()
	binary := filepath.Join(folder, "netplanner")
	if err := os.WriteFile(binary, []byte(standInSolver), 0o755); err != nil {
		t.Fatal(err)
	}
	b, err := parse(append([]string{"-binary", binary, "-out", folder, "-shared", folder, "-plans", "small60"}, args...))
	if err != nil {
		return "", err
	}
	var table strings.Builder
	err = b.run(t.Context(), &table)
	return table.String(), err
}

func TestTableAndPlotComeAgainFromStoredRuns(t *testing.T) {
	folder := t.TempDir()
	table, err := benchIn(t, folder)
	if err == nil || !strings.Contains(err.Error(), "lagrangian: netplanner verify rejects the design") {
		t.Errorf("error: %v", err)
	}
	for _, want := range []string{
		"| generated-small60 | branch-and-cut | 30 s | 2,000 | - | 1,600 | 25.000% | 2.0 s | 7.0 s | - |", "| FAILED |", "| compact | 30 s | no design |",
	} {
		if !strings.Contains(table, want) {
			t.Errorf("no %q in\n%s", want, table)
		}
	}
	if again, _ := benchIn(t, folder, "-stored", "-binary", "absent"); again != table {
		t.Errorf("from the stored runs:\n%s", again)
	}
	if svg, err := os.ReadFile(filepath.Join(folder, "gap.svg")); err != nil || !strings.Contains(string(svg), "compact: no gap proven") {
		t.Errorf("the plot lacks its legend: %v", err)
	}
}

func TestPartsCombineTheirBounds(t *testing.T) {
	table, err := benchIn(t, t.TempDir(), "-parts", "2")
	if err != nil || !strings.Contains(table, "| 2 | 2,000 | 1,900 | 5.263% |") {
		t.Errorf("%v\n%s", err, table)
	}
}

func TestBadArgumentsAreNamed(t *testing.T) {
	for flag, value := range map[string]string{"-plans": "nowhere", "-methods": "magic", "-parts": "0"} {
		if _, err := benchIn(t, t.TempDir(), flag, value); err == nil || !strings.HasPrefix(err.Error(), flag) {
			t.Errorf("%s %s: %v", flag, value, err)
		}
	}
}

func TestWeightsStandBesideTheirBaselines(t *testing.T) {
	folder := t.TempDir()
	networks := filepath.Join(folder, "data", "repetita")
	graph := "NODES 3\nlabel x y\na 0 0\nb 0 1\nc 1 0\n\nEDGES 4\nlabel src dest weight bw delay\n" +
		"e0 0 1 10 400 1\ne1 1 0 20 400 1\ne2 1 2 10 100 1\ne3 2 1 10 100 1\n"
	err := errors.Join(
		os.MkdirAll(networks, 0o755), os.WriteFile(filepath.Join(networks, "tiny.graph"), []byte(graph), 0o644),
		os.WriteFile(filepath.Join(networks, "tiny.demands"), []byte("DEMANDS 1\nlabel src dest bw\nd0 0 2 50\n"), 0o644),
	)
	if err != nil {
		t.Fatal(err)
	}
	table, err := benchIn(t, folder, "-plans", "weights")
	if err != nil || !strings.Contains(table, "| 150.00% | 120.00% | 91.00% | 90.00% |") {
		t.Errorf("%v\n%s", err, table)
	}
}
