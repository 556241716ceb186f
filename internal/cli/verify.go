package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver/model"
)

func newVerifyCommand() *cobra.Command {
	var (
		input  inputFlags
		output outputFlag
		path   string
	)
	cmd := &cobra.Command{
		Use:   "verify -f FILE... [--traffic FILE...] [--result RESULT]",
		Short: "Check a result, or the installed network, against a plan",
		Long: `Check a result against a plan, recomputing its costs, paths and loads from the plan alone.
Without --result, evaluate the plan's installed network.

A design that is overloaded or has tied paths is still shown, with each fault. The exit code is then 3.`,
		Example: `  netplanner verify -f plan.yaml --result result.json
  netplanner verify -f plan.yaml --traffic today.csv`,
		RunE: func(cmd *cobra.Command, _ []string) error {
			design, err := untilInterrupted(cmd.Context(), func() (*checkedDesign, error) { return verifyFiles(cmd, &input, path) })
			if err != nil {
				return err
			}
			return writeVerdict(cmd, design.Result, output)
		},
	}
	input.register(cmd)
	output.register(cmd)
	cmd.Flags().StringVar(&path, "result", "", "the result to check, as JSON or YAML (default: the installed network)")
	return cmd
}

// verifyFiles checks the result at a path, or else the installed network.
func verifyFiles(cmd *cobra.Command, input *inputFlags, path string) (*checkedDesign, error) {
	loaded, err := input.load(cmd)
	if err != nil {
		return nil, err
	}
	if path == "" {
		if len(loaded.Problem.Installed.Routers) == 0 {
			return nil, invalid(errors.New("nothing to verify: pass --result RESULT, or state a network under spec.installed"))
		}
		return checkDesign(cmd, loaded, nil)
	}
	claimed, err := readResult(cmd, path)
	if err != nil {
		return nil, err
	}
	return checkDesign(cmd, loaded, claimed)
}

// isMalformed reports whether the design was too broken to have costs and loads.
func isMalformed(r *result.Result) bool {
	return slices.ContainsFunc(r.Faults, func(f result.Fault) bool { return f.Kind == string(model.Malformed) })
}

func writeVerdict(cmd *cobra.Command, r *result.Result, output outputFlag) error {
	if output != "table" || !isMalformed(r) {
		if err := writeResult(cmd, r, output); err != nil {
			return err
		}
	}
	if len(r.Faults) == 0 {
		if output == "table" {
			fmt.Fprintln(cmd.OutOrStdout(), "\nThe design is valid.")
		}
		return nil
	}
	const shown = 50
	var lines []string
	for _, f := range r.Faults[:min(len(r.Faults), shown)] {
		lines = append(lines, f.Message)
	}
	if more := len(r.Faults) - shown; more > 0 {
		lines = append(lines, fmt.Sprintf("and %d more, which -o json lists", more))
	}
	if slices.ContainsFunc(r.Faults, func(f result.Fault) bool { return f.Kind == string(model.TiedPaths) }) {
		lines = append(lines, "if the routers share traffic among equal paths, set backbone.routing: ECMP")
	}
	return invalid(fmt.Errorf("the design is invalid:\n%s", strings.Join(lines, "\n")))
}
