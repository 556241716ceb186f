package cli

import (
	"context"
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/netplanner/netplanner/internal/compare"
)

func compareBriefly(t *testing.T, args ...string) outcome {
	return on(t, "compare --threads=1 --work-limit=40", []string{"-f", samplePath("small")}, args...)
}

func TestCompareSetsChoicesSideBySide(t *testing.T) {
	page := filepath.Join(t.TempDir(), "choices.html")
	o := compareBriefly(t, "--vary", "growth=400", "--vary", "in=kiel", "--vary", "growth=1000000", "-o", "json", "--report", page).expect(t, 0)
	var c compare.Comparison
	if err := json.Unmarshal([]byte(o.stdout), &c); err != nil || len(c.Choices) != 4 {
		t.Fatalf("%v\n%s", err, o.stdout)
	}
	plan, grown, kiel, flooded := c.Choices[0], c.Choices[1], c.Choices[2], c.Choices[3]
	if d := grown.Difference; d.Verdict != compare.Dearer || d.AtLeast != grown.LowerBound-plan.Cost {
		t.Errorf("five times the traffic differs by %+v", d)
	}
	if nodes := kiel.Result.Backbone.Nodes; nodes[len(nodes)-1].Name != "kiel" || kiel.WorstLoss.LostTrafficPercent == 0 {
		t.Errorf("with kiel forced in, the backbone is %v and the worst loss %+v", nodes, kiel.WorstLoss)
	}
	if flooded.Outcome != compare.Infeasible || len(flooded.Causes) == 0 {
		t.Errorf("ten thousand times the traffic gives %+v", flooded)
	}
	fileAt(t, page).expect(t, 0, "<!DOCTYPE html>", "kiel in the backbone", "proven dearer", "proven infeasible")
}

func TestCompareWritesATableAndAChart(t *testing.T) {
	chart := filepath.Join(t.TempDir(), "choices.svg")
	netplanner(t.Context(), sampleText(t, "small"), "compare", "-f", "-", "--threads=1", "--work-limit=10", "--vary", "out=munich", "--report", chart).
		expect(t, 0, "WORST FAILURE LOSES", "as planned", "munich out of the backbone")
	if svg := fileAt(t, chart).stdout; !strings.HasPrefix(svg, "<svg xmlns") {
		t.Errorf("the chart starts with %.40q", svg)
	}
}

func TestCompareRefusesBeforeItSolves(t *testing.T) {
	for want, args := range map[string][]string{
		"name at least one choice": nil,
		`no location "bonn"`:       {"--vary", "growth=10", "--vary", "in=bonn"},
		"print the report":         {"--vary", "growth=10", "--report", "choices.pdf"},
	} {
		if o := compareBriefly(t, args...).expect(t, ExitInvalid, want); strings.Contains(o.stderr, "choice 1 of") {
			t.Errorf("%v: it solved first:\n%s", args, o.stderr)
		}
	}
	plan := saved(t, sampleText(t, "small"))
	on(t, "compare --vary growth=10 -f", []string{plan, "--report", plan}).expect(t, ExitInvalid, "would overwrite an input")
}

// interrupter cancels a command once it writes some text.
type interrupter struct {
	at     string
	cancel context.CancelFunc
}

func (i interrupter) Write(text []byte) (int, error) {
	if strings.Contains(string(text), i.at) {
		i.cancel()
	}
	return len(text), nil
}

func TestCompareKeepsWhatItHasOnASignal(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var stdout strings.Builder
	args := []string{"netplanner", "compare", "--threads=1", "--work-limit=10", "-f", samplePath("small"), "--vary", "growth=10", "--vary", "growth=20"}
	code := run(ctx, args, nil, &stdout, interrupter{"choice 2 of 3", cancel})
	outcome{code: code, stdout: stdout.String()}.expect(t, 0, "as planned", "cut off", "interrupted before its turn")
}
