package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/netplanner/netplanner/internal/plan"
	"github.com/netplanner/netplanner/internal/result"
	"github.com/netplanner/netplanner/solver"
)

// designFlags name a design for report and export: a plan in a cluster, or files and a result.
type designFlags struct {
	cluster clusterFlags
	input   inputFlags
	result  string
}

func (d *designFlags) register(cmd *cobra.Command) {
	cmd.Args = func(cmd *cobra.Command, words []string) error {
		switch {
		case len(d.input.files) > 0:
			return d.input.takeWords(cmd, words)
		case len(words) != 1 || d.result != "" || len(d.input.traffic) > 0:
			return errors.New("give either -f FILE and --result RESULT, or the name of a plan in the cluster")
		}
		return nil
	}
	d.input.register(cmd)
	d.cluster.register(cmd)
	cmd.Flags().StringVar(&d.result, "result", "", "the result, as JSON or YAML (default: the plan's installed network)")
}

// open returns the design, verified afresh, with the result that describes it and lists its faults.
func (d *designFlags) open(cmd *cobra.Command, words []string) (*checkedDesign, error) {
	return untilInterrupted(cmd.Context(), func() (*checkedDesign, error) {
		loaded, claimed, err := d.read(cmd, words)
		if err != nil {
			return nil, err
		}
		if claimed == nil && len(loaded.Problem.Installed.Routers) == 0 {
			return nil, invalid(errors.New("name the design with --result RESULT; netplanner solve -o json writes one"))
		}
		design, err := checkDesign(cmd, loaded, claimed)
		if err != nil {
			return nil, err
		}
		if isMalformed(design.Result) {
			return nil, invalid(fmt.Errorf("the design is invalid: %s", design.Result.Faults[0].Message))
		}
		if claimed != nil && len(design.Result.Faults) == 0 && !design.adoptProof(claimed) && claimed.LowerBound > 0 {
			printMessage(cmd.ErrOrStderr(), "note", "the result was solved for other traffic, so its bound is left out; the loads are those of the traffic given here")
		}
		return design, nil
	})
}

func (d *designFlags) read(cmd *cobra.Command, words []string) (*plan.Loaded, *result.Result, error) {
	if len(d.input.files) == 0 {
		return d.cluster.load(cmd.Context(), words[0])
	}
	loaded, err := d.input.load(cmd)
	if err != nil || d.result == "" {
		return loaded, nil, err
	}
	claimed, err := readResult(cmd, d.result)
	return loaded, claimed, err
}

// readPrevious reads an earlier result of a plan, at today's prices.
func readPrevious(cmd *cobra.Command, path string, p *solver.Problem) (*result.Result, error) {
	previous, err := readResult(cmd, path)
	if err != nil {
		return nil, err
	}
	if note := previous.Migrate(p); note != "" {
		printMessage(cmd.ErrOrStderr(), "note", path+": "+note)
	}
	return previous, nil
}

// refuseToOverwrite keeps an output from replacing a file that the command reads.
func (d *designFlags) refuseToOverwrite(out string, others ...string) error {
	target, _ := os.Stat(out)
	for _, path := range slices.Concat(d.input.files, d.input.traffic, others, []string{d.result}) {
		if source, _ := os.Stat(path); target != nil && source != nil && source.Mode().IsRegular() && os.SameFile(target, source) {
			return invalid(fmt.Errorf("--out %s would overwrite an input", out))
		}
	}
	return nil
}

// writeFile makes the file's folder if need be.
func writeFile(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return os.WriteFile(path, data, 0o666)
}

// writeOut writes to a file, or to standard output for "-".
func writeOut(cmd *cobra.Command, path string, data []byte) error {
	if path != "-" {
		return writeFile(path, data)
	}
	_, err := cmd.OutOrStdout().Write(data)
	return err
}
