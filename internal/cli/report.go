package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/api/v1alpha1"
	"github.com/netplanner/netplanner/internal/export"
	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/report"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
)

func newReportCommand() *cobra.Command {
	var (
		design        designFlags
		out, previous string
	)
	cmd := &cobra.Command{
		Use:   "report (-f FILE... --result RESULT | NAME) [--out report.html]",
		Short: "Write a design as an HTML report or an SVG map",
		Long: `Write a design as one HTML file that works offline, or with --out NAME.svg as the map alone.

Costs and loads are recomputed from the plan. A design that breaks a rule is still drawn, with its
faults at the top. The exit code is then 3.`,
		Example: `  netplanner report -f plan.yaml --result result.json --out report.html
  netplanner report -f plan.yaml --result result.json --previous last-year.json
  netplanner report national -n planning --out map.svg`,
		RunE: func(cmd *cobra.Command, words []string) error {
			if err := errors.Join(checkReportPath(out), design.refuseToOverwrite(out, previous)); err != nil {
				return err
			}
			checked, err := design.open(cmd, words)
			if err != nil {
				return err
			}
			in := reportInput(checked.Loaded, checked.Network, checked.Result)
			in.AsInstalled = len(design.input.files) > 0 && design.result == ""
			if previous != "" {
				if in.Previous, err = readPrevious(cmd, previous, in.Problem); err != nil {
					return err
				}
			}
			data, err := untilInterrupted(cmd.Context(), func() ([]byte, error) { return renderReport(out, in) })
			if err == nil {
				err = writeOut(cmd, out, data)
			}
			if err == nil && len(in.Result.Faults) > 0 {
				return invalid(fmt.Errorf("the report is written, but the design is invalid: %s", in.Result.Faults[0].Message))
			}
			if err == nil && out != "-" {
				printMessage(cmd.ErrOrStderr(), "wrote", out)
			}
			return err
		},
	}
	design.register(cmd)
	cmd.Flags().StringVar(&out, "out", "report.html", "file to write: .html for the report, .svg for the map alone, - for HTML on standard output")
	cmd.Flags().StringVar(&previous, "previous", "", "an earlier result, to show what changed")
	return cmd
}

// checkReportPath refuses a name that promises another format.
func checkReportPath(path string) error {
	switch extension := strings.ToLower(filepath.Ext(path)); extension {
	case ".pdf", ".png", ".jpg", ".jpeg", ".json", ".yaml", ".yml", ".csv":
		return invalid(fmt.Errorf("%s: a report is .html and a map is .svg; for a PDF, print the report from a browser", path))
	}
	return nil
}

func isSVG(path string) bool { return strings.EqualFold(filepath.Ext(path), ".svg") }

func reportInput(loaded *plan.Loaded, n export.Network, r *result.Result) report.Input {
	spec := &loaded.Plan.Spec
	in := report.Input{Network: n, Result: r, Costs: spec.Costs, GrowthPercent: spec.Traffic.GrowthPercent, Date: time.Now(), Version: Version()}
	if measurements := spec.Traffic.Measurements; loaded.Matrix != nil && measurements != nil {
		in.Statistic = cmp.Or(measurements.Statistic, v1alpha1.Peak)
	}
	return in
}

func renderReport(path string, in report.Input) ([]byte, error) {
	write := report.WriteHTML
	if isSVG(path) {
		write = report.WriteSVG
	}
	var out bytes.Buffer
	err := write(&out, in)
	return out.Bytes(), err
}

// writeReport writes the report of a solve. The previous result may be nil.
func writeReport(path string, loaded *plan.Loaded, s *solver.Solution, r, previous *result.Result) error {
	in := reportInput(loaded, export.Network{Problem: loaded.Problem, Design: s.Design, Evaluation: s.Evaluation}, r)
	in.Previous = previous
	data, err := renderReport(path, in)
	if err != nil {
		return err
	}
	return writeFile(path, data)
}
