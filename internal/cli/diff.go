package cli

import (
	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/internal/result"
)

func newDiffCommand() *cobra.Command {
	var output outputFlag
	cmd := &cobra.Command{
		Use:     "diff BEFORE AFTER",
		Short:   "Show what changes from one result to another",
		Example: "  netplanner diff last-month.json today.json",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, paths []string) error {
			diff, err := untilInterrupted(cmd.Context(), func() (result.Diff, error) { return compareFiles(cmd, paths[0], paths[1]) })
			if err != nil {
				return err
			}
			if output == "table" {
				return result.WriteDiff(cmd.OutOrStdout(), diff)
			}
			return result.Encode(cmd.OutOrStdout(), diff, string(output))
		},
	}
	output.register(cmd)
	return cmd
}

func compareFiles(cmd *cobra.Command, beforePath, afterPath string) (result.Diff, error) {
	before, err := readResult(cmd, beforePath)
	if err != nil {
		return result.Diff{}, err
	}
	after, err := readResult(cmd, afterPath)
	if err != nil {
		return result.Diff{}, err
	}
	return result.Compare(before, after), nil
}
