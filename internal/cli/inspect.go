package cli

import (
	"bytes"
	"encoding/json"

	"github.com/spf13/cobra"
	"sigs.k8s.io/yaml"

	"github.com/netplanner/netplanner/internal/export"
	"github.com/netplanner/netplanner/internal/inspect"
	"github.com/netplanner/netplanner/internal/plan"
)

func newInspectCommand() *cobra.Command {
	var input inputFlags
	var format outputFlag
	cmd := &cobra.Command{
		Use:   "inspect -f FILE... [--traffic FILE...]",
		Short: "Show what was read from a plan and its traffic, without solving",
		Long: `Show what was read from a plan and its traffic, without solving: the locations, the columns used and
ignored, the series and their step, the total and the busiest pairs, and every assumption made.

With -o csv it writes the traffic matrix that a design must carry: declared and measured, after growth.`,
		Example: `  netplanner inspect -f plan.yaml --traffic flows.csv --traffic-interval 5m
  netplanner inspect -f plan.yaml --traffic flows.csv --traffic-interval 5m -o csv > matrix.csv`,
		RunE: func(cmd *cobra.Command, _ []string) error {
			loaded, err := input.loadQuietly(cmd)
			if err != nil {
				return err
			}
			_, err = untilInterrupted(cmd.Context(), func() (any, error) { return nil, writeInspection(cmd, loaded, format) })
			return err
		},
	}
	input.register(cmd)
	format.register(cmd, "table", "json", "yaml", "csv")
	return cmd
}

func writeInspection(cmd *cobra.Command, loaded *plan.Loaded, format outputFlag) error {
	if format == "csv" {
		printNotes(cmd, loaded.Notes)
		return export.WriteMatrix(cmd.OutOrStdout(), loaded.Problem)
	}
	report := inspect.New(loaded)
	if format == "table" {
		return report.WriteTable(cmd.OutOrStdout())
	}
	data, err := json.MarshalIndent(report, "", "  ")
	if format == "yaml" {
		data, err = yaml.Marshal(report)
	}
	if err != nil {
		return err
	}
	return writeOut(cmd, "-", append(bytes.TrimSpace(data), '\n'))
}
